#include "base/random.h"
#include "instrument/limiter.h"

#include <criterion/criterion.h>

#define RATE 48000

static float left[RATE], right[RATE];

static st_limiter fresh(void)
{
    st_limiter limiter = {.volume = 1, .volume_now = 1};
    st_limiter_set_rate(&limiter, RATE);
    return limiter;
}

static float tone(int i, double amplitude)
{
    return (float)(amplitude * sin(ST_TWO_PI * 41 * i / RATE));
}

static void run_tone(st_limiter *limiter, double amplitude)
{
    for (int i = 0; i < RATE; i++) {
        left[i] = tone(i, amplitude);
        right[i] = tone(i, amplitude / 4);
    }
    st_limiter_run(limiter, left, right, RATE);
}

Test(limiter, turns_a_loud_tone_down_without_bending_it_and_then_lets_go)
{
    st_limiter limiter = fresh();
    run_tone(&limiter, 10);
    for (int i = RATE / 10; i < RATE; i++) {
        cr_assert_float_eq(left[i], tone(i, ST_LIMITER_CEILING), 1e-4);
        cr_assert_float_eq(right[i], tone(i, ST_LIMITER_CEILING / 4), 1e-4);
    }
    for (int second = 0; second < 4; second++)
        run_tone(&limiter, 0.97);
    for (int i = 0; i < RATE; i++)
        cr_assert_eq(left[i], tone(i, 0.97));
}

Test(limiter, holds_anything_within_the_ceiling)
{
    st_limiter limiter = fresh();
    st_random random = {3};
    for (int i = 0; i < RATE; i++) {
        left[i] = (float)(st_random_gaussian(&random) * pow(10, i / 1000.0 - 8));
        right[i] = i % 100 ? 0.5F : NAN;
    }
    limiter.volume = ST_MAX_VOLUME;
    st_limiter_run(&limiter, left, right, RATE);
    for (int i = 0; i < RATE; i++)
        cr_assert(fabsf(left[i]) <= 0.9801F && fabsf(right[i]) <= 0.9801F);
}
