#include "base/random.h"
#include "model/descriptors.h"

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
