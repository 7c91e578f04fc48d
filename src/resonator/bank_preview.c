/* How the bank would ring on if it were left alone: for crossfades, and for a strike's peak. */
#include "base/maths.h"
#include "base/samples.h"
#include "resonator/bank.h"

#include <string.h>

/* Adds the free ringing of a batch of states, which it uses up. */
static void ring_out(const st_bank *bank, int pickup, int first, int count, st_doubles *states,
                     float *out, int length)
{
    const st_mode_group *groups = bank->groups + first / ST_GROUP;
    for (int done = 0; done < length; done += ST_RUN) {
        _Alignas(64) st_rows rows[ST_BATCH_GROUPS];
        bank->kernel->advance(groups, states, count, NULL, ST_RUN, rows);
        bank->kernel->sum(groups, st_bank_pick_up(bank, pickup, first, count, rows, ST_RUN, rows),
                          count, ST_RUN, out + done);
    }
}

/* A group's states with the blur of this moment multiplied in. */
static st_doubles blurred_states(const st_blur *blur, int group, st_doubles states)
{
    for (int lane = 0; lane < ST_GROUP && blur->blurry != 0; lane++) {
        const st_floats *knot = blur->groups[group].knot;
        const double time = (double)blur->phase / blur->period;
        const double by_re =
            blur->precise + blur->blurry * st_lerp(knot[0].re[lane], knot[1].re[lane], time);
        const double by_im = blur->blurry * st_lerp(knot[0].im[lane], knot[1].im[lane], time);
        const double re = states.re[lane] * by_re - states.im[lane] * by_im;
        states.im[lane] = states.re[lane] * by_im + states.im[lane] * by_re;
        states.re[lane] = re;
    }
    return states;
}

void st_bank_preview_batch(const st_bank *bank, int pickup, int first, const st_doubles *states,
                           float *out, int length)
{
    const int count = st_min_int(ST_BATCH, bank->live - first);
    _Alignas(64) st_doubles heard[ST_BATCH_GROUPS];
    for (int g = 0; g * ST_GROUP < count; g++)
        heard[g] = blurred_states(&bank->blur, first / ST_GROUP + g, states[g]);
    ring_out(bank, pickup, first, count, heard, out, length);
}

/* A group's states, with each attack at its present gain. */
static st_doubles mixed_layers(const st_bank *bank, int group)
{
    st_doubles mixed = {{0}, {0}};
    for (const st_layer *layer = bank->layer; layer < bank->layer + bank->layers; layer++) {
        for (int lane = 0; lane < ST_GROUP; lane++) {
            mixed.re[lane] += layer->gain * layer->states[group].re[lane];
            mixed.im[lane] += layer->gain * layer->states[group].im[lane];
        }
    }
    return mixed;
}

void st_bank_preview(const st_bank *bank, int pickup, float *out, int length)
{
    memset(out, 0, (size_t)length * sizeof *out);
    for (int first = 0; first < bank->live; first += ST_BATCH) {
        st_doubles states[ST_BATCH_GROUPS];
        for (int g = 0; g < ST_BATCH_GROUPS && first + g * ST_GROUP < bank->live; g++)
            states[g] = mixed_layers(bank, first / ST_GROUP + g);
        st_bank_preview_batch(bank, pickup, first, states, out, length);
    }
}

static float largest(const float *sound, int length)
{
    float peak = 0;
    for (int i = 0; i < length; i++)
        peak = fabsf(sound[i]) > peak ? fabsf(sound[i]) : peak;
    return peak;
}

static double sum_of_sizes(const st_bank *bank, int first, int count, const st_doubles *states)
{
    double sum = 0;
    for (int slot = 0; slot < count; slot++)
        sum += fabsf(ST_SLOT(bank->groups, amplitude, first + slot)) *
               sqrt(st_square(ST_SLOT(states, re, slot)) + st_square(ST_SLOT(states, im, slot)));
    return sum;
}

/* Renders the start, where the modes are most nearly in phase, and bounds the rest by the sum of
 * the envelopes. Modes that cancel stay far below that sum, so a list that fits one batch is
 * followed further. */
double st_bank_strike_peak(const st_bank *bank, double enough)
{
    enum { STEP = 4 * ST_RUN, MOST_STEPS_OF_A_GROUP = 128 };
    _Alignas(64) st_doubles states[ST_BATCH_GROUPS];
    _Alignas(64) float sound[STEP] = {0};
    double later = 0;
    for (int first = 0; first < bank->sounding; first += ST_BATCH) {
        const int count = st_min_int(ST_BATCH, bank->sounding - first);
        memset(states, 0, sizeof states);
        for (int slot = 0; slot < count; slot++)
            ST_SLOT(states, re, slot) = st_bank_is_own(bank, first + slot);
        ring_out(bank, ST_UNPLACED, first, count, states, sound, STEP);
        later += sum_of_sizes(bank, first, count, states);
    }
    double peak = largest(sound, STEP);
    int work = bank->sounding <= ST_BATCH ? MOST_STEPS_OF_A_GROUP * ST_GROUP : 0;
    for (; work > 0 && later > 0 && later > fmax(peak, enough);
         work -= st_round_up(bank->sounding, ST_GROUP)) {
        memset(sound, 0, sizeof sound);
        ring_out(bank, ST_UNPLACED, 0, bank->sounding, states, sound, STEP);
        peak = fmax(peak, largest(sound, STEP));
        later = sum_of_sizes(bank, 0, bank->sounding, states);
    }
    return fmax(peak, later);
}
