/* One strike, made ready to fit: one channel at less than 80 kHz, with no offset and a peak of 1.
 */
#ifndef STRUCK_ANALYSIS_TAKE_H
#define STRUCK_ANALYSIS_TAKE_H

#include "analysis/strikes.h"

/* No more of a strike than this is fitted. */
#define ST_MAX_TAKE_S 10

typedef struct {
    float *sample; /* sample 0 is the onset */
    int length;
    int lead; /* how many samples there are before it */
    double rate_hz;
    double peak;    /* what the samples were divided by */
    double onset_s; /* in the recording */
    bool clipped;
} st_take;

bool st_take_cut(st_task *task, st_source *source, const st_strikes *strikes, st_take *take);

#endif
