#include "base/random.h"
#include "kernels/kernel.h"
#include "model/descriptors.h"
#include "model/power_law.h"

#include <criterion/criterion.h>

#define ALL_PAIRS (ST_MAX_MODES * ST_MAX_MODES / 2)

Test(descriptors, modes_that_cannot_be_heard_count_for_nothing)
{
    st_mode mode[] = {{510, 0, 1}, {20000, 1, 1}, {0, 1, 1}, {500, -2, 7}};
    const st_descriptors none = st_describe(&(st_modes){mode, 3, 3});
    cr_expect(none.audible == 0 && none.centroid_hz == 0 && none.decay_per_s == 0);
    const st_descriptors one = st_describe(&(st_modes){mode, 4, 4});
    cr_expect(one.audible == 1 && one.roughness == 0 && one.bandwidth_hz == 0);
    cr_expect_float_eq(one.centroid_hz, 500, 1e-9);
    cr_expect_float_eq(one.decay_per_s, 7, 1e-9);
}

/* Dense, sparse and patterned spectra, the last like partials with their sidebands. */
Test(descriptors, a_sample_of_the_pairs_is_within_3_percent_of_them_all)
{
    st_random random = {3};
    st_modes modes = {0};
    for (int trial = 0; trial < 9; trial++) {
        cr_assert(st_modes_resize(&modes, 300 << (trial / 3)));
        for (int k = 0; k < modes.count; k++) {
            const double unit = st_random_unit(&random);
            const st_mode kinds[] = {
                {20 + 3000 * unit, st_random_unit(&random), 1},
                {20 * pow(1000, unit), st_db_to_factor(-60 * st_random_unit(&random)), 1},
                {15.0 * (k + 1), k % 3 == 1 ? 1 : 0.3, 1}};
            modes.mode[k] = kinds[trial % 3];
        }
        const double ratio =
            st_roughness(&modes, ST_ROUGHNESS_PAIRS) / st_roughness(&modes, ALL_PAIRS);
        cr_expect_float_eq(ratio, 1, 0.03, "trial %d: %g", trial, ratio);
    }
    st_modes_free(&modes);
}

Test(descriptors, every_kernel_gives_a_pair_vassilakis_s_roughness)
{
    st_random random = {5};
    static st_pairs pairs;
    for (int i = 0; st_kernel_at(i); i++) {
        pairs.count = ST_PAIRS - 3;
        for (int k = 0; k < pairs.count; k++) {
            const double hz = 20 * pow(500, st_random_unit(&random));
            pairs.lower[k] =
                (st_partial){(float)hz, (float)pow(10, st_random_between(&random, -3, 3))};
            pairs.upper[k] = (st_partial){(float)(hz * st_random_between(&random, 1.02, 2)),
                                          (float)pow(10, st_random_between(&random, -3, 3))};
            pairs.weight[k] = 3;
        }
        st_kernel_at(i)->roughness(&pairs);
        for (int k = 0; k < pairs.count; k++) {
            const double a = pairs.lower[k].magnitude, b = pairs.upper[k].magnitude,
                         hz = pairs.lower[k].freq_hz;
            const double d = 0.24 / (0.0207 * hz + 18.96) * (pairs.upper[k].freq_hz - hz);
            const double expected = 0.5 * pow(a * b, 0.1) * pow(2 * fmin(a, b) / (a + b), 3.11) *
                                    (exp(-3.5 * d) - exp(-5.75 * d));
            cr_assert_float_eq(pairs.weight[k] / expected, 3, 3e-5, "%s", st_kernel_at(i)->name);
        }
    }
}

Test(descriptors, roughness_does_not_depend_on_the_order_of_the_modes)
{
    enum { COUNT = 2000 };
    static st_mode rising[COUNT], mixed[COUNT];
    for (int k = 0; k < COUNT; k++)
        rising[k] = mixed[k * 777 % COUNT] = (st_mode){9.0 * (k + 1), 1 + k % 7, 1};
    cr_expect_eq(st_describe(&(st_modes){mixed, COUNT, COUNT}).roughness,
                 st_describe(&(st_modes){rising, COUNT, COUNT}).roughness);
}

static st_modes series(int count, double first_hz, double power, double tilt_db)
{
    static st_mode mode[ST_MAX_MODES];
    st_power_partials(power, first_hz, count, mode);
    for (int k = 0; k < count; k++)
        mode[k].amplitude = fmin(st_db_to_factor(tilt_db * k), ST_MAX_AMPLITUDE);
    return (st_modes){mode, count, count};
}

Test(descriptors, the_estimate_for_a_series_is_within_3_percent_of_all_its_pairs)
{
    const double tilts_db[] = {0, -0.2, -1, 0.2, 1, 2, 6};
    for (int trial = 0; trial < 42; trial++) {
        const double first_hz = trial % 2 ? 4 : 60, power = 0.15 + 0.015 * trial;
        const st_modes modes = series(60 << (trial % 5), first_hz, power, tilts_db[trial % 7]);
        const double ratio =
            st_series_roughness(&modes, first_hz, power) / st_roughness(&modes, ALL_PAIRS);
        cr_expect_float_eq(ratio, 1, 0.03, "trial %d: %g", trial, ratio);
    }
}

Test(descriptors, a_power_is_found_exactly_up_to_128_partials_and_closely_above)
{
    const int counts[] = {49, 128, 129, 1000, ST_MAX_MODES};
    const double first_hz = 60;
    for (int i = 0; i < ST_COUNT_OF(counts); i++) {
        st_modes modes = series(counts[i], first_hz, 0.66, -0.1);
        const double wanted = st_roughness(&modes, ALL_PAIRS);
        modes =
            series(counts[i], first_hz, st_power_for_roughness(wanted, &first_hz, 1, &modes), -0.1);
        cr_expect_float_eq(st_roughness(&modes, ALL_PAIRS) / wanted, 1,
                           counts[i] <= 128 ? 2e-5 : 0.02, "%d partials", counts[i]);
    }
}
