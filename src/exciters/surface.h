/* The force from a rough surface that passes under a scraper or a ball.
 *
 * The profile is a row of bumps h (x/L) exp(-x/L), at random places and of random heights h, and
 * it is read at the speed of the gesture. So the bumps come at speed/spacing a second, and the
 * spectrum is flat up to speed/(2 pi L) and falls by 12 dB an octave from there. No allocation. */
#ifndef STRUCK_EXCITERS_SURFACE_H
#define STRUCK_EXCITERS_SURFACE_H

#include "base/random.h"

#define ST_MAX_SURFACE_SPEED_M_PER_S 10.0

/* The surface as the scraper or the ball feels it. */
typedef struct {
    double spacing_m;   /* the mean distance between bumps */
    double length_m;    /* L */
    double rms;         /* at 1 m/s; the power is in proportion to the speed, as friction's is */
    double wobble;      /* how deeply the level swings, from 0 to 1... */
    double turns_per_m; /* ...and how often */
} st_profile;

/* All arguments are faders from 0 to 1. */
st_profile st_scraped_profile(double coarseness, double pressure);
st_profile st_rolled_profile(double coarseness, double size, double wobble);

/* All zeros is at rest. It needs a profile and a rate to render. */
typedef struct {
    st_profile profile;
    st_random random;
    double rate_hz;
    double edge, height; /* the bumps underfoot, after the first and the second smoothing */
    double turn;
    double gain;
    /* Derived from the speed, for `samples_left` more samples. */
    int samples_left;
    uint64_t chance; /* of a bump in one sample, out of 2^32 */
    double bump, keep, target_gain, gain_step;
} st_surface;

/* Starts again from rest, on the surface that the seed stands for. */
void st_surface_seed(st_surface *surface, uint64_t seed);

/* Reads the speed once in ST_RUN samples, ignoring its sign and holding it to the limit; NaN or a
 * fault is rest. The force stays within 1. The two buffers may be the same. */
void st_surface_render(st_surface *surface, const float *speed_m_per_s, float *force, int length);

#endif
