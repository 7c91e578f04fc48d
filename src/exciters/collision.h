/* A mallet that feels the body that it strikes.
 *
 * The force is that of contact.h. The energy in the squeezed head is carried as ψ²/2, and each step
 * is solved against the body's velocity at its midpoint, without iteration. So no step can create
 * energy, however stiff the head or light the body. */
#ifndef STRUCK_EXCITERS_COLLISION_H
#define STRUCK_EXCITERS_COLLISION_H

#include "exciters/contact.h"

#include <stdbool.h>

/* That of a strike of force 1, as in [mallet~] by default. */
#define ST_FULL_SPEED_M_PER_S 1.0

/* The body has units of its own, in which an impulse of 1 adds 1 to the velocity of a mode whose
 * shape is 1. */
typedef struct {
    const st_mallet_head *head;
    double body_kg;
    double units_per_newton_s;
    double velocity_m_per_s;
    double compression_m; /* below 0 in the air */
    double psi;
    double age_s, away_s; /* since the launch, and since it last touched */
    int lead_steps;
} st_collision;

/* A mallet that would give a rigid body `impulse`, and that met it so many steps ago. Its first
 * push makes up for those. */
st_collision st_collision_launch(const st_mallet_head *head, double force, double impulse,
                                 double body_kg, int lead_steps);

/* The impulse on the body in one step. `admittance` is the velocity that a unit of it would add. */
double st_collision_push(st_collision *mallet, double velocity, double admittance, double step_s);
/* Follows a step in which the body had that mean velocity. */
void st_collision_move(st_collision *mallet, double velocity, double step_s);

/* Whether it has left for good a body that swings by at most `reach`, in its units times seconds.
 */
bool st_collision_is_over(const st_collision *mallet, double reach);

#endif
