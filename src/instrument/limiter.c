#include "instrument/limiter.h"

#include "base/samples.h"

#include <math.h>

#define GLIDE_S 0.005
#define HOLD_S 0.03
#define RECOVERY_S 0.15
#define NEGLIGIBLE 1e-7

void st_limiter_set_rate(st_limiter *limiter, double rate_hz)
{
    limiter->glide = exp(-1 / (GLIDE_S * rate_hz));
    limiter->recovery = exp(-1 / (RECOVERY_S * rate_hz));
    limiter->hold_samples = (int)(HOLD_S * rate_hz);
}

static double shrunk(double distance, double factor)
{
    return fabs(distance) < NEGLIGIBLE ? 0 : distance * factor;
}

/* Far past full scale a sum of voices is still a sound, to be turned down and not cut out. */
static double finite_or_zero(float sample)
{
    return isfinite(sample) ? sample : 0;
}

void st_limiter_run(st_limiter *limiter, float *left, float *right, int length)
{
    st_limiter now = *limiter;
    for (int i = 0; i < length; i++) {
        now.volume_now = now.volume + shrunk(now.volume_now - now.volume, now.glide);
        const double l = finite_or_zero(left[i]) * now.volume_now;
        const double r = finite_or_zero(right[i]) * now.volume_now;
        const double excess = (fabs(l) > fabs(r) ? fabs(l) : fabs(r)) - ST_LIMITER_CEILING;
        if (now.hold_left > 0)
            now.hold_left--;
        else
            now.excess = shrunk(now.excess, now.recovery);
        /* A peak that nearly reaches the last one renews the hold: a steady tone has one gain. */
        if (excess > 0.99 * now.excess) {
            now.excess = fmax(now.excess, excess);
            now.hold_left = now.hold_samples;
        }
        const double gain =
            now.excess > 0 ? ST_LIMITER_CEILING / (ST_LIMITER_CEILING + now.excess) : 1;
        left[i] = (float)(l * gain);
        right[i] = (float)(r * gain);
    }
    now.excess = fmin(now.excess, ST_MAX_INPUT);
    *limiter = now;
}
