/* A closed line of straight edges in the plane of the first two axes. */
#ifndef STRUCK_GEOMETRY_POLYGON_H
#define STRUCK_GEOMETRY_POLYGON_H

#include "geometry/basis.h"

typedef struct {
    st_vector *corner;
    int corners;
} st_polygon;

/* From pairs of numbers, less repeated corners. Refuses one that crosses or touches itself. */
bool st_polygon_read(st_task *task, const double *numbers, int count, st_polygon *polygon);
void st_polygon_into_frame(st_polygon *polygon, const st_body_frame *frame);

/* The corner after this one. */
static inline st_vector st_polygon_next(const st_polygon *polygon, int index)
{
    return polygon->corner[index + 1 < polygon->corners ? index + 1 : 0];
}

/* Positive if it runs anticlockwise. */
double st_polygon_area(const st_polygon *polygon);
double st_polygon_perimeter(const st_polygon *polygon);
bool st_polygon_holds(const st_polygon *polygon, st_vector point);
/* The point itself if it is inside, and else the nearest on the edge. */
st_vector st_polygon_nearest(const st_polygon *polygon, st_vector point);

/* Where an edge crosses a line along the first axis. */
typedef struct {
    double x;
    int edge;
} st_edge_crossing;

/* In order, so that the inside lies between each two. There can be one for each corner. */
int st_polygon_cross(const st_polygon *polygon, double y, st_edge_crossing *crossing);

/* Chords that follow the edge exactly within each cell. `weigh` gives the measures at a height. */
bool st_polygon_fill(st_task *task, const st_polygon *polygon, const st_grid *grid,
                     void (*weigh)(double y, double measure[ST_MAX_MEASURES]), st_region *region);

#endif
