#include "resonator/noise.h"

#include <criterion/criterion.h>
#include <string.h>

#define RATE_HZ 48000
#define ALL_BANDS (-1)

static float sound[4 * RATE_HZ], other[4 * RATE_HZ];

static const double *in_band(int band, double value)
{
    static double values[ST_BANDS];
    for (int k = 0; k < ST_BANDS; k++)
        values[k] = band == k || band == ALL_BANDS ? value : 0;
    return values;
}

static st_noise noise_with_decay(double decay_per_s)
{
    st_noise noise;
    st_noise_init(&noise, st_kernel_at(0), 1);
    st_noise_set_decays(&noise, in_band(ALL_BANDS, decay_per_s));
    return noise;
}

static void render_in_runs(st_noise *noise, float *out, int length, int run)
{
    memset(out, 0, (size_t)length * sizeof *out);
    for (int done = 0; done < length; done += run)
        st_noise_render(noise, out + done, st_min_int(run, length - done));
}

static void render(st_noise *noise, float *out, int length)
{
    render_in_runs(noise, out, length, ST_RUN);
}

static double moment(const float *samples, int length, int order)
{
    double sum = 0;
    for (int n = 0; n < length; n++)
        sum += order == 2 ? st_square(samples[n]) : st_square(st_square(samples[n]));
    return sum / length;
}

static double power_db(const float *samples, int length)
{
    return 10 * log10(moment(samples, length, 2));
}

static double largest_difference(const float *a, const float *b, int length)
{
    double largest = 0;
    for (int n = 0; n < length; n++)
        largest = fmax(largest, fabsf(a[n] - b[n]));
    return largest;
}

Test(noise, each_band_alone_has_the_rms_it_was_given)
{
    for (int band = 0; band < ST_BANDS; band++) {
        st_noise noise = noise_with_decay(0);
        st_noise_strike(&noise, in_band(band, 1), 0);
        double power = 0;
        const int takes = band < 12 ? 8 : 2;
        for (int take = 0; take < takes; take++) {
            render(&noise, sound, ST_COUNT_OF(sound));
            power += moment(sound, ST_COUNT_OF(sound), 2) / takes;
        }
        cr_expect_float_eq(10 * log10(power), 0, 0.5, "band %d: %g", band, 10 * log10(power));
    }
}

Test(noise, the_bands_that_fit_add_in_power_at_every_rate)
{
    const double rates_hz[] = {1000, 8000, 11025, 22050, 44100, 48000, 192000, 3e6};
    for (int i = 0; i < ST_COUNT_OF(rates_hz); i++) {
        st_noise noise = noise_with_decay(0);
        st_noise_set_rate(&noise, rates_hz[i]);
        st_noise_strike(&noise, in_band(ALL_BANDS, 1), 0);
        int bands = 0;
        for (int band = 0; band < ST_BANDS; band++)
            bands += st_band_fits(band, rates_hz[i]);
        cr_expect_float_eq(st_noise_rms(&noise), sqrt(bands), 1e-6);
        double power = 0;
        const int takes = 1 + (int)(rates_hz[i] / 1e5);
        for (int take = 0; take < takes; take++) {
            render(&noise, sound, ST_COUNT_OF(sound));
            power += moment(sound, ST_COUNT_OF(sound), 2) / takes / bands;
        }
        cr_expect_float_eq(10 * log10(power), 0, 0.5, "%g Hz: %g", rates_hz[i], 10 * log10(power));
    }
}

Test(noise, the_lowest_band_has_its_level_from_the_first_sample)
{
    st_noise noise = noise_with_decay(0);
    st_noise_strike(&noise, in_band(0, 1), 0);
    for (int seed = 0; seed < 2000; seed++) {
        st_noise_seed(&noise, (uint64_t)seed);
        st_noise_strike(&noise, in_band(0, 0), 0);
        render(&noise, &sound[seed], 1);
    }
    cr_expect_float_eq(power_db(sound, 2000), 0, 0.8);
}

Test(noise, grain_raises_the_kurtosis_and_keeps_the_power)
{
    const double least_kurtosis[] = {2.85, 3.5, 40}, most_kurtosis[] = {3.1, 6, 120};
    for (int i = 0; i < 3; i++) {
        st_noise noise = noise_with_decay(0);
        st_noise_set_grain(&noise, i / 2.0);
        double white[ST_BANDS];
        for (int band = 0; band < ST_BANDS; band++)
            white[band] = sqrt((st_bark_edge_hz(band + 1) - st_bark_edge_hz(band)) /
                               st_bark_edge_hz(ST_BANDS));
        st_noise_strike(&noise, white, 0);
        const int length = ST_COUNT_OF(sound);
        render(&noise, sound, length);
        const double kurtosis = moment(sound, length, 4) / st_square(moment(sound, length, 2));
        cr_expect(kurtosis > least_kurtosis[i] && kurtosis < most_kurtosis[i], "%g", kurtosis);
        cr_expect_float_eq(power_db(sound, length), 0, 1);
    }
}

