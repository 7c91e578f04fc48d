/* Which partials of two notes are the same mode of the instrument. */
#ifndef STRUCK_INSTRUMENT_MATCHING_H
#define STRUCK_INSTRUMENT_MATCHING_H

#include "instrument/partials.h"

typedef struct {
    const st_set_partial *partial; /* the strongest first. Frequencies are ratios to the note's */
    int count;
    int *partner; /* the result: each one's place in the other list, or -1 */
} st_match_side;

/* Pairs the partials of two notes that are so many semitones apart. From the strongest down, each
 * takes the free one that is most like it in ratio, energy and decay, if any is near enough. */
void st_match_partials(st_match_side a, st_match_side b, double semitones);

#endif
