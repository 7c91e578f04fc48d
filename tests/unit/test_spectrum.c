#include "base/random.h"
#include "model/descriptors.h"
#include "model/disk.h"
#include "model/power_law.h"
#include "model/spectrum_table.h"

#include <criterion/criterion.h>

static st_spectrum_settings settings;
static st_spectrum spectrum;

static void setup(void)
{
    st_table_init(&st_spectrum_table, &settings);
}

static void teardown(void)
{
    st_table_free(&st_spectrum_table, &settings);
    st_spectrum_free(&spectrum);
}

TestSuite(spectrum, .init = setup, .fini = teardown);

static const st_modes *rebuilt(void)
{
    cr_assert(st_spectrum_update(&spectrum, &settings, ST_STALE_ALL));
    return &spectrum.result;
}

Test(spectrum, every_shape_rises_from_1_and_more_partials_only_add_to_it)
{
    st_modes few = {0}, many = {0};
    cr_assert(st_modes_resize(&many, ST_MAX_MODES));
    for (int shape = 0; shape < ST_SHAPES; shape++) {
        st_shape_ratios((st_shape)shape, &many, (uint8_t[ST_MAX_MODES]){0});
        int wrong = many.mode[0].freq_hz != 1;
        for (int k = 1; k < many.count; k++)
            wrong += !(many.mode[k].freq_hz >= many.mode[k - 1].freq_hz);
        for (int count = 1; count < 300; count += 1 + count / 4) {
            cr_assert(st_modes_resize(&few, count));
            st_shape_ratios((st_shape)shape, &few, (uint8_t[ST_MAX_MODES]){0});
            wrong += few.mode[count - 1].freq_hz != many.mode[count - 1].freq_hz;
        }
        cr_expect_eq(wrong, 0, "%s", st_shape_names[shape]);
    }
    st_modes_free(&few);
    st_modes_free(&many);
}

Test(spectrum, tuned_puts_the_first_partial_on_the_pitch_for_every_shape_and_material)
{
    const st_disk disk = st_disk_default();
    settings.tuned = true;
    settings.note_hz[0] = 261.625;
    settings.law = (st_stretch){1.1, 0.01, 0.7};
    for (int shape = 0; shape < ST_SHAPES; shape++) {
        for (int degrees = 0; degrees < 360; degrees += 30) {
            const st_substance s = st_disk_at(&disk, (st_place){1, degrees});
            settings.shape = (st_shape)shape;
            settings.dilation = (st_stretch){s.dilation_global, s.dilation_relative, 0.5};
            cr_expect_eq((float)rebuilt()->mode[0].freq_hz, 261.625F);
        }
    }
}

Test(spectrum, a_roughness_that_a_power_gives_is_found_again)
{
    st_random random = {4};
    for (int trial = 0; trial < 60; trial++) {
        const double power = st_random_between(&random, 0.3, 1.6);
        settings.base = ST_BASE_POWER;
        settings.power = power;
        settings.partials = (int)st_random_between(&random, 5, 100);
        settings.note_hz[0] = st_random_between(&random, 100, 1000);
        settings.tilt_db = st_random_between(&random, -1, 1);
        settings.roughness = st_describe(rebuilt()).roughness;
        settings.base = ST_BASE_ROUGHNESS;
        const double ratio = st_describe(rebuilt()).roughness / settings.roughness;
        /* Roughness jumps where a partial passes the limit of hearing. */
        const bool jumps =
            settings.note_hz[0] * pow(settings.partials, power + 0.1) > ST_HEARING_LIMIT_HZ;
        cr_expect_float_eq(ratio, 1, jumps ? 0.02 : 1e-4, "trial %d: %g", trial, ratio);
        cr_expect_geq(spectrum.power, power - 0.01);
    }
}

static double extreme(st_random *random, double low, double usual, double high)
{
    const double values[] = {low, high, usual, usual, st_random_between(random, low, high)};
    return values[st_random_bits(random) % ST_COUNT_OF(values)];
}

static void change_something(st_random *random)
{
    unsigned stale = ST_STALE_MODES;
    const st_stretch stretch = {extreme(random, 1e-3, 1, 1e3), extreme(random, -1e3, 0.01, 1e3),
                                0.5};
    switch (st_random_bits(random) % 7) {
    case 0:
        settings.base = (st_base)(st_random_bits(random) % (ST_BASE_MODES + 1));
        settings.shape = (st_shape)(st_random_bits(random) % ST_SHAPES);
        settings.power = extreme(random, ST_MIN_POWER, 1, ST_MAX_POWER);
        settings.roughness = extreme(random, 0, 0.5, 1e6);
        settings.partials = (int)extreme(random, 1, 10, 30);
        cr_assert(st_modes_resize(&settings.modes, settings.partials));
        for (int k = 0; k < settings.modes.count; k++)
            settings.modes.mode[k] = (st_mode){extreme(random, 0, 100, ST_MAX_FREQ_HZ),
                                               extreme(random, 0, -1, ST_MAX_AMPLITUDE),
                                               extreme(random, 0, 5, ST_MAX_DECAY_PER_S)};
        cr_assert(st_modes_copy(&settings.ratios, &settings.modes));
        stale = ST_STALE_BASE;
        break;
    case 1:
        settings.tilt_db = extreme(random, -24, 0, 24);
        stale = ST_STALE_TILT;
        break;
    case 2:
        settings.law = stretch;
        settings.law.exponent = extreme(random, -4, 0.5, 4);
        stale = ST_STALE_STRETCH;
        break;
    case 3:
        settings.notes = 1 + (int)(st_random_bits(random) % ST_MAX_NOTES);
        settings.chord = settings.notes > 1;
        for (int note = 0; note < settings.notes; note++)
            settings.note_hz[note] = extreme(random, 0.01, 300, 1e5);
        stale = ST_STALE_PITCH;
        break;
    case 4:
        settings.window = (st_window){!settings.window.on, extreme(random, 0, 500, 1000),
                                      extreme(random, 1001, 5000, 1e9), extreme(random, 0, 0.5, 1)};
        break;
    case 5:
        settings.tuned = !settings.tuned;
        settings.slope_per_hz = extreme(random, -1, 0, 1);
        break;
    default:
        settings.dilation = stretch;
    }
    cr_assert(st_spectrum_update(&spectrum, &settings, stale));
}

Test(spectrum, after_any_changes_the_kept_stages_are_right_and_all_is_within_the_limits)
{
    st_random random = {5};
    st_modes kept = {0};
    int wrong = 0;
    rebuilt();
    for (int step = 0; step < 5000; step++) {
        change_something(&random);
        cr_assert(st_modes_copy(&kept, &spectrum.result));
        const st_modes *fresh = rebuilt();
        cr_assert_eq(fresh->count, kept.count);
        for (int k = 0; k < kept.count; k++) {
            const st_mode a = kept.mode[k], b = fresh->mode[k];
            wrong += a.freq_hz != b.freq_hz || a.amplitude != b.amplitude ||
                     a.decay_per_s != b.decay_per_s;
            wrong += !(a.freq_hz >= 0 && a.freq_hz <= ST_MAX_FREQ_HZ &&
                       fabs(a.amplitude) <= ST_MAX_AMPLITUDE && a.decay_per_s >= 0 &&
                       a.decay_per_s <= ST_MAX_DECAY_PER_S);
        }
    }
    cr_expect_eq(wrong, 0);
    st_modes_free(&kept);
}
