#include "geometry/survey.h"

#include "geometry/rays.h"
#include "geometry/symmetric.h"

#include <stdlib.h>

#define FLAT 1e-5   /* of the size */
#define SQUARE 0.01 /* the cosine of what counts as a right angle */
#define FACETS 5000
/* The rays that become chords */
#define FEWEST_RAYS 16000
#define MOST_RAYS 300000
#define FEWEST_ACROSS 24
#define MOST_ACROSS 2048
#define RAYS_IN_A_WALL 6
#define RAYS_IN_A_SLIT 3
#define NARROWEST_IN_RAYS 1.7
/* The shares of the surface at which thin walls and narrow slits are refused */
#define WALL_SHARE 0.1
#define SLIT_SHARE 0.003
#define WARNED_PART 0.2 /* of those */

/* The principal axes of the surface. */
static bool find_axes(st_task *task, const st_mesh *mesh, st_body_frame *frame)
{
    double area = 0, moment[9] = {0}, value[3], axis[9];
    st_vector mean = {{0}};
    for (int t = 0; t < mesh->triangles; t++) {
        const int *corner = mesh->triangle[t].vertex;
        const double third = st_length(st_triangle_area(mesh, t)) / 3;
        for (int i = 0; i < 3; i++) { /* the middles of the edges weigh any square exactly */
            const st_vector point =
                st_times(0.5, st_plus(st_minus(mesh->vertex[corner[i]], frame->origin), 1,
                                      st_minus(mesh->vertex[corner[(i + 1) % 3]], frame->origin)));
            area += third;
            mean = st_plus(mean, third, point);
            for (int j = 0; j < 9; j++)
                moment[j] += third * point.at[j / 3] * point.at[j % 3];
        }
    }
    if (!(area > 0))
        return st_task_fail(task, "none of its faces has any area");
    for (int j = 0; j < 9; j++)
        moment[j] = (moment[j] - mean.at[j / 3] * mean.at[j % 3] / area) / area / area;
    if (!st_diagonalise(task, 3, moment, value, axis))
        return false;
    for (int j = 0; j < 9; j++)
        frame->axis[j / 3].at[j % 3] = axis[j];
    return true;
}

static double volume_of(const st_box *box)
{
    const st_vector extent = st_box_extent(box);
    return extent.at[0] * extent.at[1] * extent.at[2];
}

/* The normal of the largest triangle, and that of the largest at right angles to it, if any. */
static void find_face_axes(const st_mesh *mesh, st_body_frame *frame)
{
    st_vector normal[2] = {{{0}}};
    for (int i = 0; i < 2; i++) {
        double largest = 0;
        for (int t = 0; t < mesh->triangles; t++) {
            const st_vector area = st_triangle_area(mesh, t);
            const double size = st_length(area);
            if (size > largest && (i == 0 || fabs(st_dot(area, normal[0])) < SQUARE * size)) {
                largest = size;
                normal[i] = i == 0 ? area : st_flatten(area, normal[0]);
                normal[i] = st_times(1 / st_length(normal[i]), normal[i]);
            }
        }
        if (largest == 0)
            return;
    }
    memcpy(frame->axis, (st_vector[]){normal[0], normal[1], st_cross(normal[0], normal[1])},
           sizeof frame->axis);
}

/* Of the file's own axes and those two guesses, the first whose box is about the smallest. The
 * longest axis is put first. */
static bool find_frame(st_task *task, st_mesh *mesh, st_specimen *body)
{
    st_body_frame own = ST_PLAIN_FRAME;
    own.origin = mesh->vertex[0];
    st_body_frame guess[] = {own, own}, chosen = own;
    find_face_axes(mesh, &guess[0]);
    if (!find_axes(task, mesh, &guess[1]))
        return false;
    st_box least = st_box_in_frame(&own, mesh->vertex, mesh->vertices);
    for (int i = 0; i < ST_COUNT_OF(guess); i++) {
        const st_box box = st_box_in_frame(&guess[i], mesh->vertex, mesh->vertices);
        if (volume_of(&box) < 0.95 * volume_of(&least)) {
            least = box;
            chosen = guess[i];
        }
    }
    const st_vector extent = st_box_extent(&least);
    const int longest =
        extent.at[2] > fmax(extent.at[0], extent.at[1]) ? 2 : extent.at[1] > extent.at[0];
    body->frame = (st_body_frame){chosen.origin, .size = extent.at[longest]};
    for (int d = 0; d < 3; d++) {
        body->frame.axis[d] = chosen.axis[(longest + d) % 3];
        if (extent.at[d] < FLAT * body->frame.size)
            return st_task_fail(task,
                                "it is a flat sheet with no thickness: use 'outline' for a plate");
    }
    for (int i = 0; i < mesh->vertices; i++)
        mesh->vertex[i] = st_into_frame(&body->frame, mesh->vertex[i]);
    body->box = st_box_in_frame(&ST_PLAIN_FRAME, mesh->vertex, mesh->vertices);
    return true;
}

