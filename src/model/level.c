#include "model/level.h"

#include "base/maths.h"
#include "model/noise_balance.h"
#include "model/overlap.h"

/* Modes that cancel further than this, 40 dB, are not turned up to make up for it. */
#define LEAST_LEFT 1e-4
#define UNDAMPED_PER_S 1e-5

st_strength st_strength_of(const st_modes *modes, double nyquist_hz)
{
    st_strength strength = {0, 0, 0, 0};
    for (const st_mode *mode = modes->mode; mode < modes->mode + modes->count; mode++) {
        if (!st_mode_sounds_below(mode, nyquist_hz))
            continue;
        const double size = fabs(mode->amplitude);
        strength.sum += size;
        strength.largest = size > strength.largest ? size : strength.largest;
        strength.power += size * size / 2;
        strength.mean_decay_per_s += size * size / 2 * mode->decay_per_s;
    }
    if (strength.power > 0)
        strength.mean_decay_per_s /= strength.power;
    return strength;
}

/* A quotient that waits, so that a product of several takes one division. */
typedef struct {
    double above, below;
} fraction;

static double product_of(fraction a, fraction b, fraction c)
{
    return a.above * b.above * c.above / (a.below * b.below * c.below);
}

/* The power gain of the K-weighting for a mode, from the analogue prototypes of its shelf and
 * high-pass. A short, low mode spreads downwards, and the high-pass's factor is exact for that. */
static inline fraction k_weighting(const st_mode *mode)
{
    const double shelf_gain = 1.58486, shelf_hz = 1681.97, cut_hz = 38.135;
    const double shelf = st_square(mode->freq_hz * (1 / shelf_hz));
    const double decay = mode->decay_per_s * (1 / (ST_TWO_PI * cut_hz));
    const double pole = st_square(mode->freq_hz * (1 / cut_hz)) + st_square(decay);
    return (fraction){(1 + st_square(shelf_gain * shelf)) * pole * (pole + decay),
                      (1 + st_square(shelf)) * st_square(1 + 2 * decay + pole)};
}

static double k_gain(const st_mode *mode)
{
    const fraction gain = k_weighting(mode);
    return gain.above / gain.below;
}

/* (1 - e^-x)/x, and for a small x its Padé approximant, which is within 1e-9. */
static inline fraction mean_of_decay(double decay_per_s)
{
    const double x = 2 * ST_LOUDNESS_SPAN_S * decay_per_s;
    if (x < 0.2)
        return (fraction){120 + 2 * x * x, 120 + x * (60 + x * (12 + x))};
    return (fraction){x < 30 ? 1 - exp(-x) : 1, x};
}

/* The mean of sin^2 under a decaying envelope: a half, or less if the decay outruns the cycle. */
static inline fraction mean_square_of(const st_mode *mode)
{
    const double turning = st_square(ST_TWO_PI * mode->freq_hz);
    return (fraction){st_square(mode->amplitude) * turning,
                      2 * (turning + st_square(mode->decay_per_s))};
}

double st_band_loudness_power(double freq_hz, double decay_per_s)
{
    return product_of(k_weighting(&(st_mode){freq_hz}), mean_of_decay(decay_per_s),
                      (fraction){1, 1});
}

/* What the modes would give if they were far apart. */
typedef struct {
    double sum, decay_sum_per_s;
} apart;

static inline void add_mode(apart *all, const st_mode *mode, fraction gain, fraction span)
{
    const double part = product_of(mean_square_of(mode), gain, span);
    all->sum += part;
    all->decay_sum_per_s += part * mode->decay_per_s;
}

/* `blur` gives each mode a noise of its own, so only the share that stays a tone overlaps. */
static double with_overlap(const st_modes *modes, st_overlap_query query, apart all, double blur,
                           double per_s)
{
    const double tonal = st_square(st_fader_sides(blur).left);
    if (all.sum == 0 || tonal == 0)
        return all.sum;
    query.typical_decay_per_s = all.decay_sum_per_s / all.sum;
    return fmax(all.sum + tonal * per_s * st_overlap_s(modes, &query), LEAST_LEFT * all.sum);
}

double st_strike_loudness_power(const st_modes *modes, double nyquist_hz, double blur)
{
    apart all = {0, 0};
    for (const st_mode *mode = modes->mode; mode < modes->mode + modes->count; mode++)
        if (st_mode_sounds_below(mode, nyquist_hz))
            add_mode(&all, mode, k_weighting(mode), mean_of_decay(mode->decay_per_s));
    const st_overlap_query query = {nyquist_hz, ST_LOUDNESS_SPAN_S, UNDAMPED_PER_S, k_gain};
    return with_overlap(modes, query, all, blur, 1 / ST_LOUDNESS_SPAN_S);
}

double st_lufs_to_power(double lufs)
{
    return pow(10, (lufs + 0.691) / 10);
}

double st_band_energy_s(double decay_per_s)
{
    return 1 / (2 * fmax(decay_per_s, ST_SLOWEST_DECAY_PER_S));
}

double st_strike_energy_s(const st_modes *modes, double nyquist_hz, double blur)
{
    apart all = {0, 0};
    for (const st_mode *mode = modes->mode; mode < modes->mode + modes->count; mode++)
        if (st_mode_sounds_below(mode, nyquist_hz))
            add_mode(&all, mode, (fraction){1, 1},
                     (fraction){st_band_energy_s(mode->decay_per_s), 1});
    const st_overlap_query query = {nyquist_hz, INFINITY, ST_SLOWEST_DECAY_PER_S};
    return with_overlap(modes, query, all, blur, 1);
}
