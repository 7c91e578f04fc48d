#include "base/random.h"
#include "instrument/blend.h"

#include <criterion/criterion.h>

static double one_of(st_random *random, const double *values, int count)
{
    return values[st_random_bits(random) % (uint64_t)count];
}

#define ONE_OF(...)                                                                                \
    one_of(random, (const double[]){__VA_ARGS__}, ST_COUNT_OF(((const double[]){__VA_ARGS__})))

static void add_extreme_note(st_set **set, st_random *random)
{
    st_mode mode[12];
    st_set_layer layer = {ONE_OF(1e-9, 1, 64, 64.1, 127),
                          ONE_OF(1, 440, ST_MAX_FREQ_HZ),
                          {{mode, (int)ONE_OF(1, 2, 12)}}};
    for (int k = 0; k < layer.sound.modes.count; k++)
        mode[k] = (st_mode){ONE_OF(0, 1e-20, 440, 440, 441, 5000, ST_MAX_FREQ_HZ),
                            ONE_OF(0, 1e-30, 1, -1, ST_MAX_AMPLITUDE, -ST_MAX_AMPLITUDE),
                            ONE_OF(0, 1e-9, 3, 3, 900, ST_MAX_DECAY_PER_S)};
    for (int i = 0; i < 4; i++)
        layer.sound.noise[i % 2][st_random_bits(random) % ST_BANDS] = (st_band_noise){
            ONE_OF(0, 0, 1e-30, 1, ST_MAX_AMPLITUDE), ONE_OF(0, 5, ST_MAX_DECAY_PER_S)};
    cr_assert(st_set_add(set, (int)ONE_OF(0, 60, 61, 127), &layer));
}

static void expect_within_limits(const st_sound *sound)
{
    for (const st_mode *mode = sound->modes.mode; mode < sound->modes.mode + sound->modes.count;
         mode++)
        cr_assert(mode->freq_hz >= 0 && mode->freq_hz <= ST_MAX_FREQ_HZ &&
                      fabs(mode->amplitude) <= ST_MAX_AMPLITUDE && mode->decay_per_s >= 0 &&
                      mode->decay_per_s <= ST_MAX_DECAY_PER_S,
                  "%g %g %g", mode->freq_hz, mode->amplitude, mode->decay_per_s);
    for (int i = 0; i < ST_NOISES * ST_BANDS; i++) {
        const st_band_noise *band = &sound->noise[i / ST_BANDS][i % ST_BANDS];
        cr_assert(band->rms >= 0 && band->rms <= ST_MAX_AMPLITUDE && band->decay_per_s >= 0 &&
                      band->decay_per_s <= ST_MAX_DECAY_PER_S,
                  "%g %g", band->rms, band->decay_per_s);
    }
    cr_assert_lt(sound->modes.count, sound->modes.capacity);
}

Test(set, any_notes_blend_to_a_sound_within_the_limits)
{
    st_random *random = &(st_random){1};
    st_sound sound = {0};
    for (int trial = 0; trial < 300; trial++) {
        st_set *set = NULL;
        for (int notes = 0; notes < 6; notes++) {
            add_extreme_note(&set, random);
            cr_assert(st_set_blend(set, ONE_OF(-100, 0, 30, 60, 60.3, 100, 127, 200),
                                   ONE_OF(0, 0.5, 30, 64, 100, 127), &sound));
            expect_within_limits(&sound);
        }
        st_set_release(set);
    }
    st_modes_free(&sound.modes);
}

Test(set, a_note_added_to_a_shared_set_is_only_in_the_copy)
{
    st_mode mode = {440, 1, 3};
    const st_set_layer layer = {127, 440, {{&mode, 1}}};
    st_set *first = NULL;
    cr_assert(st_set_add(&first, 69, &layer));
    st_set *second = st_set_share(first);
    cr_assert(st_set_add(&second, 69, &layer) && st_set_add(&second, 70, &layer));
    cr_expect(first->notes == 1 && first->users == 1 && second->notes == 2);
    st_set_release(first);
    st_set_release(second);
}
