/* What a list of modes from a recording needs before it can be tuned and damped like any other. */
#ifndef STRUCK_INSTRUMENT_FITTED_MODES_H
#define STRUCK_INSTRUMENT_FITTED_MODES_H

#include "base/modes.h"

/* The first mode of a list is the one that is tuned. This puts the strongest mode at the pitch
 * there. If there is none, as in a bell, it adds one that is too faint to hear, for which the list
 * must have room. */
void st_put_pitch_first(st_modes *modes, double pitch_hz);

/* A partial swells or dies in two stages through modes that decay faster than its main one. A law
 * gives them all one rate, and a long `decay` would draw a swell out over seconds. This gives such
 * modes their lead back. `own` is the list before it was damped. */
void st_keep_onsets(const st_modes *own, bool by_law, st_modes *damped);

#endif
