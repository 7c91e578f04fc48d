#include "exciters/surface.h"

#include <criterion/criterion.h>
#include <stdbool.h>

#define LENGTH 4096

static void move(st_surface *surface, float speed_m_per_s, float *force, int block)
{
    for (int i = 0; i < LENGTH; i++)
        force[i] = speed_m_per_s;
    for (int done = 0; done < LENGTH; done += block)
        st_surface_render(surface, force + done, force + done, st_min_int(block, LENGTH - done));
}

Test(surface, the_power_is_in_proportion_to_the_speed_on_any_surface)
{
    for (int halves = 0; halves <= 2; halves++) {
        for (int doublings = 0; doublings < 3; doublings++) {
            const float speed = 0.02F * (float)((1 + halves) << doublings);
            st_surface surface = {.profile = st_scraped_profile(halves / 2.0, 0.5),
                                  .rate_hz = 48000};
            float force[LENGTH];
            double energy = 0;
            const int runs = halves == 2 ? 1500 : 200;
            for (int run = 0; run < runs; run++) {
                move(&surface, speed, force, 64);
                for (int i = 0; i < LENGTH; i++)
                    energy += st_square(force[i]);
            }
            cr_expect_float_eq(sqrt(energy / (runs * LENGTH) / speed), 0.05, 0.003,
                               "surface %g, %g m/s", halves / 2.0, speed);
        }
    }
}

Test(surface, the_block_size_changes_no_sample)
{
    const int blocks[] = {1, 7, 100, LENGTH};
    const st_surface start = {.profile = st_rolled_profile(0.3, 0.2, 1), .rate_hz = 44100};
    float expected[LENGTH], force[LENGTH];
    st_surface surface = start;
    move(&surface, 1, expected, 64);
    for (int b = 0; b < ST_COUNT_OF(blocks); b++) {
        surface = start;
        move(&surface, 1, force, blocks[b]);
        cr_expect_arr_eq(force, expected, sizeof force, "blocks of %d", blocks[b]);
    }
    cr_expect_neq(expected[LENGTH - 1], 0);
}

Test(surface, any_speed_gives_a_bounded_force_and_rest_gives_none)
{
    const float speeds[] = {1e-30F, 2e-6F, 0.01F, -3, 10, 999, 1e30F, INFINITY, NAN};
    const double rates[] = {1000, 8000, 48000, 768000};
    st_random random = {4};
    st_surface surface = {0};
    for (int trial = 0; trial < 600; trial++) {
        const double coarseness = (trial % 5) / 4.0, fader = st_random_unit(&random);
        surface.profile = trial % 2 ? st_scraped_profile(coarseness, fader)
                                    : st_rolled_profile(coarseness, fader, 1);
        surface.rate_hz = rates[st_random_bits(&random) % ST_COUNT_OF(rates)];
        float force[LENGTH];
        move(&surface, speeds[st_random_bits(&random) % ST_COUNT_OF(speeds)], force, 64);
        bool sound = isfinite(surface.height);
        for (int i = 0; i < LENGTH; i++)
            sound &= fabsf(force[i]) <= 1;
        move(&surface, 0, force, 64);
        for (int i = 64; i < LENGTH; i++)
            sound &= force[i] == 0;
        cr_assert(sound, "trial %d", trial);
    }
}