static st_rays rays_over(const st_box *box, int axis, double spacing, int fewest)
{
    st_rays rays = {*box, axis};
    for (int i = 0; i < 2; i++)
        rays.count[i] =
            (int)st_clamp(st_box_extent(box).at[(axis + 1 + i) % 3] / spacing, fewest, MOST_ACROSS);
    return rays;
}

/* How thick the wall behind a facet is, or how wide the gap before it. */
typedef struct {
    double width;
    int facet;
} depth;

typedef struct {
    st_task *task, *scratch;
    const st_mesh *mesh;
    st_specimen *body;
    bool *exposed;
    depth *wall, *gap;
} surveyor;

/* Each part of the surface is taken from the rays that meet it most squarely. */
static bool add_facet(surveyor *s, const st_rays *rays, int ray, int index, int end)
{
    const st_passage *p = &rays->passage[index];
    const st_vector area = st_triangle_area(s->mesh, p->triangle[end]);
    const double *a = area.at, facing = fabs(a[rays->axis]) / st_length(area);
    if (!(facing > 0) || fabs(a[rays->axis]) < fmax(fabs(a[0]), fmax(fabs(a[1]), fabs(a[2]))))
        return true;
    const double spacing[] = {st_rays_spacing(rays, 0), st_rays_spacing(rays, 1)};
    const bool open = end ? index + 1 == rays->first[ray + 1] : index == rays->first[ray];
    const int facet = s->body->facets;
    s->wall = st_task_grow(s->scratch, s->wall, facet, sizeof *s->wall);
    s->gap = st_task_grow(s->scratch, s->gap, facet, sizeof *s->gap);
    if (!s->wall || !s->gap)
        return false;
    s->wall[facet] = (depth){facing * (p->end[1] - p->end[0]), facet};
    s->gap[facet] =
        (depth){open ? INFINITY : facing * fabs(p[end ? 1 : -1].end[!end] - p->end[end]), facet};
    const double outwards = (a[rays->axis] > 0) == end ? 1 : -1;
    s->body->boundary += spacing[0] * spacing[1] / facing;
    return st_specimen_add_facet(
        s->task, s->body,
        (st_facet){st_ray_point(rays, ray, p->end[end]), st_times(outwards / st_length(area), area),
                   spacing[0] * spacing[1] / facing, fmax(spacing[0], spacing[1]) / facing});
}

static int by_width(const void *first, const void *second)
{
    const depth *a = first, *b = second;
    return a->width != b->width ? st_compare(a->width, b->width) : a->facet - b->facet;
}

static bool find_facets(surveyor *s)
{
    double area = 0;
    for (int t = 0; t < s->mesh->triangles; t++)
        area += st_length(st_triangle_area(s->mesh, t));
    for (int axis = 0; axis < 3; axis++) {
        st_rays rays = rays_over(&s->body->box, axis, fmax(sqrt(area / FACETS), 1e-3), 4);
        if (!st_rays_cast(s->scratch, s->mesh, s->exposed, &rays))
            return false;
        for (int ray = 0; ray < rays.count[0] * rays.count[1]; ray++)
            for (int i = 2 * rays.first[ray]; i < 2 * rays.first[ray + 1]; i++)
                if (!add_facet(s, &rays, ray, i / 2, i % 2))
                    return false;
    }
    if (!s->wall || !s->gap) {
        st_task_fail(s->task, "it is a sheet with no thickness, not a closed solid");
        return false;
    }
    qsort(s->wall, (size_t)s->body->facets, sizeof *s->wall, by_width);
    qsort(s->gap, (size_t)s->body->facets, sizeof *s->gap, by_width);
    return true;
}

/* The width that this share of the surface stays under. */
static double width_at(const st_specimen *body, const depth *rising, double share)
{
    double area = 0;
    int i = 0;
    while (i + 1 < body->facets &&
           (area += body->facet[rising[i].facet].area) < share * body->boundary)
        i++;
    return rising[i].width;
}

