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
                          .block = {.samples_per_ms = system_rate_hz() / 1000}};
}

double st_timing_dsp(st_timing *timing, const t_signal *signal)
{
    const double rate_hz = signal->s_sr > 0 ? signal->s_sr : system_rate_hz();
    timing->block.samples_per_ms = rate_hz / 1000;
    timing->block.length = signal->s_n;
    timing->span_ms = fmax(signal->s_n / timing->block.samples_per_ms, tick_ms());
    return rate_hz;
}

st_moment st_timing_moment(const st_timing *timing)
{
    const double now_ms = clock_gettimesince(timing->origin);
    return (st_moment){now_ms, now_ms - timing->span_ms - 1 / timing->block.samples_per_ms};
}

const st_block *st_timing_next_block(st_timing *timing)
{
    st_block *block = &timing->block;
    const double now_ms = clock_gettimesince(timing->origin);
    if (now_ms == timing->tick_end_ms)
        block->start_ms += block->length / block->samples_per_ms;
    else
        block->start_ms = now_ms - timing->span_ms;
    timing->tick_end_ms = now_ms;
    return block;
}
