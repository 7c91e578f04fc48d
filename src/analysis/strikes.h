/* One pass over a whole recording, to count its strikes and place one of them within 5 ms. */
#ifndef STRUCK_ANALYSIS_STRIKES_H
#define STRUCK_ANALYSIS_STRIKES_H

#include "analysis/source.h"

/* Two rises closer than this are one strike, with its bounce or its echo. */
#define ST_STRIKE_GAP_S 0.08

typedef struct {
    int count;
    int previous; /* in frames: where the strike before it starts, or 0 */
    int start;
    int end;        /* where the next one starts, or the sound ends */
    bool steady;    /* none stood out, so the whole sound counts as one */
    double *energy; /* of each channel */
} st_strikes;

/* `chosen` counts from 1. Refuses silence, and a strike that is not there. */
bool st_strikes_find(st_task *task, st_source *source, int chosen, st_strikes *strikes);

#endif
