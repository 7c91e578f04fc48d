/* The settings that one note has for itself, from the pads and from mappings of its pitch, its
 * velocity and its pressure. They lie over the patch for as long as the note lasts. */
#ifndef STRUCK_INSTRUMENT_OVERRIDES_H
#define STRUCK_INSTRUMENT_OVERRIDES_H

#include "instrument/allocator.h"
#include "instrument/mapping.h"

/* All zeros is none. */
typedef struct {
    st_mapped *item;
    int count, capacity;
} st_overrides;

/* A patch with a note's overrides. It borrows the lists of the patch under it, and is not freed. */
typedef struct {
    st_patch patch;
    st_mode only_ratio; /* what a mapping of `ratios` gives, so that nothing allocates */
} st_overlay;

/* The patch as a note sees it: the patch itself, or the overlay's. */
const st_patch *st_overlay_of(const st_patch *patch, const st_overrides *overrides,
                              st_overlay *overlay);
/* What they make stale when they come or go. */
unsigned st_overrides_stale(const st_overrides *overrides);

/* Takes the place of an earlier one of the same setting. Without memory it is left out. */
void st_overrides_put(st_overrides *overrides, const st_mapped *setting);
void st_overrides_add(st_overrides *overrides, const st_overrides *more);
void st_overrides_free(st_overrides *overrides);

/* Adds what the mappings of a source give. */
void st_overrides_map(st_overrides *overrides, const st_patch *patch, const st_mappings *mappings,
                      int source, double travel);
/* Starts afresh with those of a new note, and sets the note's key and strength. */
void st_overrides_start(st_overrides *overrides, const st_patch *patch, const st_mappings *mappings,
                        st_note *note);

#endif
