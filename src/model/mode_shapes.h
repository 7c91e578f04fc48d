/* How far each mode of a body moves at a point. Every mode's shape is signed, and has a mean square
 * of 1 over the body.
 *
 * A round body has its modes in pairs of one frequency, as cos mθ and sin mθ. With θ counted from
 * the hit, only the first of each pair is ever struck, so one mode stands for both. */
#ifndef STRUCK_MODEL_MODE_SHAPES_H
#define STRUCK_MODEL_MODE_SHAPES_H

#include "model/shapes.h"

typedef struct {
    double along;   /* from 0 to 1: from a fixed end, or from the centre or crown to the rim */
    double degrees; /* round from the hit */
} st_point;

/* The body that lends its mode shapes to partials that have none of their own. */
typedef enum { ST_NODES_BAR, ST_NODES_STRING, ST_NODES_BOWL, ST_KINDS_OF_NODES } st_nodes;

/* By st_nodes, and ending with NULL. */
extern const char *const st_nodes_names[ST_KINDS_OF_NODES + 1];

/* For each of the `ratios` and `diameters` that st_shape_ratios has made. */
void st_shape_weights(st_shape shape, const st_modes *ratios, const uint8_t *diameters,
                      st_point point, float *weight);

/* For any list. The partials from `first_hz` upwards take the body's modes in turn, and those below
 * take its first. Modes that lie close together are one partial, and so add up alike everywhere. */
void st_list_weights(st_nodes nodes, const st_modes *list, double first_hz, st_point point,
                     float *weight);

#endif
