/* What one note plays of a set: the blend at its key and velocity, in the form of a recording. It
 * is made when the note is struck, and stays with the voice. */
#ifndef STRUCK_INSTRUMENT_ZONE_H
#define STRUCK_INSTRUMENT_ZONE_H

#include "instrument/allocator.h"
#include "instrument/patch.h"

/* All zeros is a zone that has not been made. */
typedef struct {
    bool placed; /* it has its key and velocity. The owner clears this for a new note */
    double key, velocity;
    uint64_t restart; /* of the patch that it was made from */
    st_recording recording;
} st_zone;

void st_zone_free(st_zone *zone);
/* Makes it anew if the patch plays a set that it is not from, and says whether it did. Without
 * memory it is silent. */
bool st_zone_update(st_zone *zone, const st_patch *patch, const st_note *note);

/* Whether the modes of one cannot ring on as those of the other. */
static inline bool st_zones_differ(const st_zone *a, const st_zone *b)
{
    return a->placed != b->placed ||
           (a->placed && (a->key != b->key || a->velocity != b->velocity));
}

#endif
