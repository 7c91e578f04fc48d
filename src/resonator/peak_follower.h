/* Follows the peaks of a sound: up at once, and after a hold, down again exponentially.
 *
 * A peak far above both full scale and the present sound falls faster, the more so the higher it
 * is, so a blast of any size is over in a bounded time. A ring that is still loud keeps the slow
 * fall, which does not distort it. */
#ifndef STRUCK_RESONATOR_PEAK_FOLLOWER_H
#define STRUCK_RESONATOR_PEAK_FOLLOWER_H

#include <math.h>
#include <stdbool.h>

/* Starts as all zeros. */
typedef struct {
    double peak;
    double recent, latest; /* the largest sizes in the last span of `hold`, and so far in this */
    double release;        /* the factor on `peak` for each sample */
    int hold, age;         /* samples */
    bool falling;
} st_peak_follower;

static inline void st_peak_set_rate(st_peak_follower *follower, double release_s, double rate_hz)
{
    const double hold_s = 0.03; /* longer than from peak to peak at 20 Hz */
    follower->release = exp(-1 / (release_s * rate_hz));
    follower->hold = (int)(hold_s * rate_hz);
}

/* Takes one sample's size, and returns the peak, which is never below it. */
static inline double st_peak_follow(st_peak_follower *follower, double size)
{
    const double nearly = 0.98, negligible = 1e-7;
    if (size > nearly * follower->peak) { /* so a steady tone has one peak */
        follower->falling = false;
        follower->latest = follower->age = 0;
    } else if (++follower->age >= follower->hold) {
        follower->falling = true;
        follower->recent = follower->latest;
        follower->latest = follower->age = 0;
    }
    follower->latest = size > follower->latest ? size : follower->latest;
    if (follower->falling) {
        const double over = follower->peak / (follower->recent > 1 ? follower->recent : 1) - 2;
        if (over > 0)
            follower->peak /= 1 + (1 - follower->release) * over;
        follower->peak = follower->peak < negligible ? 0 : follower->peak * follower->release;
    }
    follower->peak = size > follower->peak ? size : follower->peak;
    return follower->peak;
}

#endif
