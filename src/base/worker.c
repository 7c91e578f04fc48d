#include "base/worker.h"

#define POLL_MS 10
#define ROUND_MS 1

static void wake(const st_worker *x, double delay_ms)
{
    if (x->host->wake)
        x->host->wake(x->host->context, delay_ms);
}

void st_worker_cancel(st_worker *x)
{
    x->working = x->requested = false;
    if (x->job)
        st_job_cancel(x->job);
}

static void fail(st_worker *x, const char *cause)
{
    char subject[ST_MAX_TEXT] = "", text[2 * ST_MAX_TEXT];
    const char *verb = x->hooks->name_input(x, subject);
    snprintf(text, sizeof text, "%s%s%s", subject, subject[0] ? ": " : "", cause);
    st_worker_cancel(x);
    st_send_tagged(x->sink, "error", &(st_message){verb, 1, &(st_atom){text, 0}});
    st_send(x->sink, &(st_message){"failed", 0, NULL});
}

static void conclude(st_worker *x)
{
    if (x->job->task.failure[0]) {
        fail(x, x->job->task.failure);
        return;
    }
    st_worker_cancel(x);
    x->hooks->accept(x, x->job);
    st_send_number(x->sink, "progress", 1);
    st_send(x->sink, &(st_message){"done", 0, NULL});
}

/* False once the request has been answered. */
static bool prepare(st_worker *x)
{
    st_job *job = x->job;
    bool ready;
    do
        ready = x->hooks->prepare(x, job, x->round++);
    while (x->sync && !ready && !job->task.failure[0]);
    if (ready)
        x->round = 0;
    if (job->task.failure[0]) {
        st_job_close(job);
    } else if (x->sync) {
        st_job_run(job);
    } else {
        if (ready)
            st_job_start(job);
        wake(x, ready ? POLL_MS : ROUND_MS);
        return true;
    }
    conclude(x);
    return false;
}

void st_worker_request(st_worker *x)
{
    x->requested = x->deferred;
    if (x->deferred) {
        wake(x, 0);
        return;
    }
    st_job *job = st_job_new(x->hooks->kind, x->job);
    if (!job) {
        fail(x, "out of memory");
        return;
    }
    x->job = job;
    x->working = true;
    x->round = x->percent = 0;
    if (prepare(x))
        st_send_number(x->sink, "progress", 0);
}

static void report_progress(st_worker *x)
{
    const int percent = atomic_load(&x->job->task.percent);
    wake(x, POLL_MS);
    if (percent > x->percent && percent < 100) {
        x->percent = percent;
        st_send_number(x->sink, "progress", percent / 100.0);
    }
}

bool st_worker_poll(st_worker *x)
{
    if (x->requested)
        st_worker_request(x);
    else if (x->working && x->round > 0)
        prepare(x);
    else if (x->working && !st_job_finished(x->job))
        report_progress(x);
    else if (x->working)
        conclude(x);
    return x->working;
}

bool st_worker_take_sync(void *owner, const st_call *call)
{
    ((st_worker *)owner)->sync = call->message->count == 0 || call->value[0] != 0;
    return true;
}

bool st_worker_take_cancel(void *owner, const st_call *call)
{
    (void)call;
    st_worker_cancel(owner);
    return true;
}

void st_worker_init(st_worker *worker, const st_worker_hooks *hooks, const st_host *host,
                    st_sink sink)
{
    worker->hooks = hooks;
    worker->host = host;
    worker->sink = sink;
}

void st_worker_free(st_worker *worker)
{
    st_job_free(worker->job);
    worker->job = NULL;
}
