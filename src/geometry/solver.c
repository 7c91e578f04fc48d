#include "geometry/solver.h"

#include "model/body_arguments.h"

#define LOWEST_HEARD_HZ 20

typedef struct {
    st_job job;
    st_problem problem;
    st_solution *solution;
} solve_job;

static void solve(st_job *job)
{
    ((solve_job *)job)->solution = st_solve(&job->task, &((solve_job *)job)->problem);
}

static void discard(st_job *job)
{
    st_solution_free(((solve_job *)job)->solution);
}

static st_built_body built(const st_solver *x)
{
    st_similarity similarity;
    st_forms_alike(&x->solution->problem.form, &x->sounding, &similarity);
    st_body_frame frame = x->solution->body.frame;
    frame.origin = st_plus(similarity.shift, similarity.scale, frame.origin);
    frame.size *= similarity.scale;
    return (st_built_body){x->solution, st_solver_substance(x), frame,
                           x->sounding.kind == ST_MESH ? st_solver_mm_per_unit(x) : 1,
                           x->thickness_mm};
}

static void name_form(const st_form *form, char text[ST_MAX_TEXT])
{
    st_append(text, "%s", form->kind == ST_MESH ? form->name : st_form_verb(form->kind));
}

/* Each is said once, and not again while a slider moves on. */
static void check_size(st_solver *x, st_warnings *warnings)
{
    enum { THICK = 1, UNHEARD = 2 };
    const st_built_body body = built(x);
    st_mode mode[ST_MAX_SOLVED_MODES];
    st_built_modes(&body, mode);
    const bool high = mode[0].freq_hz > ST_HEARING_LIMIT_HZ;
    const bool unheard = high || (x->most_modes > 16 &&
                                  mode[x->solution->modes.count - 1].freq_hz < LOWEST_HEARD_HZ);
    const unsigned holds = THICK * st_built_too_thick(&body) | UNHEARD * unheard;
    if (holds & ~x->warned & THICK)
        st_warn(warnings,
                "at %g mm it is too thick to be a thin plate, so its modes are sharp: a mesh is "
                "solved as a solid",
                x->thickness_mm);
    if (holds & ~x->warned & UNHEARD)
        st_warn(warnings, "it is %.3g mm long, so all its modes are too %s to hear%s",
                body.frame.size * body.mm_per_unit, high ? "high" : "low",
                x->sounding.kind == ST_MESH ? ": 'unit' says what its numbers measure" : "");
    x->warned = holds;
}

static void adopt_form(st_solver *x, st_warnings warnings)
{
    char name[ST_MAX_TEXT] = "";
    x->sounding = x->asked;
    name_form(&x->sounding, name);
    check_size(x, &warnings);
    for (int i = 0; i < warnings.count; i++)
        st_send_text(x->worker.sink, "post", "warning: %s: %s", name, warnings.text[i]);
}

static bool prepare(void *owner, st_job *job, int round)
{
    (void)round;
    const st_solver *x = owner;
    st_problem *problem = &((solve_job *)job)->problem;
    problem->form = x->asked;
    problem->poisson = st_solver_substance(x).poisson;
    problem->most_modes = x->most_modes;
    problem->mm_per_unit = st_solver_mm_per_unit(x);
    if (x->asked.kind == ST_MESH &&
        !st_host_find(x->worker.host, x->asked.name, true, problem->path))
        st_task_fail(&job->task, "its path is too long");
    return true;
}

static void accept_solution(void *owner, st_job *job)
{
    st_solver *x = owner;
    st_solution_free(x->solution);
    x->solution = ((solve_job *)job)->solution;
    ((solve_job *)job)->solution = NULL;
    adopt_form(x, x->solution->body.warnings);
}

static const char *name_input(const void *owner, char text[ST_MAX_TEXT])
{
    const st_form *form = &((const st_solver *)owner)->asked;
    if (form->kind == ST_MESH)
        name_form(form, text);
    return st_form_verb(form->kind);
}

static const st_job_kind job_kind = {sizeof(solve_job), solve, NULL, discard};
static const st_worker_hooks hooks = {&job_kind, prepare, accept_solution, name_input};

static bool answers(const st_problem *problem, const st_solver *x)
{
    return problem->most_modes == x->most_modes &&
           fabs(problem->poisson - st_solver_substance(x).poisson) < 1e-6 &&
           st_forms_alike(&problem->form, &x->asked, &(st_similarity){0});
}

