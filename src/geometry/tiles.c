#include "geometry/tiles.h"

#include "kernels/wide.h"

#include <stdbool.h>

/* Each loop is compiled twice: for AVX2 with sums for four rows in registers, and for any processor
 * with sums for two. */

/* out[i] += factor Σ a[i a_row + k a_term] b[k], for `height` rows i and `terms` terms k. */
#define DEFINE_PRODUCT(name, width, height)                                                        \
    ST_LOOP void name(st_lanes *out, double factor, const void *a, int a_row, int a_term,          \
                      const st_lanes *b, int terms)                                                \
    {                                                                                              \
        typedef double vector __attribute__((vector_size(8 * (width)), aligned(8), may_alias));    \
        enum { PARTS = ST_TILE_LANES / (width) };                                                  \
        vector sum[height][PARTS] = {{{0}}};                                                       \
        for (int k = 0; k < terms; k++)                                                            \
            for (int i = 0; i < (height); i++)                                                     \
                for (int part = 0; part < PARTS; part++)                                           \
                    sum[i][part] += ((const double *)a)[i * a_row + k * a_term] *                  \
                                    ((const vector *)&b[k])[part];                                 \
        for (int i = 0; i < (height); i++)                                                         \
            for (int part = 0; part < PARTS; part++)                                               \
                ((vector *)&out[i])[part] += factor * sum[i][part];                                \
    }

DEFINE_PRODUCT(four_rows, 4, 4)
DEFINE_PRODUCT(two_rows, 2, 2)

ST_WIDE static void gather_wide(st_lanes *tile, double factor, const st_lanes *a, const st_lanes *b,
                                int rows)
{
    for (int i = 0; i < ST_TILE_LANES; i += 4)
        four_rows(tile + i, factor, a->lane + i, 1, ST_TILE_LANES, b, rows);
}

ST_WIDE static void spread_wide(st_lanes *sum, double factor, const st_lanes *a,
                                const st_lanes *tile, int rows)
{
    for (int i = 0; i < rows; i += 4)
        four_rows(sum + i, factor, a + i, ST_TILE_LANES, 1, tile, ST_TILE_LANES);
}

void st_tile_gather(st_lanes *tile, double factor, const st_lanes *a, const st_lanes *b, int rows)
{
    if (ST_CAN_RUN_WIDE)
        gather_wide(tile, factor, a, b, rows);
    else
        for (int i = 0; i < ST_TILE_LANES; i += 2)
            two_rows(tile + i, factor, a->lane + i, 1, ST_TILE_LANES, b, rows);
}

void st_tile_spread(st_lanes *sum, double factor, const st_lanes *a, const st_lanes *tile, int rows)
{
    if (ST_CAN_RUN_WIDE)
        spread_wide(sum, factor, a, tile, rows);
    else
        for (int i = 0; i < rows; i += 2)
            two_rows(sum + i, factor, a + i, ST_TILE_LANES, 1, tile, ST_TILE_LANES);
}
