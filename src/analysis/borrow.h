/* Channels are never simply added: between spaced microphones, a mode can be in opposite phase and
 * cancel. One channel is fitted, and it borrows the lines that it lacks from the others. */
#ifndef STRUCK_ANALYSIS_BORROW_H
#define STRUCK_ANALYSIS_BORROW_H

#include "base/task.h"

/* Around each line that is much stronger in `other`, that channel takes the place of `own`. */
bool st_borrow_lines(st_task *task, float *own, const float *other, int length, double rate_hz);

#endif
