/* The partial that is likely to be heard as an object's note. */
#ifndef STRUCK_ANALYSIS_PITCH_H
#define STRUCK_ANALYSIS_PITCH_H

#include "base/modes.h"

/* The lowest partial that is nearly as salient as any: loud, lasting, and where the ear hears
 * pitch well. It is always one mode's frequency, or 0 without modes. */
double st_pitch_hz(const st_modes *modes);

#endif
