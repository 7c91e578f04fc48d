/* The messages of [modesolve]. A solved body becomes the settings `modes`, `weight`, `inputs` and
 * `outputs`, so a preset keeps it as it keeps any other. */
#include "geometry/solver.h"
#include "instrument/instrument.h"

#include <stdlib.h>

struct st_solving {
    st_solver solver;
    bool in_use;  /* it has had a message of its own since another object came */
    bool plays;   /* the patch has its body */
    bool setting; /* the patch is being given that */
    double pitch; /* of the body's first mode */
};

/* The patch's own rounding makes the result what a saved preset would read back. */
static void set_part(void *context, const st_message *message)
{
    struck *x = context;
    st_atom atoms[3 * ST_MAX_SOLVED_MODES];
    for (int i = 0; i < message->count; i++)
        atoms[i] = (st_atom){NULL, st_patch_round(&x->state.patch, message->atom[i].number)};
    if (st_same_text(message->name, "modes") && message->count > 0 && atoms[0].number > 0)
        x->solving->pitch = st_pitch_of_hz(atoms[0].number);
    st_instrument_take(x, &(st_message){message->name, message->count, atoms});
}

/* A new body starts neutral. One that was only changed keeps what has been set since. */
static void play_body(struck *x)
{
    struct st_solving *solving = x->solving;
    st_state next;
    solving->setting = true;
    if (!solving->plays && st_state_start(&next, &x->state, ST_OF_OBJECT))
        st_instrument_become(x, &next, true);
    else if (!solving->plays)
        st_state_free(&next);
    solving->plays = true;
    x->has_pitch = false;
    st_solver_send_model(&solving->solver, (st_sink){set_part, x});
    solving->setting = false;
}

static void hear(void *context, const st_message *message)
{
    struck *x = context;
    if (st_same_text(message->name, "done"))
        play_body(x);
    if (st_same_text(message->name, "moved"))
        st_solver_send_places(&x->solving->solver, (st_sink){set_part, x});
    else if (st_same_text(message->name, "error"))
        st_refuse(x, message->atom[0].text, "%s", message->atom[1].text);
    else if (st_same_text(message->name, "post"))
        st_send(st_reports(x), message);
    else
        st_send_tagged(st_reports(x), "solver", message);
}

bool st_solving_shares(const char *name)
{
    return st_same_text(name, "reset") || st_row_named(st_recording_rows, name) ||
           st_row_named(st_spectrum_table.rows, name);
}

static bool has_body(const struct st_solving *solving)
{
    return solving && (solving->solver.solution || solving->solver.worker.working);
}

#if ST_HAS_ANALYSIS
#define HAS_FITTER true
#else
#define HAS_FITTER false
#endif

/* Without a body, a message with two owners goes to the other one too, unless only this one allows
 * it. So the solver can be set up before it is given a shape. */
static bool is_for_others(const struck *x, const st_message *message, bool allowed)
{
    const st_row *of_spectrum = st_row_named(st_spectrum_table.rows, message->name);
    if (!st_solving_shares(message->name))
        return false;
    if (!of_spectrum)
        return (HAS_FITTER && !has_body(x->solving)) || !st_same_text(message->name, "maxmodes");
    return !has_body(x->solving) && !(x->solving && x->solving->in_use && allowed &&
                                      !st_row_check(of_spectrum, message, &(st_call){0}));
}

bool st_solving_take(struck *x, const st_message *message)
{
    const st_row *row = st_row_named(st_solver_rows, message->name);
    st_call call;
    if (!row)
        return false;
    const bool allowed = st_row_check(row, message, &call);
    const bool for_others = is_for_others(x, message, allowed);
    if (for_others && (!allowed || !(x->solving || st_same_text(row->name, "maxmodes"))))
        return false;
    if (!x->solving && (x->solving = calloc(1, sizeof *x->solving)))
        st_solver_init(&x->solving->solver, &x->host, (st_sink){hear, x});
    if (!x->solving)
        return st_refuse(x, row->name, "out of memory");
    x->solving->in_use |= allowed && !for_others;
    if (!allowed || !st_row_apply(&call, &x->solving->solver))
        st_refuse_row(x, row);
    return !for_others;
}

void st_solving_end(struck *x)
{
    struct st_solving *solving = x->solving;
    if (!solving || solving->setting)
        return;
    st_worker_cancel(&solving->solver.worker);
    st_solution_free(solving->solver.solution);
    solving->solver.solution = NULL;
    solving->plays = solving->in_use = false;
}

double st_instrument_root(const struck *x)
{
    return x->solving && x->solving->plays ? x->solving->pitch : st_patch_root(&x->state.patch);
}

bool st_solving_poll(struck *x)
{
    return x->solving && st_worker_poll(&x->solving->solver.worker);
}

void st_solving_free(struck *x)
{
    if (x->solving)
        st_solver_free(&x->solving->solver);
    free(x->solving);
}
