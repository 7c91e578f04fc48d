/* The messages of the solver. */
#include "geometry/solver.h"

#define MAX_COORDINATE 1e6
#define MIN_MM 0.01
#define MAX_MM 100000
#define DEFAULT_MODES 64

static const char *const solid_names[] = {"steel",   "aluminium", "bronze",   "glass",
                                          "ceramic", "stone",     "hardwood", NULL};
/* Round figures for each family. The wood is taken along its grain. */
static const st_solid solids[] = {{200, 0.30, 7850, 2e-4},  {69, 0.33, 2700, 2e-4},
                                  {105, 0.34, 8700, 3e-4},  {70, 0.22, 2500, 6e-4},
                                  {75, 0.20, 2400, 1.5e-3}, {50, 0.25, 2700, 4e-3},
                                  {16, 0.30, 900, 7e-3}};

static const char *const unit_names[] = {"mm", "cm", "m", "in", NULL};
static const double unit_mm[] = {1, 10, 1000, 25.4};

st_solid st_solver_substance(const st_solver *x)
{
    st_solid substance = x->is_elastic ? x->elastic : solids[x->solid];
    substance.loss_factor = solids[x->solid].loss_factor;
    return substance;
}

double st_solver_mm_per_unit(const st_solver *x)
{
    return unit_mm[x->unit];
}

static bool all_within(const st_message *message, double low, double high)
{
    for (const st_atom *atom = message->atom; atom < message->atom + message->count; atom++)
        if (atom->text || !(atom->number >= (float)low && atom->number <= high))
            return false;
    return true;
}

static bool are_corners(const st_call *call)
{
    const int count = call->message->count;
    return count % 2 == 0 && count >= 6 && count <= 2 * ST_MAX_CORNERS &&
           all_within(call->message, -MAX_COORDINATE, MAX_COORDINATE);
}

static bool are_measurements(const st_call *call)
{
    const int count = call->message->count;
    return count >= 3 && count <= 2 + ST_MAX_BEAM_THICKNESSES &&
           all_within(call->message, MIN_MM, MAX_MM);
}

static bool take_form(void *x, const st_call *call)
{
    st_form form = {(st_form_kind)call->row->tag};
    if (form.kind == ST_MESH && !st_read_text(call->message, 0, form.name))
        return false;
    for (; form.kind != ST_MESH && form.count < call->message->count; form.count++)
        form.mm[form.count] = call->message->atom[form.count].number;
    st_solver_update(x, &form);
    return true;
}

static bool update(void *x, const st_call *call)
{
    (void)call;
    st_solver_update(x, NULL);
    return true;
}

static bool move(void *target, const st_call *call)
{
    st_solver *x = target;
    if (call->row->stride)
        x->used_pickups |= 1U << st_call_part(call);
    if (x->solution)
        st_send(x->worker.sink, &(st_message){"moved", 0, NULL});
    return true;
}

static bool figure(void *target, const st_call *call)
{
    const st_solver *x = target;
    if (!x->solution || call->value[0] > x->solution->modes.count)
        return false;
    st_solver_send_figure(x, (int)call->value[0] - 1);
    return true;
}

/* The job stays, since it may take a moment to stop. */
static bool reset(void *target, const st_call *call)
{
    st_solver *x = target;
    st_worker_take_cancel(x, call);
    st_solution_free(x->solution);
    const st_worker worker = x->worker;
    st_table_init(&st_solver_table, x);
    x->worker = worker;
    return true;
}

#define FIELD(member) ST_FIELD(st_solver, member)
#define AT(member) .field = FIELD(member)
#define FORM(kind) .tag = kind, .act = take_form
#define COORDINATE(what, member)                                                                   \
    {                                                                                              \
        ST_A_NUMBER(what, -MAX_COORDINATE, MAX_COORDINATE), AT(member)                             \
    }
#define PLACE(member)                                                                              \
    COORDINATE("x", member.at[0]), COORDINATE("y", member.at[1]), COORDINATE("z", member.at[2])

const st_row st_solver_rows[] = {
    {"outline",
     {{ST_THE_REST("x and y of 3 to 2048 corners, from -1e+06 to 1e+06 mm")}},
     .allows = are_corners,
     FORM(ST_OUTLINE)},
    {"profile",
     {{ST_THE_REST("r and z of 3 to 2048 corners, from -1e+06 to 1e+06 mm")}},
     .allows = are_corners,
     FORM(ST_PROFILE)},
    {"beam",
     {{ST_THE_REST("a length, a width and 1 to 256 thicknesses, from 0.01 to 100000 mm")}},
     .allows = are_measurements,
     FORM(ST_BEAM)},
    {"mesh", {{ST_THE_REST("the name of an OBJ or STL file")}}, FORM(ST_MESH)},
    {"thickness",
     {{ST_A_NUMBER("a thickness", MIN_MM, 1000), .unit = "mm", .initial = 3, AT(thickness_mm)}},
     .act = update},
    {"unit", {{ST_A_CHOICE(unit_names), AT(unit)}}, .act = update},
    {"solid",
     {{ST_A_CHOICE(solid_names), AT(solid)}},
     .selector = FIELD(is_elastic),
     .act = update},
    {"elastic",
     {{ST_A_NUMBER("Young's modulus", 0.001, 2000), .unit = "GPa", .initial = 200,
       AT(elastic.young_gpa)},
      {ST_A_NUMBER("Poisson's ratio", 0, 0.49), .initial = 0.3, AT(elastic.poisson)},
      {ST_A_NUMBER("a density", 1, 30000), .unit = "kg/m3", .initial = 7850,
       AT(elastic.density_kg_m3)}},
     .selector = FIELD(is_elastic),
     .tag = true,
     .act = update},
    {"maxmodes",
     {{ST_A_WHOLE("a whole number", 1, ST_MAX_SOLVED_MODES), .initial = DEFAULT_MODES,
       AT(most_modes)}},
     .act = update},
    {"hit",
     {PLACE(hit)},
     .forms = ST_FORM(0) | ST_FORM(1) | ST_FORM(2),
     .counter = FIELD(hit.arguments),
     .act = move},
    {"pickup",
     {{ST_A_WHOLE("an output", 1, ST_MAX_PICKUPS)}, PLACE(pickup[0])},
     .forms = ST_FORM(1) | ST_FORM(2) | ST_FORM(3),
     .stride = sizeof(st_solver_place),
     .counter = FIELD(pickup[0].arguments),
     .act = move},
    {"figure",
     {{ST_A_WHOLE("the number of a mode,", 1, ST_MAX_SOLVED_MODES), .initial = 1}},
     .rule = "that mode must have been solved",
     .act = figure},
    {"sync", ST_TAKES_SYNC},
    {"cancel", ST_TAKES_CANCEL},
    {"reset", .act = reset},
    {NULL},
};

const st_table st_solver_table = {st_solver_rows, sizeof(st_solver), NULL};
