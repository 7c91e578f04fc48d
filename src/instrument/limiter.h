/* A stereo volume control and ceiling, without delay. Below the ceiling it changes nothing. At a
 * peak the gain drops at once, stays there for longer than a low note's period, and comes back
 * slowly, so that a loud passage is turned down and not clipped. */
#ifndef STRUCK_INSTRUMENT_LIMITER_H
#define STRUCK_INSTRUMENT_LIMITER_H

#define ST_LIMITER_CEILING 0.98
#define ST_MAX_VOLUME 16.0

typedef struct {
    double volume;     /* set it freely: the sound glides there */
    double volume_now; /* set it too for a jump */
    double excess;     /* how far the recent peak lies above the ceiling */
    int hold_left;
    int hold_samples;
    double glide; /* what remains of a distance after one sample */
    double recovery;
} st_limiter;

void st_limiter_set_rate(st_limiter *limiter, double rate_hz);
/* In place. */
void st_limiter_run(st_limiter *limiter, float *left, float *right, int length);

#endif
