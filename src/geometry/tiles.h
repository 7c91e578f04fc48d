/* The two products in which the solver spends its time. Its matrices are lists of rows of eight
 * numbers, and a tile is eight such rows. */
#ifndef STRUCK_GEOMETRY_TILES_H
#define STRUCK_GEOMETRY_TILES_H

#define ST_TILE_LANES 8

typedef struct {
    double lane[ST_TILE_LANES];
} st_lanes;

/* tile += factor aᵀ b, where a and b have `rows` rows. */
void st_tile_gather(st_lanes *tile, double factor, const st_lanes *a, const st_lanes *b, int rows);
/* sum += factor a tile, where a and the sum have `rows` rows, a multiple of eight. */
void st_tile_spread(st_lanes *sum, double factor, const st_lanes *a, const st_lanes *tile,
                    int rows);

#endif