void st_solver_update(st_solver *x, const st_form *form)
{
    const bool busy = x->worker.working || x->worker.requested;
    if (!form && !busy && !x->solution)
        return;
    if (form || !busy) /* a form that failed or was cancelled is forgotten */
        x->asked = form ? *form : x->sounding;
    const bool new_file = form && form->kind == ST_MESH;
    if (!new_file && x->worker.working && !x->worker.sync &&
        answers(&((solve_job *)x->worker.job)->problem, x))
        return;
    if (new_file || (busy && x->asked.kind == ST_MESH) || !x->solution ||
        !answers(&x->solution->problem, x)) {
        st_worker_request(&x->worker);
        return;
    }
    st_worker_cancel(&x->worker);
    adopt_form(x, (st_warnings){0});
    st_send(x->worker.sink, &(st_message){"done", 0, NULL});
}

void st_solver_init(st_solver *solver, const st_host *host, st_sink sink)
{
    st_table_init(&st_solver_table, solver);
    st_worker_init(&solver->worker, &hooks, host, sink);
}

void st_solver_free(st_solver *solver)
{
    st_worker_free(&solver->worker);
    st_solution_free(solver->solution);
    solver->solution = NULL;
}

/* Sending. After each message the solver may have changed, or lost its solution. */

static void find_shapes(const st_solver *x, const double *place, int numbers, double *shape)
{
    const st_built_body body = built(x);
    if (numbers > 0)
        st_built_shapes(&body, place, numbers, shape);
    for (int k = 0; k < x->solution->modes.count; k++)
        shape[k] = numbers > 0 ? st_clamp(shape[k], -ST_MAX_SHAPE, ST_MAX_SHAPE) : 1;
}

static void send_outputs(const st_solver *x, int index, st_sink sink)
{
    const st_solver_place *pickup = &x->pickup[index];
    const st_built_body body = built(x);
    const bool placed = pickup->arguments > 1;
    double numbers[1 + ST_MAX_SOLVED_MODES] = {index + 1}, at_hit[ST_MAX_SOLVED_MODES];
    if (placed) {
        find_shapes(x, pickup->at, pickup->arguments - 1, numbers + 1);
    } else if (index == 0) {
        find_shapes(x, x->hit.at, x->hit.arguments, at_hit);
        st_built_unplaced_shapes(&body, at_hit, numbers + 1);
    }
    st_send_numbers(sink, "outputs", 1 + (placed || index == 0 ? x->solution->modes.count : 0),
                    numbers);
}

void st_solver_send_places(const st_solver *x, st_sink sink)
{
    double shape[ST_MAX_SOLVED_MODES];
    if (!x->solution)
        return;
    find_shapes(x, x->hit.at, x->hit.arguments, shape);
    st_send_numbers(sink, "inputs", x->solution->modes.count, shape);
    for (int i = 0; i < ST_MAX_PICKUPS && x->solution; i++)
        if (i == 0 || x->used_pickups >> i & 1)
            send_outputs(x, i, sink);
}

void st_solver_send_model(const st_solver *x, st_sink sink)
{
    st_mode mode[ST_MAX_SOLVED_MODES];
    if (!x->solution)
        return;
    st_built_body body = built(x);
    st_built_modes(&body, mode);
    st_send_modes(sink, &(st_modes){mode, x->solution->modes.count, ST_MAX_SOLVED_MODES});
    if (!x->solution)
        return;
    body = built(x);
    st_send_number(sink, "weight",
                   st_clamp(st_built_weight_kg(&body), ST_MIN_WEIGHT_KG, ST_MAX_WEIGHT_KG));
    st_solver_send_places(x, sink);
}

void st_solver_send_figure(const st_solver *x, int index)
{
    const st_built_body body = built(x);
    st_mode mode[ST_MAX_SOLVED_MODES];
    double numbers[3 * ST_MAX_GRAINS];
    const int grains = st_built_sand(&body, index, numbers);
    st_built_modes(&body, mode);
    st_send_numbers(x->worker.sink, "figure", 2,
                    (double[]){index + 1, fmin(mode[index].freq_hz, ST_MAX_FREQ_HZ)});
    st_send_numbers(x->worker.sink, "sand", 3 * grains, numbers);
}
