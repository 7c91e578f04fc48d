/* A strike whose modes are known, for the tests of the analysis. */
#ifndef STRUCK_TESTS_KNOWN_H
#define STRUCK_TESTS_KNOWN_H

#include "analysis/fit_job.h"
#include "base/random.h"

#include <criterion/criterion.h>

#define RATE_HZ 48000

/* By frequency. Two are 3 Hz apart, and one lasts 50 ms. */
static const st_mode known[] = {{523, 0.25, 3},    {526, 0.2, 4},    {1310, -0.2, 8},
                                {2744, 0.12, 140}, {4100, 0.08, 20}, {7020, -0.05, 35}};

/* A job that is ready to run, with noise 60 dB under the peak. */
static inline st_fit_job *known_job(double seconds, int most_modes, st_job *replaced)
{
    st_fit_job *job = (st_fit_job *)st_job_new(&st_fit_job_kind, replaced);
    job->options = (st_fit_options){.strike = 1, .most_modes = most_modes};
    const int frames = (int)(seconds * RATE_HZ);
    cr_assert(st_source_reserve(&job->job.task, &job->source, frames, RATE_HZ));
    st_random random = {5};
    for (int n = 0; n < frames; n++) {
        const double t = (double)n / RATE_HZ;
        double sum = 0.0007 * st_random_gaussian(&random);
        for (const st_mode *mode = known; mode < known + ST_COUNT_OF(known); mode++)
            sum +=
                mode->amplitude * sin(ST_TWO_PI * mode->freq_hz * t) * exp(-mode->decay_per_s * t);
        job->source.samples[n] = (float)sum;
    }
    return job;
}

#endif
