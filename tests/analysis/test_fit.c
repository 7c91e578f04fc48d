#include "analysis/known.h"
#include "analysis/order.h"
#include "analysis/pitch.h"

Test(fit, known_modes_come_back_with_their_signs_and_no_noise)
{
    st_fit_job *job = known_job(1.5, 96, NULL);
    st_job_run(&job->job);
    cr_assert_eq(job->fit.count, ST_COUNT_OF(known));
    for (int k = 0; k < job->fit.count; k++) {
        const st_mode *mode = &job->fit.mode[k];
        cr_expect_float_eq(mode->freq_hz, known[k].freq_hz, 0.2);
        cr_expect_float_eq(mode->amplitude / known[k].amplitude, 1, 0.01);
        cr_expect_float_eq(mode->decay_per_s / known[k].decay_per_s, 1, 0.01);
    }
    cr_expect_eq(job->fit.balance.noise, 0);
    cr_expect_eq(job->fit.balance.gain, 1);
    st_job_free(&job->job);
}

Test(fit, both_forms_of_the_inner_loops_follow_the_formula)
{
    enum { LENGTH = 1001 };
    const double complex exponent = -0.002 + 0.3 * I;
    const double complex other = -0.001 + 0.31 * I;
    const double complex amplitude = 0.6 - 0.4 * I;
    for (int plain = 0; plain < 2; plain++) {
        st_task task = {0};
        st_signal signal;
        cr_assert(st_signal_init(&task, &signal, NULL, LENGTH));
        signal.wide &= !plain;
        st_signal_add(&signal, exponent, amplitude);
        double complex expected[2] = {0};
        for (int n = 0; n < LENGTH; n++) {
            const double sample = creal(amplitude * cexp(exponent * n));
            cr_assert_float_eq(signal.sample[n], sample, 1e-6);
            expected[0] += sample * cexp(other * n);
            expected[1] += n * sample * cexp(other * n);
        }
        double complex sum[2];
        st_signal_correlate(&signal, other, sum);
        for (int p = 0; p < 2; p++)
            cr_expect_lt(cabs(sum[p] / expected[p] - 1), 1e-5);
        st_task_release(&task);
    }
}

Test(fit, a_quantile_has_its_rank)
{
    st_random random = {1};
    for (int count = 1; count < 60; count++) {
        float values[60];
        for (int i = 0; i < count; i++)
            values[i] = (float)(st_random_bits(&random) % 20);
        const float found = st_quantile(values, count, 0.2);
        int below = 0;
        int up_to = 0;
        for (int i = 0; i < count; i++) {
            below += values[i] < found;
            up_to += values[i] <= found;
        }
        const long rank = lround(0.2 * (count - 1));
        cr_expect(below <= rank && rank < up_to);
    }
}

Test(fit, the_pitch_is_not_the_knock_the_thump_or_a_louder_overtone)
{
    st_mode mode[] = {{45, 0.3, 10}, {310, 0.9, 300}, {700, 0.2, 4}, {703, 0.1, 4}, {1900, 0.4, 8}};
    cr_expect_eq(st_pitch_hz(&(st_modes){mode, ST_COUNT_OF(mode), 0}), 700);
    cr_expect_eq(st_pitch_hz(&(st_modes){0}), 0);
}

#define MODES(mode) (&(st_modes){mode, ST_COUNT_OF(mode), 0})

Test(fit, a_bell_sounds_an_octave_under_its_fourth_mode)
{
    st_mode bell[] = {{322, 0.02, 0.2}, {524, 0.1, 0.3},  {776, 0.2, 0.4},
                      {1068, 0.5, 0.7}, {1400, 0.7, 1.2}, {1767, 0.5, 2}};
    cr_expect_eq(st_pitch_hz(MODES(bell)), 262);
    cr_expect_float_eq(st_tuning_hz(MODES(bell), 261.6), 262, 0.1);
}

Test(fit, a_kettledrum_sounds_its_principal_and_a_bar_its_lasting_note)
{
    st_mode drum[] = {{60, 0.3, 30}, {98, 0.1, 3},  {147, 0.4, 2}, {195, 0.2, 2}, {241, 0.1, 3},
                      {286, 0.1, 3}, {331, 0.1, 4}, {374, 0.1, 4}, {418, 0.1, 4}, {460, 0.1, 5}};
    st_mode bar[] = {{220, 0.03, 0.5}, {880, 0.03, 2}, {2350, 0.9, 12}};
    cr_expect_eq(st_pitch_hz(MODES(drum)), 98);
    cr_expect_eq(st_pitch_hz(MODES(bar)), 220);
}

Test(fit, a_known_key_sets_the_tuning_and_leaves_the_rumble_out)
{
    st_fit fit = {.mode = {{30, 0.5, 2}, {700, 0.4, 3}, {1050, 0.1, 3}}, 3, .balance.gain = 1};
    st_fit_take_key(&fit, 1046.5);
    cr_expect_float_eq(fit.pitch_hz, 1050, 0.1);
    cr_expect(fit.count == 2 && fit.mode[0].freq_hz == 700);
    st_fit_take_key(&fit, 830.6);
    cr_expect_eq(fit.pitch_hz, 830.6);
}
