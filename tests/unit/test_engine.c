/* The engine against the formula, on every kernel that this processor can run. */
#include "base/random.h"
#include "base/samples.h"
#include "resonator/engine.h"

#include <complex.h>
#include <criterion/criterion.h>
#include <string.h>

#define MODES 96
#define LENGTH 4096

static st_engine engine;
static double engine_time_ms;
static st_mode model[MODES];

static void set_modes(int count)
{
    st_modes modes = {0};
    cr_assert(st_modes_copy(&modes, &(st_modes){model, count, count}));
    cr_assert(st_engine_set_modes(&engine, &modes, engine_time_ms));
    st_modes_free(&modes);
}

static void stop(void)
{
    st_engine_free(&engine);
}

static void start(const st_kernel *kernel, double rate_hz, int count)
{
    stop();
    cr_assert(st_engine_init(&engine, 1));
    engine_time_ms = 0;
    st_engine_set_rate(&engine, rate_hz);
    engine.settings.kernel = kernel;
    engine.settings.level = ST_LEVEL_RAW;
    set_modes(count);
}

static void strike(double force)
{
    st_engine_strike(&engine, force, &(st_moment){engine_time_ms, -1});
}

/* In runs of ST_RUN, or of random lengths. */
static void render(const float *input, float *out, int length, st_random *lengths)
{
    for (int done = 0; done < length;) {
        const int wanted = lengths ? 1 + (int)(st_random_bits(lengths) % ST_RUN) : ST_RUN;
        const st_block block = {engine_time_ms, engine.settings.rate_hz / 1000,
                                st_min_int(wanted, length - done)};
        st_engine_render(&engine, &block, 0, input ? input + done : NULL, out + done, block.length);
        engine_time_ms += block.length / block.samples_per_ms;
        done += block.length;
    }
}

static void draw_model(st_random *random, double top_hz, double fastest_per_s)
{
    for (int k = 0; k < MODES; k++)
        model[k] = (st_mode){20 * pow(top_hz / 20, (k * 37 % MODES) / (MODES - 1.0)),
                             st_random_between(random, -1, 1),
                             fastest_per_s * pow(st_random_unit(random), 4)};
}

static double error_db(const float *sound, const double *expected, int length)
{
    double error = 1e-30;
    double peak = 1e-30;
    for (int i = 0; i < length; i++) {
        cr_assert(isfinite(sound[i]));
        error = fmax(error, fabs(sound[i] - expected[i]));
        peak = fmax(peak, fabs(expected[i]));
    }
    return 20 * log10(error / peak);
}

TestSuite(engine, .fini = stop);

Test(engine, ten_seconds_of_ringing_keep_to_the_formula)
{
    enum { RATE = 48000, PART = 480 };
    st_random random = {1};
    draw_model(&random, 0.45 * RATE, 1);
    double expected[PART] = {0};
    for (int i = 0; i < PART; i++) {
        const double t = 10 + (double)i / RATE;
        for (int k = 0; k < MODES; k++)
            expected[i] += model[k].amplitude * sin(ST_TWO_PI * model[k].freq_hz * t) *
                           exp(-model[k].decay_per_s * t);
    }
    for (int i = 0; st_kernel_at(i); i++) {
        static float sound[RATE];
        start(st_kernel_at(i), RATE, MODES);
        strike(1);
        for (int second = 0; second < 10; second++)
            render(NULL, sound, RATE, NULL);
        render(NULL, sound, PART, NULL);
        cr_expect_lt(error_db(sound, expected, PART), -110, "%s", st_kernel_at(i)->name);
    }
}

static void filter_exactly(const float *input, int count, double rate_hz, double *expected)
{
    memset(expected, 0, LENGTH * sizeof *expected);
    for (int k = 0; k < count; k++) {
        const double complex pole =
            cexp((-model[k].decay_per_s + I * ST_TWO_PI * model[k].freq_hz) / rate_hz);
        double complex state = 0;
        for (int i = 0; i < LENGTH && model[k].freq_hz < rate_hz / 2; i++) {
            state += input[i] * 48000 / rate_hz;
            expected[i] += model[k].amplitude * cimag(state);
            state *= pole;
        }
    }
}

Test(engine, any_model_filters_any_input_exactly_in_runs_of_any_length)
{
    const double rates_hz[] = {8000, 44100, 96000, 192000};
    for (int seed = 0; seed < 12; seed++) {
        st_random random = {seed};
        const double rate_hz = rates_hz[seed % ST_COUNT_OF(rates_hz)];
        const int count = 8 + (int)(st_random_bits(&random) % (MODES - 7));
        draw_model(&random, rate_hz, seed < 6 ? 100 : ST_MAX_DECAY_PER_S);
        static float input[LENGTH], sound[LENGTH];
        static double expected[LENGTH];
        for (int i = 0; i < LENGTH; i++)
            input[i] = i / 500 % 2 ? 0 : (float)st_random_gaussian(&random);
        filter_exactly(input, count, rate_hz, expected);
        for (int i = 0; st_kernel_at(i); i++) {
            start(st_kernel_at(i), rate_hz, count);
            render(input, sound, LENGTH, seed % 3 ? &random : NULL);
            cr_expect_lt(error_db(sound, expected, LENGTH), -90, "%s, seed %d",
                         st_kernel_at(i)->name, seed);
        }
    }
}

