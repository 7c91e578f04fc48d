/* The partials of vibrating bodies, as ratios to the lowest. */
#ifndef STRUCK_MODEL_SHAPES_H
#define STRUCK_MODEL_SHAPES_H

#include "base/modes.h"

typedef enum {
    ST_STRING,
    ST_PIANO,
    ST_BAR,
    ST_CLAMPED,
    ST_MARIMBA,
    ST_TUBE,
    ST_PIPE,
    ST_MEMBRANE,
    ST_PLATE,
    ST_BELL,
    ST_SHAPES
} st_shape;

/* By st_shape, and ending with NULL. */
extern const char *const st_shape_names[ST_SHAPES + 1];

/* Sets the frequencies of however many modes the list has. They rise from exactly 1. */
void st_shape_ratios(st_shape shape, st_modes *modes);

#endif
