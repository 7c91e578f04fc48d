#include "base/random.h"
#include "exciters/contact.h"

#include <criterion/criterion.h>

static double contact_ms(st_mallet_head head, double speed_m_per_s)
{
    st_pulse pulse;
    st_pulse_hunt_crossley(&pulse, &head, speed_m_per_s);
    return st_pulse_duration_ms(&pulse);
}

static double draw_log(st_random *random, double low, double high)
{
    return exp(st_random_between(random, log(low), log(high)));
}

Test(contact, lasts_as_long_as_hertz_says)
{
    st_random random = {1};
    for (int trial = 0; trial < 200; trial++) {
        const double m = draw_log(&random, 1e-3, 10), k = draw_log(&random, 1e5, 1e12);
        const double v = draw_log(&random, 0.01, 10);
        const double hertz_ms = 2943.3 * pow(5 * m * v * v / (4 * k), 0.4) / v;
        cr_assert_float_eq(contact_ms((st_mallet_head){m, k, 0, 1.5}, v) / hertz_ms, 1, 0.001);
    }
}

Test(contact, a_linear_spring_gives_half_a_period)
{
    cr_expect_float_eq(contact_ms((st_mallet_head){1, 1e6, 0, 1}, 3), ST_PI, 0.003);
}

Test(contact, follows_the_law_for_speed_at_any_exponent)
{
    for (int halves = 2; halves <= 8; halves++) {
        const double p = halves / 2.0;
        const st_mallet_head head = {0.02, 1e10, 0, p};
        cr_expect_float_eq(contact_ms(head, 5) / contact_ms(head, 0.5), pow(10, (1 - p) / (1 + p)),
                           1e-6);
    }
}

/* The law as printed, in SI units and in very small steps. */
Test(contact, a_lossy_contact_matches_a_plain_integration)
{
    const st_mallet_head heads[] = {
        {0.02, 1e8, 0.5, 1.5}, {0.03, 4e9, 2, 2.5}, {1, 1e6, 10, 1}, {0.01, 1e14, 10, 4}};
    const double speeds[] = {1, 3, 10, 10};
    for (int h = 0; h < ST_COUNT_OF(heads); h++) {
        const st_mallet_head *head = &heads[h];
        st_pulse pulse;
        st_pulse_hunt_crossley(&pulse, head, speeds[h]);
        const double step_s = st_pulse_duration_ms(&pulse) * 1e-3 / 200000;
        double v = speeds[h], x = v * step_s, time_ms = 0, force_n[ST_PULSE_NODES] = {0}, peak = 0;
        int reached = 1;
        while (x > 0) {
            const double force =
                head->stiffness * pow(x, head->exponent) * (1 + head->loss_s_per_m * v);
            v -= force / head->mass_kg * step_s;
            x += v * step_s;
            time_ms += 1000 * step_s;
            peak = fmax(peak, force);
            if (reached < pulse.count && time_ms >= pulse.time_ms[reached])
                force_n[reached++] = force;
        }
        cr_expect_float_eq(st_pulse_duration_ms(&pulse) / time_ms, 1, 0.005, "head %d", h);
        const double impulse_n_ms = 1000 * head->mass_kg * (speeds[h] - v);
        for (int node = 0; node < pulse.count; node++)
            cr_assert_float_eq(pulse.force_per_ms[node] * impulse_n_ms, force_n[node], 0.01 * peak,
                               "head %d, node %d", h, node);
    }
}

/* Each value is at one of its limits or between them. */
static double draw_allowed(st_random *random, double low, double high)
{
    return st_clamp(draw_log(random, low / 2, high * 2), low, high);
}

Test(contact, every_allowed_value_gives_a_push_that_ends)
{
    st_random random = {2};
    for (int trial = 0; trial < 5000; trial++) {
        const st_mallet_head head = {draw_allowed(&random, ST_MIN_MASS_KG, ST_MAX_MASS_KG),
                                     draw_allowed(&random, ST_MIN_STIFFNESS, ST_MAX_STIFFNESS),
                                     draw_allowed(&random, 0.01, ST_MAX_LOSS_S_PER_M),
                                     draw_allowed(&random, ST_MIN_EXPONENT, ST_MAX_EXPONENT)};
        st_pulse pulse;
        st_pulse_hunt_crossley(
            &pulse, &head,
            draw_allowed(&random, trial % 2 ? 1e-11 : 1, ST_MAX_MALLET_SPEED_M_PER_S));
        bool sound = pulse.count < ST_PULSE_NODES;
        for (int i = 1; i < pulse.count; i++)
            sound &= pulse.time_ms[i] > pulse.time_ms[i - 1] && pulse.force_per_ms[i] > -1e-9 &&
                     isfinite(pulse.force_per_ms[i]);
        cr_assert(sound && st_pulse_duration_ms(&pulse) < ST_MAX_CONTACT_MS + 1e-6, "trial %d",
                  trial);
    }
}

Test(contact, the_named_mallets_go_from_soft_to_hard)
{
    for (int i = 1; st_mallet_names[i]; i++)
        cr_expect_lt(contact_ms(st_named_mallets[i], 1),
                     0.8 * contact_ms(st_named_mallets[i - 1], 1));
    cr_expect_str_eq(st_mallet_names[ST_DEFAULT_MALLET], "wood");
}
