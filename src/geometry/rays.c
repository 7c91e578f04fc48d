#include "geometry/rays.h"

#include "geometry/region.h"

#include <stdlib.h>

#define MAX_CROSSINGS (1 << 21)
/* Faces that are closer than this, in a frame, coincide. */
#define TOUCHING 3e-6

typedef struct {
    double along;
    int ray, triangle;
} crossing;

typedef struct {
    st_task *task;
    const st_mesh *mesh;
    const st_rays *rays;
    crossing *crossing;
    int count;
} caster;

/* In squares of the lattice. Steps of an irrational share fill a square evenly. */
static void place_of(int j, int k, double place[2])
{
    const double shift[2] = {0.31 + k * 0.6180339887498949, 0.57 + j * 0.4142135623730951};
    place[0] = j + (shift[0] - (int)shift[0]);
    place[1] = k + (shift[1] - (int)shift[1]);
}

st_vector st_ray_point(const st_rays *rays, int ray, double along)
{
    double place[2];
    st_vector point = rays->box.low;
    place_of(ray / rays->count[1], ray % rays->count[1], place);
    point.at[rays->axis] = along;
    for (int i = 0; i < 2; i++)
        point.at[(rays->axis + 1 + i) % 3] += place[i] * st_rays_spacing(rays, i);
    return point;
}

/* A triangle as the rays see it: two coordinates in squares of the lattice, and one along them. Its
 * corners are in the order of their numbers, so two triangles judge their common edge alike. */
typedef struct {
    double corner[3][3];
} shadow;

static shadow shadow_of(const caster *c, int triangle)
{
    const int *v = c->mesh->triangle[triangle].vertex;
    shadow s;
    for (int i = 0; i < 3; i++) {
        const st_vector point = c->mesh->vertex[v[i]];
        double *corner = s.corner[(v[i] > v[0]) + (v[i] > v[1]) + (v[i] > v[2])];
        for (int across = 0; across < 2; across++) {
            const int d = (c->rays->axis + 1 + across) % 3;
            corner[across] =
                (point.at[d] - c->rays->box.low.at[d]) / st_rays_spacing(c->rays, across);
        }
        corner[2] = point.at[c->rays->axis];
    }
    return s;
}

static const int edge_ends[3][2] = {{1, 2}, {0, 2}, {0, 1}};

static bool pierces(const shadow *s, const double place[2], double *along)
{
    double side[3];
    for (int e = 0; e < 3; e++) {
        const double *a = s->corner[edge_ends[e][0]], *b = s->corner[edge_ends[e][1]];
        side[e] = (b[0] - a[0]) * (place[1] - a[1]) - (b[1] - a[1]) * (place[0] - a[0]);
    }
    const double whole = side[0] - side[1] + side[2];
    if ((side[0] > 0) != (side[2] > 0) || (side[0] > 0) == (side[1] > 0) || whole == 0)
        return false;
    *along =
        (side[0] * s->corner[0][2] - side[1] * s->corner[1][2] + side[2] * s->corner[2][2]) / whole;
    return true;
}

/* The range of the second coordinate within row j. */
static void span_in_row(const shadow *s, int j, double span[2])
{
    span[0] = INFINITY;
    span[1] = -INFINITY;
    for (int e = 0; e < 3; e++) {
        const double *a = s->corner[edge_ends[e][0]], *b = s->corner[edge_ends[e][1]];
        if ((a[0] < j && b[0] < j) || (a[0] > j + 1 && b[0] > j + 1))
            continue;
        for (int end = 0; end < 2; end++) {
            const double share =
                a[0] == b[0] ? end : st_clamp((j + end - a[0]) / (b[0] - a[0]), 0, 1);
            const double place = st_lerp(a[1], b[1], share);
            span[0] = place < span[0] ? place : span[0];
            span[1] = place > span[1] ? place : span[1];
        }
    }
}

static bool cross_triangle(caster *c, int triangle)
{
    const shadow s = shadow_of(c, triangle);
    const int *count = c->rays->count;
    const double low = fmin(s.corner[0][0], fmin(s.corner[1][0], s.corner[2][0]));
    const double high = fmax(s.corner[0][0], fmax(s.corner[1][0], s.corner[2][0]));
    for (int j = (int)st_clamp(low, 0, count[0]); j <= high && j < count[0]; j++) {
        double span[2], place[2], along;
        span_in_row(&s, j, span);
        for (int k = (int)st_clamp(span[0], 0, count[1]); k <= span[1] && k < count[1]; k++) {
            place_of(j, k, place);
            if (!pierces(&s, place, &along))
                continue;
            if (c->count == MAX_CROSSINGS)
                return st_task_fail(c->task, ST_TOO_DETAILED);
            if (!(c->crossing = st_task_grow(c->task, c->crossing, c->count, sizeof *c->crossing)))
                return false;
            c->crossing[c->count++] = (crossing){along, j * count[1] + k, triangle};
        }
    }
    return st_task_goes_on(c->task);
}

