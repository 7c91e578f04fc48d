/* Cuts a region along the grid into pieces, and gives them their weights. */
#include "geometry/basis.h"
#include "geometry/disjoint.h"

#include <string.h>

#define MAX_SEGMENTS (1 << 24)
/* A chord that passes a cell's wall by less than this share of a cell ends there. */
#define MARGIN 1e-9
#define REMEMBERED_LINKS 8

/* A segment is the part of a chord within one cell. */
typedef struct {
    int cell[3]; /* of its first segment */
    int first_segment, segments;
} span;

typedef struct {
    st_task *task;
    const st_region *region;
    st_basis *basis;
    span *span;    /* of each chord */
    int *piece_of; /* each segment. First these are sets, and last -1 stands for a loose part */
    int segments;
    int (*link)[2]; /* pieces that touch */
    int links;
    int (*linked)[REMEMBERED_LINKS]; /* 1 more than some pieces that each is known to touch */
    double station[ST_STATIONS], divisor[ST_STATIONS];
} cutter;

static double in_cells(const st_grid *grid, int axis, double place)
{
    return (place - grid->low.at[axis]) / grid->step.at[axis];
}

static int cell_at(const st_grid *grid, int axis, double place, double margin)
{
    return (int)st_clamp(in_cells(grid, axis, place) + margin, 0, grid->cells[axis] - 1);
}

static bool find_segments(cutter *c)
{
    const st_grid *grid = &c->basis->grid;
    c->span = st_task_alloc(c->task, (size_t)c->region->chords, sizeof *c->span);
    for (int i = 0; c->span && i < c->region->chords; i++) {
        const st_chord *chord = &c->region->chord[i];
        const int first = cell_at(grid, 0, chord->from, MARGIN);
        c->span[i] = (span){
            {first, cell_at(grid, 1, chord->across[0], 0), cell_at(grid, 2, chord->across[1], 0)},
            c->segments,
            st_max_int(1, cell_at(grid, 0, chord->to, -MARGIN) - first + 1)};
        if ((c->segments += c->span[i].segments) > MAX_SEGMENTS) {
            st_task_fail(c->task, ST_TOO_DETAILED);
            return false;
        }
    }
    return c->span && (c->piece_of = st_disjoint_new(c->task, c->segments));
}

static void link_pieces(cutter *c, int a, int b)
{
    int *known = &c->linked[a][b % REMEMBERED_LINKS];
    if (*known == b + 1 || c->task->failure[0])
        return;
    *known = b + 1;
    if ((c->link = st_task_grow(c->task, c->link, c->links, sizeof *c->link)))
        memcpy(c->link[c->links++], (int[]){a, b}, sizeof *c->link);
}

/* Joints within a cell make pieces. Once those are made, the others link them. */
static void follow_joints(cutter *c, bool within_cells)
{
    const st_grid *grid = &c->basis->grid;
    for (int i = 0; i < c->region->joints && st_task_goes_on(c->task); i++) {
        const st_joint *joint = &c->region->joint[i];
        const span *a = &c->span[joint->chord[0]], *b = &c->span[joint->chord[1]];
        if ((a->cell[1] == b->cell[1] && a->cell[2] == b->cell[2]) != within_cells)
            continue;
        const int first = cell_at(grid, 0, joint->from, MARGIN);
        const int last = st_max_int(first, cell_at(grid, 0, joint->to, -MARGIN));
        for (int cell = first; cell <= last; cell++) {
            const int on_a =
                a->first_segment + (int)st_clamp(cell - a->cell[0], 0, a->segments - 1);
            const int on_b =
                b->first_segment + (int)st_clamp(cell - b->cell[0], 0, b->segments - 1);
            if (!within_cells)
                link_pieces(c, c->piece_of[on_a], c->piece_of[on_b]);
            else if (on_a - a->first_segment + a->cell[0] == on_b - b->first_segment + b->cell[0])
                st_disjoint_join(c->piece_of, on_a, on_b);
        }
    }
}

