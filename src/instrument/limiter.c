#include "instrument/limiter.h"

#define GLIDE_S 0.005
#define RECOVERY_S 0.15
#define NEGLIGIBLE 1e-7

void st_limiter_set_rate(st_limiter *limiter, double rate_hz)
{
    limiter->glide = exp(-1 / (GLIDE_S * rate_hz));
    st_peak_set_rate(&limiter->excess, RECOVERY_S, rate_hz);
}

void st_limiter_forget(st_limiter *limiter, int samples)
{
    limiter->forget_in = samples + 1;
}

static double gain_for(double excess)
{
    return excess > 0 ? ST_LIMITER_CEILING / (ST_LIMITER_CEILING + excess) : 1;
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
        if (now.forget_in > 0 && --now.forget_in == 0) {
            if (left[i] != 0 || right[i] != 0)
                now.volume_now *= gain_for(now.excess.peak);
            now.excess.peak = 0;
        }
        now.volume_now = now.volume + shrunk(now.volume_now - now.volume, now.glide);
        const double l = finite_or_zero(left[i]) * now.volume_now;
        const double r = finite_or_zero(right[i]) * now.volume_now;
        const double excess = (fabs(l) > fabs(r) ? fabs(l) : fabs(r)) - ST_LIMITER_CEILING;
        const double gain = gain_for(st_peak_follow(&now.excess, excess));
        left[i] = (float)(l * gain);
        right[i] = (float)(r * gain);
    }
    *limiter = now;
}
