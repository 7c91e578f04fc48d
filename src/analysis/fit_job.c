#include "analysis/fit_job.h"

static void analyse(st_job *job)
{
    st_fit_job *x = (st_fit_job *)job;
    st_analyse(&job->task, &x->source, x->options, &x->fit);
}

static void close_source(st_job *job)
{
    st_source_close(&((st_fit_job *)job)->source);
}

const st_job_kind st_fit_job_kind = {sizeof(st_fit_job), analyse, close_source, NULL};