Test(engine, every_kernel_makes_the_same_blur_and_noise)
{
    st_random random = {2};
    draw_model(&random, 30000, 50);
    static float input[LENGTH], sound[LENGTH];
    static double first[LENGTH];
    input[1000] = 1;
    for (int i = 0; st_kernel_at(i); i++) {
        start(st_kernel_at(i), 44100, MODES);
        engine.settings.blur = engine.settings.noise = 0.5;
        engine.attack_ms = 10;
        strike(1);
        render(input, sound, LENGTH, NULL);
        for (int n = 0; n < LENGTH && i == 0; n++)
            first[n] = sound[n];
        cr_expect_lt(error_db(sound, first, LENGTH), -80, "%s", st_kernel_at(i)->name);
    }
}

Test(engine, dead_and_silent_modes_leave_the_kernels)
{
    const st_mode kinds[] = {{500, 1, 0}, {900, 1, 1000}, {30000, 1, 0}, {700, 0, 0}};
    for (int k = 0; k < MODES; k++)
        model[k] = kinds[k % ST_COUNT_OF(kinds)];
    static float sound[LENGTH];
    start(st_kernel_default(), 48000, MODES);
    strike(1);
    render(NULL, sound, ST_RUN, NULL);
    cr_expect_eq(engine.body.bank.live, MODES / 2);
    render(NULL, sound, LENGTH, NULL);
    cr_expect_eq(engine.body.bank.live, MODES / 4);
    st_engine_change(&engine, engine_time_ms)->damp = 1;
    render(NULL, sound, LENGTH, NULL);
    render(NULL, sound, LENGTH, NULL);
    cr_expect(engine.idle);
}

Test(engine, ninety_six_modes_fit_in_64_kb)
{
    start(st_kernel_default(), 48000, MODES);
    cr_expect_leq(st_engine_bytes(&engine) + sizeof model, 64 * 1024);
}

static void change_at_random(st_random *random)
{
    st_body_settings *settings = st_engine_change(&engine, engine_time_ms);
    const double fader = st_clamp(st_random_between(random, -0.5, 1.5), 0, 1);
    double *const faders[] = {&settings->blur, &settings->noise, &settings->grain, &settings->damp};
    switch (st_random_bits(random) % 8) {
    case 0:
        draw_model(random, 100000, ST_MAX_DECAY_PER_S * fader * fader);
        for (int k = 0; k < MODES; k++)
            model[k].amplitude *= pow(10, 6 - 40 * fader);
        set_modes((int)(st_random_bits(random) % MODES));
        break;
    case 1:
        *faders[st_random_bits(random) % ST_COUNT_OF(faders)] = fader;
        break;
    case 2:
        engine.touch = (st_touch){(float)(9000 * fader), (float)st_random_unit(random),
                                  (float)st_random_between(random, -40, 40)};
        engine.attack_ms = (float)(30 * fader);
        break;
    case 3:
        settings->level = fader < 0.5 ? ST_LEVEL_PEAK : ST_LEVEL_LOUDNESS;
        settings->drive = st_random_unit(random) < 0.5 ? ST_DRIVE_IMPULSE : ST_DRIVE_STEADY;
        settings->gain = 1000 * pow(st_random_unit(random), 8);
        break;
    case 4:
        if (fader == 1)
            st_engine_clear(&engine, &(st_moment){engine_time_ms, -1});
        break;
    default:
        strike(fader);
    }
}

Test(engine, no_playing_passes_the_ceiling_or_outlasts_a_clear)
{
    st_random random = {3};
    start(st_kernel_default(), 48000, 0);
    engine.settings.level = ST_LEVEL_PEAK;
    float input[512], sound[512], loudest = 0;
    for (int i = 0; i < ST_COUNT_OF(input); i++)
        input[i] = (float)(300 * st_random_gaussian(&random));
    for (int step = 0; step < 5000; step++) {
        change_at_random(&random);
        const int length = 1 + (int)(st_random_bits(&random) % 100);
        render(step % 50 ? NULL : input, sound, length, NULL);
        for (int i = 0; i < length; i++) {
            cr_assert_leq(fabsf(sound[i]), 1, "step %d", step);
            loudest = fmaxf(loudest, fabsf(sound[i]));
        }
    }
    cr_expect_gt(loudest, 0.9);
    st_engine_clear(&engine, &(st_moment){engine_time_ms, -1});
    render(NULL, sound, ST_COUNT_OF(sound), NULL);
    cr_expect(engine.idle);
}
