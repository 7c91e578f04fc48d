/* `outline`: Kirchhoff's thin plate, of thickness 1. Its one field is the deflection. */
#include "geometry/specimen.h"

/* The frame in which the polygon's box is smallest, so that straight edges follow the grid. */
static st_body_frame tightest_frame(const st_polygon *polygon)
{
    st_body_frame best = ST_PLAIN_FRAME;
    double least = INFINITY;
    for (int i = 0; i < polygon->corners; i++) {
        const st_vector edge = st_minus(st_polygon_next(polygon, i), polygon->corner[i]);
        const st_vector along = st_times(1 / st_length(edge), edge);
        const st_body_frame frame = {
            polygon->corner[0], {along, {{-along.at[1], along.at[0], 0}}, {{0, 0, 1}}}, 1};
        const st_box box = st_box_in_frame(&frame, polygon->corner, polygon->corners);
        const double area = st_box_extent(&box).at[0] * st_box_extent(&box).at[1];
        if (area < 0.999 * least) {
            least = area;
            best = frame;
            best.size = st_box_size(&box);
        }
    }
    return best;
}

static bool prepare(st_task *task, const st_problem *problem, st_specimen *body)
{
    st_polygon *polygon = &body->polygon;
    if (!st_polygon_read(task, problem->form.mm, problem->form.count, polygon))
        return false;
    body->frame = tightest_frame(polygon);
    st_polygon_into_frame(polygon, &body->frame);
    body->box = st_box_in_frame(&ST_PLAIN_FRAME, polygon->corner, polygon->corners);
    body->bulk = fabs(st_polygon_area(polygon));
    body->boundary = st_polygon_perimeter(polygon);
    body->radius = 2 * body->bulk / body->boundary;
    body->typical_value = 100;
    return st_specimen_find_gaps(task, body) && st_specimen_add_face(task, body, polygon);
}

static void weigh(double y, double measure[ST_MAX_MEASURES])
{
    (void)y;
    measure[0] = 1;
}

static bool vibrate(st_task *task, const st_problem *problem, const st_specimen *body,
                    const st_basis *basis, st_vibrations *found)
{
    const double poisson = problem->poisson, rigidity = 1 / (12 * (1 - poisson * poisson));
    const st_term xx = {1, 0, {2, 0}}, yy = {1, 0, {0, 2}}, xy = {1, 0, {1, 1}};
    const st_energy energy = {.fields = 1,
                              .strain = {{rigidity * poisson, {xx, yy}},
                                         {rigidity * (1 - poisson), {xx}},
                                         {rigidity * (1 - poisson), {yy}},
                                         {rigidity * (1 - poisson) * 2, {xy}}},
                              .rigid_motions = 3,
                              .typical_value = body->typical_value};
    return st_vibrate(task, basis, &energy, problem->most_modes, INFINITY, found);
}

const st_method st_plate_method = {.dimensions = 2,
                                   .fields = 1,
                                   .first_cells = 150,
                                   .more_for_each_mode = 4,
                                   .budget = {.entries = 1e7, .products = 8e9},
                                   .tolerance = 0.004,
                                   .prepare = prepare,
                                   .weigh = weigh,
                                   .vibrate = vibrate};
