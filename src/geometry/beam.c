/* `beam`: Timoshenko's beam, of width 1, bending through its thickness. Its fields are the
 * deflection and the tilt of the section. Its polygon lies under the graph of the thickness. */
#include "geometry/specimen.h"

#define SHEAR_FACTOR (5.0 / 6)
#define MAX_THICKNESS 0.5 /* in lengths */

enum { DEFLECTION, TILT };
enum { BY_AREA, BY_MOMENT };

static bool prepare(st_task *task, const st_problem *problem, st_specimen *body)
{
    const double *mm = problem->form.mm, length_mm = mm[0], width = mm[1] / length_mm;
    const int given = problem->form.count - 2, stations = st_max_int(2, given);
    st_vector *corner = st_task_alloc(task, (size_t)stations + 2, sizeof *corner);
    if (!corner)
        return false;
    for (int i = 0; i < stations; i++)
        corner[i] = (st_vector){{i / (stations - 1.0), mm[2 + i % given] / length_mm, 0}};
    corner[stations].at[0] = 1;
    body->polygon = (st_polygon){corner, stations + 2};
    body->box = st_box_in_frame(&ST_PLAIN_FRAME, corner, stations + 2);
    if (body->box.high.at[1] > MAX_THICKNESS || width > 1)
        return st_task_fail(task, "it is too %s for a beam, which can be at most %s",
                            width > 1 ? "wide" : "thick",
                            width > 1 ? "as wide as it is long" : "half as thick as it is long");
    body->frame = ST_PLAIN_FRAME;
    body->frame.size = length_mm;
    body->bulk = 1;
    body->radius = width;
    body->typical_value = 100 * st_square(st_polygon_area(&body->polygon));
    st_vector face[] = {{{0, 0}}, {{1, 0}}, {{1, width}}, {{0, width}}};
    return st_specimen_add_face(task, body, &(st_polygon){face, ST_COUNT_OF(face)});
}

/* From 0 to the thickness t, these add up to t and t³/12. */
static void weigh(double y, double measure[ST_MAX_MEASURES])
{
    measure[BY_AREA] = 1;
    measure[BY_MOMENT] = y * y / 4;
}

static bool vibrate(st_task *task, const st_problem *problem, const st_specimen *body,
                    const st_basis *basis, st_vibrations *found)
{
    const double shear = SHEAR_FACTOR * st_shear_modulus(problem->poisson);
    const st_energy energy = {.fields = 2,
                              .strain = {{1, {{1, TILT, {1}}}, BY_MOMENT},
                                         {shear, {{1, DEFLECTION, {1}}, {-1, TILT, {0}}}, BY_AREA}},
                              .mass_measure = {BY_AREA, BY_MOMENT},
                              .rigid_motions = 2,
                              .typical_value = body->typical_value};
    /* Above this the section itself resonates in shear, and the theory no longer holds. */
    const double cutoff = 12 * shear / st_square(body->box.high.at[1]);
    if (!st_vibrate(task, basis, &energy, problem->most_modes, cutoff, found))
        return false;
    found->count -= found->count > 1 && found->mode[found->count - 1].value > cutoff;
    return true;
}

const st_method st_beam_method = {.dimensions = 1,
                                  .fields = 2,
                                  .first_cells = 60,
                                  .more_for_each_mode = 3,
                                  .budget = {.entries = 1e6, .products = 3e8},
                                  .tolerance = 0.002,
                                  .prepare = prepare,
                                  .weigh = weigh,
                                  .vibrate = vibrate};
