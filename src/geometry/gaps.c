/* Finds where a polygon faces itself across a gap, and how much of that a grid welds shut. Refining
 * cannot be left to notice it: a comb is welded alike on every grid that is too coarse. */
#include "geometry/specimen.h"

#define PROBES 2000
#define WIDEST_GAP 0.25
/* In cells: how far inside the wall its piece is looked for, and past what width no gap is welded
 */
#define DEPTH 0.15
#define OPEN_WIDTH 2
/* Two sides are welded if the splines that they share make up this much of their motion. */
#define WELDED_SHARE 0.3

/* How far it is from a point on an edge to the next edge in a direction. */
static double distance_ahead(const st_polygon *polygon, int edge, st_vector from, st_vector ahead)
{
    double least = INFINITY;
    for (int i = 0; i < polygon->corners; i++) {
        const st_vector a = st_minus(polygon->corner[i], from);
        const st_vector b = st_minus(st_polygon_next(polygon, i), from);
        const double before = st_cross(ahead, a).at[2], after = st_cross(ahead, b).at[2];
        if (i == edge || (before > 0) == (after > 0))
            continue;
        const double distance =
            st_lerp(st_dot(a, ahead), st_dot(b, ahead), before / (before - after));
        least = distance > 0 && distance < least ? distance : least;
    }
    return least;
}

bool st_specimen_find_gaps(st_task *task, st_specimen *body)
{
    const st_polygon *polygon = &body->polygon;
    const double outwards = st_polygon_area(polygon) > 0 ? 1 : -1;
    for (int i = 0; i < polygon->corners && st_task_goes_on(task); i++) {
        const st_vector edge = st_minus(st_polygon_next(polygon, i), polygon->corner[i]);
        const double length = st_length(edge);
        const int count = (int)ceil(PROBES * length / body->boundary);
        for (int j = 0; j < count; j++) {
            st_gap gap = {st_plus(polygon->corner[i], (j + 0.5) / count, edge),
                          st_times(outwards / length, (st_vector){{edge.at[1], -edge.at[0], 0}}),
                          .length = length / count};
            gap.width = distance_ahead(polygon, i, gap.at, gap.across);
            if (gap.width > WIDEST_GAP)
                continue;
            if (!(body->gap = st_task_grow(task, body->gap, body->gaps, sizeof gap)))
                return false;
            body->gap[body->gaps++] = gap;
        }
    }
    return st_task_goes_on(task);
}

static bool is_welded(const st_basis *basis, const st_gap *gap, double step)
{
    const int each = st_grid_power(&basis->grid, ST_SPLINES);
    const int *node[2];
    st_reading spline[2][ST_MAX_PIECE_NODES];
    for (int far = 0; far < 2; far++) {
        const st_vector wall = st_plus(gap->at, far * gap->width, gap->across);
        const int piece =
            st_basis_piece_near(basis, st_plus(wall, (far ? DEPTH : -DEPTH) * step, gap->across));
        node[far] = st_piece_nodes(basis, piece);
        st_basis_at(basis, piece, wall, spline[far]);
    }
    double shared = 0;
    for (int i = 0; i < each; i++)
        for (int j = 0; j < each; j++)
            shared += node[0][i] == node[1][j] ? fmin(spline[0][i].value, spline[1][j].value) : 0;
    return shared > WELDED_SHARE;
}

double st_welded_length(st_task *task, const st_specimen *body, const st_basis *basis)
{
    const double step = fmax(basis->grid.step.at[0], basis->grid.step.at[1]);
    double length = 0;
    for (int i = 0; i < body->gaps && st_task_goes_on(task); i++)
        if (body->gap[i].width < OPEN_WIDTH * step && is_welded(basis, &body->gap[i], step))
            length += body->gap[i].length;
    return length;
}
