/* What a list of modes sounds like, in numbers. Only modes that can be heard count, and where there
 * are none every descriptor is 0. No allocation. */
#ifndef STRUCK_MODEL_DESCRIPTORS_H
#define STRUCK_MODEL_DESCRIPTORS_H

#include "base/modes.h"

/* All the pairs of 256 modes. */
#define ST_ROUGHNESS_PAIRS 32768

typedef struct {
    int audible; /* how many modes counted */
    double roughness;
    double centroid_hz;  /* the mean frequency, weighted by magnitude */
    double bandwidth_hz; /* the standard deviation about it */
    /* The rate of the one damped sine that has the same power at the strike and the same energy:
     * Σ A² / Σ (A²/α). 0 if a mode is undamped. */
    double decay_per_s;
} st_descriptors;

st_descriptors st_describe(const st_modes *modes);

/* Vassilakis's roughness, a sum over all pairs of modes. Where there are more than `max_pairs`,
 * those too far apart to beat are left out; if too many remain, an even sample of them stands for
 * all. So the cost is bounded, and the same modes always give the same result. */
double st_roughness(const st_modes *modes, int max_pairs);
/* A fast estimate for modes at first_hz k^power, whatever frequencies they hold. All must be
 * audible, and their amplitudes must be those of a tilt. */
double st_series_roughness(const st_modes *modes, double first_hz, double power);

#endif
