#include "model/damping.h"

#include "base/maths.h"

/* Modes closer together than this, as a standard deviation, tell nothing of a slope. */
#define MIN_SPREAD_HZ 1e-3

static double saturate(double decay_per_s)
{
    return st_clamp(decay_per_s, 0, ST_MAX_DECAY_PER_S);
}

double st_damping_decay_per_s(st_damping damping, double freq_hz)
{
    /* Just past saturation. Most partials of a stretched spectrum lie there, and need no exp. */
    const double saturated = 11.6;
    const double exponent = damping.global + damping.relative_per_hz * freq_hz;
    return exponent > saturated ? ST_MAX_DECAY_PER_S : saturate(exp(exponent));
}

st_damping st_damping_through(double first_hz, double first_per_s, double second_hz,
                              double second_per_s)
{
    const double slope = log(second_per_s / first_per_s) / (second_hz - first_hz);
    return (st_damping){log(first_per_s) - slope * first_hz, slope};
}

bool st_counts_in_fit(const st_mode *mode)
{
    return st_mode_sounds_below(mode, ST_HEARING_LIMIT_HZ) && mode->decay_per_s > 0 &&
           mode->decay_per_s < ST_MAX_DECAY_PER_S;
}

/* Running means and sums about them (West 1979), which lose no digits to close frequencies. */
bool st_damping_fit(const st_modes *modes, const double *weights, st_damping *damping)
{
    double total = 0, mean_hz = 0, mean_log = 0, variance = 0, covariance = 0;
    for (int k = 0; k < modes->count; k++) {
        const st_mode *mode = &modes->mode[k];
        const double weight = weights ? weights[k] : 1;
        if (!st_counts_in_fit(mode) || !(weight > 0))
            continue;
        const double log_decay = log(mode->decay_per_s);
        const double offset_hz = mode->freq_hz - mean_hz;
        total += weight;
        mean_hz += offset_hz * (weight / total);
        mean_log += (log_decay - mean_log) * (weight / total);
        variance += weight * offset_hz * (mode->freq_hz - mean_hz);
        covariance += weight * offset_hz * (log_decay - mean_log);
    }
    if (total == 0)
        return false;
    const double slope = variance > total * st_square(MIN_SPREAD_HZ) ? covariance / variance : 0;
    *damping = (st_damping){mean_log - slope * mean_hz, slope};
    return true;
}

double st_t60_to_decay_per_s(double t60_ms)
{
    return 1000 * ST_LN_1000 / t60_ms;
}

double st_decay_to_t60_ms(double decay_per_s)
{
    return st_t60_to_decay_per_s(decay_per_s); /* the relation is its own inverse */
}

static double drawn_per_s(const double *band_per_s, double freq_hz)
{
    const int band = st_bark_band(freq_hz);
    const int below = freq_hz < st_bark_centre_hz(band) ? band - 1 : band;
    if (below < 0 || below == ST_BANDS - 1)
        return band_per_s[band];
    const double low_hz = st_bark_centre_hz(below), high_hz = st_bark_centre_hz(below + 1);
    return st_lerp(band_per_s[below], band_per_s[below + 1],
                   (freq_hz - low_hz) / (high_hz - low_hz));
}

double st_decay_law_per_s(const st_decay_law *law, double freq_hz)
{
    switch (law->kind) {
    case ST_DECAY_FRICTION:
        return saturate(ST_PI * freq_hz * law->tan_phi);
    case ST_DECAY_RAYLEIGH:
        return saturate((law->rayleigh.mass_per_s +
                         law->rayleigh.stiffness_s * st_square(ST_TWO_PI * freq_hz)) /
                        2);
    case ST_DECAY_DRAWN:
        return saturate(drawn_per_s(law->band_per_s, freq_hz));
    default:
        return st_damping_decay_per_s(law->damping, freq_hz);
    }
}

void st_decay_law_bands(const st_decay_law *law, double band_per_s[ST_BANDS])
{
    for (int band = 0; band < ST_BANDS; band++)
        band_per_s[band] = st_decay_law_per_s(law, st_bark_centre_hz(band));
}

void st_decay_law_apply(const st_decay_law *law, bool banded, st_modes *modes)
{
    for (int k = 0; k < modes->count; k++) {
        st_mode *mode = &modes->mode[k];
        mode->decay_per_s = st_decay_law_per_s(
            law, banded ? st_bark_centre_hz(st_bark_band(mode->freq_hz)) : mode->freq_hz);
    }
}
