#include "geometry/polygon.h"

#include <stdlib.h>

/* In shares of the polygon's size */
#define SAME_CORNER 1e-6
#define TOUCHING 1e-9
#define THINNEST_STRIP 1e-12

#define SMALLEST_MM 0.001
#define MAX_STRIPS 100000

static double turn(st_vector from, st_vector to, st_vector point)
{
    return st_cross(st_minus(to, from), st_minus(point, from)).at[2];
}

static st_vector nearest_on_edge(const st_polygon *polygon, int edge, st_vector point)
{
    const st_vector from = polygon->corner[edge];
    const st_vector along = st_minus(st_polygon_next(polygon, edge), from);
    const double share = st_dot(st_minus(point, from), along) / st_dot(along, along);
    return st_plus(from, st_clamp(share, 0, 1), along);
}

/* Whether the first edge crosses the second, or its first corner lies on it. */
static bool edges_meet(const st_polygon *polygon, int edge, int other, double size,
                       st_vector *where)
{
    const st_vector a = polygon->corner[edge], b = st_polygon_next(polygon, edge);
    const st_vector c = polygon->corner[other], d = st_polygon_next(polygon, other);
    const double before = turn(c, d, a), after = turn(c, d, b), margin = TOUCHING * size * size;
    if (edge == other || edge == (other + 1) % polygon->corners)
        return false;
    *where = a;
    if (fabs(before) <= 2 * margin &&
        st_length(st_minus(nearest_on_edge(polygon, other, a), a)) < TOUCHING * size)
        return true;
    if (before * after >= 0 || fabs(before - after) < margin * SAME_CORNER ||
        turn(a, b, c) * turn(a, b, d) >= 0 || other == (edge + 1) % polygon->corners)
        return false;
    *where = st_plus(a, before / (before - after), st_minus(b, a));
    return true;
}

bool st_polygon_read(st_task *task, const double *numbers, int count, st_polygon *polygon)
{
    st_vector *corner = st_task_alloc(task, (size_t)count / 2, sizeof *corner), where;
    if (!corner)
        return false;
    for (int i = 0; i < count; i++)
        corner[i / 2].at[i % 2] = numbers[i];
    const st_box box = st_box_in_frame(&ST_PLAIN_FRAME, corner, count / 2);
    const double size = st_box_size(&box);
    int kept = 1;
    for (int i = 1; i < count / 2; i++)
        if (st_length(st_minus(corner[i], corner[kept - 1])) > SAME_CORNER * size)
            corner[kept++] = corner[i];
    while (kept > 1 && st_length(st_minus(corner[0], corner[kept - 1])) <= SAME_CORNER * size)
        kept--;
    *polygon = (st_polygon){corner, kept};
    if (size > 0 && size < SMALLEST_MM)
        return st_task_fail(task, "it is less than %g mm across", SMALLEST_MM);
    if (kept < 3)
        return st_task_fail(task, "it needs three different corners");
    for (int edge = 0; edge < kept && st_task_goes_on(task); edge++)
        for (int other = 0; other < kept; other++)
            if (edges_meet(polygon, edge, other, size, &where))
                return st_task_fail(task, "it crosses or touches itself at %.4g %.4g", where.at[0],
                                    where.at[1]);
    if (fabs(st_polygon_area(polygon)) < SAME_CORNER * size * size)
        return st_task_fail(task, "it encloses no area");
    return st_task_goes_on(task);
}

void st_polygon_into_frame(st_polygon *polygon, const st_body_frame *frame)
{
    for (int i = 0; i < polygon->corners; i++)
        polygon->corner[i] = st_into_frame(frame, polygon->corner[i]);
}

double st_polygon_area(const st_polygon *polygon)
{
    double sum = 0;
    for (int i = 0; i < polygon->corners; i++)
        sum += turn(polygon->corner[0], polygon->corner[i], st_polygon_next(polygon, i));
    return sum / 2;
}

double st_polygon_perimeter(const st_polygon *polygon)
{
    double sum = 0;
    for (int i = 0; i < polygon->corners; i++)
        sum += st_length(st_minus(st_polygon_next(polygon, i), polygon->corner[i]));
    return sum;
}

static bool reaches(const st_polygon *polygon, int edge, double y)
{
    return (polygon->corner[edge].at[1] > y) != (st_polygon_next(polygon, edge).at[1] > y);
}

static double x_of(const st_polygon *polygon, int edge, double y)
{
    const st_vector a = polygon->corner[edge], b = st_polygon_next(polygon, edge);
    return st_lerp(a.at[0], b.at[0], st_clamp((y - a.at[1]) / (b.at[1] - a.at[1]), 0, 1));
}

bool st_polygon_holds(const st_polygon *polygon, st_vector point)
{
    bool inside = false;
    for (int i = 0; i < polygon->corners; i++)
        inside ^= reaches(polygon, i, point.at[1]) && x_of(polygon, i, point.at[1]) > point.at[0];
    return inside;
}

st_vector st_polygon_nearest(const st_polygon *polygon, st_vector point)
{
    point.at[2] = 0;
    if (st_polygon_holds(polygon, point))
        return point;
    st_vector nearest = polygon->corner[0];
    for (int i = 0; i < polygon->corners; i++) {
        const st_vector on_edge = nearest_on_edge(polygon, i, point);
        if (st_length(st_minus(on_edge, point)) < st_length(st_minus(nearest, point)))
            nearest = on_edge;
    }
    return nearest;
}

