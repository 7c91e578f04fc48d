/* The bank's states: strikes, and when a mode has died. */
#include "resonator/bank.h"

#include "base/maths.h"

/* Looking for dead modes this often costs about 1 % of rendering them. */
#define SAMPLES_BETWEEN_CHECKS 2048

#define SWELL_FROM_HZ 1500.0
#define FULL_SWELL_HZ 5000.0

static double state_power(const st_bank *bank, int slot)
{
    double power = 0;
    for (int i = 0; i < bank->layers; i++)
        power += st_square(ST_SLOT(bank->layer[i].states, re, slot)) +
                 st_square(ST_SLOT(bank->layer[i].states, im, slot));
    return power;
}

void st_bank_turn(st_bank *bank, int slot, double by_re, double by_im)
{
    for (int i = 0; i < bank->layers; i++) {
        double *re = &ST_SLOT(bank->layer[i].states, re, slot);
        double *im = &ST_SLOT(bank->layer[i].states, im, slot);
        const double turned = *re * by_re - *im * by_im;
        *im = *re * by_im + *im * by_re;
        *re = turned;
    }
}

void st_bank_age_silent(st_bank *bank)
{
    const double gone = 30; /* e^-30 is 260 dB down */
    for (int slot = bank->sounding; slot < bank->count && bank->rested_s > 0; slot++) {
        const st_mode *mode = st_bank_mode(bank, slot);
        const double fall = (mode->decay_per_s + bank->extra_decay_per_s) * bank->rested_s;
        const double angle = ST_TWO_PI * mode->freq_hz * bank->rested_s;
        if (fall < gone && state_power(bank, slot) > 0)
            st_bank_turn(bank, slot, exp(-fall) * cos(angle), exp(-fall) * sin(angle));
        else
            st_bank_turn(bank, slot, 0, 0);
    }
    bank->rested_s = 0;
}

void st_bank_silence(st_bank *bank)
{
    for (int i = 0; i < bank->layers; i++)
        st_bank_empty_layer(bank, &bank->layer[i]);
    bank->layers = st_min_int(bank->layers, 1);
    bank->live = 0;
    bank->unaged = 0;
}

/* Writes a group's powers as they are heard. */
static void find_powers(const st_bank *bank, int first, double *power)
{
    for (int lane = 0; lane < ST_GROUP; lane++)
        power[lane] = 0;
    for (int i = 0; i < bank->layers; i++) {
        const st_doubles *states = &bank->layer[i].states[first / ST_GROUP];
        for (int lane = 0; lane < ST_GROUP; lane++)
            power[lane] += st_square(states->re[lane]) + st_square(states->im[lane]);
    }
    for (int lane = 0; lane < st_min_int(ST_GROUP, bank->live - first); lane++)
        power[lane] *= st_square(st_bank_mode(bank, first + lane)->amplitude);
}

static bool any_is_alive(const st_bank *bank)
{
    double power[ST_GROUP];
    for (int slot = 0; slot < bank->live; slot++) {
        if (slot % ST_GROUP == 0)
            find_powers(bank, slot, power);
        if (power[slot % ST_GROUP] > st_square(bank->floor))
            return true;
    }
    return false;
}

void st_bank_retire(st_bank *bank)
{
    if (bank->linked && any_is_alive(bank))
        return;
    const double floor_power = st_square(bank->floor);
    for (int first = st_round_up(bank->live, ST_GROUP) - ST_GROUP; first >= 0; first -= ST_GROUP) {
        double power[ST_GROUP];
        find_powers(bank, first, power);
        for (int lane = st_min_int(ST_GROUP, bank->live - first) - 1; lane >= 0; lane--) {
            if (power[lane] > floor_power)
                continue;
            st_bank_turn(bank, first + lane, 0, 0);
            st_bank_swap(bank, first + lane, --bank->live);
        }
    }
    /* An object that has fallen silent stays so, whatever a later model reveals. */
    if (bank->live == 0)
        st_bank_silence(bank);
}

void st_bank_scale(st_bank *bank, double factor)
{
    for (int i = 0; i < bank->layers && factor != 1; i++) {
        for (int g = 0; g * ST_GROUP < bank->count; g++) {
            for (int lane = 0; lane < ST_GROUP; lane++) {
                bank->layer[i].states[g].re[lane] *= factor;
                bank->layer[i].states[g].im[lane] *= factor;
            }
        }
    }
}

