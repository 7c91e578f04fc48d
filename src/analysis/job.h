/* One analysis, on a thread of its own or on the caller's. All calls come from one thread. */
#ifndef STRUCK_ANALYSIS_JOB_H
#define STRUCK_ANALYSIS_JOB_H

#include "analysis/analysis.h"

#include <pthread.h>

typedef struct st_job {
    st_task task;
    st_source source; /* the caller opens it, with `task`, before the job runs */
    st_fit_options options;
    st_fit fit; /* once finished, if the task has no failure */
    atomic_bool finished;
    bool threaded;
    pthread_t thread;
    struct st_job *replaced;
} st_job;

/* Cancels `replaced`, which may be NULL, and takes it over: the new job waits for it to stop, so
 * the caller need not. NULL, with `replaced` untouched, if memory runs out. */
st_job *st_job_new(st_fit_options options, st_job *replaced);
void st_job_run(st_job *job);
/* Returns at once. */
void st_job_start(st_job *job);
/* Until it is, only the task's percent may be read. */
bool st_job_finished(st_job *job);
/* Does not wait. */
void st_job_cancel(st_job *job);
/* Cancels, and waits the few ms that its thread takes to stop. Takes NULL. */
void st_job_free(st_job *job);

#endif
