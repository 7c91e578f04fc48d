#include "analysis/unglide.h"
#include "base/maths.h"

#include <criterion/criterion.h>

enum { RATE = 44100, LENGTH = 2 * RATE };

static float sound[LENGTH];
static const double partial_hz[] = {110, 164, 219, 1270, 9000};

static st_take drum(st_glide glide)
{
    double time_s = 0;
    for (int n = 0; n < LENGTH; n++) {
        sound[n] = 0;
        for (int k = 0; k < ST_COUNT_OF(partial_hz); k++)
            sound[n] += (float)(0.2 * sin(ST_TWO_PI * partial_hz[k] * time_s) * exp(-3 * time_s));
        time_s += exp2(glide.cents / 1200 * exp(-n / (glide.settling_s * RATE))) / RATE;
    }
    return (st_take){sound, LENGTH, .rate_hz = RATE};
}

Test(unglide, a_known_glide_is_found_and_its_partials_become_steady)
{
    st_task task = {0};
    st_take take = drum((st_glide){120, 0.08});
    st_glide found;
    cr_assert(st_unglide(&task, &take, &found));
    cr_expect_eq(found.cents, 120);
    cr_expect_float_eq(found.settling_s, 0.08, 1e-6);
    for (int k = 0; k < ST_COUNT_OF(partial_hz); k++) {
        double re = 0, im = 0, steady = 0;
        for (int n = 0; n < RATE / 2; n++) {
            re += sound[n] * cos(ST_TWO_PI * partial_hz[k] * n / RATE);
            im += sound[n] * sin(ST_TWO_PI * partial_hz[k] * n / RATE);
            steady += 0.1 * exp(-3.0 * n / RATE);
        }
        cr_expect_float_eq(hypot(re, im) / steady, 1, 0.03, "%g Hz", partial_hz[k]);
    }
    st_task_release(&task);
}

Test(unglide, a_steady_strike_is_left_alone)
{
    st_task task = {0};
    st_take take = drum((st_glide){0, 1});
    const float before = sound[1000];
    st_glide found;
    cr_assert(st_unglide(&task, &take, &found));
    cr_expect(found.cents == 0 && sound[1000] == before);
    st_task_release(&task);
}