bool st_bank_touch(st_bank *bank, const st_touch *touch)
{
    const st_touch *last = &bank->weighting.touch;
    if (bank->weighted && touch->brightness_hz == last->brightness_hz &&
        touch->position == last->position && touch->cavity_db == last->cavity_db)
        return false;
    bank->weighting = st_weighting_for(touch, bank->weighting.first_hz);
    for (int slot = 0; slot < bank->count; slot++)
        bank->slots[slot].weight =
            bank->slots[slot].input *
            (float)st_weight(&bank->weighting, st_bank_mode(bank, slot)->freq_hz);
    bank->weighted = true;
    bank->arrangement++;
    bank->drive = 0;
    return true;
}

/* A layer that has only just started will do, and without room, so will the quietest of its kind.
 */
static st_layer *fading_layer(st_bank *bank, double gain, double growth_per_s, int most)
{
    st_layer *quietest = NULL;
    int count = 0;
    for (st_layer *layer = bank->layer + 1; layer < bank->layer + bank->layers; layer++) {
        if ((layer->growth_per_s == 0) != (growth_per_s == 0))
            continue;
        if (layer->gain == gain && layer->growth_per_s == growth_per_s)
            return layer;
        quietest = quietest && quietest->gain <= layer->gain ? quietest : layer;
        count++;
    }
    if (count == most || bank->layers > ST_MAX_ATTACKS)
        return quietest ? quietest : &bank->layer[0];
    st_layer *layer = &bank->layer[bank->layers++];
    st_bank_empty_layer(bank, layer);
    *layer = (st_layer){layer->states, gain, growth_per_s, 0};
    return layer;
}

static st_layer *layer_for_attack(st_bank *bank, double attack_s)
{
    if (attack_s * bank->rate_hz < 1)
        return &bank->layer[0];
    return fading_layer(bank, ST_ATTACK_START, -log(ST_ATTACK_START) / attack_s, ST_MAX_ATTACKS);
}

double st_swell_share(double freq_hz)
{
    return st_clamp((freq_hz - SWELL_FROM_HZ) / (FULL_SWELL_HZ - SWELL_FROM_HZ), 0, 1);
}

/* Takes its part out of the strike. */
static void start_swell(st_bank *bank, double late, float *strike, int count)
{
    st_doubles *states = NULL;
    for (int slot = 0; slot < count && slot < bank->sounding; slot++) {
        const float part =
            strike[slot] * (float)(late * st_swell_share(st_bank_mode(bank, slot)->freq_hz));
        if (part == 0)
            continue;
        states = states ? states : fading_layer(bank, 0, 0, ST_MAX_SWELLS)->states;
        ST_SLOT(states, re, slot) += part;
        strike[slot] -= part;
    }
}

void st_bank_strike(st_bank *bank, double force, double attack_s, double late, bool in_power)
{
    if (bank->sounding == 0)
        return;
    st_bank_age_silent(bank);
    const int count = bank->count;
    float strike[ST_MAX_SLOTS];
    for (int slot = 0; slot < count; slot++)
        strike[slot] = (float)force * bank->slots[slot].weight;
    if (in_power && bank->live > 0)
        st_bank_add_in_power(bank, strike);
    st_doubles *states = layer_for_attack(bank, attack_s)->states;
    if (late > 0)
        start_swell(bank, late, strike, count);
    for (int slot = 0; slot < count; slot++)
        ST_SLOT(states, re, slot) += strike[slot];
    bank->live = bank->sounding;
}

double st_bank_amplitude(const st_bank *bank)
{
    double amplitude = 0;
    for (int i = 0; i < bank->layers; i++)
        for (int slot = 0; slot < bank->live; slot++)
            amplitude += fabsf(ST_SLOT(bank->groups, amplitude, slot)) *
                         sqrt(st_square(ST_SLOT(bank->layer[i].states, re, slot)) +
                              st_square(ST_SLOT(bank->layer[i].states, im, slot)));
    return amplitude;
}

static void end_attack(st_bank *bank, int layer)
{
    const st_layer ended = bank->layer[layer];
    for (int slot = 0; slot < bank->count; slot++) {
        ST_SLOT(bank->layer[0].states, re, slot) += ST_SLOT(ended.states, re, slot);
        ST_SLOT(bank->layer[0].states, im, slot) += ST_SLOT(ended.states, im, slot);
    }
    bank->layer[layer] = bank->layer[--bank->layers];
    bank->layer[bank->layers] = ended;
}

void st_bank_age(st_bank *bank, int length)
{
    for (int i = bank->layers - 1; i > 0; i--)
        if (bank->layer[i].gain >= 1)
            end_attack(bank, i);
    if (bank->sounding < bank->count)
        bank->rested_s += length / bank->rate_hz;
    bank->unaged += length;
    if (bank->unaged >= SAMPLES_BETWEEN_CHECKS) {
        bank->unaged = 0;
        st_bank_retire(bank);
    }
}
