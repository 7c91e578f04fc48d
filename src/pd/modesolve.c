/* [modesolve]: from a shape to a model that [impact~] plays. */
#include "geometry/solver.h"
#include "pd/common/chain.h"
#include "pd/common/host.h"

typedef struct {
    st_link link;
    st_sink info;
    st_pd_host host;
    st_solver solver;
} t_modesolve;

static void send(void *object)
{
    t_modesolve *x = object;
    st_solver_send_model(&x->solver, x->link.out);
}

static void hear(void *object, const st_message *message)
{
    t_modesolve *x = object;
    if (st_same_text(message->name, "moved"))
        st_solver_send_places(&x->solver, x->link.out);
    else
        st_link_hear_worker(x, x->info, message);
}

/* Flags wait until the cords are made. */
static bool request(void *object, const st_row *row, const st_message *message)
{
    t_modesolve *x = object;
    x->solver.worker.deferred = x->link.object.creating;
    return st_row_take(row, message, &x->solver);
}

static void poll(void *object)
{
    st_worker *worker = &((t_modesolve *)object)->solver.worker;
    worker->deferred = false;
    st_worker_poll(worker);
}

static bool reset(void *object, const st_call *call)
{
    return request(object, st_row_named(st_solver_rows, "reset"), call->message) &&
           st_link_reset(object, call);
}

static bool print(void *object, const st_call *call)
{
    const st_solver *solver = &((t_modesolve *)object)->solver;
    const st_solution *solution = solver->solution;
    st_table_print(&st_solver_table, solver, st_console(object));
    if (solution)
        post("modesolve: %d modes of the %s, from %d unknowns", solution->modes.count,
             st_form_verb(solver->sounding.kind), solution->basis.nodes * solution->fields);
    else
        post("modesolve: no model yet%s", solver->worker.working ? ", but at work" : "");
    return st_link_print(object, call);
}

static bool init(void *object)
{
    t_modesolve *x = object;
    st_link_init(x, send);
    x->info = st_outlet_new(x);
    st_pd_host_init(&x->host, x, poll);
    st_solver_init(&x->solver, &x->host.host, (st_sink){hear, x});
    return true;
}

static void destroy(void *object)
{
    st_pd_host_free(&((t_modesolve *)object)->host);
    st_solver_free(&((t_modesolve *)object)->solver);
}

static const st_row actions[] = {{"reset", .act = reset}, {"print", .act = print}, {NULL}};

ST_CLASS(modesolve_setup, "modesolve", NULL, sizeof(t_modesolve), init, destroy, ST_LINK(actions),
         .questions = st_solver_rows, .ask = request)
