/* Every kernel against the first, in runs of seeded random lengths, at rates far apart. */
#include "bands/band_modulator.h"
#include "bands/bark_env.h"
#include "base/random.h"

#include <criterion/criterion.h>

#define LENGTH 9000

typedef void renderer(const st_kernel *kernel, double rate_hz, uint64_t seed, float *out);

static const double rates_hz[] = {100, 1000, 8000, 44100, 192000, 3e6};
static float input[LENGTH];

static int next_run(st_random *random, int done)
{
    return st_min_int(1 + (int)(st_random_bits(random) % ST_RUN), LENGTH - done);
}

static void render_envelopes(const st_kernel *kernel, double rate_hz, uint64_t seed, float *out)
{
    static st_bark_env env;
    st_bark_env_init(&env, kernel);
    st_bark_env_set_rate(&env, rate_hz);
    double gain[ST_BANDS];
    for (int band = 0; band < ST_BANDS; band++)
        gain[band] = (band + 1) % 3;
    st_bark_env_set_gains(&env, gain);
    const st_block block = {0, rate_hz / 1000, LENGTH};
    for (int n = 0; n < LENGTH; n += 150)
        st_bark_env_strike(&env, (double)n / LENGTH, (n % 1700) / block.samples_per_ms,
                           n / block.samples_per_ms, 0);
    st_random random = {seed};
    for (int done = 0, run = 0; done < LENGTH; done += run) {
        run = next_run(&random, done);
        st_bark_env_render(&env, &block, done, input + done, out + done, run);
    }
}

static void render_modulation(st_modulation_type type, const st_kernel *kernel, double rate_hz,
                              uint64_t seed, float *out)
{
    static st_band_modulator modulator;
    st_band_modulator_init(&modulator, kernel);
    st_band_modulator_set_rate(&modulator, rate_hz);
    st_modulation modulation = {.type = type, .rate = 0.3};
    for (int band = 0; band < ST_BANDS; band++)
        modulation.index[band] = 1 - band % 3 / 2.0;
    st_band_modulator_set(&modulator, &modulation);
    st_random random = {seed};
    for (int done = 0, run = 0; done < LENGTH; done += run) {
        run = next_run(&random, done);
        cr_assert(st_band_modulator_render(&modulator, input + done, out + done, run));
    }
}

static void render_am(const st_kernel *kernel, double rate_hz, uint64_t seed, float *out)
{
    render_modulation(ST_AM, kernel, rate_hz, seed, out);
}

static void render_fm(const st_kernel *kernel, double rate_hz, uint64_t seed, float *out)
{
    render_modulation(ST_FM, kernel, rate_hz, seed, out);
}

static void compare_kernels(renderer *render)
{
    static float first[LENGTH], other[LENGTH];
    st_random random = {1};
    for (int n = 0; n < LENGTH; n++)
        input[n] = (float)st_random_between(&random, -1, 1);
    for (int r = 0; r < ST_COUNT_OF(rates_hz); r++) {
        render(st_kernel_at(0), rates_hz[r], 100, first);
        for (int i = 0; st_kernel_at(i); i++) {
            render(st_kernel_at(i), rates_hz[r], (uint64_t)i, other);
            double power = 0, error = 0;
            for (int n = 0; n < LENGTH; n++) {
                power += st_square(first[n]) / LENGTH;
                error += st_square(first[n] - other[n]) / LENGTH;
            }
            cr_expect(power > 1e-7 && power < 1 && error < 1e-5 * power, "%s at %g Hz: %g in %g",
                      st_kernel_at(i)->name, rates_hz[r], error, power);
        }
    }
}

Test(band_kernels, agree_on_envelopes)
{
    compare_kernels(render_envelopes);
}

Test(band_kernels, agree_on_am)
{
    compare_kernels(render_am);
}

Test(band_kernels, agree_on_fm)
{
    compare_kernels(render_fm);
}

Test(band_kernels, silence_puts_the_modulator_to_sleep)
{
    static st_band_modulator modulator;
    st_band_modulator_init(&modulator, st_kernel_at(0));
    st_band_modulator_set(&modulator, &(st_modulation){.index = {1}, .rate = 0.3});
    float in[ST_RUN] = {1}, added[ST_RUN];
    int runs = 0;
    do {
        st_band_modulator_render(&modulator, in, added, ST_RUN);
        in[0] = 0;
    } while (modulator.running && ++runs < 1000);
    cr_expect_float_eq(runs * ST_RUN / ST_FIRST_RATE_HZ, 0.3, 0.01);
}