/* The share of the surface where the rays are too far apart, and a typical place of it. */
static double share_unresolved(const st_specimen *body, const st_rays *rays, const depth *rising,
                               depth *typical, double *needed)
{
    double area = 0, most = 0;
    for (const depth *d = rising; d < rising + body->facets; d++) {
        const st_facet *facet = &body->facet[d->facet];
        const double narrowest =
            NARROWEST_IN_RAYS * (fabs(facet->normal.at[1]) * st_rays_spacing(rays, 0) +
                                 fabs(facet->normal.at[2]) * st_rays_spacing(rays, 1));
        if (d->width >= narrowest)
            continue;
        area += facet->area;
        if (d->width * (narrowest - d->width) > most) {
            most = d->width * (narrowest - d->width);
            *typical = *d;
            *needed = narrowest;
        }
    }
    return area / body->boundary;
}

static bool check_resolution(const surveyor *s, const st_rays *rays, double mm_per_unit)
{
    const double mm = mm_per_unit * s->body->frame.size;
    for (int slit = 0; slit < 2; slit++) {
        depth found = {0, 0};
        double needed = 0;
        const double share =
            share_unresolved(s->body, rays, slit ? s->gap : s->wall, &found, &needed);
        const st_vector at = st_out_of_frame(&s->body->frame, s->body->facet[found.facet].at);
        char text[ST_MAX_TEXT] = "";
        st_append(
            text,
            "a %s of %.2g mm near %.4g %.4g %.4g is too thin for the grid, which needs %.2g mm",
            slit ? "slit" : "wall", found.width * mm, at.at[0], at.at[1], at.at[2], needed * mm);
        const double most = slit ? SLIT_SHARE : WALL_SHARE;
        if (share > most)
            return st_task_fail(s->task, "%s", text);
        if (share > WARNED_PART * most)
            st_warn(&s->body->warnings, "%s: it may count as %s", text, slit ? "closed" : "broken");
    }
    return true;
}

static bool join_rays(st_task *task, const st_rays *rays, int a, int b, st_region *region)
{
    for (int i = rays->first[a], j = rays->first[b];
         i < rays->first[a + 1] && j < rays->first[b + 1];) {
        const double *one = rays->passage[i].end, *other = rays->passage[j].end;
        if (!st_region_join(task, region,
                            (st_joint){{i, j}, fmax(one[0], other[0]), fmin(one[1], other[1])}))
            return false;
        *(one[1] < other[1] ? &i : &j) += 1;
    }
    return true;
}

static bool make_chords(st_task *task, const st_rays *rays, st_specimen *body)
{
    const double weight = st_rays_spacing(rays, 0) * st_rays_spacing(rays, 1);
    const int row = rays->count[1];
    body->region.measures = 1;
    for (int ray = 0; ray < rays->count[0] * row && st_task_goes_on(task); ray++) {
        const st_vector at = st_ray_point(rays, ray, 0);
        for (int i = rays->first[ray]; i < rays->first[ray + 1]; i++) {
            const double *end = rays->passage[i].end;
            body->bulk += weight * (end[1] - end[0]);
            if (!st_region_add(task, &body->region,
                               (st_chord){end[0], end[1], {at.at[1], at.at[2]}, {weight}}))
                return false;
        }
        /* Without the diagonal neighbours, a ray in the corner of a cell could be a piece alone. */
        static const int earlier[][2] = {{0, -1}, {-1, -1}, {-1, 0}, {-1, 1}};
        for (int i = 0; i < ST_COUNT_OF(earlier); i++) {
            const int j = ray / row + earlier[i][0], k = ray % row + earlier[i][1];
            if (j >= 0 && k >= 0 && k < row &&
                !join_rays(task, rays, j * row + k, ray, &body->region))
                return false;
        }
    }
    return st_task_goes_on(task);
}

bool st_survey(st_task *task, st_task *scratch, st_mesh *mesh, double mm_per_unit,
               st_specimen *body)
{
    surveyor s = {task, scratch, mesh, body,
                  st_task_alloc(scratch, (size_t)mesh->shells, sizeof(bool))};
    if (!s.exposed || !find_frame(scratch, mesh, body) || !find_facets(&s))
        return false;
    const double section = volume_of(&body->box); /* since it is 1 long */
    const double wanted = fmin(width_at(body, s.wall, WALL_SHARE) / RAYS_IN_A_WALL,
                               width_at(body, s.gap, WARNED_PART * SLIT_SHARE) / RAYS_IN_A_SLIT);
    st_rays rays = rays_over(
        &body->box, 0, st_clamp(wanted, sqrt(section / MOST_RAYS), sqrt(section / FEWEST_RAYS)),
        FEWEST_ACROSS);
    return check_resolution(&s, &rays, mm_per_unit) &&
           st_rays_cast(scratch, mesh, s.exposed, &rays) && make_chords(task, &rays, body);
}
