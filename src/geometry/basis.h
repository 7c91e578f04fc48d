/* The functions from which a mode is built: cubic B-splines on a regular grid, cut off at the edge
 * of the body (the finite cell method).
 *
 * A piece is a connected part of the body within one cell. A node is one spline on one connected
 * set of pieces, so that the two sides of a slit move freely even where a spline covers both. */
#ifndef STRUCK_GEOMETRY_BASIS_H
#define STRUCK_GEOMETRY_BASIS_H

#include "geometry/region.h"
#include "geometry/space.h"

/* Along each axis of a cell: the splines that reach it, and the points whose weights integrate any
 * product of two of them. */
#define ST_SPLINES 4
#define ST_STATIONS (2 * ST_SPLINES - 1)
#define ST_MAX_PIECE_NODES (ST_SPLINES * ST_SPLINES * ST_SPLINES)

typedef struct {
    int dimensions; /* the axes past these have one cell, and nothing varies along them */
    int cells[3];
    st_vector low, step;
} st_grid;

typedef struct {
    int cell[3];
    st_box box;
} st_piece;

typedef struct {
    st_grid grid;
    int pieces, nodes;
    st_piece *piece;
    int *node;      /* for each piece, that of each of its splines. The last axis counts fastest */
    double *weight; /* for each piece and measure, that of each station, in the same order */
    int measures;
    double volume;
    double lost_volume; /* of loose parts: only the largest part has pieces */
} st_basis;

/* Cells of about this size that fill the box. */
st_grid st_grid_over(const st_box *box, int dimensions, double step);

static inline int st_grid_power(const st_grid *grid, int along_each_axis)
{
    return along_each_axis * (grid->dimensions > 1 ? along_each_axis : 1) *
           (grid->dimensions > 2 ? along_each_axis : 1);
}

static inline const int *st_piece_nodes(const st_basis *basis, int piece)
{
    return basis->node + piece * st_grid_power(&basis->grid, ST_SPLINES);
}

/* From 0 to 1 across a cell. */
double st_station(int index);
/* The splines of a cell, or a derivative of them, at a place from 0 to 1 across it. */
void st_splines_at(double place, int derivative, double spline[ST_SPLINES]);

/* The piece that holds a point, or else the nearest. */
int st_basis_piece_near(const st_basis *basis, st_vector point);

typedef struct {
    double value;
    st_vector gradient;
} st_reading;

/* Each of a piece's splines at a point in it or close by. */
void st_basis_at(const st_basis *basis, int piece, st_vector point,
                 st_reading spline[ST_MAX_PIECE_NODES]);

/* In cut.c */
bool st_basis_cut(st_task *task, const st_grid *grid, const st_region *region, st_basis *basis);
/* In nodes.c, for that. Each spline of each piece starts as a set of its own in `node`, and the
 * links are the pairs of pieces that touch. Neighbours get numbers that lie close. */
bool st_basis_number_nodes(st_task *task, st_basis *basis, int (*link)[2], int links);

#endif
