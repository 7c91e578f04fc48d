#include "base/random.h"
#include "model/morph.h"
#include "model/object_law.h"

#include <criterion/criterion.h>

Test(morph, a_balance_gives_back_the_levels_that_it_was_made_for)
{
    st_random random = {3};
    st_mode mode[] = {{300, 0.4, 5}, {900, -0.2, 9}};
    const st_modes modes = {mode, 2, 2};
    for (int round = 0; round < 50; round++) {
        st_noise_levels levels = {.tonal = st_random_unit(&random)};
        for (int b = 0; b < ST_BANDS; b++)
            levels.band_rms[b] = round * 0.01 * st_random_unit(&random);
        st_noise_balance balance;
        st_noise_balance_for(&levels, &modes, &balance);
        const st_noise_levels back = st_noise_levels_of(&balance, &modes);
        cr_expect_float_eq(back.tonal, levels.tonal, 1e-12);
        for (int b = 0; b < ST_BANDS; b++)
            cr_expect_float_eq(back.band_rms[b], levels.band_rms[b], 1e-12);
    }
}

Test(morph, an_objects_law_is_the_plain_fit_unless_its_modes_are_one_partial)
{
    st_mode mode[] = {{440, 1, 4}, {443, 1, 9}, {1200, 1, 20}};
    st_damping law;
    st_damping plain;
    cr_assert(st_object_law(&(st_modes){mode, 2, 2}, NULL, &law));
    cr_expect_float_eq(st_damping_decay_per_s(law, 880), 6, 0.01);
    cr_assert(st_object_law(&(st_modes){mode, 3, 3}, NULL, &law));
    cr_assert(st_damping_fit(&(st_modes){mode, 3, 3}, NULL, &plain));
    cr_expect_float_eq(law.global, plain.global, 1e-9);
    cr_expect_float_eq(law.relative_per_hz, plain.relative_per_hz, 1e-12);
}

Test(morph, undamped_and_saturated_modes_stay_within_the_limits)
{
    st_mode first[] = {{100, 1, 0}, {1e9, 1, 3}, {200, 1, 1e-3}, {300, 1, 9e4}};
    st_mode second[] = {{5000, 1, 0}, {1e9, 1, ST_MAX_DECAY_PER_S}, {50, 1, 1}};
    st_morph_sound end[2];
    st_morph_sound result = {0};
    for (int i = 0; i < 2; i++)
        st_morph_sound_init(&end[i]);
    end[0].modes = (st_modes){first, 4, 4};
    end[1].modes = (st_modes){second, 3, 3};
    for (int step = 0; step <= 10; step++) {
        cr_assert(st_morph(end, step / 10.0, &result));
        for (int k = 0; k < 7; k++) {
            const double decay_per_s = result.modes.mode[k].decay_per_s;
            cr_expect(decay_per_s >= 0 && decay_per_s <= ST_MAX_DECAY_PER_S);
        }
        cr_expect_eq(result.modes.mode[0].decay_per_s, 0);
    }
    st_modes_free(&result.modes);
}
