/* Which material listeners hear at a damping, by the borders of Aramaki et al. (2011). */
#ifndef STRUCK_MODEL_BORDERS_H
#define STRUCK_MODEL_BORDERS_H

#include "model/damping.h"

typedef enum { ST_WOOD, ST_METAL, ST_GLASS } st_material;
#define ST_MATERIALS 3
#define ST_BORDERS 3

/* The box in which the borders were calibrated. */
#define ST_BOX_LOW ((st_damping){0.25, 0.5e-4})
#define ST_BOX_HIGH ((st_damping){3.34, 6.64e-4})

typedef struct {
    st_material material;
    /* B1 > 0: metal rather than glass. B2 > 0: wood rather than metal. B3 > 0: wood rather than
     * glass. */
    double border[ST_BORDERS];
    double confidence[ST_MATERIALS]; /* the softmax of the scores, by st_material */
    bool calibrated;                 /* false outside the box */
} st_classification;

/* Outside the box the quadratics make false regions, so all is taken at its nearest point. */
st_classification st_classify(st_damping damping);

const char *st_material_name(st_material material);

/* How many arcs of a border, counted from 0, part two materials inside the box. The borders meet
 * twice, and arc 0 of each starts at the upper meeting point, αG 1.94, αR 3.37e-4. From the lower
 * one, second arcs of B2 and B3 close off a small patch of wood. */
int st_border_arcs(int border);
/* The point at a fraction of an arc, from 0 to 1. Even steps crowd where the arc bends. */
st_damping st_border_point(int border, int arc, double fraction);

#endif
