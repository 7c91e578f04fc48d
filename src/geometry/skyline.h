/* A symmetric matrix whose entries lie near the diagonal, and its Cholesky factor. It works on
 * eight vectors at once, one in each lane. */
#ifndef STRUCK_GEOMETRY_SKYLINE_H
#define STRUCK_GEOMETRY_SKYLINE_H

#include "base/task.h"
#include "geometry/tiles.h"

/* Eight rows of the lower triangle, kept column by column up to the diagonal. */
typedef struct {
    int first; /* column, a multiple of eight */
    st_lanes *column;
} st_panel;

typedef struct {
    int size; /* a multiple of eight */
    st_panel *panel;
} st_skyline;

/* Zeros, with a row for each field of each node. `lowest` has each node's lowest neighbour. */
bool st_skyline_init(st_task *task, st_skyline *matrix, const int *lowest, int nodes, int fields);

/* The column must not lie past the row. */
static inline double *st_skyline_at(const st_skyline *matrix, int row, int column)
{
    const st_panel *panel = &matrix->panel[row / ST_TILE_LANES];
    return &panel->column[column - panel->first].lane[row % ST_TILE_LANES];
}

/* product = matrix x */
void st_skyline_multiply(const st_skyline *matrix, const st_lanes *x, st_lanes *product);

/* Replaces A by the L of A = L Lᵀ. False if the task stops, or if A is not positive definite, which
 * does not fail the task. */
bool st_skyline_factor(st_task *task, st_skyline *matrix);
/* x becomes L⁻¹ x, and L⁻ᵀ x. */
void st_skyline_forward(const st_skyline *factor, st_lanes *x);
void st_skyline_backward(const st_skyline *factor, st_lanes *x);

#endif
