#include "analysis/pitch.h"

#include "analysis/heard_partials.h"

#include <stddef.h>

#define LOW_CORNER_HZ 150
#define HIGH_CORNER_HZ 2500
#define RUMBLE_HZ 55
#define NEAR_KEY 1.0353 /* 60 cents */
#define HALF_CENT 1.0003
#define TUNER_S 1.5
#define SHORT_TUNER_S 0.25 /* for a note that is gone by then */
#define NEIGHBOUR 1.2      /* a minor third: another tine or bar, ringing in sympathy */
/* Ratios of energy, to the strongest partial's. */
#define NEARLY 0.15
#define CLEAR 0.01
#define FAINT 0.002
#define HIGHEST_DRUM_HZ 270
#define LOWEST_BELL_HZ 165
#define DRUM_PARTIALS 9 /* that are clear, at least */
#define FEW_PARTIALS 8
#define MOST_OF_IT 0.7

typedef double measure(const st_heard_partial *partial);

static double without_rumble(const st_heard_partial *partial)
{
    return 1 / (1 + pow(RUMBLE_HZ / partial->freq_hz, 12));
}

static double strength(const st_heard_partial *partial)
{
    return partial->energy * without_rumble(partial);
}

static double lasting(const st_heard_partial *partial)
{
    return partial->late * without_rumble(partial);
}

static double salience(const st_heard_partial *partial)
{
    return strength(partial) / (1 + pow(LOW_CORNER_HZ / partial->freq_hz, 6)) /
           (1 + pow(partial->freq_hz / HIGH_CORNER_HZ, 4));
}

static const st_heard_partial *best_between(const st_partials *all, measure *of, double low_hz,
                                            double high_hz)
{
    const st_heard_partial *best = NULL;
    for (const st_heard_partial *one = all->partial; one < all->partial + all->count; one++)
        if (one->freq_hz >= low_hz && one->freq_hz <= high_hz && (!best || of(one) > of(best)))
            best = one;
    return best;
}

/* Its measure over the best one's, and 0 for NULL. */
static double share(const st_partials *all, measure *of, const st_heard_partial *one)
{
    return one ? of(one) / fmax(of(best_between(all, of, 0, INFINITY)), 1e-300) : 0;
}

static const st_heard_partial *at_ratio(const st_partials *all, double freq_hz, double low,
                                        double high)
{
    return best_between(all, strength, low * freq_hz, high * freq_hz);
}

static const st_heard_partial *lowest_salient(const st_partials *all)
{
    const st_heard_partial *lowest = best_between(all, salience, 0, INFINITY);
    for (const st_heard_partial *one = all->partial; one < all->partial + all->count; one++)
        if (one->freq_hz < lowest->freq_hz && share(all, salience, one) >= NEARLY)
            lowest = one;
    return best_between(all, salience, lowest->freq_hz, NEIGHBOUR * lowest->freq_hz);
}

/* Under a hard mallet, a bar's note can start far below its overtones, and outlast them. */
static const st_heard_partial *note_of_bar(const st_partials *all, const st_heard_partial *overtone)
{
    const st_heard_partial *note = best_between(all, lasting, RUMBLE_HZ, overtone->freq_hz / 2.5);
    const bool lasts = share(all, lasting, note) >= NEARLY && note->late > NEARLY * note->energy;
    return lasts && share(all, strength, note) >= 2 * FAINT ? note : NULL;
}

/* The air tunes a kettledrum's modes near 2 : 3 : 4, and the note is the first of these. */
static const st_heard_partial *note_of_drum(const st_partials *all, const st_heard_partial *fifth)
{
    const st_heard_partial *note = at_ratio(all, fifth->freq_hz, 1 / 1.58, 1 / 1.44);
    const bool in_range = note && note->freq_hz > RUMBLE_HZ && note->freq_hz < HIGHEST_DRUM_HZ;
    int clear = 0;
    for (int k = 0; k < all->count; k++)
        clear += share(all, strength, &all->partial[k]) >= CLEAR;
    return in_range && clear >= DRUM_PARTIALS && share(all, strength, note) >= CLEAR ? note : NULL;
}

