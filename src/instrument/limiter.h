/* A stereo volume control and ceiling, without delay. Below the ceiling it changes nothing. At a
 * peak the gain drops at once, stays there for longer than a low note's period, and comes back
 * slowly, so that a loud passage is turned down and not clipped. */
#ifndef STRUCK_INSTRUMENT_LIMITER_H
#define STRUCK_INSTRUMENT_LIMITER_H

#include "resonator/peak_follower.h"

#define ST_LIMITER_CEILING 0.98
#define ST_MAX_VOLUME 16.0

typedef struct {
    double volume;           /* set it freely: the sound glides there */
    double volume_now;       /* set it too for a jump */
    double glide;            /* what remains of a distance after one sample */
    st_peak_follower excess; /* of how far the sound passes the ceiling */
    int forget_in;           /* samples; 0 if there is nothing to forget */
} st_limiter;

void st_limiter_set_rate(st_limiter *limiter, double rate_hz);
/* Forgets the peaks so far and those of the next samples, in which an old sound fades out under
 * the gain that it had. A sound that has begun by then glides up as after a change of volume. */
void st_limiter_forget(st_limiter *limiter, int samples);
/* In place. */
void st_limiter_run(st_limiter *limiter, float *left, float *right, int length);

#endif
