#include "resonator/gong.h"

#include "base/random.h"
#include "resonator/main_mode.h"

#include <float.h>
#include <string.h>

#define STEP_SAMPLES (2 * ST_RUN)

/* Strikes that pile up go no further than this many full ones. */
#define MAX_GLIDE_ENERGY 2.0
/* The setting moves no faster, so that its jumps make no click. */
#define GLIDE_CENTS_PER_S 4000.0
/* New tables wait for a change of half a cent, or near the end, of this share of what is left. */
#define COARSEST_RETUNING 3e-4
#define RETUNING_SHARE 0.05
#define FINEST_RETUNING 1e-7

#define FULL_BLOOM_PER_S 10000.0
#define FASTEST_BLOOM_PER_S 75.0
/* A band that would lose less of its energy in a step has finished blooming. */
#define LEAST_FLOW 1e-7
/* Third octaves. They count from 1, and a tube or a partner is in none. */
#define BLOOM_BANDS 48
#define FIRST_MODE_BAND 16
#define NO_BAND 0
/* A mode whose energy grows by more than this in one step has no phase of its own yet. */
#define WAKING 1e4

/* A mallet's pulse is about a second-order low-pass, with its corner at this over its duration. */
#define CONTACT_CORNER 0.75
#define MAX_SHORTFALL 0.9999

#define MAX_LATE_SHARE 0.95

/* Over the body's own modes, with every attack counted in full. The glide follows `power`, in which
 * a mode counts less the sooner it dies. */
static void sum_ringing(const st_bank *bank, double *energy, double *power)
{
    double energies = 0, powers = 0;
    for (int slot = 0; slot < bank->live; slot++) {
        double re = 0, im = 0;
        for (int i = 0; i < bank->layers; i++) {
            re += ST_SLOT(bank->layer[i].states, re, slot);
            im += ST_SLOT(bank->layer[i].states, im, slot);
        }
        const double own = st_bank_is_own(bank, slot) ? re * re + im * im : 0;
        energies += own;
        powers += own * st_share_of_sound(st_bank_mode(bank, slot));
    }
    *energy = energies;
    *power = powers;
}

/* What still rings from a stronger touch keeps its measure, so a dull tap does not send it up. */
static void measure(st_gong *gong, st_bank *bank, double unit)
{
    double energy = 0, power = 0, ringing_energy = 0, ringing_power = 0, most = 0;
    int modes = 0;
    for (int slot = 0; slot < bank->sounding; slot++) {
        const st_mode *mode = st_bank_mode(bank, slot);
        const double cycles = mode->freq_hz * gong->contact_s / CONTACT_CORNER;
        const double own = st_square(bank->slots[slot].weight) / (1 + st_square(st_square(cycles)));
        const double band = 3 * log2(mode->freq_hz / bank->weighting.first_hz) + 0.5;
        energy += own;
        power += own * st_share_of_sound(mode);
        most = fmax(most, own);
        modes += st_bank_is_own(bank, slot);
        bank->slots[slot].band = st_bank_is_own(bank, slot)
                                     ? (uint8_t)st_clamp(FIRST_MODE_BAND + band, 1, BLOOM_BANDS)
                                     : NO_BAND;
    }
    sum_ringing(bank, &ringing_energy, &ringing_power);
    gong->full_energy = fmax(energy, fmin(gong->full_energy, ringing_energy / st_square(unit)));
    gong->full_power = fmax(power, fmin(gong->full_power, ringing_power / st_square(unit)));
    gong->dullness = most > 0 ? 1 - energy / (most * modes) : 0;
    gong->measured = true;
}

/* The tension grows with the energy, and the frequency with its root. */
static void glide(st_gong *gong, double cents, st_bank *bank, double unit)
{
    const double most = GLIDE_CENTS_PER_S * gong->unglided / bank->rate_hz;
    const double full = gong->full_power * st_square(unit);
    double energy = 0, power = 0;
    gong->cents = st_clamp(cents, gong->cents - most, gong->cents + most);
    gong->unglided = 0;
    sum_ringing(bank, &energy, &power);
    const double share = power < MAX_GLIDE_ENERGY * full ? power / full : MAX_GLIDE_ENERGY;
    const double rise = sqrt(1 + (exp2(fabs(gong->cents) / 600) - 1) * share);
    const double ratio = gong->cents < 0 ? 1 / rise : rise;
    const double least =
        st_clamp(RETUNING_SHARE * fabs(ratio - 1), FINEST_RETUNING, COARSEST_RETUNING);
    if (fabs(ratio - bank->tension) > (gong->cents == 0 ? 0 : least))
        st_bank_retune(bank, ratio);
}

/* A band's modes each keep a share of their energy, and gain an equal part of what flows in. */
typedef struct {
    double energy, keep, gain;
    int modes;
} bloom_band;

/* False if there is none. */
static bool find_flows(bloom_band *band, double per_energy, double most)
{
    bloom_band *lower = NULL;
    bool flows = false;
    for (bloom_band *upper = band; upper < band + BLOOM_BANDS; upper++) {
        if (upper->modes == 0)
            continue;
        upper->keep = 1;
        if (lower && lower->energy > upper->energy) {
            const double share = per_energy * lower->energy;
            const double flow = (share < most ? share : most) * (lower->energy - upper->energy);
            lower->keep = 1 - flow / lower->energy;
            upper->gain = flow / upper->modes;
            flows = flows || lower->keep < 1 - LEAST_FLOW;
        }
        lower = upper;
    }
    return flows;
}

