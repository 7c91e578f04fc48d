/* The inside of a body as a bundle of chords along the first axis. Every integral over the body is
 * exact along each chord, and a weighted sum across them. */
#ifndef STRUCK_GEOMETRY_REGION_H
#define STRUCK_GEOMETRY_REGION_H

#include "base/task.h"

/* A measure is one way to weight an integral, such as by the radius. The first gives the volume. */
#define ST_MAX_MEASURES 3
#define ST_MAX_CHORDS (1 << 20)
#define ST_TOO_DETAILED "it has too many fine details for the grid"

typedef struct {
    double from, to;
    double across[2]; /* its place on the other two axes */
    double weight[ST_MAX_MEASURES];
} st_chord;

/* Two chords are neighbours, with no gap between them, along this stretch. */
typedef struct {
    int chord[2];
    double from, to;
} st_joint;

/* All zeros but the measures is an empty region. */
typedef struct {
    int measures;
    st_chord *chord;
    int chords;
    st_joint *joint;
    int joints;
} st_region;

bool st_region_add(st_task *task, st_region *region, st_chord chord);
/* Does nothing for an empty stretch. */
bool st_region_join(st_task *task, st_region *region, st_joint joint);

/* Gauss's rule on 0 to 1, which is exact up to the seventh power. */
#define ST_GAUSS_POINTS 4
extern const double st_gauss_place[ST_GAUSS_POINTS], st_gauss_weight[ST_GAUSS_POINTS];

#endif
