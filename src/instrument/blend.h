/* The sound of a set at any key and velocity.
 *
 * At a recorded note it is that note's own fit. Between notes, each partial's outline is
 * interpolated from the two nearest keys, at the two nearest velocities of each. The detail of the
 * nearest note rides on those outlines, and has faded out half way to the next. So no partial ever
 * sounds twice, and nothing jumps. */
#ifndef STRUCK_INSTRUMENT_BLEND_H
#define STRUCK_INSTRUMENT_BLEND_H

#include "instrument/set.h"

/* The set must have a note. The modes are by frequency, with room for one more. Their list is
 * reused, and is the caller's to free. False without memory. */
bool st_set_blend(st_set *set, double key, double velocity, st_sound *sound);

#endif
