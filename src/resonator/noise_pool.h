/* Plays the noise of many bodies, in stereo, for the cost of three.
 *
 * Independent Gaussian noises add up to one Gaussian noise, which in each band is known by three
 * sums: the power on the left, that on the right, and what the two have in common. Two filter
 * banks can give any such noise. So while many bodies have noise, each renders only the start of
 * its own, and hands the rest over. */
#ifndef STRUCK_RESONATOR_NOISE_POOL_H
#define STRUCK_RESONATOR_NOISE_POOL_H

#include "resonator/body.h"

/* So many bodies with noise all keep their own. */
#define ST_UNPOOLED_BODIES 8
#define ST_POOL_SUMS 3

typedef struct {
    st_noise source[2];
    float level[ST_POOL_SUMS][ST_LANES]; /* where the last run ended */
    bool sounds;
    bool crowded; /* in the last run */

    /* Gathered for the run in hand. */
    int noisy, pooled; /* bodies */
    float power[ST_POOL_SUMS][ST_BANDS];
} st_noise_pool;

void st_noise_pool_init(st_noise_pool *pool);
void st_noise_pool_set_rate(st_noise_pool *pool, double rate_hz);
/* Call it for each body that has rendered a run, with its gains to the left and the right… */
void st_noise_pool_gather(st_noise_pool *pool, st_body *body, const float gain[2]);
/* …and then this, which adds to that run. */
void st_noise_pool_render(st_noise_pool *pool, float *left, float *right, int length);

#endif
