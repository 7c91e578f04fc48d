/* Places messages and blocks of samples on one clock, also in reblocked and resampled subpatches.
 *
 * A perform routine sees the logical time of the end of Pd's tick. Its block began one block or
 * one tick earlier, whichever is longer, and further calls within the tick count on from there.
 *
 * A bang into a stopped [switch~] computes a block while logical time stands still. Once that is
 * seen, the clock counts only samples, and each message falls at the start of the next block. It
 * follows logical time again when blocks come at Pd's own pace, or DSP starts afresh. */
#ifndef STRUCK_PD_TIMING_H
#define STRUCK_PD_TIMING_H

#include "base/events.h"

#include <m_pd.h>

typedef struct {
    double origin;      /* Pd's logical time at creation */
    double span_ms;     /* how far a perform routine looks back */
    double tick_end_ms; /* the logical time that the last perform routine saw */
    double message_ms;  /* that of the last message */
    double lead_ms;     /* how far the clock is ahead of logical time */
    double next_ms;     /* where the last block ended */
    bool banged;
    st_block block;
} st_timing;

void st_timing_init(st_timing *timing);
/* Call from every dsp method. Returns the sample rate in Hz. */
double st_timing_dsp(st_timing *timing, const t_signal *signal);
/* Of a message that arrives now. */
st_moment st_timing_moment(st_timing *timing);
/* Call once from every perform routine. */
const st_block *st_timing_next_block(st_timing *timing);

#endif
