/* A small seeded generator: a Weyl sequence through the SplitMix64 mixer (Steele et al. 2014). */
#ifndef STRUCK_BASE_RANDOM_H
#define STRUCK_BASE_RANDOM_H

#include "base/maths.h"

#include <stdint.h>
#include <time.h>

/* Any value of the state is a good seed. */
typedef struct {
    uint64_t state;
} st_random;

static inline uint64_t st_random_bits(st_random *random)
{
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

/* A seed that differs between owners and between runs. */
static inline uint64_t st_fresh_seed(const void *owner)
{
    st_random random = {(uint64_t)(uintptr_t)owner};
    random.state = st_random_bits(&random) + (uint64_t)time(NULL);
    random.state = st_random_bits(&random) + (uint64_t)clock();
    return st_random_bits(&random);
}

/* Strictly between 0 and 1, so its logarithm is finite. */
static inline double st_random_unit(st_random *random)
{
    return ((double)(st_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

static inline double st_random_between(st_random *random, double low, double high)
{
    return st_lerp(low, high, st_random_unit(random));
}

/* Mean 0 and variance 1. Costs a logarithm and a cosine. */
static inline double st_random_gaussian(st_random *random)
{
    const double radius = sqrt(-2 * log(st_random_unit(random)));
    return radius * cos(ST_TWO_PI * st_random_unit(random));
}

#endif
