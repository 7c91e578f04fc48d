#include "pd/common/timing.h"

#include <math.h>

#define FALLBACK_RATE_HZ 44100.0

static double system_rate_hz(void)
{
    return sys_getsr() > 0 ? sys_getsr() : FALLBACK_RATE_HZ;
}

static double tick_ms(void)
{
    return 1000 * sys_getblksize() / system_rate_hz();
}

void st_timing_init(st_timing *timing)
{
    *timing = (st_timing){.origin = clock_getlogicaltime(),
                          .span_ms = tick_ms(),
                          .tick_end_ms = -1,
                          .message_ms = -1,
                          .block = {.samples_per_ms = system_rate_hz() / 1000}};
}

double st_timing_dsp(st_timing *timing, const t_signal *signal)
{
    const double rate_hz = signal->s_sr > 0 ? signal->s_sr : system_rate_hz();
    timing->block.samples_per_ms = rate_hz / 1000;
    timing->block.length = signal->s_n;
    timing->banged = false;
    timing->span_ms = fmax(signal->s_n / timing->block.samples_per_ms, tick_ms());
    return rate_hz;
}

st_moment st_timing_moment(st_timing *timing)
{
    timing->message_ms = clock_gettimesince(timing->origin);
    const double now_ms = timing->banged ? timing->next_ms : timing->message_ms + timing->lead_ms;
    return (st_moment){now_ms, now_ms - timing->span_ms - 1 / timing->block.samples_per_ms};
}

const st_block *st_timing_next_block(st_timing *timing)
{
    st_block *block = &timing->block;
    const double logical_ms = clock_gettimesince(timing->origin);
    const double now_ms = logical_ms + timing->lead_ms;
    const double since_ms = logical_ms - timing->tick_end_ms;
    const double half_sample_ms = 0.5 / block->samples_per_ms;
    /* In a tick, the perform routines run before any message of their own time… */
    const bool after_message = logical_ms == timing->message_ms;
    if (timing->banged) {
        timing->banged = after_message || fabs(since_ms - timing->span_ms) > half_sample_ms;
        block->start_ms = timing->next_ms;
    } else if (since_ms == 0) {
        /* …and they stop at its end. */
        timing->banged = after_message || timing->next_ms > now_ms - half_sample_ms;
        block->start_ms = after_message ? now_ms : timing->next_ms;
    } else {
        timing->banged = after_message;
        block->start_ms = after_message ? now_ms : now_ms - timing->span_ms;
    }
    timing->tick_end_ms = logical_ms;
    timing->next_ms = block->start_ms + block->length / block->samples_per_ms;
    if (timing->banged)
        timing->lead_ms = timing->next_ms - logical_ms;
    return block;
}
