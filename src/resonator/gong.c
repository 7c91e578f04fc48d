#include "resonator/gong.h"

#include "base/random.h"
#include "base/samples.h"

#define GLIDE_SAMPLES (2 * ST_RUN)
/* Strikes that pile up go no further than this many full ones. */
#define MAX_GLIDE_ENERGY 2.0
/* The setting moves no faster, so that its jumps make no click. */
#define GLIDE_CENTS_PER_S 4000.0
/* A smaller change of pitch, 0.002 cents, is not worth new tables. */
#define LEAST_RETUNING 1e-6

#define BLOOM_SAMPLES ST_RUN
#define FULL_BLOOM_PER_S 10000.0
#define FASTEST_BLOOM_PER_S 75.0
/* Third octaves. The first mode's is in the middle. */
#define BLOOM_BANDS 64
/* A mode whose energy grows by more than this in one step has no phase of its own yet. */
#define WAKING 1e4

/* A mallet's pulse is about a second-order low-pass, with its corner at this over its duration. */
#define CONTACT_CORNER 0.75

/* The noise is late from this band, at 1 kHz, and fully so from the one at 5 kHz. */
#define FIRST_LATE_BAND 8
#define FULLY_LATE_BAND 18
#define MAX_LATE_SHARE 0.95

/* Over the body's own modes, with every attack counted in full. */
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
        powers += own * st_square(st_bank_mode(bank, slot)->amplitude);
    }
    *energy = energies;
    *power = powers;
}

/* What still rings from a stronger touch keeps its measure, so a dull tap does not send it up. */
static void measure(st_gong *gong, st_bank *bank, double unit)
{
    double energy = 0, power = 0, ringing_energy = 0, ringing_power = 0;
    for (int slot = 0; slot < bank->sounding; slot++) {
        const st_mode *mode = st_bank_mode(bank, slot);
        const double cycles = mode->freq_hz * gong->contact_s / CONTACT_CORNER;
        const double own = st_square(bank->slots[slot].weight) / (1 + st_square(st_square(cycles)));
        const double band = 3 * log2(mode->freq_hz / bank->weighting.first_hz) + 0.5;
        energy += own;
        power += own * st_square(mode->amplitude);
        bank->slots[slot].band = (uint8_t)st_clamp(BLOOM_BANDS * 0.5 + band, 0, BLOOM_BANDS - 1);
    }
    sum_ringing(bank, &ringing_energy, &ringing_power);
    gong->full_energy = fmax(energy, fmin(gong->full_energy, ringing_energy / st_square(unit)));
    gong->full_power = fmax(power, fmin(gong->full_power, ringing_power / st_square(unit)));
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
    if (fabs(ratio - bank->tension) > (gong->cents == 0 ? 0 : LEAST_RETUNING))
        st_bank_retune(bank, ratio);
}

/* A band's modes each keep a share of their energy, and gain an equal part of what flows in. */
typedef struct {
    double energy, keep, gain;
    int modes;
} bloom_band;

static void find_flows(bloom_band *band, double per_energy, double most)
{
    bloom_band *lower = NULL;
    for (bloom_band *upper = band; upper < band + BLOOM_BANDS; upper++) {
        if (upper->modes == 0)
            continue;
        upper->keep = 1;
        if (lower && lower->energy > upper->energy) {
            const double share = per_energy * lower->energy;
            const double flow = (share < most ? share : most) * (lower->energy - upper->energy);
            lower->keep = 1 - flow / lower->energy;
            upper->gain = flow / upper->modes;
        }
        lower = upper;
    }
}

static void bloom(st_gong *gong, double amount, st_bank *bank, double unit)
{
    const double step_s = fmin(gong->unbloomed / bank->rate_hz, 0.5 / FASTEST_BLOOM_PER_S);
    const double full = gong->full_energy * st_square(unit);
    st_doubles *states = bank->layer[0].states;
    bloom_band band[BLOOM_BANDS] = {{0}};
    gong->unbloomed = 0;
    if (amount == 0 || full == 0)
        return;
    for (int slot = 0; slot < bank->live; slot++) {
        if (!st_bank_is_own(bank, slot))
            continue;
        bloom_band *own = &band[bank->slots[slot].band];
        own->energy += st_square(ST_SLOT(states, re, slot)) + st_square(ST_SLOT(states, im, slot));
        own->modes++;
    }
    find_flows(band, amount * FULL_BLOOM_PER_S * step_s / full, FASTEST_BLOOM_PER_S * step_s);
    for (int slot = 0; slot < bank->live; slot++) {
        const bloom_band *own = &band[bank->slots[slot].band];
        double *re = &ST_SLOT(states, re, slot), *im = &ST_SLOT(states, im, slot);
        const double before = *re * *re + *im * *im, after = before * own->keep + own->gain;
        if (!st_bank_is_own(bank, slot) || after == before)
            continue;
        if (after < WAKING * before) {
            const double factor = sqrt(after / before);
            *re *= factor;
            *im *= factor;
        } else {
            const double angle = ST_TWO_PI * st_random_unit(&(st_random){bank->slots[slot].index});
            *re = sqrt(after) * cos(angle);
            *im = sqrt(after) * sin(angle);
        }
    }
}

void st_gong_excite(st_gong *gong, const st_gong_settings *settings, bool was_silent)
{
    gong->unglided = GLIDE_SAMPLES;
    if (!was_silent)
        return;
    gong->cents = settings->glide_cents;
    gong->unbloomed = 0;
}

void st_gong_advance(st_gong *gong, const st_gong_settings *settings, st_bank *bank, double unit,
                     int length)
{
    if (!gong->measured)
        measure(gong, bank, unit);
    if (gong->unbloomed >= BLOOM_SAMPLES)
        bloom(gong, settings->bloom, bank, unit);
    if (gong->unglided >= GLIDE_SAMPLES && (settings->glide_cents != 0 || gong->cents != 0))
        glide(gong, settings->glide_cents, bank, unit);
    gong->unbloomed += length;
    gong->unglided = st_min_int(gong->unglided + length, 2 * GLIDE_SAMPLES);
}

double st_bloom_late_share(double bloom, double force, int band)
{
    const double height = (double)(band - FIRST_LATE_BAND) / (FULLY_LATE_BAND - FIRST_LATE_BAND);
    return st_clamp(height, 0, 1) * MAX_LATE_SHARE * -expm1(-4 * bloom * st_square(force));
}
