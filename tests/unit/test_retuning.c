/* A body's cheap path for slight retunings, against its crossfade and against a fresh body. */
#include "base/maths.h"
#include "base/samples.h"
#include "resonator/body.h"

#include <complex.h>
#include <criterion/criterion.h>

enum { MODES = 20, RATE = 48000, LENGTH = 32 * ST_RUN };

static st_body body, other;
static st_mode mode[MODES];
static const st_body_model model = {{mode, MODES, MODES}};
static st_body_settings settings;
static const st_blow blow = {{800, 0.3F, 6}};
static float sound[LENGTH], other_sound[LENGTH];

static void stop(void)
{
    st_body_free(&body);
    st_body_free(&other);
}

static void start(st_body *which)
{
    st_body_free(which);
    cr_assert(st_body_init(which, 1, 1) && st_body_reserve(which, MODES, &settings));
    st_body_load(which, &model, &settings);
}

/* Two equal bodies ring below 1 kHz, with one mode above Nyquist. */
static void strike_both(const st_kernel *kernel, st_level level, st_drive drive)
{
    settings = (st_body_settings){kernel, RATE, level, drive, .gain = 0.5};
    for (int k = 0; k < MODES; k++)
        mode[k] = (st_mode){k == 3 ? 24010 : 200 + 37 * k, 1.0 / (k + 1), 3 + k};
    start(&body);
    start(&other);
    st_body_strike(&body, 1, &blow);
    st_body_strike(&other, 1, &blow);
}

static void bend(double ratio)
{
    for (int k = 0; k < MODES; k++)
        mode[k].freq_hz *= ratio;
}

static void render_both(const float *input, int from, int to)
{
    for (int i = from; i < to; i += ST_RUN) {
        st_body_render(&body, input, &blow.touch, &(float *){sound + i}, ST_RUN);
        st_body_render(&other, input, &blow.touch, &(float *){other_sound + i}, ST_RUN);
    }
}

/* The peak of the fourth difference over the sound's own. It takes 70 dB or more from what lies
 * below 1 kHz, and leaves a click. */
static double click_db(const float *x)
{
    double click = 0, peak = 0;
    for (int i = 4; i < LENGTH; i++) {
        click =
            fmax(click, fabs(x[i] - 4.0 * x[i - 1] + 6.0 * x[i - 2] - 4.0 * x[i - 3] + x[i - 4]));
        peak = fmax(peak, fabsf(x[i]));
    }
    return 20 * log10(click / peak);
}

TestSuite(retuning, .fini = stop);

Test(retuning, the_largest_steps_make_no_click_and_end_as_a_crossfade_does)
{
    for (int i = 0; st_kernel_at(i); i++) {
        for (int damping = 0; damping < 2; damping++) {
            strike_both(st_kernel_at(i), ST_LEVEL_PEAK, ST_DRIVE_IMPULSE);
            for (int step = 0; step < 8; step++) {
                render_both(NULL, step * ST_RUN, (step + 1) * ST_RUN);
                if (damping)
                    settings.damp = sqrt(0.032 * (step + 1));
                else
                    bend(1.0059);
                other.drift = INFINITY;
                st_body_load(&body, &model, &settings);
                st_body_load(&other, &model, &settings);
                cr_assert(body.output->crossfade.end == 0 && other.output->crossfade.end > 0);
            }
            render_both(NULL, 8 * ST_RUN, LENGTH);
            cr_expect_lt(click_db(sound), -70, "%s", st_kernel_at(i)->name);
            for (int n = 8 * ST_RUN + st_crossfade_length(RATE); n < LENGTH; n++)
                cr_assert_eq(sound[n], other_sound[n]);
        }
    }
}

Test(retuning, anything_more_is_crossfaded)
{
    double *const values[] = {&mode[5].freq_hz, &mode[5].amplitude, &mode[5].decay_per_s,
                              &mode[3].freq_hz, &settings.damp,     &settings.gain,
                              &settings.blur,   &settings.noise};
    const double steps[] = {2.5, 0.001, 1, -20, 0.2, 0.001, 0.001, 0.001};
    for (int i = 0; i < ST_COUNT_OF(values); i++) {
        strike_both(st_kernel_default(), ST_LEVEL_PEAK, ST_DRIVE_IMPULSE);
        *values[i] += steps[i];
        st_body_load(&body, &model, &settings);
        cr_expect_gt(body.output->crossfade.end, 0, "change %d", i);
    }
}

Test(retuning, the_levels_keep_up_with_a_long_glide)
{
    strike_both(st_kernel_default(), ST_LEVEL_LOUDNESS, ST_DRIVE_STEADY);
    for (int step = 0; step < 300; step++) {
        for (int k = 0; k < MODES; k++)
            mode[k].decay_per_s *= 0.99;
        st_body_load(&body, &model, &settings);
        start(&other);
        cr_assert_float_eq(body.level / other.level, 1, 0.03);
        cr_assert_float_eq(body.drive / other.drive, 1, 0.03);
    }
}

Test(retuning, a_later_strike_or_input_sounds_as_on_a_fresh_body)
{
    const float impulse[ST_RUN] = {1};
    for (int i = 0; st_kernel_at(i / 2); i++) {
        strike_both(st_kernel_at(i / 2), ST_LEVEL_LOUDNESS, ST_DRIVE_STEADY);
        for (int step = 0; step < 5; step++) {
            bend(1.005);
            mode[0].decay_per_s *= 1.008;
            st_body_load(&body, &model, &settings);
        }
        cr_assert(body.retuned);
        st_bank_silence(&body.bank);
        start(&other);
        if (i % 2) {
            st_body_strike(&body, 1, &blow);
            st_body_strike(&other, 1, &blow);
        }
        render_both(i % 2 ? NULL : impulse, 0, LENGTH);
        for (int n = 0; n < LENGTH; n++)
            cr_assert_eq(sound[n], other_sound[n]);
    }
}

Test(retuning, every_kernel_s_poles_are_within_1e_14)
{
    static st_mode_group group;
    for (int i = 0; st_kernel_at(i); i++) {
        for (int step = 0; step < 60; step++) {
            for (int lane = 0; lane < ST_GROUP; lane++) {
                group.pole.re[lane] = -40 / pow(1.5, step);
                group.pole.im[lane] = ST_PI / (1 + lane * lane);
            }
            const st_doubles x = group.pole;
            st_kernel_at(i)->modes.prepare(&group, ST_GROUP);
            for (int lane = 0; lane < ST_GROUP; lane++)
                cr_assert_lt(cabs(group.pole.re[lane] + I * group.pole.im[lane] -
                                  cexp(x.re[lane] + I * x.im[lane])),
                             1e-14);
        }
    }
}
