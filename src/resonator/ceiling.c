#include "resonator/ceiling.h"

#include <math.h>

#define HOLD_S 0.03 /* longer than from peak to peak at 20 Hz */
#define RELEASE_S 0.1

void st_ceiling_set_rate(st_ceiling *ceiling, double rate_hz)
{
    ceiling->release = exp(-1 / (RELEASE_S * rate_hz));
    ceiling->hold = (int)(HOLD_S * rate_hz);
}

double st_ceiling_gain(const st_ceiling *ceiling)
{
    if (ceiling->peak <= ST_CEILING_KNEE)
        return 1;
    const double room = 1 - ST_CEILING_KNEE;
    const double over = ceiling->peak - ST_CEILING_KNEE;
    return (ST_CEILING_KNEE + room * over / (room + over)) / ceiling->peak;
}

void st_ceiling_forget(st_ceiling *ceiling, int samples)
{
    ceiling->peak = 0;
    ceiling->forgiven = samples;
}

void st_ceiling_apply(st_ceiling *ceiling, const st_kernel *kernel, bool on, float *samples,
                      int length)
{
    const int forgiven = ceiling->forgiven;
    ceiling->forgiven = forgiven > length ? forgiven - length : 0;
    if (ceiling->peak <= ST_CEILING_KNEE &&
        !(on && kernel->peak(samples, length) > ST_CEILING_KNEE))
        return;
    const double nearly = 0.98;
    st_ceiling now = *ceiling;
    double gain = st_ceiling_gain(&now);
    for (int i = 0; i < length; i++) {
        const double size = on ? fabsf(samples[i]) : 0;
        if (size > nearly * now.peak)
            now.held = 0;
        if (now.held < now.hold)
            now.held++;
        else
            now.peak *= now.release;
        if (size > now.peak || now.held == now.hold) {
            now.peak = size > now.peak ? size : now.peak;
            gain = st_ceiling_gain(&now);
        }
        samples[i] = (float)(samples[i] * gain);
        if (i < forgiven) {
            now.peak = 0;
            gain = 1;
        }
    }
    *ceiling = now;
}