static int by_distance(const void *first, const void *second)
{
    const crossing *a = first, *b = second;
    return a->along != b->along ? st_compare(a->along, b->along) : a->triangle - b->triangle;
}

/* By ray and then along it. `first` gets the start of each ray's. */
static bool sort(caster *c, int *first, int rays)
{
    crossing *sorted = st_task_alloc(c->task, (size_t)c->count, sizeof *sorted);
    if (!sorted)
        return false;
    for (int i = 0; i < c->count; i++)
        first[c->crossing[i].ray]++;
    for (int ray = 1; ray <= rays; ray++)
        first[ray] += first[ray - 1];
    for (int i = 0; i < c->count; i++)
        sorted[--first[c->crossing[i].ray]] = c->crossing[i];
    for (int ray = 0; ray < rays && st_task_goes_on(c->task); ray++)
        qsort(sorted + first[ray], (size_t)(first[ray + 1] - first[ray]), sizeof *sorted,
              by_distance);
    c->crossing = sorted;
    return st_task_goes_on(c->task);
}

/* `within` says for each shell whether the ray is in it, and is all false before and after. */
static void expose(const caster *c, int from, int to, bool *within, bool *exposed)
{
    for (int i = from, depth = 0; i < to; i++) {
        const int shell = c->mesh->shell[c->crossing[i].triangle];
        exposed[shell] |= depth == within[shell];
        depth += (within[shell] = !within[shell]) ? 1 : -1;
    }
    for (int i = from; i < to; i++)
        within[c->mesh->shell[c->crossing[i].triangle]] = false;
}

/* Returns how many passages the ray has. */
static int trace(const caster *c, int from, int to, bool *within, const bool *exposed,
                 st_passage *passage)
{
    int count = 0, depth = 0;
    for (const crossing *x = c->crossing + from; x < c->crossing + to; x++) {
        const int shell = c->mesh->shell[x->triangle];
        const bool was_inside = depth > 0;
        depth += (within[shell] = !within[shell]) == exposed[shell] ? 1 : -1;
        if (was_inside == (depth > 0))
            continue;
        if (!was_inside && count > 0 && x->along < passage[count - 1].end[1] + TOUCHING) {
            count--; /* the last passage goes on */
            continue;
        }
        passage[count].end[was_inside] = x->along;
        passage[count].triangle[was_inside] = x->triangle;
        count += was_inside && x->along > passage[count].end[0] + TOUCHING;
    }
    for (int i = from; i < to; i++)
        within[c->mesh->shell[c->crossing[i].triangle]] = false;
    return count;
}

static bool cast(st_task *task, caster *c, bool *exposed, st_rays *rays)
{
    const int count = rays->count[0] * rays->count[1];
    int *first = st_task_alloc(c->task, (size_t)count + 1, sizeof *first);
    bool *within = st_task_alloc(c->task, (size_t)c->mesh->shells, sizeof *within);
    for (int t = 0; t < c->mesh->triangles; t++)
        if (!cross_triangle(c, t))
            return false;
    rays->first = st_task_alloc(task, (size_t)count + 1, sizeof *rays->first);
    rays->passage = st_task_alloc(task, (size_t)c->count / 2 + 1, sizeof *rays->passage);
    if (!first || !within || !rays->first || !rays->passage || !sort(c, first, count))
        return false;
    for (int ray = 0; ray < count; ray++)
        expose(c, first[ray], first[ray + 1], within, exposed);
    for (int ray = 0; ray < count; ray++)
        rays->first[ray + 1] = rays->first[ray] + trace(c, first[ray], first[ray + 1], within,
                                                        exposed, rays->passage + rays->first[ray]);
    return true;
}

bool st_rays_cast(st_task *task, const st_mesh *mesh, bool *exposed, st_rays *rays)
{
    st_task scratch = {.whole = task};
    const bool done = cast(task, &(caster){&scratch, mesh, rays}, exposed, rays);
    return st_task_end_part(&scratch) && done;
}