static bool find_pieces(cutter *c)
{
    follow_joints(c, true);
    c->basis->pieces = st_disjoint_number(c->piece_of, c->segments);
    if (!(c->linked = st_task_alloc(c->task, (size_t)c->basis->pieces, sizeof *c->linked)))
        return false;
    follow_joints(c, false);
    for (const span *s = c->span; s < c->span + c->region->chords; s++)
        for (int i = s->first_segment + 1; i < s->first_segment + s->segments; i++)
            link_pieces(c, c->piece_of[i - 1], c->piece_of[i]);
    return st_task_goes_on(c->task);
}

static bool keep_largest_part(cutter *c)
{
    st_basis *basis = c->basis;
    int *part = st_disjoint_new(c->task, basis->pieces), largest = 0, kept = 0, links = 0;
    double *volume = st_task_alloc(c->task, (size_t)basis->pieces, sizeof *volume);
    if (!part || !volume)
        return false;
    for (int i = 0; i < c->links; i++)
        st_disjoint_join(part, c->link[i][0], c->link[i][1]);
    st_disjoint_number(part, basis->pieces);
    for (int i = 0; i < c->region->chords; i++) {
        const st_chord *chord = &c->region->chord[i];
        const int own = part[c->piece_of[c->span[i].first_segment]];
        volume[own] += chord->weight[0] * (chord->to - chord->from);
        basis->lost_volume += chord->weight[0] * (chord->to - chord->from);
        largest = volume[own] > volume[largest] ? own : largest;
    }
    basis->volume = volume[largest];
    basis->lost_volume -= basis->volume;
    int *renamed = part;
    for (int i = 0; i < basis->pieces; i++)
        renamed[i] = part[i] == largest ? kept++ : -1;
    for (int i = 0; i < c->segments; i++)
        c->piece_of[i] = renamed[c->piece_of[i]];
    for (int i = 0; i < c->links; i++)
        if (renamed[c->link[i][0]] >= 0)
            memcpy(c->link[links++], (int[]){renamed[c->link[i][0]], renamed[c->link[i][1]]},
                   sizeof *c->link);
    c->links = links;
    basis->pieces = kept;
    return true;
}

/* Weights */

/* Adds each station's Lagrange polynomial at a place, times a weight. */
static void share_out(const cutter *c, double place, double weight, double share[ST_STATIONS])
{
    double before[ST_STATIONS] = {weight}, after = 1;
    for (int i = 1; i < ST_STATIONS; i++)
        before[i] = before[i - 1] * (place - c->station[i - 1]);
    for (int i = ST_STATIONS - 1; i >= 0; i--) {
        share[i] += before[i] * after / c->divisor[i];
        after *= place - c->station[i];
    }
}

static void share_stretch(const cutter *c, double from, double to, double share[ST_STATIONS])
{
    memset(share, 0, ST_STATIONS * sizeof *share);
    for (int i = 0; i < ST_GAUSS_POINTS; i++)
        share_out(c, st_lerp(from, to, st_gauss_place[i]),
                  st_gauss_weight[i] * (to - from) * c->basis->grid.step.at[0], share);
}

/* The weights of a chord's stations across the first axis, for each measure. Returns how many. */
static int share_across(const cutter *c, int index, double *share)
{
    const st_grid *grid = &c->basis->grid;
    const st_chord *chord = &c->region->chord[index];
    int count = c->basis->measures;
    memcpy(share, chord->weight, (size_t)count * sizeof *share);
    for (int d = 1; d < grid->dimensions; d++, count *= ST_STATIONS) {
        double own[ST_STATIONS] = {0};
        share_out(c, in_cells(grid, d, chord->across[d - 1]) - c->span[index].cell[d], 1, own);
        for (int i = count - 1; i >= 0; i--)
            for (int j = ST_STATIONS - 1; j >= 0; j--)
                share[i * ST_STATIONS + j] = share[i] * own[j];
    }
    return count;
}

static void add_weights(const cutter *c, int piece, const double along[ST_STATIONS],
                        const double *across, int count)
{
    double *weight = c->basis->weight + (size_t)piece * ST_STATIONS * count;
    const int each = count / c->basis->measures;
    for (int first = 0; first < count; first += each)
        for (int i = 0; i < ST_STATIONS; i++)
            for (int j = 0; j < each; j++)
                *weight++ += along[i] * across[first + j];
}

