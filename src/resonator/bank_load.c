/* The bank's model: which slot holds what, and its poles and weights. */
#include "base/maths.h"
#include "resonator/bank.h"
#include "resonator/main_mode.h"

#include <string.h>

/* A mode that is tuned up stops here, in radians a sample, rather than alias. */
#define HIGHEST_TURN (0.9999 * ST_PI)

static void start_slot(st_bank *bank, int slot, int index, bool is_own)
{
    bank->slots[slot] = (st_slot){.input = is_own, .index = (uint16_t)index};
    ST_SLOT(bank->blur.groups, random, slot) = 0;
    for (int pickup = 0; pickup < bank->pickups; pickup++)
        bank->pickup[pickup].weight[slot] = 1;
}

/* Drops and adds slots until each part has its new size, and numbers them afresh. */
static void resize_parts(st_bank *bank, const st_modes part[ST_PARTS])
{
    int start[ST_PARTS + 1] = {0};
    for (int i = 0; i < ST_PARTS; i++)
        start[i + 1] = start[i] + part[i].count;
    if (memcmp(start, bank->start, sizeof start) == 0)
        return;
    for (int slot = bank->count - 1; slot >= 0; slot--) {
        const st_part own = st_bank_part_of(bank, slot);
        const int k = bank->slots[slot].index - bank->start[own];
        if (k < part[own].count) {
            bank->slots[slot].index = (uint16_t)(start[own] + k);
        } else {
            st_bank_turn(bank, slot, 0, 0);
            st_bank_swap(bank, slot, --bank->count);
        }
    }
    for (int i = 0; i < ST_PARTS; i++)
        for (int k = bank->start[i + 1] - bank->start[i]; k < part[i].count; k++)
            start_slot(bank, bank->count++, start[i] + k, i == ST_OWN_PART);
    memcpy(bank->start, start, sizeof start);
}

/* Writes ln z. A silent mode that shares a group with sounding ones gets the pole 1, which keeps
 * its state. */
static void write_exponents(const st_bank *bank, int first, st_doubles *exponent)
{
    const double sample_s = 1 / bank->rate_hz;
    for (int lane = 0, slot = first; lane < ST_GROUP; lane++, slot++) {
        exponent->re[lane] = exponent->im[lane] = 0;
        if (slot >= bank->sounding)
            continue;
        const st_mode *mode = st_bank_mode(bank, slot);
        double turn = ST_TWO_PI * mode->freq_hz * sample_s;
        if (bank->tension != 1 && st_bank_is_own(bank, slot))
            turn = st_clamp(turn * bank->tension, 0, HIGHEST_TURN);
        exponent->re[lane] =
            st_clamp(-(mode->decay_per_s + bank->extra_decay_per_s) * sample_s, -40, 0);
        exponent->im[lane] = turn;
    }
}

void st_bank_retune(st_bank *bank, double tension)
{
    bank->tension = tension;
    for (int first = 0; first < bank->sounding; first += ST_GROUP)
        write_exponents(bank, first, &bank->groups[first / ST_GROUP].pole);
    bank->kernel->prepare(bank->groups, bank->sounding);
    bank->drive = 0;
    bank->tuning++;
}

void st_bank_split_poles(st_bank *bank, int substeps)
{
    for (int first = 0; first < bank->sounding; first += ST_GROUP) {
        st_doubles *pole = &bank->ports[first / ST_GROUP].substep_pole;
        write_exponents(bank, first, pole);
        for (int lane = 0; lane < ST_GROUP; lane++) {
            const double radius = exp(pole->re[lane] / substeps), angle = pole->im[lane] / substeps;
            pole->re[lane] = radius * cos(angle);
            pole->im[lane] = radius * sin(angle);
        }
    }
}

/* A mode of a partner moves with the body even if it has no amplitude. Without the body, none does.
 */
static void sort_slots(st_bank *bank)
{
    const st_modes own = st_bank_part(bank, ST_OWN_PART);
    const double nyquist_hz = bank->rate_hz / 2;
    const int first = st_first_sounding(&own, nyquist_hz);
    bank->main_mode = bank->count > own.count ? st_main_mode(&own, nyquist_hz, NULL) : first;
    int sounding = 0;
    for (int slot = 0; slot < bank->count && first >= 0; slot++) {
        st_mode mode = *st_bank_mode(bank, slot);
        mode.amplitude = st_bank_is_own(bank, slot) ? mode.amplitude : 1;
        if (!st_mode_sounds_below(&mode, nyquist_hz))
            continue;
        if (slot != sounding)
            st_bank_swap(bank, slot, sounding);
        sounding++;
    }
    bank->sounding = sounding;
    bank->weighting.first_hz = first >= 0 ? bank->model[first].freq_hz : 1;
}

void st_bank_load(st_bank *bank, const st_modes part[ST_PARTS], const st_bank_setting *setting)
{
    const bool ringing = bank->live > 0;
    st_bank_age_silent(bank);
    resize_parts(bank, part);
    for (int i = 0; i < ST_PARTS; i++)
        for (int k = 0; k < part[i].count; k++)
            bank->model[bank->start[i] + k] = part[i].mode[k];
    bank->kernel = setting->kernel;
    bank->rate_hz = setting->rate_hz;
    bank->extra_decay_per_s = setting->extra_decay_per_s;
    bank->linked = setting->linked;
    sort_slots(bank);
    st_bank_retune(bank, ringing ? bank->tension : 1);
    for (int slot = bank->sounding; slot < st_round_up(bank->sounding, ST_GROUP); slot++)
        ST_SLOT(bank->groups, amplitude, slot) = ST_SLOT(bank->groups, drive, slot) = 0;
    st_bank_set_gain(bank, 1);
    bank->weighted = false;
    bank->arrangement++;
    bank->live = ringing ? bank->sounding : 0;
    st_bank_retire(bank);
}

void st_bank_set_gain(st_bank *bank, double gain)
{
    for (int slot = 0; slot < bank->sounding; slot++)
        ST_SLOT(bank->groups, amplitude, slot) =
            (float)(gain * st_bank_mode(bank, slot)->amplitude);
    bank->drive = 0;
}

static float shape_of(const st_bank *bank, int slot, const st_weights *weights)
{
    return st_bank_is_own(bank, slot) ? st_weight_at(weights, bank->slots[slot].index) : 1;
}

void st_bank_place(st_bank *bank, const st_places *places)
{
    const bool had_inputs = bank->has_inputs;
    bank->has_inputs = places->inputs.count > 0;
    for (int slot = 0; slot < bank->count && (had_inputs || bank->has_inputs); slot++)
        if (st_bank_is_own(bank, slot))
            bank->slots[slot].input = shape_of(bank, slot, &places->inputs);
    for (int i = 0; i < bank->pickups; i++) {
        st_pickup *pickup = &bank->pickup[i];
        const bool was_placed = pickup->placed;
        pickup->placed = places->outputs[i].count > 0;
        for (int slot = 0; slot < bank->count && (was_placed || pickup->placed); slot++)
            pickup->weight[slot] = shape_of(bank, slot, &places->outputs[i]);
    }
    bank->weighted = false;
    bank->arrangement++;
    bank->drive = 0;
}

bool st_bank_hears_as(const st_bank *bank, const st_places *places)
{
    bool same = true;
    for (int i = 0; i < bank->pickups && same; i++) {
        const st_pickup *pickup = &bank->pickup[i];
        same = pickup->placed == (places->outputs[i].count > 0);
        for (int slot = 0; slot < bank->count && same && pickup->placed; slot++)
            same = pickup->weight[slot] == shape_of(bank, slot, &places->outputs[i]);
    }
    return same;
}
