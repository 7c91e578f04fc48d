/* The partials of vibrating bodies, as ratios to the lowest. mode_shapes.h says how each moves. */
#ifndef STRUCK_MODEL_SHAPES_H
#define STRUCK_MODEL_SHAPES_H

#include "base/modes.h"

#include <stdint.h>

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

/* Sets the frequencies of however many modes the list has. They rise from exactly 1. For a
 * membrane or a plate, `diameters` gets how many nodal diameters each has. */
void st_shape_ratios(st_shape shape, st_modes *modes, uint8_t *diameters);

/* Root k, from 1, of cos x cosh x = 1 (both ends free), or of cos x cosh x = -1 (one end clamped).
 */
double st_beam_root(int k, bool clamped);

#endif
