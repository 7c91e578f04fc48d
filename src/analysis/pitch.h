/* The note that an object is likely to be heard at, from its modes. */
#ifndef STRUCK_ANALYSIS_PITCH_H
#define STRUCK_ANALYSIS_PITCH_H

#include "base/modes.h"

/* The lowest partial that is nearly as salient as any: loud, lasting, and where the ear hears
 * pitch well. A bell has its strike note, where there is no partial, and a kettledrum its principal
 * tone. It is 0 without modes. */
double st_pitch_hz(const st_modes *modes);

/* The pitch of an object that is known to sound a key, from a partial within 60 cents of it or of
 * its octave. It is the key's own frequency if the modes do not tell. */
double st_tuning_hz(const st_modes *modes, double key_hz);

/* Whether a few partials hold most of the sound, as they do not in a cymbal. */
bool st_is_pitched(const st_modes *modes);
/* Whether a partial that could be heard as the note lies within 60 cents of a key. */
bool st_has_partial_at(const st_modes *modes, double key_hz);

#endif