Test(noise, a_seed_gives_the_same_samples_whenever_and_in_runs_of_any_length)
{
    st_noise noise = noise_with_decay(30);
    st_noise_set_grain(&noise, 0.3);
    for (int run = ST_RUN; run > 0; run -= 21) {
        st_noise_seed(&noise, 7);
        st_noise_strike(&noise, in_band(ALL_BANDS, 1), 500);
        render_in_runs(&noise, run == ST_RUN ? sound : other, RATE_HZ, run);
        cr_expect_eq(st_noise_rms(&noise), 0);
        cr_expect(run == ST_RUN || largest_difference(sound, other, RATE_HZ) == 0);
    }
    st_noise_strike(&noise, in_band(ALL_BANDS, 1), 500);
    render(&noise, other, RATE_HZ);
    cr_expect_gt(largest_difference(sound, other, RATE_HZ), 1);
}

Test(noise, every_kernel_gives_the_same_sound)
{
    for (int i = 0; st_kernel_at(i); i++) {
        st_noise noise = noise_with_decay(10);
        st_noise_set_kernel(&noise, st_kernel_at(i));
        st_noise_strike(&noise, in_band(ALL_BANDS, 0.1), 100);
        render_in_runs(&noise, i == 0 ? sound : other, 9600, 61);
        cr_expect(i == 0 || largest_difference(sound, other, 9600) < 1e-4);
    }
}

/* Strikes every `gap` samples, and compares with the formula on the same noise, undamped. */
static double error_of_attacks(int strikes, int gap, int attack)
{
    const int length = strikes * gap;
    st_noise steady = noise_with_decay(0), noise = noise_with_decay(20);
    st_noise_strike(&steady, in_band(8, 1), 0);
    render(&steady, other, length);
    for (int k = 0; k < strikes; k++) {
        st_noise_strike(&noise, in_band(8, 1), k == 0 ? 0 : attack);
        render(&noise, sound + k * gap, gap);
    }
    double error = 0;
    for (int n = 0; n < length; n++) {
        double envelope = 0;
        for (int k = 0, age = n; age >= 0; k++, age -= gap)
            envelope += exp(-20.0 * age / RATE_HZ) *
                        (k == 0 || age >= attack ? 1 : pow(1000, (double)age / attack - 1));
        if (fabsf(other[n]) > 0.1)
            error = fmax(error, fabs(sound[n] / other[n] / envelope - 1));
    }
    return error;
}

Test(noise, attacks_follow_the_formula_and_leave_the_rest_alone)
{
    cr_expect_lt(error_of_attacks(12, 700, 4800), 1e-3);
}

Test(noise, more_attacks_than_layers_stay_near_the_formula)
{
    const double error = error_of_attacks(200, 100, 4800);
    cr_expect_lt(error, 0.3, "%g", error);
}

Test(noise, feeds_add_in_power)
{
    st_noise noise = noise_with_decay(0);
    st_noise_feed(&noise, in_band(5, 3));
    st_noise_feed(&noise, in_band(5, 4));
    cr_expect_float_eq(st_noise_rms(&noise), 5, 1e-6);
}

Test(noise, clear_fades_the_old_sound_and_not_the_new)
{
    st_noise noise = noise_with_decay(0);
    st_noise_strike(&noise, in_band(3, 1), 0);
    st_noise_strike(&noise, in_band(3, 1), RATE_HZ);
    st_noise_clear(&noise);
    st_noise_strike(&noise, in_band(9, 0.5), 0);
    cr_expect_float_eq(st_noise_rms(&noise), hypot(1.001, 0.5), 1e-5);
    render(&noise, sound, RATE_HZ / 200);
    cr_expect_float_eq(st_noise_rms(&noise), 0.5, 1e-6);
    st_noise_clear(&noise);
    render(&noise, sound, RATE_HZ / 200);
    cr_expect_eq(st_noise_rms(&noise), 0);
}

Test(noise, at_gain_0_it_decays_unheard_and_comes_back_on_a_ramp)
{
    st_noise noise = noise_with_decay(10);
    st_noise_set_gain(&noise, 0);
    st_noise_strike(&noise, in_band(4, 1), 1000);
    render_in_runs(&noise, sound, 4800 - 240, 59);
    cr_expect_eq(moment(sound, 4800 - 240, 2), 0);
    st_noise_set_gain(&noise, 2);
    render(&noise, sound, 120);
    cr_expect_float_eq(st_noise_rms(&noise), exp(-0.975), 1e-4);
    render(&noise, sound, 120);
    cr_expect_float_eq(st_noise_rms(&noise), 2 * exp(-1), 1e-4);
}

Test(noise, a_strike_takes_the_gain_from_0_at_once)
{
    st_noise noise = noise_with_decay(0);
    st_noise_set_gain(&noise, 0);
    st_noise_strike(&noise, in_band(4, 1), 0);
    st_noise_set_gain(&noise, 0.5);
    st_noise_strike(&noise, in_band(4, 1), 0);
    cr_expect_float_eq(st_noise_rms(&noise), 1, 1e-6);
}
