#include "exciters/trains.h"

#include <criterion/criterion.h>

Test(trains, gaps_and_forces_shrink_by_the_restitution)
{
    st_bounce bounce = {.interval_ms = 500, .restitution = 0.8};
    st_bounce_drop(&bounce, 0.5);
    int count = 0;
    for (st_rebound next; st_bounce_next(&bounce, &next); count++) {
        cr_assert_float_eq(next.gap_ms, 500 * pow(0.8, count), 1e-9);
        cr_assert_float_eq(next.force, 0.5 * pow(0.8, count + 1), 1e-12);
    }
    cr_expect_eq(count, 28, "500 ms times 0.8^27 is the last gap above 1 ms");
}

Test(trains, every_drop_ends_and_never_gains_energy)
{
    st_random random = {3};
    int longest = 0;
    for (int trial = 0; trial < 500; trial++) {
        st_bounce bounce = {.interval_ms = pow(ST_MAX_BOUNCE_GAP_MS, st_random_unit(&random)),
                            .restitution = st_clamp(st_random_between(&random, -0.1, 1.3), 0, 1),
                            .irregularity = st_clamp(st_random_between(&random, -0.2, 1.2), 0, 1),
                            .random = {trial}};
        st_bounce_drop(&bounce, 1);
        int strikes = 1;
        bool sound = true;
        for (st_rebound next; strikes < 1000 && st_bounce_next(&bounce, &next); strikes++)
            sound &= next.gap_ms >= 1 && next.force >= 0 &&
                     next.force <= pow(bounce.restitution, strikes) + 1e-12;
        cr_assert(sound, "trial %d", trial);
        longest = st_max_int(longest, strikes);
    }
    cr_expect_eq(longest, 688);
}

/* Kolmogorov's distance, on a grid, of draws from the even distribution. */
#define DRAWS 20000
#define CELLS 50
static double distance_from_even(const int *counts)
{
    double worst = 0, below = 0;
    for (int cell = 0; cell < CELLS; cell++) {
        below += counts[cell];
        worst = fmax(worst, fabs(below / DRAWS - (cell + 1.0) / CELLS));
    }
    return worst;
}

Test(trains, crumpling_has_exponential_gaps_and_a_power_law_of_energies)
{
    const double slopes[] = {0, 1, 1.5, ST_MAX_ENERGY_SKEW};
    for (int s = 0; s < ST_COUNT_OF(slopes); s++) {
        st_crumple crumple = {
            .density_per_s = 250, .strength = 0.5, .skew = slopes[s], .range_db = 40};
        st_crumple_seed(&crumple, s, 0);
        int gaps[CELLS] = {0}, energies[CELLS] = {0};
        for (int i = 0; i < DRAWS; i++) {
            gaps[(int)(CELLS * exp(-st_crumple_wait_ms(&crumple) / 4))]++;
            const double energy = st_square(st_crumple_strike(&crumple, 0) / 0.5);
            const double a = 1 - slopes[s];
            const double share_above =
                a == 0 ? log(energy) / log(1e-4) : (1 - pow(energy, a)) / (1 - pow(1e-4, a));
            if (!(share_above >= 0 && share_above < 1))
                cr_assert_fail("an energy of %g is out of range", energy);
            energies[(int)(CELLS * share_above)]++;
        }
        cr_expect_lt(distance_from_even(gaps), 0.012);
        cr_expect_lt(distance_from_even(energies), 0.012, "skew %g", slopes[s]);
    }
}

Test(trains, a_change_of_density_stretches_the_rest_of_the_wait)
{
    st_crumple crumple = {.density_per_s = 10};
    st_crumple_seed(&crumple, 1, 100);
    const double wait_ms = st_crumple_wait_ms(&crumple);
    st_crumple_set_density(&crumple, 0, 100 + wait_ms / 2);
    st_crumple_set_density(&crumple, 20, 9000);
    cr_expect_float_eq(st_crumple_wait_ms(&crumple), wait_ms / 4, 1e-9);
}
