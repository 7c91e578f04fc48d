#include "base/random.h"
#include "model/level.h"

#include <criterion/criterion.h>

#define RATE_HZ 8000
#define SAMPLES 3200 /* the span */

static st_mode mode[ST_MAX_MODES];

/* The level against that of the summed samples, in dB. Each mode is weighted at its frequency. */
static double error_db(int count)
{
    static double sound[SAMPLES];
    for (int n = 0; n < SAMPLES; n++)
        sound[n] = 0;
    for (const st_mode *m = mode; m < mode + count; m++) {
        const double left = exp(-m->decay_per_s / RATE_HZ), turn = ST_TWO_PI * m->freq_hz / RATE_HZ;
        const double twice_cos = 2 * left * cos(turn);
        double before = 0;
        double now = m->amplitude * sqrt(st_band_loudness_power(m->freq_hz, 0)) * left * sin(turn);
        for (int n = 1; n < SAMPLES && fabs(now) + fabs(before) > 1e-20; n++) {
            const double next = twice_cos * now - left * left * before;
            sound[n] += before = now;
            now = next;
        }
    }
    double power = 0;
    for (int n = 0; n < SAMPLES; n++)
        power += st_square(sound[n]) / SAMPLES;
    return 10 * log10(st_strike_loudness_power(&(st_modes){mode, count, 0}, 24000, 0) / power);
}

static double between(st_random *random, double low, double high)
{
    return low * pow(high / low, st_random_unit(random));
}

Test(level, a_pair_is_exact_however_it_beats_or_swells)
{
    for (int trial = 0; trial < 15 * 5 * 2; trial++) {
        const double apart_hz = 0.01 * ((1 << trial % 15) - 1), faster = pow(3, trial / 15 % 5);
        mode[0] = (st_mode){440 + apart_hz, trial < 75 ? 1 : -1, 2 * faster};
        mode[1] = (st_mode){440, 1.02, 2};
        cr_assert(fabs(error_db(2)) < 0.1, "trial %d: %g dB", trial, error_db(2));
    }
}

Test(level, clusters_of_any_size_and_order_are_close)
{
    st_random random = {5};
    for (int trial = 0; trial < 120; trial++) {
        const int count = trial < 6 ? ST_MAX_MODES : (int)between(&random, 2, 600);
        const double width_hz = between(&random, count > 600 && trial % 2 ? 300 : 1, 1500),
                     decay_per_s = between(&random, 0.1, 100);
        for (int k = 0; k < count; k++)
            mode[k] = (st_mode){1000 + width_hz * st_random_unit(&random),
                                between(&random, 0.1, 1) * (trial % 2 && k % 2 ? -1 : 1),
                                decay_per_s * between(&random, 1, 4)};
        const double error = error_db(count);
        cr_assert(fabs(error) < (count <= 128 ? 0.2 : (count <= 600 ? 0.5 : 1.5)),
                  "trial %d: %g dB", trial, error);
    }
}

Test(level, modes_that_cancel_wholly_are_not_turned_up_without_end)
{
    mode[0] = (st_mode){440, 1, 0};
    mode[1] = (st_mode){440, -1, 0};
    const double one = st_strike_loudness_power(&(st_modes){mode, 1, 0}, 24000, 0);
    const st_modes both = {mode, 2, 0};
    cr_assert(fabs(st_strike_loudness_power(&both, 24000, 0) / one - 2e-4) < 1e-5);
    cr_assert(fabs(st_strike_loudness_power(&both, 24000, 1) / one - 2) < 1e-9, "blur parts them");
}

Test(level, the_energy_of_a_swelling_partial_is_its_integral)
{
    mode[0] = (st_mode){2000, 1, 3};
    mode[1] = (st_mode){2000, -1, 5};
    const double integral_s = (1 / 6.0 + 1 / 10.0 - 2 / 8.0) / 2;
    cr_assert(fabs(st_strike_energy_s(&(st_modes){mode, 2, 0}, 24000, 0) / integral_s - 1) < 1e-4);
}
