/* The spectrum f_k = f1 k^γ of Aramaki et al. (2007), and the γ that gives it a roughness. */
#ifndef STRUCK_MODEL_POWER_LAW_H
#define STRUCK_MODEL_POWER_LAW_H

#include "base/modes.h"

#define ST_MIN_POWER 0.1
#define ST_MAX_POWER 2.0

/* Sets the frequencies of `count` modes. */
void st_power_partials(double power, double first_hz, int count, st_mode *modes);

/* The greatest γ at which some notes together have a roughness or, if there is none, the γ that
 * comes nearest. `modes` holds the amplitudes of as many partials for each note, note after note.
 * Its frequencies are scratch space. The amplitudes of a single note must follow a smooth curve,
 * such as a tilt. No allocation. */
double st_power_for_roughness(double roughness, const double *note_hz, int notes, st_modes *modes);

#endif
