/* Solves on finer and finer grids, until the frequencies stop moving or the next grid would take
 * too long. The last change is the measure of what error remains. */
#include "geometry/solution.h"

#include <stdlib.h>

#define FINER 1.4
#define HARDLY_FINER 1.15
/* A change in the lowest modes counts in full, and one in the others by this share. */
#define LOW_MODES 12
#define HIGH_SHARE 0.25
#define FASTEST_FALL 4 /* of the change, from one grid to the next */
#define MOST_CARRIED 0.05
/* Of that change, in tolerances and outright */
#define WARNED_CHANGE 2
#define REFUSED_CHANGE 0.2
#define WELDING_CHANGE 0.03 /* for each length of welded edge to the area */
#define WARNED_LOSS 0.002   /* of the volume, in loose parts */
#define MAX_OVER_BUDGET 1.8 /* of the budget's memory */

static const st_method *const methods[] = {[ST_OUTLINE] = &st_plate_method,
                                           [ST_PROFILE] = &st_revolved_method,
                                           [ST_BEAM] = &st_beam_method,
                                           [ST_MESH] = &st_solid_method};

typedef struct {
    double step;
    double change;  /* from the level before */
    double welding; /* the change that its welded gaps count as */
    double load;    /* its cost, as a share of the budget */
    st_basis basis;
    st_vibrations modes;
} level;

static double cells_touched(const st_method *method, const st_specimen *body, double step)
{
    const st_grid grid = st_grid_over(&body->box, method->dimensions, step);
    return fmin((body->bulk + step * body->boundary / 2) / pow(step, method->dimensions),
                (double)grid.cells[0] * grid.cells[1] * grid.cells[2]);
}

/* The thin section of a hoop gets fewer cells, since rounding would spoil very small ones. */
static double first_step(const st_method *method, const st_specimen *body, int modes)
{
    const int cells = method->first_cells + method->more_for_each_mode * modes;
    double step = 1;
    while (cells_touched(method, body, step) < cells && step > 0.5 / cells)
        step *= 0.99;
    return step;
}

static bool solve_level(st_task *task, const st_problem *problem, const st_specimen *body,
                        level *now)
{
    const st_method *method = methods[problem->form.kind];
    const st_grid grid = st_grid_over(&body->box, method->dimensions, now->step);
    st_region region = method->weigh ? (st_region){.measures = ST_MAX_MEASURES} : body->region;
    if ((method->weigh && !st_polygon_fill(task, &body->polygon, &grid, method->weigh, &region)) ||
        !st_basis_cut(task, &grid, &region, &now->basis))
        return false;
    now->welding = WELDING_CHANGE * st_welded_length(task, body, &now->basis) / body->bulk;
    const st_cost cost = st_energy_cost(task, &now->basis, method->fields);
    now->load =
        fmax(cost.entries / method->budget.entries, cost.products / method->budget.products);
    if (cost.entries > MAX_OVER_BUDGET * method->budget.entries)
        return st_task_fail(task, ST_TOO_DETAILED);
    return method->vibrate(task, problem, body, &now->basis, &now->modes);
}

/* The largest relative change of a frequency, as a full step of refinement would have made it. */
static double change_between(const level *before, const level *now)
{
    double largest = 0;
    for (int k = 0; k < st_min_int(before->modes.count, now->modes.count); k++)
        largest =
            fmax(largest, fabs(sqrt(before->modes.mode[k].value / now->modes.mode[k].value) - 1) *
                              (k < LOW_MODES ? 1 : HIGH_SHARE));
    return largest * (FINER - 1) / (before->step / now->step - 1);
}

/* Two grids can agree by chance, so the change is not believed to fall faster than it can. At the
 * end of a slit it falls only as the cells shrink. */
static double carried(const level *before, const level *now)
{
    return now->welding > 0 ? fmin(before->change, MOST_CARRIED) * now->step / before->step
                            : before->change / FASTEST_FALL;
}

