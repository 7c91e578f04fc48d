/* One analysis as a job. */
#ifndef STRUCK_ANALYSIS_FIT_JOB_H
#define STRUCK_ANALYSIS_FIT_JOB_H

#include "analysis/analysis.h"
#include "base/job.h"

typedef struct {
    st_job job;
    st_source source; /* the caller opens it, with the job's task, before the job runs */
    st_fit_options options;
    st_fit fit; /* once finished, if the task has no failure */
} st_fit_job;

extern const st_job_kind st_fit_job_kind;

#endif
