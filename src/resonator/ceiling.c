#include "resonator/ceiling.h"

#define RELEASE_S 0.1

void st_ceiling_set_rate(st_ceiling *ceiling, double rate_hz)
{
    st_peak_set_rate(&ceiling->follower, RELEASE_S, rate_hz);
}

double st_ceiling_gain(const st_ceiling *ceiling)
{
    const double room = 1 - ST_CEILING_KNEE;
    const double over = ceiling->follower.peak - ST_CEILING_KNEE;
    return over > 0 ? (ST_CEILING_KNEE + room * over / (room + over)) / ceiling->follower.peak : 1;
}

void st_ceiling_forget(st_ceiling *ceiling, int samples)
{
    ceiling->follower.peak = 0;
    ceiling->forgiven = samples;
}

void st_ceiling_apply(st_ceiling *ceiling, const st_kernel *kernel, bool on, float *samples,
                      int length)
{
    const int forgiven = ceiling->forgiven;
    ceiling->forgiven = forgiven > length ? forgiven - length : 0;
    if (ceiling->follower.peak <= ST_CEILING_KNEE &&
        !(on && kernel->peak(samples, length) > ST_CEILING_KNEE))
        return;
    st_ceiling now = *ceiling;
    double gain = st_ceiling_gain(&now);
    for (int i = 0; i < length; i++) {
        const double before = now.follower.peak;
        if (st_peak_follow(&now.follower, on ? fabsf(samples[i]) : 0) != before)
            gain = st_ceiling_gain(&now);
        samples[i] = (float)(samples[i] * gain);
        if (i < forgiven) {
            now.follower.peak = 0;
            gain = 1;
        }
    }
    *ceiling = now;
}