/* A bell has modes near 2 : 3 : 4 : 5.3, and its strike note is an octave under the first. */
static const st_heard_partial *octave_of_bell(const st_partials *all)
{
    const st_heard_partial *best = NULL;
    double most = MOST_OF_IT;
    for (const st_heard_partial *two = all->partial; two < all->partial + all->count; two++) {
        const st_heard_partial *three = at_ratio(all, two->freq_hz, 1.44, 1.51);
        const st_heard_partial *four = three ? at_ratio(all, three->freq_hz, 1.335, 1.395) : NULL;
        const st_heard_partial *five = four ? at_ratio(all, four->freq_hz, 1.27, 1.33) : NULL;
        const st_heard_partial *row[] = {two, three, four, five};
        double sum = 0;
        bool whole = two->freq_hz > 2 * LOWEST_BELL_HZ;
        for (int i = 0; i < ST_COUNT_OF(row); i++) {
            sum += share(all, strength, row[i]);
            whole &= share(all, strength, row[i]) > (i < 3 ? FAINT : 0.1 * FAINT);
        }
        if (whole && strength(three) > NEARLY / 3 * strength(two) && sum > most) {
            most = sum;
            best = two;
        }
    }
    return best;
}

static bool is_pitched(const st_partials *all)
{
    double few = 0;
    double total = 0;
    for (const st_heard_partial *one = all->partial; one < all->partial + all->count; one++) {
        int stronger = 0;
        for (int k = 0; k < all->count; k++)
            stronger += strength(&all->partial[k]) > strength(one);
        few += stronger < FEW_PARTIALS ? strength(one) : 0;
        total += strength(one);
    }
    return few > MOST_OF_IT * total;
}

double st_pitch_hz(const st_modes *modes)
{
    st_partials all;
    st_partials_of(modes, &all);
    if (all.count == 0)
        return 0;
    const st_heard_partial *note = lowest_salient(&all);
    const st_heard_partial *bell = is_pitched(&all) ? octave_of_bell(&all) : NULL;
    if (bell && bell->freq_hz < 2 * NEAR_KEY * note->freq_hz)
        return bell->freq_hz / 2;
    const st_heard_partial *lower = note_of_bar(&all, note);
    if (!lower)
        lower = note_of_drum(&all, note);
    return lower ? lower->freq_hz : note->freq_hz;
}

/* A second search, in steps a hundred times finer, follows the first. */
static double peak_near(const st_modes *modes, const st_partials *all, double freq_hz)
{
    const st_heard_partial *longest =
        best_between(all, lasting, freq_hz / NEAR_KEY, freq_hz * NEAR_KEY);
    const st_heard_partial *strongest = at_ratio(all, freq_hz, 1 / NEAR_KEY, NEAR_KEY);
    const double seconds =
        longest->late > 0.5 * FAINT * strongest->energy ? TUNER_S : SHORT_TUNER_S;
    const double about_hz =
        st_peak_between_hz(modes, freq_hz / NEAR_KEY, freq_hz * NEAR_KEY, seconds);
    return st_peak_between_hz(modes, about_hz / HALF_CENT, about_hz * HALF_CENT, seconds);
}

double st_tuning_hz(const st_modes *modes, double key_hz)
{
    st_partials all;
    st_partials_of(modes, &all);
    const st_heard_partial *note = at_ratio(&all, key_hz, 1 / NEAR_KEY, NEAR_KEY);
    const st_heard_partial *octave = at_ratio(&all, 2 * key_hz, 1 / NEAR_KEY, NEAR_KEY);
    const bool pitched = is_pitched(&all);
    if (share(&all, strength, note) >= (pitched ? FAINT : NEARLY))
        return peak_near(modes, &all, key_hz);
    if (pitched && share(&all, strength, octave) >= CLEAR)
        return peak_near(modes, &all, 2 * key_hz) / 2;
    return key_hz;
}

bool st_is_pitched(const st_modes *modes)
{
    st_partials all;
    st_partials_of(modes, &all);
    return is_pitched(&all);
}

bool st_has_partial_at(const st_modes *modes, double key_hz)
{
    st_partials all;
    st_partials_of(modes, &all);
    return share(&all, strength, at_ratio(&all, key_hz, 1 / NEAR_KEY, NEAR_KEY)) >= CLEAR;
}
