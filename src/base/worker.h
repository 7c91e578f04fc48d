/* Runs one job at a time for an owner that takes messages. A new request replaces the one at work.
 *
 * The sink gets `progress x`, and in the end `done`, or `error verb text` and `failed`. It may call
 * back, even with a new request. */
#ifndef STRUCK_BASE_WORKER_H
#define STRUCK_BASE_WORKER_H

#include "base/files.h"
#include "base/job.h"
#include "base/table.h"

/* What the owner does, always on the caller's thread. Its struct starts with the st_worker. */
typedef struct {
    const st_job_kind *kind;
    /* Gives a new job its input, or fails its task. To spread a long copy it returns false, and is
     * called again a ms later with the next round, which counts from 0. */
    bool (*prepare)(void *owner, st_job *job, int round);
    /* Takes the result, just before `done`. It must have finished with the job before it sends. */
    void (*accept)(void *owner, st_job *job);
    /* Adds to an empty text what an error says before its cause, and returns the verb. */
    const char *(*name_input)(const void *owner, char text[ST_MAX_TEXT]);
} st_worker_hooks;

typedef struct {
    const st_worker_hooks *hooks;
    const st_host *host;
    st_sink sink;
    bool sync;      /* a request is answered before it returns */
    bool deferred;  /* a request only waits for the next poll */
    bool requested; /* while it was deferred */
    bool working;   /* the job's answer is awaited */
    st_job *job;
    int round;   /* of its preparation, or 0 once it has started */
    int percent; /* the last progress sent */
} st_worker;

/* Leaves `sync` and `deferred` as they are. */
void st_worker_init(st_worker *worker, const st_worker_hooks *hooks, const st_host *host,
                    st_sink sink);
void st_worker_free(st_worker *worker);
void st_worker_request(st_worker *worker);
/* Goes on with what is under way. False once nothing is. */
bool st_worker_poll(st_worker *worker);
/* Sends nothing, and does not wait. */
void st_worker_cancel(st_worker *worker);

bool st_worker_take_sync(void *owner, const st_call *call);
bool st_worker_take_cancel(void *owner, const st_call *call);

/* The rows of `sync` and `cancel` in the owner's table, after their names. */
#define ST_TAKES_SYNC                                                                              \
    {{ST_A_SWITCH, .field = ST_FIELD(st_worker, sync)}}, .forms = ST_FORM(0),                      \
                                                         .act = st_worker_take_sync
#define ST_TAKES_CANCEL .act = st_worker_take_cancel

#endif
