#include "analysis/known.h"

#include <sched.h>

#define LARGEST_STEP 30 /* in percent */

static void await(st_job *job)
{
    for (int last = 0; !st_job_finished(job); sched_yield()) {
        const int percent = atomic_load(&job->task.percent);
        cr_assert(percent >= last && percent <= 100);
        last = percent;
    }
}

static void await_percent(st_job *job, int percent)
{
    while (atomic_load(&job->task.percent) < percent && !st_job_finished(job))
        sched_yield();
}

static const st_fit *fit_of(const st_job *job)
{
    return &((const st_fit_job *)job)->fit;
}

static void expect_same(const st_fit *a, const st_fit *b)
{
    cr_assert_eq(a->count, b->count);
    for (int k = 0; k < a->count; k++) {
        cr_expect_eq(a->mode[k].freq_hz, b->mode[k].freq_hz);
        cr_expect_eq(a->mode[k].amplitude, b->mode[k].amplitude);
        cr_expect_eq(a->mode[k].decay_per_s, b->mode[k].decay_per_s);
    }
    cr_expect_eq(a->balance.noise, b->balance.noise);
}

Test(job, threads_side_by_side_give_what_the_caller_gets)
{
    st_job *job[3];
    for (int i = 0; i < 3; i++)
        job[i] = &known_job(0.5, 96, NULL)->job;
    st_job_start(job[1]);
    st_job_start(job[2]);
    st_job_run(job[0]);
    cr_assert_eq(fit_of(job[0])->count, ST_COUNT_OF(known));
    for (int i = 1; i < 3; i++) {
        await(job[i]);
        expect_same(fit_of(job[0]), fit_of(job[i]));
    }
    for (int i = 0; i < 3; i++)
        st_job_free(job[i]);
}

Test(job, a_cancelled_one_goes_no_further_than_its_next_step)
{
    for (int percent = 0; percent <= 90; percent += 15) {
        st_job *job = &known_job(1, 96, NULL)->job;
        st_job_start(job);
        await_percent(job, percent);
        st_job_cancel(job);
        const int reached = atomic_load(&job->task.percent);
        await(job);
        if (reached < 90) {
            cr_expect_str_eq(job->task.failure, "cancelled");
            cr_expect_leq(atomic_load(&job->task.percent), reached + LARGEST_STEP);
        }
        cr_expect(job->task.memory == NULL);
        st_job_free(job);
    }
}

Test(job, the_last_of_a_burst_of_requests_is_answered)
{
    st_job *job = NULL;
    for (int most = 30; most >= 3; most--) {
        job = &known_job(0.1, most, job)->job;
        if (most % 4 != 0) /* the others stand for refused requests */
            st_job_start(job);
    }
    await(job);
    cr_expect_str_eq(job->task.failure, "");
    cr_expect_eq(fit_of(job)->count, 3);
    cr_expect(job->replaced == NULL);
    st_job_free(job);
}
