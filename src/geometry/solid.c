/* `mesh`: an elastic solid. Its fields are the displacements along the axes of the frame. */
#include "base/files.h"
#include "geometry/survey.h"

#include <stdlib.h>

static bool load(st_task *task, const char *path, st_mesh *mesh)
{
    const size_t limit = (size_t)ST_MAX_MESH_MB << 20;
    char *bytes = NULL;
    size_t size = 0;
    const char *cause = st_file_load(path, limit + 1, &bytes, &size);
    if (cause) {
        st_task_fail(task, "%s", cause);
    } else if (size > limit) {
        st_task_fail(task, "it is larger than %d MB", ST_MAX_MESH_MB);
    } else {
        bytes[size] = '\0';
        st_mesh_read(task, bytes, size, mesh);
    }
    free(bytes);
    return st_task_goes_on(task);
}

static bool prepare(st_task *task, const st_problem *problem, st_specimen *body)
{
    st_task scratch = {.whole = task};
    st_mesh mesh = {0};
    if (load(&scratch, problem->path, &mesh) && st_mesh_close(&scratch, &mesh))
        st_survey(task, &scratch, &mesh, problem->mm_per_unit, body);
    if (!st_task_end_part(&scratch))
        return false;
    if (mesh.holes > 0)
        st_warn(&body->warnings, "it had %d hole%s, up to %.2g mm across, which %s been closed",
                mesh.holes, mesh.holes > 1 ? "s" : "", mesh.widest_hole * problem->mm_per_unit,
                mesh.holes > 1 ? "have" : "has");
    body->radius = sqrt(body->boundary / (4 * ST_PI));
    body->typical_value = 100 * st_square(2 * body->bulk / body->boundary);
    return body->bulk > 0 || st_task_fail(task, "it is too thin for the grid");
}

static st_term slope(int field, int axis)
{
    return (st_term){1, field, {axis == 0, axis == 1, axis == 2}};
}

static bool vibrate(st_task *task, const st_problem *problem, const st_specimen *body,
                    const st_basis *basis, st_vibrations *found)
{
    const double shear = st_shear_modulus(problem->poisson);
    const st_energy energy = {
        .fields = 3,
        .strain = {{st_lame_modulus(problem->poisson), {slope(0, 0), slope(1, 1), slope(2, 2)}},
                   {2 * shear, {slope(0, 0)}},
                   {2 * shear, {slope(1, 1)}},
                   {2 * shear, {slope(2, 2)}},
                   {shear, {slope(0, 1), slope(1, 0)}},
                   {shear, {slope(1, 2), slope(2, 1)}},
                   {shear, {slope(2, 0), slope(0, 2)}}},
        .rigid_motions = 6,
        .typical_value = body->typical_value};
    return st_vibrate(task, basis, &energy, problem->most_modes, INFINITY, found);
}

const st_method st_solid_method = {.dimensions = 3,
                                   .fields = 3,
                                   .first_cells = 120,
                                   .more_for_each_mode = 2,
                                   .budget = {.entries = 3e7, .products = 4e10},
                                   .tolerance = 0.012,
                                   .prepare = prepare,
                                   .vibrate = vibrate};