/* Its phase is random, but the same for every strike. */
static void wake(st_bank *bank, int slot, double energy)
{
    const double angle = ST_TWO_PI * st_random_unit(&(st_random){bank->slots[slot].index});
    ST_SLOT(bank->layer[0].states, re, slot) = sqrt(energy) * cos(angle);
    ST_SLOT(bank->layer[0].states, im, slot) = sqrt(energy) * sin(angle);
}

/* In two passes, so that the compiler can take the roots in vectors. */
static void share_out(st_bank *bank, int first, const bloom_band *band)
{
    st_doubles *states = &bank->layer[0].states[first / ST_GROUP];
    double before[ST_GROUP], after[ST_GROUP];
    for (int lane = 0; lane < ST_GROUP; lane++)
        before[lane] = after[lane] =
            st_square(states->re[lane]) + st_square(states->im[lane]) + DBL_MIN;
    for (int lane = 0; lane < st_min_int(ST_GROUP, bank->live - first); lane++) {
        const bloom_band *own = &band[bank->slots[first + lane].band];
        after[lane] = before[lane] * own->keep + own->gain;
        if (after[lane] > WAKING * before[lane]) {
            wake(bank, first + lane, after[lane]);
            after[lane] = before[lane];
        }
    }
    for (int lane = 0; lane < ST_GROUP; lane++) {
        const double factor = sqrt(after[lane] / before[lane]);
        states->re[lane] *= factor;
        states->im[lane] *= factor;
    }
}

static void move_energy(st_bank *bank, const bloom_band *band, st_run_samples *lost)
{
    memset(lost, 0, (size_t)bank->heard * sizeof *lost);
    for (int first = 0; first < bank->live; first += ST_BATCH) {
        const st_doubles *states = bank->layer[0].states + first / ST_GROUP;
        st_doubles jump[ST_BATCH_GROUPS];
        for (int g = 0; g < ST_BATCH_GROUPS && first + g * ST_GROUP < bank->live; g++) {
            jump[g] = states[g];
            share_out(bank, first + g * ST_GROUP, band);
            for (int lane = 0; lane < ST_GROUP; lane++) {
                jump[g].re[lane] -= states[g].re[lane];
                jump[g].im[lane] -= states[g].im[lane];
            }
        }
        for (int pickup = 0; pickup < bank->heard; pickup++)
            st_bank_preview_batch(bank, pickup, first, jump, lost[pickup], ST_RUN);
    }
}

static bool bloom(st_gong *gong, double amount, st_bank *bank, double unit, st_run_samples *lost)
{
    const double step_s = fmin(gong->unbloomed / bank->rate_hz, 0.9 / FASTEST_BLOOM_PER_S);
    const double full = gong->full_energy * st_square(unit);
    const st_doubles *states = bank->layer[0].states;
    gong->unbloomed = 0;
    amount *= gong->struck ? st_square(gong->dullness) : 1;
    if (amount == 0 || full == 0)
        return false;
    bloom_band band[1 + BLOOM_BANDS] = {[NO_BAND] = {.keep = 1}};
    for (int slot = 0; slot < bank->live; slot++) {
        bloom_band *own = &band[bank->slots[slot].band];
        own->energy += st_square(ST_SLOT(states, re, slot)) + st_square(ST_SLOT(states, im, slot));
        own->modes++;
    }
    if (!find_flows(band + 1, amount * FULL_BLOOM_PER_S * step_s / full,
                    FASTEST_BLOOM_PER_S * step_s))
        return false;
    move_energy(bank, band, lost);
    return true;
}

void st_gong_start(st_gong *gong, const st_gong_settings *settings)
{
    gong->unglided = STEP_SAMPLES;
    gong->shortfall = 0;
    gong->cents = settings->glide_cents;
    gong->unbloomed = 0;
}

void st_gong_strike(st_gong *gong, const st_bank *bank, double force, double contact_s)
{
    gong->contact_s = contact_s;
    gong->measured = false;
    gong->unglided = STEP_SAMPLES;
    gong->learning_force = contact_s > 0 && bank->live == 0 ? force : 0;
    if (contact_s == 0)
        gong->shortfall = 0;
}

static void learn_shortfall(st_gong *gong, const st_bank *bank, double unit)
{
    const double expected = gong->full_power * st_square(unit * gong->learning_force);
    double energy = 0, power = 0;
    sum_ringing(bank, &energy, &power);
    if (expected > 0)
        gong->shortfall = st_clamp(1 - power / expected, 0, MAX_SHORTFALL);
}

bool st_gong_advance(st_gong *gong, const st_gong_settings *settings, st_bank *bank, double unit,
                     int length, st_run_samples *lost)
{
    if (!gong->measured)
        measure(gong, bank, unit * sqrt(1 - gong->shortfall));
    if (gong->learning_force > 0)
        learn_shortfall(gong, bank, unit);
    unit *= sqrt(1 - gong->shortfall);
    if (gong->unglided >= STEP_SAMPLES && (settings->glide_cents != 0 || gong->cents != 0))
        glide(gong, settings->glide_cents, bank, unit);
    const bool jumped =
        gong->unbloomed >= STEP_SAMPLES && bloom(gong, settings->bloom, bank, unit, lost);
    gong->unbloomed += length;
    gong->unglided = st_min_int(gong->unglided + length, 2 * STEP_SAMPLES);
    return jumped;
}

double st_bloom_late_share(double bloom, double force)
{
    return MAX_LATE_SHARE * -expm1(-4 * bloom * st_square(force));
}
