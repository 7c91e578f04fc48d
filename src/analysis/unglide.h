/* Takes the glide out of a strike that starts sharp, as a hard one on a drum does.
 *
 * A fit can only imitate a glide, with clusters of short modes, and then a soft note glides as far
 * as a loud one. Without it the partials are plain lines, and the engine's `glide` can put it back
 * by the force. */
#ifndef STRUCK_ANALYSIS_UNGLIDE_H
#define STRUCK_ANALYSIS_UNGLIDE_H

#include "analysis/take.h"

/* Every frequency is sharp by `cents` times exp(-t/settling_s). */
typedef struct {
    double cents, settling_s;
} st_glide;

/* Finds the glide without which the take's lines are sharpest, and slows its start to match. The
 * cents are 0, and the take is as it was, if none stands out. */
bool st_unglide(st_task *task, st_take *take, st_glide *found);

#endif
