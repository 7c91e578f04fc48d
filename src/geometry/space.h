/* Points and directions in space, and the frame in which a body is solved. */
#ifndef STRUCK_GEOMETRY_SPACE_H
#define STRUCK_GEOMETRY_SPACE_H

#include "base/maths.h"

typedef struct {
    double at[3];
} st_vector;

/* a + factor b */
static inline st_vector st_plus(st_vector a, double factor, st_vector b)
{
    return (st_vector){
        {a.at[0] + factor * b.at[0], a.at[1] + factor * b.at[1], a.at[2] + factor * b.at[2]}};
}

static inline st_vector st_minus(st_vector a, st_vector b)
{
    return st_plus(a, -1, b);
}

static inline st_vector st_times(double factor, st_vector a)
{
    return (st_vector){{factor * a.at[0], factor * a.at[1], factor * a.at[2]}};
}

static inline double st_dot(st_vector a, st_vector b)
{
    return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

static inline st_vector st_cross(st_vector a, st_vector b)
{
    return (st_vector){{a.at[1] * b.at[2] - a.at[2] * b.at[1],
                        a.at[2] * b.at[0] - a.at[0] * b.at[2],
                        a.at[0] * b.at[1] - a.at[1] * b.at[0]}};
}

static inline double st_length(st_vector a)
{
    return sqrt(st_dot(a, a));
}

/* What is left of a direction in the plane with this unit normal. */
static inline st_vector st_flatten(st_vector a, st_vector normal)
{
    return st_plus(a, -st_dot(a, normal), normal);
}

typedef struct {
    st_vector low, high;
} st_box;

#define ST_EMPTY_BOX                                                                               \
    ((st_box){{{INFINITY, INFINITY, INFINITY}}, {{-INFINITY, -INFINITY, -INFINITY}}})

static inline void st_box_include(st_box *box, st_vector point)
{
    for (int d = 0; d < 3; d++) {
        box->low.at[d] = point.at[d] < box->low.at[d] ? point.at[d] : box->low.at[d];
        box->high.at[d] = point.at[d] > box->high.at[d] ? point.at[d] : box->high.at[d];
    }
}

static inline st_vector st_box_nearest(const st_box *box, st_vector point)
{
    for (int d = 0; d < 3; d++)
        point.at[d] = st_clamp(point.at[d], box->low.at[d], box->high.at[d]);
    return point;
}

static inline st_vector st_box_extent(const st_box *box)
{
    return st_minus(box->high, box->low);
}

static inline double st_box_size(const st_box *box)
{
    const st_vector extent = st_box_extent(box);
    return fmax(extent.at[0], fmax(extent.at[1], extent.at[2]));
}

/* In its frame a body lies along the axes and is about 1 long, wherever the user put it. */
typedef struct {
    st_vector origin;
    st_vector axis[3];
    double size;
} st_body_frame;

#define ST_PLAIN_FRAME ((st_body_frame){.axis = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}, .size = 1})

static inline st_vector st_into_frame(const st_body_frame *frame, st_vector point)
{
    const st_vector a = st_times(1 / frame->size, st_minus(point, frame->origin));
    return (st_vector){
        {st_dot(a, frame->axis[0]), st_dot(a, frame->axis[1]), st_dot(a, frame->axis[2])}};
}

static inline st_vector st_out_of_frame(const st_body_frame *frame, st_vector point)
{
    st_vector sum = frame->origin;
    for (int d = 0; d < 3; d++)
        sum = st_plus(sum, frame->size * point.at[d], frame->axis[d]);
    return sum;
}

static inline st_box st_box_in_frame(const st_body_frame *frame, const st_vector *point, int count)
{
    st_box box = ST_EMPTY_BOX;
    for (int i = 0; i < count; i++)
        st_box_include(&box, st_into_frame(frame, point[i]));
    return box;
}

#endif
