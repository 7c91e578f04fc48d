/* Holds a sound within ±1, with no latency, and leaves it untouched up to the knee.
 *
 * It follows the peaks: a new one bends smoothly under 1, and the gain that this took is held and
 * then released, so a loud ring is turned down and not distorted. */
#ifndef STRUCK_RESONATOR_CEILING_H
#define STRUCK_RESONATOR_CEILING_H

#include "kernels/kernel.h"
#include "resonator/peak_follower.h"

#define ST_CEILING_KNEE 0.9

/* Starts as all zeros. */
typedef struct {
    st_peak_follower follower;
    int forgiven; /* samples in which a peak is bent but not remembered */
} st_ceiling;

void st_ceiling_set_rate(st_ceiling *ceiling, double rate_hz);
double st_ceiling_gain(const st_ceiling *ceiling);
/* Forgets the peaks so far and those of the next samples, in which an old sound fades out. */
void st_ceiling_forget(st_ceiling *ceiling, int samples);
/* With `on` false no peak counts, and the gain goes back to 1 as usual. */
void st_ceiling_apply(st_ceiling *ceiling, const st_kernel *kernel, bool on, float *samples,
                      int length);

#endif
