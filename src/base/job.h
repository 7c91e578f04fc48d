/* One long piece of work, on a thread of its own or on the caller's. All calls come from one
 * thread. */
#ifndef STRUCK_BASE_JOB_H
#define STRUCK_BASE_JOB_H

#include "base/task.h"

#include <pthread.h>

typedef struct st_job st_job;

typedef struct {
    size_t size; /* of a struct that starts with its st_job, and holds the input and the result */
    void (*work)(st_job *job);
    /* Lets go of the input. It runs after the work or in its place, perhaps twice. May be NULL. */
    void (*close)(st_job *job);
    /* Frees what the result still owns. May be NULL. */
    void (*discard)(st_job *job);
} st_job_kind;

struct st_job {
    st_task task;
    const st_job_kind *kind;
    atomic_bool finished;
    bool threaded;
    pthread_t thread;
    st_job *replaced;
};

/* A zeroed struct of that kind. Cancels `replaced`, which may be NULL, and takes it over: the new
 * job waits for it to stop, so the caller need not. NULL, with `replaced` untouched, if memory runs
 * out. */
st_job *st_job_new(const st_job_kind *kind, st_job *replaced);
void st_job_run(st_job *job);
/* Returns at once. */
void st_job_start(st_job *job);
/* Until it is, only the task's percent may be read. */
bool st_job_finished(st_job *job);
/* Does not wait. */
void st_job_cancel(st_job *job);
/* Lets go of the input of a job that will not be started. */
void st_job_close(st_job *job);
/* Cancels, and waits the few ms that its thread takes to stop. Takes NULL. */
void st_job_free(st_job *job);

#endif
