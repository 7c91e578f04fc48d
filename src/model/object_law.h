/* The damping law of an object, for use beyond its own modes: in retuning and morphing. */
#ifndef STRUCK_MODEL_OBJECT_LAW_H
#define STRUCK_MODEL_OBJECT_LAW_H

#include "model/damping.h"

/* As st_damping_fit, but the slope fades to 0 where the modes lie within about 2 % of one
 * frequency. A beating pair alone would give a slope that is absurd a semitone away. */
bool st_object_law(const st_modes *modes, const double *weights, st_damping *damping);

#endif
