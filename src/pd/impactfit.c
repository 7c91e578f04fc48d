/* [impactfit]: from a recording of one strike to a model that [impact~] plays. */
#include "analysis/fitter.h"
#include "pd/common/chain.h"
#include "pd/common/host.h"

typedef struct {
    st_link link;
    st_sink info;
    st_pd_host host;
    st_fitter fitter;
} t_impactfit;

static void send(void *object)
{
    t_impactfit *x = object;
    if (!x->fitter.has_fit)
        return;
    st_fit_send_findings(&x->fitter.fit, x->info);
    st_fit_send_model(&x->fitter.fit, x->link.out);
}

static void hear(void *object, const st_message *message)
{
    st_link_hear_worker(object, ((t_impactfit *)object)->info, message);
}

/* Flags wait until the cords are made. */
static bool request(void *object, const st_row *row, const st_message *message)
{
    t_impactfit *x = object;
    x->fitter.worker.deferred = x->link.object.creating;
    x->fitter.array_rate_hz = sys_getsr();
    return st_row_take(row, message, &x->fitter);
}

static void poll(void *object)
{
    ((t_impactfit *)object)->fitter.worker.deferred = false;
    st_worker_poll(&((t_impactfit *)object)->fitter.worker);
}

static bool reset(void *object, const st_call *call)
{
    return request(object, st_row_named(st_fitter_rows, "reset"), call->message) &&
           st_link_reset(object, call);
}

static bool print(void *object, const st_call *call)
{
    const st_fitter *fitter = &((t_impactfit *)object)->fitter;
    const st_fit *fit = &fitter->fit;
    st_table_print(&st_fitter_table, fitter, st_console(object));
    if (fitter->has_fit)
        post("impactfit: %d modes, pitch %g Hz, noise %g, damping %g %g", fit->count, fit->pitch_hz,
             fit->balance.noise, fit->damping.global, fit->damping.relative_per_hz);
    else
        post("impactfit: no model yet%s", fitter->worker.working ? ", but at work" : "");
    return st_link_print(object, call);
}

static bool init(void *object)
{
    t_impactfit *x = object;
    st_link_init(x, send);
    x->info = st_outlet_new(x);
    st_pd_host_init(&x->host, x, poll);
    st_fitter_init(&x->fitter, &x->host.host, (st_sink){hear, x});
    st_load_libraries_early();
    return true;
}

static void destroy(void *object)
{
    st_pd_host_free(&((t_impactfit *)object)->host);
    st_worker_free(&((t_impactfit *)object)->fitter.worker);
}

static const st_row actions[] = {{"reset", .act = reset}, {"print", .act = print}, {NULL}};

ST_CLASS(impactfit_setup, "impactfit", NULL, sizeof(t_impactfit), init, destroy, ST_LINK(actions),
         .questions = st_fitter_rows, .ask = request)
