/* Which mode a tube, a spring or the bow is made for. In a plain list it is the first. A fitted one
 * can start with a faint marker of its pitch, and have several modes for each partial. */
#ifndef STRUCK_RESONATOR_MAIN_MODE_H
#define STRUCK_RESONATOR_MAIN_MODE_H

#include "base/modes.h"

/* The index of the first mode that sounds, or -1. */
int st_first_sounding(const st_modes *modes, double nyquist_hz);
/* That of the main mode of the first partial that can be heard, or -1. `allowed` may be NULL. */
int st_main_mode(const st_modes *modes, double nyquist_hz, const bool *allowed);

/* About a mode's share of a whole strike's energy, which stays finite without decay. */
static inline double st_share_of_sound(const st_mode *mode)
{
    const double slowest_per_s = 1;
    return st_square(mode->amplitude) / (mode->decay_per_s + slowest_per_s);
}

#endif
