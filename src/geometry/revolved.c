/* `profile`: a solid of revolution. Its frame has z as the first axis and r as the second. Each
 * order m is solved by itself: the axial and radial fields go as cos mθ, and the third as sin mθ.
 */
#include "geometry/specimen.h"

#define RINGS 400
#define ON_AXIS 1e-6
#define MAX_ORDER ST_MAX_SOLVED_MODES

enum { AXIAL, RADIAL, TANGENTIAL };

static bool add_rings(st_task *task, st_specimen *body)
{
    const st_polygon *polygon = &body->polygon;
    const double outwards = st_polygon_area(polygon) > 0 ? 1 : -1;
    double area = 0;
    for (int i = 0; i < polygon->corners; i++) {
        const st_vector edge = st_minus(st_polygon_next(polygon, i), polygon->corner[i]);
        const double length = st_length(edge);
        const int count = (int)ceil(RINGS * length / body->boundary);
        for (int j = 0; j < count; j++) {
            const st_vector at = st_plus(polygon->corner[i], (j + 0.5) / count, edge);
            const st_facet ring = {
                at, st_times(outwards / length, (st_vector){{edge.at[1], -edge.at[0], 0}}),
                ST_TWO_PI * at.at[1] * length / count, length / count / 2};
            if (at.at[1] > ON_AXIS && !st_specimen_add_facet(task, body, ring))
                return false;
            area += ring.area;
        }
    }
    body->radius = sqrt(area / (4 * ST_PI));
    return true;
}

static bool prepare(st_task *task, const st_problem *problem, st_specimen *body)
{
    st_polygon *polygon = &body->polygon;
    if (!st_polygon_read(task, problem->form.mm, problem->form.count, polygon))
        return false;
    const st_box given = st_box_in_frame(&ST_PLAIN_FRAME, polygon->corner, polygon->corners);
    const double size = fmax(st_box_size(&given), given.high.at[0]);
    if (given.low.at[0] < -ON_AXIS * size)
        return st_task_fail(
            task, "it crosses the axis, at r = %g: give only the half with r of 0 or more",
            given.low.at[0]);
    body->frame =
        (st_body_frame){{{0, given.low.at[1], 0}}, {{{0, 1, 0}}, {{1, 0, 0}}, {{0, 0, 1}}}, size};
    st_polygon_into_frame(polygon, &body->frame);
    for (int i = 0; i < polygon->corners; i++)
        polygon->corner[i].at[1] = fmax(0, polygon->corner[i].at[1]);
    body->box = st_box_in_frame(&ST_PLAIN_FRAME, polygon->corner, polygon->corners);
    body->bulk = fabs(st_polygon_area(polygon));
    body->boundary = st_polygon_perimeter(polygon);
    body->typical_value = 10 * st_square(2 * body->bulk / body->boundary);
    return st_specimen_find_gaps(task, body) && add_rings(task, body);
}

/* Each term that is divided by r takes the next measure. */
static void weigh(double r, double measure[ST_MAX_MEASURES])
{
    measure[0] = ST_TWO_PI * r;
    measure[1] = ST_TWO_PI;
    measure[2] = ST_TWO_PI / r;
}

static st_term by_z(int field)
{
    return (st_term){1, field, {1, 0}};
}

static st_term by_r(int field)
{
    return (st_term){1, field, {0, 1}};
}

static st_term over_r(double factor, int field)
{
    return (st_term){factor, field, .measure = 1};
}

static st_energy energy_of(const st_problem *problem, const st_specimen *body, int m)
{
    const double shear = st_shear_modulus(problem->poisson);
    return (st_energy){
        .fields = 3,
        .strain = {{st_lame_modulus(problem->poisson),
                    {by_z(AXIAL), by_r(RADIAL), over_r(1, RADIAL), over_r(m, TANGENTIAL)}},
                   {2 * shear, {by_z(AXIAL)}},
                   {2 * shear, {by_r(RADIAL)}},
                   {2 * shear, {over_r(1, RADIAL), over_r(m, TANGENTIAL)}},
                   {shear, {by_z(RADIAL), by_r(AXIAL)}},
                   {shear, {by_r(TANGENTIAL), over_r(-1, TANGENTIAL), over_r(-m, RADIAL)}},
                   {shear, {by_z(TANGENTIAL), over_r(-m, AXIAL)}}},
        .rigid_motions = m < 2 ? 2 : 0,
        .typical_value = body->typical_value};
}

static void insert(st_vibrations *list, int most, st_vibration mode)
{
    int k = list->count;
    for (; k > 0 && list->mode[k - 1].value > mode.value; k--)
        if (k < most)
            list->mode[k] = list->mode[k - 1];
    if (k < most)
        list->mode[k] = mode;
    list->count = st_min_int(list->count + 1, most);
}

static double ceiling_of(const st_vibrations *found, int most)
{
    return found->count == most ? found->mode[most - 1].value : INFINITY;
}

/* Adds the modes of one order that are among the lowest so far, and returns its lowest value. */
static double add_order(st_task *task, const st_problem *problem, const st_specimen *body,
                        const st_basis *basis, int m, st_vibrations *found)
{
    const int most = problem->most_modes, copies = m > 0 ? 2 : 1;
    const st_energy energy = energy_of(problem, body, m);
    st_vibrations own;
    if (!st_vibrate(task, basis, &energy, (most + copies - 1) / copies, ceiling_of(found, most),
                    &own))
        return INFINITY;
    for (int k = 0; k < own.count * copies; k++) {
        st_vibration mode = own.mode[k / copies];
        mode.order = m;
        mode.sine = k % copies;
        insert(found, most, mode);
    }
    return own.mode[0].value;
}

/* The lowest mode of a shell can fall over the first few orders before it rises for good. */
static bool vibrate(st_task *task, const st_problem *problem, const st_specimen *body,
                    const st_basis *basis, st_vibrations *found)
{
    double before = INFINITY;
    found->count = 0;
    for (int m = 2; m <= MAX_ORDER && st_task_goes_on(task); m++) {
        const double lowest = add_order(task, problem, body, basis, m, found);
        if (lowest > before && lowest > ceiling_of(found, problem->most_modes))
            break;
        before = lowest;
    }
    for (int m = 0; m < 2 && st_task_goes_on(task); m++)
        add_order(task, problem, body, basis, m, found);
    return st_task_goes_on(task);
}

const st_method st_revolved_method = {.dimensions = 2,
                                      .fields = 3,
                                      .first_cells = 50,
                                      .more_for_each_mode = 1,
                                      .budget = {.entries = 5e6, .products = 2e9},
                                      .tolerance = 0.004,
                                      .prepare = prepare,
                                      .weigh = weigh,
                                      .vibrate = vibrate};
