#include "base/random.h"
#include "instrument/limiter.h"
#include "resonator/ceiling.h"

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

/* Runs `left` through the limiter or the ceiling, in blocks. */
static void hold_down(bool by_limiter)
{
    st_limiter limiter = fresh();
    st_ceiling ceiling = {0};
    st_ceiling_set_rate(&ceiling, RATE);
    for (int i = 0; i < RATE; i += 64) {
        if (by_limiter)
            st_limiter_run(&limiter, left + i, (float[64]){0}, 64);
        else
            st_ceiling_apply(&ceiling, st_kernel_default(), true, left + i, 64);
    }
}

/* From a blast of one sample until a quiet sound is back within 1 dB. */
static double recovery_s(bool by_limiter, float blast)
{
    for (int i = 0; i < RATE; i++)
        left[i] = i == 0 ? blast : 0.1F;
    hold_down(by_limiter);
    int i = 1;
    while (i < RATE && left[i] < 0.1 * st_db_to_factor(-1))
        i++;
    return (double)i / RATE;
}

Test(limiter, it_and_the_ceiling_recover_from_any_blast_in_a_bounded_time)
{
    const float blasts[] = {1e3F, 1e6F, 1e12F, 1e38F};
    for (int i = 0; i < ST_COUNT_OF(blasts); i++) {
        cr_expect_float_eq(recovery_s(true, blasts[i]), 0.58, 0.01);
        cr_expect_float_eq(recovery_s(false, blasts[i]), 0.19, 0.01);
    }
}

Test(limiter, an_ordinary_overload_is_held_and_then_falls_exponentially)
{
    const double excess_at_1_db = ST_LIMITER_CEILING * (st_db_to_factor(1) - 1);
    cr_expect_float_eq(recovery_s(true, 2),
                       0.03 + 0.15 * log((2 - ST_LIMITER_CEILING) / excess_at_1_db), 1e-3);
}

Test(limiter, neither_it_nor_the_ceiling_distorts_a_very_loud_ring_as_it_decays)
{
    for (int by_limiter = 0; by_limiter < 2; by_limiter++) {
        for (int i = 0; i < RATE; i++)
            left[i] = right[i] = tone(i, 1e5 * exp(-3.0 * i / RATE));
        hold_down(by_limiter);
        for (int i = RATE / 10; i < RATE; i++)
            cr_assert_float_eq(left[i] / right[i] / (left[i - 1] / right[i - 1]), 1, 0.01);
    }
}

enum { FADE = 192 };

/* A blast that fades out, and a steady 0.5 from some sample on. */
static void forget_a_blast(int next_sound)
{
    st_limiter limiter = fresh();
    run_tone(&limiter, 1e4);
    for (int i = 0; i < RATE; i++)
        left[i] = right[i] = (float)(5e3 * fmax(0, 1 - (double)i / FADE) + 0.5 * (i >= next_sound));
    st_limiter_forget(&limiter, FADE);
    for (int i = 0; i < RATE; i += 50)
        st_limiter_run(&limiter, left + i, right + i, 50);
}

Test(limiter, a_forgotten_sound_fades_at_its_old_gain_and_does_not_duck_the_next)
{
    forget_a_blast(FADE + 1);
    for (int i = 0; i < FADE; i++)
        cr_assert_float_eq(left[i], ST_LIMITER_CEILING / 2 * (1 - (double)i / FADE), 1e-4);
    for (int i = FADE + 1; i < RATE; i++)
        cr_assert_eq(left[i], 0.5F);
}

Test(limiter, a_sound_that_begins_during_the_fade_comes_up_without_a_step)
{
    forget_a_blast(FADE / 2);
    for (int i = 1; i < RATE; i++)
        cr_assert_float_eq(left[i], left[i - 1], 0.003);
    cr_expect_gt(left[FADE + RATE / 80], 0.5 * st_db_to_factor(-1));
}

Test(limiter, a_peak_that_is_to_be_forgotten_still_stays_within_the_ceiling)
{
    st_limiter limiter = fresh();
    st_limiter_forget(&limiter, FADE);
    run_tone(&limiter, 1e4);
    for (int i = 0; i < RATE; i++)
        cr_assert_leq(fabsf(left[i]), 0.9801F);
}
