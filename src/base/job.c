#include "base/job.h"

#include <stdlib.h>

#if !defined(_WIN32)
#include <sched.h>
#endif

#define STACK_BYTES (1 << 20)

st_job *st_job_new(const st_job_kind *kind, st_job *replaced)
{
    st_job *job = calloc(1, kind->size);
    if (!job)
        return NULL;
    job->kind = kind;
    if (replaced && !replaced->threaded) { /* it was refused, so they could pile up */
        job->replaced = replaced->replaced;
        replaced->replaced = NULL;
        st_job_free(replaced);
    } else if (replaced) {
        job->replaced = replaced;
        st_job_cancel(replaced);
    }
    return job;
}

void st_job_close(st_job *job)
{
    if (job->kind->close)
        job->kind->close(job);
}

static void release(st_job *job)
{
    st_job_free(job->replaced);
    job->replaced = NULL;
    st_job_close(job);
    st_task_release(&job->task);
}

void st_job_run(st_job *job)
{
    st_job_free(job->replaced);
    job->replaced = NULL;
    if (st_task_goes_on(&job->task))
        job->kind->work(job);
    release(job);
    atomic_store(&job->finished, true);
}

static void *run_thread(void *job)
{
    st_job_run(job);
    return NULL;
}

void st_job_start(st_job *job)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
#if !defined(_WIN32)
    /* Inheriting the audio thread's real-time priority would let the work starve the audio. */
    struct sched_param ordinary = {0};
    ordinary.sched_priority =
        (sched_get_priority_min(SCHED_OTHER) + sched_get_priority_max(SCHED_OTHER)) / 2;
    pthread_attr_setinheritsched(&attributes, PTHREAD_EXPLICIT_SCHED);
    pthread_attr_setschedpolicy(&attributes, SCHED_OTHER);
    pthread_attr_setschedparam(&attributes, &ordinary);
#endif
    /* A host that runs below the ordinary priority may not ask for it. */
    job->threaded = pthread_create(&job->thread, &attributes, run_thread, job) == 0 ||
                    pthread_create(&job->thread, NULL, run_thread, job) == 0;
    pthread_attr_destroy(&attributes);
    if (!job->threaded) {
        st_task_fail(&job->task, "the system would not start a thread");
        st_job_run(job);
    }
}

bool st_job_finished(st_job *job)
{
    return atomic_load(&job->finished);
}

void st_job_cancel(st_job *job)
{
    atomic_store(&job->task.cancelled, true);
}

void st_job_free(st_job *job)
{
    if (!job)
        return;
    st_job_cancel(job);
    if (job->threaded)
        pthread_join(job->thread, NULL);
    release(job);
    if (job->kind->discard)
        job->kind->discard(job);
    free(job);
}
