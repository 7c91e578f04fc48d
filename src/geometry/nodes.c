/* Makes the splines of touching pieces one node, and puts the nodes in order. */
#include "geometry/basis.h"
#include "geometry/disjoint.h"

#include <stdlib.h>
#include <string.h>

/* Where on the grid a piece's spline lies. */
static void locate(const st_basis *basis, int piece, int spline, int place[3])
{
    memcpy(place, basis->piece[piece].cell, 3 * sizeof *place);
    for (int d = basis->grid.dimensions - 1; d >= 0; d--, spline /= ST_SPLINES)
        place[d] += spline % ST_SPLINES;
}

static void share_splines(const st_basis *basis, int a, int b)
{
    const int each = st_grid_power(&basis->grid, ST_SPLINES);
    for (int i = 0; i < each; i++) {
        int place[3], on_b = 0;
        bool reaches = true;
        locate(basis, a, i, place);
        for (int d = 0; d < basis->grid.dimensions; d++) {
            const int offset = place[d] - basis->piece[b].cell[d];
            reaches &= offset >= 0 && offset < ST_SPLINES;
            on_b = on_b * ST_SPLINES + offset;
        }
        if (reaches)
            st_disjoint_join(basis->node, a * each + i, b * each + on_b);
    }
}

typedef struct {
    double rank;
    int node;
} ranked;

static int by_rank(const void *first, const void *second)
{
    const ranked *a = first, *b = second;
    return a->rank != b->rank ? st_compare(a->rank, b->rank) : a->node - b->node;
}

/* The axis with the most cells counts slowest, which keeps the matrices narrow. */
static double rank_of(const st_grid *grid, const int place[3])
{
    double rank = 0;
    for (int d = 0; d < 3; d++) {
        double stride = 1;
        for (int other = 0; other < 3; other++)
            if (3 * grid->cells[other] + other < 3 * grid->cells[d] + d)
                stride *= grid->cells[other] + ST_SPLINES;
        rank += stride * place[d];
    }
    return rank;
}

bool st_basis_number_nodes(st_task *task, st_basis *basis, int (*link)[2], int links)
{
    const int each = st_grid_power(&basis->grid, ST_SPLINES), count = basis->pieces * each;
    for (int i = 0; i < links; i++)
        share_splines(basis, link[i][0], link[i][1]);
    basis->nodes = st_disjoint_number(basis->node, count);
    ranked *order = st_task_alloc(task, (size_t)basis->nodes, sizeof *order);
    int *renamed = st_task_alloc(task, (size_t)basis->nodes, sizeof *renamed);
    if (!order || !renamed)
        return false;
    for (int i = 0; i < count; i++) {
        int place[3];
        locate(basis, i / each, i % each, place);
        order[basis->node[i]] = (ranked){rank_of(&basis->grid, place), basis->node[i]};
    }
    qsort(order, (size_t)basis->nodes, sizeof *order, by_rank);
    for (int i = 0; i < basis->nodes; i++)
        renamed[order[i].node] = i;
    for (int i = 0; i < count; i++)
        basis->node[i] = renamed[basis->node[i]];
    return true;
}
