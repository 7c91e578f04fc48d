/* A stretch of a recording as one channel, and whether it was clipped. */
#ifndef STRUCK_ANALYSIS_MIXDOWN_H
#define STRUCK_ANALYSIS_MIXDOWN_H

#include "analysis/source.h"

typedef struct {
    float *sample;
    int length;
    bool clipped;
} st_mixdown;

/* Weighs each channel by its level, from its `energy`, and turns it to agree with the loudest. A
 * silent or inverted channel then changes nothing, and the level is the loudest channel's. */
bool st_mix_down(st_task *task, st_source *source, const double *energy, int from, int to,
                 st_mixdown *mix);

#endif