/* Most segments cross their whole cell. Those are summed in `whole`, and spread along it last. */
static void weigh_chord(const cutter *c, int index, double *whole)
{
    const st_grid *grid = &c->basis->grid;
    const st_chord *chord = &c->region->chord[index];
    const span *s = &c->span[index];
    double across[ST_MAX_MEASURES * ST_STATIONS * ST_STATIONS], along[ST_STATIONS];
    const int count = share_across(c, index, across);
    for (int i = 0, cell = s->cell[0]; i < s->segments; i++, cell++) {
        const int number = c->piece_of[s->first_segment + i];
        const double from = i > 0 ? 0 : in_cells(grid, 0, chord->from) - cell;
        const double to = i + 1 < s->segments ? 1 : in_cells(grid, 0, chord->to) - cell;
        st_piece *piece = &c->basis->piece[number];
        memcpy(piece->cell, (int[]){cell, s->cell[1], s->cell[2]}, sizeof piece->cell);
        for (int end = 0; end < 2; end++)
            st_box_include(&piece->box, (st_vector){{grid->low.at[0] + (cell + (end ? to : from)) *
                                                                           grid->step.at[0],
                                                     chord->across[0], chord->across[1]}});
        if (from == 0 && to == 1) {
            for (int j = 0; j < count; j++)
                whole[number * count + j] += across[j];
        } else {
            share_stretch(c, from, to, along);
            add_weights(c, number, along, across, count);
        }
    }
}

static bool weigh_pieces(cutter *c)
{
    st_basis *basis = c->basis;
    const int count = basis->measures * st_grid_power(&basis->grid, ST_STATIONS) / ST_STATIONS;
    double *whole = st_task_alloc(c->task, (size_t)basis->pieces * count, sizeof *whole);
    if (!whole)
        return false;
    for (int i = 0; i < ST_STATIONS; i++) {
        c->station[i] = st_station(i);
        c->divisor[i] = 1;
        for (int j = 0; j < ST_STATIONS; j++)
            c->divisor[i] *= j == i ? 1 : st_station(i) - st_station(j);
    }
    for (int i = 0; i < basis->pieces; i++)
        basis->piece[i].box = ST_EMPTY_BOX;
    for (int i = 0; i < c->region->chords && st_task_goes_on(c->task); i++)
        if (c->piece_of[c->span[i].first_segment] >= 0)
            weigh_chord(c, i, whole);
    double along[ST_STATIONS];
    share_stretch(c, 0, 1, along);
    for (int i = 0; i < basis->pieces; i++)
        add_weights(c, i, along, whole + i * count, count);
    return st_task_goes_on(c->task);
}

static bool make_room(st_task *task, st_basis *basis)
{
    const size_t pieces = (size_t)basis->pieces;
    if (pieces * st_grid_power(&basis->grid, ST_SPLINES) > MAX_SEGMENTS / 8)
        return st_task_fail(task, ST_TOO_DETAILED);
    basis->piece = st_task_alloc(task, pieces, sizeof *basis->piece);
    basis->node = st_disjoint_new(task, basis->pieces * st_grid_power(&basis->grid, ST_SPLINES));
    basis->weight = st_task_alloc(
        task, pieces * basis->measures * st_grid_power(&basis->grid, ST_STATIONS), sizeof(double));
    return basis->piece && basis->node && basis->weight;
}

bool st_basis_cut(st_task *task, const st_grid *grid, const st_region *region, st_basis *basis)
{
    st_task part = {.whole = task};
    cutter c = {&part, region, basis};
    *basis = (st_basis){*grid, .measures = region->measures};
    if (region->chords == 0)
        return st_task_fail(task, "it encloses nothing");
    const bool cut = find_segments(&c) && find_pieces(&c) && keep_largest_part(&c) &&
                     make_room(task, basis) && weigh_pieces(&c) &&
                     st_basis_number_nodes(&part, basis, c.link, c.links);
    return st_task_end_part(&part) && cut;
}