/* By how much the next grid can be finer. The cost grows as a power of that. */
static double affordable(const level *before, const level *now)
{
    const double power = log(now->load / before->load) / log(before->step / now->step);
    return fmin(FINER, pow(1 / now->load, 1 / st_clamp(power + 1.5, 2, 8)));
}

static bool judge(st_task *task, const st_method *method, const level *last, double change,
                  st_warnings *warnings)
{
    static const char cause[] = "a wall, a slit or a neck is too thin for the grid";
    const double volume = last->basis.volume + last->basis.lost_volume;
    if (last->welding > REFUSED_CHANGE)
        return st_task_fail(task,
                            "its slits are too thin for the grid, which would weld them shut");
    if (change > REFUSED_CHANGE)
        return st_task_fail(task, "%s: its frequencies were still %.0f %% uncertain on the finest",
                            cause, 100 * change);
    if (change > WARNED_CHANGE * method->tolerance)
        st_warn(warnings,
                "%s: its frequencies had not settled on the finest, and some may be %.1f %% or so "
                "sharp",
                cause, 100 * change);
    else if (last->welding > WARNED_CHANGE * method->tolerance)
        st_warn(warnings, "its slits are too thin for the grid, which welds their ends shut, so "
                          "some modes may be sharp");
    if (last->basis.lost_volume > WARNED_LOSS * volume)
        st_warn(warnings,
                "it is in separate parts: only the largest is solved, which is %.3g %% of it",
                100 * last->basis.volume / volume);
    return true;
}

static st_solution *keep(st_task *task, const st_problem *problem, const st_specimen *body,
                         const level *last)
{
    st_solution *s = calloc(1, sizeof *s);
    if (!s) {
        st_task_fail(task, "out of memory");
        return NULL;
    }
    s->problem = *problem;
    s->body = *body;
    s->basis = last->basis;
    s->modes = last->modes;
    s->fields = methods[problem->form.kind]->fields;
    s->body.region = (st_region){0};
    s->body.gap = NULL;
    s->body.gaps = 0;
    s->basis.weight = NULL;
#define KEEP(list, count) (list) = st_task_copy(&s->memory, list, (size_t)(count), sizeof *(list))
    KEEP(s->body.polygon.corner, body->polygon.corners);
    KEEP(s->body.facet, body->facets);
    KEEP(s->basis.piece, s->basis.pieces);
    KEEP(s->basis.node, s->basis.pieces * st_grid_power(&s->basis.grid, ST_SPLINES));
    for (int k = 0; k < s->modes.count; k++)
        KEEP(s->modes.mode[k].coefficient, s->basis.nodes * s->fields);
    if (s->memory.failure[0])
        st_task_fail(task, "%s", s->memory.failure);
    else if (st_solution_measure(task, s))
        return s;
    st_solution_free(s);
    return NULL;
}

st_solution *st_solve(st_task *task, const st_problem *problem)
{
    const st_method *method = methods[problem->form.kind];
    st_specimen body = {0};
    if (!method->prepare(task, problem, &body))
        return NULL;
    st_solution *solution = NULL;
    level before = {0}, now = {first_step(method, &body, problem->most_modes)};
    for (int percent = 2; !solution && st_task_goes_on(task); percent += (100 - percent) / 3) {
        st_task part = {
            .whole = task, .from_percent = percent, .to_percent = percent + (100 - percent) / 3};
        if (solve_level(&part, problem, &body, &now)) {
            now.change =
                before.step > 0 ? fmax(change_between(&before, &now), carried(&before, &now)) : 0;
            const double change = before.step > 0 ? now.change : INFINITY;
            const double finer = before.step > 0 ? affordable(&before, &now) : FINER;
            if ((fmax(change, now.welding) < method->tolerance || finer < HARDLY_FINER) &&
                judge(&part, method, &now, change, &body.warnings))
                solution = keep(&part, problem, &body, &now);
            before = now;
            now.step /= finer;
        }
        st_task_end_part(&part);
    }
    if (st_task_goes_on(task))
        return solution;
    st_solution_free(solution);
    return NULL;
}