/* For anything that starts with a double. */
static int rising(const void *a, const void *b)
{
    return st_compare(*(const double *)a, *(const double *)b);
}

int st_polygon_cross(const st_polygon *polygon, double y, st_edge_crossing *crossing)
{
    int count = 0;
    for (int i = 0; i < polygon->corners; i++)
        if (reaches(polygon, i, y))
            crossing[count++] = (st_edge_crossing){x_of(polygon, i, y), i};
    qsort(crossing, (size_t)count, sizeof *crossing, rising);
    return count;
}

/* Filling. Between two heights at which anything happens, the inside is a row of trapezoids, and
 * each of their sides stays in one cell. */

static int find_heights(const st_polygon *polygon, const st_grid *grid, double *height)
{
    int count = 0;
    for (int row = 1; row < grid->cells[1]; row++)
        height[count++] = grid->low.at[1] + row * grid->step.at[1];
    for (int i = 0; i < polygon->corners && count < MAX_STRIPS; i++) {
        const st_vector a = polygon->corner[i], b = st_polygon_next(polygon, i);
        const double from = (a.at[0] - grid->low.at[0]) / grid->step.at[0];
        const double to = (b.at[0] - grid->low.at[0]) / grid->step.at[0];
        height[count++] = a.at[1];
        for (int wall = (int)floor(fmin(from, to)) + 1; wall < fmax(from, to) && count < MAX_STRIPS;
             wall++)
            height[count++] = st_lerp(a.at[1], b.at[1], (wall - from) / (to - from));
    }
    qsort(height, (size_t)count, sizeof *height, rising);
    return count;
}

typedef struct {
    double low, high;
    st_edge_crossing *side;
    int sides;
    int first_chord; /* each trapezoid has one at each of Gauss's points */
} strip;

static bool fill_strip(st_task *task, const st_polygon *polygon, const strip *s,
                       void (*weigh)(double y, double measure[ST_MAX_MEASURES]), st_region *region)
{
    for (int side = 0; side + 1 < s->sides; side += 2) {
        for (int i = 0; i < ST_GAUSS_POINTS; i++) {
            const double y = st_lerp(s->low, s->high, st_gauss_place[i]);
            st_chord chord = {x_of(polygon, s->side[side].edge, y),
                              x_of(polygon, s->side[side + 1].edge, y),
                              {y, 0}};
            weigh(y, chord.weight);
            for (int m = 0; m < ST_MAX_MEASURES; m++)
                chord.weight[m] *= st_gauss_weight[i] * (s->high - s->low);
            const st_joint joint = {{region->chords - 1, region->chords}, chord.from, chord.to};
            if (!st_region_add(task, region, chord) ||
                (i > 0 && !st_region_join(task, region, joint)))
                return false;
        }
    }
    return true;
}

static bool join_strips(st_task *task, const st_polygon *polygon, const strip *below,
                        const strip *above, st_region *region)
{
    for (int i = 0, j = 0; i + 1 < below->sides && j + 1 < above->sides;) {
        const double end_below = x_of(polygon, below->side[i + 1].edge, below->high);
        const double end_above = x_of(polygon, above->side[j + 1].edge, above->low);
        const st_joint joint = {{below->first_chord + (i / 2 + 1) * ST_GAUSS_POINTS - 1,
                                 above->first_chord + j / 2 * ST_GAUSS_POINTS},
                                fmax(x_of(polygon, below->side[i].edge, below->high),
                                     x_of(polygon, above->side[j].edge, above->low)),
                                fmin(end_below, end_above)};
        if (joint.to > joint.from + TOUCHING && !st_region_join(task, region, joint))
            return false;
        *(end_below < end_above ? &i : &j) += 2;
    }
    return true;
}

bool st_polygon_fill(st_task *task, const st_polygon *polygon, const st_grid *grid,
                     void (*weigh)(double y, double measure[ST_MAX_MEASURES]), st_region *region)
{
    double *height = st_task_alloc(task, (size_t)MAX_STRIPS + grid->cells[1], sizeof *height);
    st_edge_crossing *sides = st_task_alloc(task, 2 * (size_t)polygon->corners, sizeof *sides);
    if (!height || !sides)
        return false;
    const int heights = find_heights(polygon, grid, height);
    if (heights >= MAX_STRIPS)
        return st_task_fail(task, ST_TOO_DETAILED);
    strip below = {.high = height[0], .side = sides};
    for (int i = 1; i < heights && st_task_goes_on(task); i++) {
        if (height[i] - height[i - 1] < THINNEST_STRIP)
            continue;
        strip s = {height[i - 1], height[i], below.side == sides ? sides + polygon->corners : sides,
                   .first_chord = region->chords};
        s.sides = st_polygon_cross(polygon, (s.low + s.high) / 2, s.side);
        if (!fill_strip(task, polygon, &s, weigh, region) ||
            !join_strips(task, polygon, &below, &s, region))
            return false;
        below = s;
    }
    return st_task_goes_on(task);
}
