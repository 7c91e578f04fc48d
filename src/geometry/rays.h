/* Finds the inside of a closed mesh along a lattice of parallel rays.
 *
 * Shells that overlap are one solid. A shell that lies wholly inside the others is a cavity. */
#ifndef STRUCK_GEOMETRY_RAYS_H
#define STRUCK_GEOMETRY_RAYS_H

#include "geometry/mesh.h"

/* A stretch of a ray within the solid. */
typedef struct {
    double end[2];
    int triangle[2]; /* through which it enters and leaves */
} st_passage;

/* Ray j count[1] + k lies in square j, k of a lattice on the two axes that follow its own. */
typedef struct {
    st_box box;
    int axis;
    int count[2];
    st_passage *passage;
    int *first; /* for each ray and one more, the first of its passages */
} st_rays;

static inline double st_rays_spacing(const st_rays *rays, int across)
{
    return st_box_extent(&rays->box).at[(rays->axis + 1 + across) % 3] / rays->count[across];
}

/* Each ray has another place in its square, so that a flat wall along them is weighed fairly. */
st_vector st_ray_point(const st_rays *rays, int ray, double along);

/* Fills in the passages. `exposed` notes for each shell that it is no cavity, from cast to cast. */
bool st_rays_cast(st_task *task, const st_mesh *mesh, bool *exposed, st_rays *rays);

#endif
