/* Which of the poles that were found belong to the object, and are heard. */
#ifndef STRUCK_ANALYSIS_SELECTION_H
#define STRUCK_ANALYSIS_SELECTION_H

#include "analysis/pursuit.h"
#include "analysis/take.h"
#include "analysis/target.h"

/* Takes out of the list, and out of `signal`, the poles that the strike did not start: mains hum,
 * and any tone that was there before. The poles count their time from sample `start` of the take,
 * and `signal` from sample 0. */
bool st_remove_hum(st_task *task, st_poles *poles, const st_take *take, int start,
                   st_signal *signal);

/* Drops the poles that are not heard, then the least heard until `most` remain. */
bool st_keep_heard(st_pursuit *pursuit, const st_target *target, int most);

#endif
