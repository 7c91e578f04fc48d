/* A bow: friction that sticks and slips, and so keeps one mode of a body singing.
 *
 * Each step is solved against the body's velocity at its midpoint, so the friction can only take
 * energy from the slip. The force and the width of the friction curve are both in proportion to the
 * speed. The speed therefore sets the loudness alone, and the pressure how fast the tone grows. */
#ifndef STRUCK_EXCITERS_BOW_H
#define STRUCK_EXCITERS_BOW_H

#include "base/random.h"

#include <stdbool.h>

#define ST_MAX_BOW_SPEED_M_PER_S 1.0
#define ST_BOW_PRESSURE 0.5

/* The mode that the bow is to sound. Its shape under the bow is 1. */
typedef struct {
    double freq_hz, decay_per_s;
    double units_per_m_per_s; /* of the body's velocity */
} st_bowed_mode;

/* All zeros is a lifted bow. */
typedef struct {
    double speed_m_per_s, pressure; /* free to set at any time. Speed 0 lifts the bow */
    st_random random;

    double moving_m_per_s;   /* follows the speed */
    double growth_per_s;     /* follows the pressure; 0 once the bow has left */
    double mean_friction;    /* the coefficient's slow mean */
    double roughness;        /* a noise of RMS 1 */
    double slip;             /* as a share of the bow's velocity */
    double bite_re, bite_im; /* a wavering at the mode's frequency, which dies away */
    bool stuck;

    /* From st_bow_prepare */
    double units_per_m_per_s, target_per_s, per_usual_growth;
    double follow, press, unevenness, rough_keep, rough_feed, bite_by_re, bite_by_im;

    /* From st_bow_advance, in the body's units */
    double velocity, force;
} st_bow;

static inline bool st_bow_touches(const st_bow *bow)
{
    return bow->growth_per_s > 0 || (bow->speed_m_per_s > 0 && bow->pressure > 0);
}

/* The rate at which a pressure makes a small vibration of the mode grow, before its own decay. */
double st_bow_growth_per_s(const st_bowed_mode *mode, double pressure);

/* Call it before each run of samples. */
void st_bow_prepare(st_bow *bow, const st_bowed_mode *mode, double rate_hz);
/* Call it before each sample. Returns the hiss of the hair, in the units of the body's velocity. */
double st_bow_advance(st_bow *bow);
/* The impulse on the body in one step. `admittance` is the velocity that a unit of it would add. */
double st_bow_push(st_bow *bow, double velocity, double admittance, double step_s);
/* Takes the bow off at once. If it has a speed, it starts a new stroke. */
void st_bow_drop(st_bow *bow);

#endif
