/* The material disk of Aramaki et al. (2011): glass at 0°, metal at 120° and wood at 240° on the
 * rim, and every mixture of them inside. */
#ifndef STRUCK_MODEL_DISK_H
#define STRUCK_MODEL_DISK_H

#include "model/borders.h"

/* What a point of the disk stands for. A strategy uses the dilation or the modulation. */
typedef struct {
    st_damping damping;
    double dilation_global;   /* SG */
    double dilation_relative; /* SR */
    double index;             /* of amplitude modulation */
    double rate;              /* as a fraction of the critical bandwidth */
} st_substance;

typedef enum {
    ST_LAYOUT_PAPER, /* linear in the radius and the angle */
    ST_LAYOUT_EVEN,  /* the damping follows the borders, so that each material has a third */
} st_layout;

typedef struct {
    st_substance reference[ST_MATERIALS]; /* by st_material */
    st_layout layout;
} st_disk;

/* The radius is from 0 to 1, and the angle from 0 up to 360. */
typedef struct {
    double radius;
    double degrees;
} st_place;

/* The paper's references and layout. The references' modulation is our own choice. */
st_disk st_disk_default(void);
st_substance st_disk_at(const st_disk *disk, st_place place);

/* The place whose law is most like this one, on a scale of logarithms, over the Bark bands. It has
 * so few digits that it can be typed. */
st_place st_place_nearest(const st_disk *disk, st_damping law);

/* The references in their order round the rim: turn 0 is glass. */
st_material st_disk_material(int turn);
st_place st_place_of(st_material material);

/* Any angle will do. A place beyond the rim is taken on it. */
st_place st_place_polar(double radius, double degrees);
st_place st_place_xy(double x, double y);
void st_place_to_xy(st_place place, double xy[2]);

#endif
