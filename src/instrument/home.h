/* The disk as a control that acts on the loaded object, rather than replacing its material.
 *
 * `material`, `polar` and `xy` give an object its home. Under `relative`, a move is kept as `puck`
 * instead, and the object changes by the ratio of the disk there to the disk at home. A law, a
 * dilation or bands that are given away from home are exact where they were given, and an `anchor`
 * keeps that place. */
#ifndef STRUCK_INSTRUMENT_HOME_H
#define STRUCK_INSTRUMENT_HOME_H

#include "base/table.h"
#include "model/disk.h"

typedef enum { ST_RELATIVE_OFF, ST_RELATIVE_DAMPING_ONLY, ST_RELATIVE_ALL } st_relative;
typedef enum { ST_ANCHOR_LAW, ST_ANCHOR_BANDS, ST_ANCHOR_DILATION, ST_ANCHORS } st_anchor;

/* Which moves of the disk give a home, whatever `relative` says. */
typedef enum {
    ST_PLAYING,
    ST_RESTORING, /* the next: a saved state is coming as messages */
    ST_LOADING,   /* all: a preset is being read */
} st_homing;

typedef struct {
    st_relative relative;
    st_place puck;
    st_place anchor[ST_ANCHORS];
    st_place home; /* worked out from the other settings */
    st_homing homing;
} st_home_settings;

extern const st_table st_home_table;

typedef struct st_patch st_patch;

/* Whether a move of the disk would now leave the object's home where it is. */
bool st_moves_relatively(const st_patch *patch);
bool st_is_away(const st_patch *patch);
st_place st_puck_of(const st_patch *patch);
/* The place at which that part of the object is as it was given. */
st_place st_anchor_of(const st_patch *patch, st_anchor part);

/* Whether a message is the `anchor` of one of some groups of settings. */
bool st_anchors_one_of(const st_message *message, unsigned groups);

/* Takes a checked `material`, `polar` or `xy` as the `puck` that it amounts to. */
void st_home_move(st_patch *patch, const st_call *move);
/* Brings the home and the anchors up to date after a setting. */
void st_home_follow(st_patch *patch, const st_row *row);

#endif
