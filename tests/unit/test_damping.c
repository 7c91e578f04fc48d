#include "base/random.h"
#include "model/damping.h"
#include "model/disk.h"

#include <criterion/criterion.h>

Test(damping, the_references_ring_as_long_as_the_model_says)
{
    const double t60_s[ST_MATERIALS][5] = {[ST_METAL] = {3.43, 3.10, 2.54, 1.70, 0.77},
                                           [ST_WOOD] = {0.282, 0.231, 0.155, 0.069, 0.014},
                                           [ST_GLASS] = {0.526, 0.488, 0.420, 0.311, 0.171}};
    const st_disk disk = st_disk_default();
    for (int m = 0; m < ST_MATERIALS; m++) {
        for (int octave = 0; octave < 5; octave++) {
            const double rate = st_damping_decay_per_s(disk.reference[m].damping, 500 << octave);
            cr_expect_float_eq(st_decay_to_t60_ms(rate) / 1000, t60_s[m][octave],
                               m == ST_METAL ? 0.005 : 0.0005);
        }
    }
}

Test(damping, every_law_saturates)
{
    const st_decay_law laws[] = {{.kind = ST_DECAY_EXPONENTIAL, .damping = {1000, 1}},
                                 {.kind = ST_DECAY_EXPONENTIAL, .damping = {11.55, 0}},
                                 {.kind = ST_DECAY_FRICTION, .tan_phi = 1},
                                 {.kind = ST_DECAY_RAYLEIGH, .rayleigh = {0, 1}}};
    for (int i = 0; i < ST_COUNT_OF(laws); i++)
        cr_expect_eq(st_decay_law_per_s(&laws[i], ST_MAX_FREQ_HZ), ST_MAX_DECAY_PER_S);
}

Test(damping, the_fit_recovers_any_law)
{
    st_random random = {1};
    st_mode mode[12];
    st_modes modes = {mode, 12, 12};
    for (int trial = 0; trial < 200; trial++) {
        const st_decay_law law = {.damping = {st_random_between(&random, -2, 4),
                                              st_random_between(&random, -3e-4, 3e-4)}};
        for (int k = 0; k < modes.count; k++)
            mode[k] = (st_mode){st_random_between(&random, 20, 19000), -1, 0};
        st_decay_law_apply(&law, false, &modes);
        st_damping fit;
        cr_assert(st_damping_fit(&modes, NULL, &fit));
        cr_expect_float_eq(fit.global, law.damping.global, 1e-10);
        cr_expect_float_eq(fit.relative_per_hz, law.damping.relative_per_hz, 1e-14);
    }
}

Test(damping, a_weight_counts_as_that_many_modes)
{
    st_mode mode[] = {{100, 1, 2}, {900, 1, 9}, {2000, 1, 4}, {2000, 1, 4}, {2000, 1, 4}};
    st_damping repeated, weighted;
    cr_assert(st_damping_fit(&(st_modes){mode, 5, 5}, NULL, &repeated));
    cr_assert(st_damping_fit(&(st_modes){mode, 4, 4}, (double[]){1, 1, 3, 0}, &weighted));
    cr_expect_float_eq(weighted.global, repeated.global, 1e-12);
    cr_expect_float_eq(weighted.relative_per_hz, repeated.relative_per_hz, 1e-15);
}

Test(damping, the_fit_counts_only_modes_that_are_heard_and_decay)
{
    st_mode mode[] = {{100, 0, 2}, {20000, 1, 2}, {300, 1, 0}, {400, 1, 1e5}, {500, 1, 7}};
    st_damping fit;
    cr_expect_not(st_damping_fit(&(st_modes){mode, 4, 4}, NULL, &fit));
    cr_assert(st_damping_fit(&(st_modes){mode, 5, 5}, NULL, &fit));
    cr_expect_float_eq(fit.global, log(7), 1e-12);
    cr_expect_eq(fit.relative_per_hz, 0);
}
