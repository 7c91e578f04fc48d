#include "model/sidebands.h"

#include "base/maths.h"

double st_modulation_hz(const st_modulation *modulation, double freq_hz)
{
    return modulation->rate * st_critical_bandwidth_hz(freq_hz);
}

int st_sideband_orders(st_modulation_type type)
{
    return type == ST_FM ? ST_MAX_SIDEBAND_ORDER : 1;
}

/* The Bessel function of the first kind by its series, to 12 digits for x up to 1. */
static double bessel(int order, double x)
{
    double term = 1;
    for (int k = 1; k <= order; k++)
        term *= x / (2 * k);
    double sum = term;
    for (int k = 1; k <= 7; k++) {
        term *= -x * x / (4 * k * (k + order));
        sum += term;
    }
    return sum;
}

/* The amplitude of the upper sideband of each order, for a partial of amplitude 1. */
static void upper_amplitudes(st_modulation_type type, double index, double *amplitude)
{
    const double am[ST_MAX_SIDEBAND_ORDER + 1] = {1, index / 2};
    for (int order = 0; order <= ST_MAX_SIDEBAND_ORDER; order++)
        amplitude[order] = type == ST_FM ? bessel(order, index) : am[order];
}

static st_mode sideband_of(const st_mode *mode, double shift_hz, double factor)
{
    const double freq_hz = mode->freq_hz + shift_hz;
    /* sin(-x) = -sin(x), so a sideband below 0 Hz folds over with its sign turned. */
    st_mode sideband = {fabs(freq_hz), mode->amplitude * (freq_hz < 0 ? -factor : factor),
                        mode->decay_per_s};
    /* A dilation throws partials far past hearing, where the critical bandwidth outgrows the
     * frequency. Their sidebands must not come back as stray tones. */
    const bool stray =
        mode->freq_hz > ST_HEARING_LIMIT_HZ && sideband.freq_hz < ST_HEARING_LIMIT_HZ;
    if (stray || mode->freq_hz == 0 || sideband.amplitude == 0)
        sideband.amplitude = 0;
    return sideband;
}

static void place(st_modes *result, int at, st_mode sideband, int *lost)
{
    if (at < result->count)
        result->mode[at] = sideband;
    else
        *lost += sideband.amplitude != 0;
}

bool st_add_sidebands(const st_modulation *modulation, int orders, const st_modes *given,
                      st_modes *result, int *lost)
{
    const int count = given->count;
    *lost = 0;
    if (orders == 0)
        return st_modes_copy(result, given);
    if (!st_modes_resize(result, st_min_int(count * (1 + 2 * orders), ST_MAX_MODES)))
        return false;
    double amplitude[ST_MAX_SIDEBAND_ORDER + 1] = {0};
    double known_index = -1;
    for (int k = 0; k < count; k++) {
        const st_mode *mode = &given->mode[k];
        const double index = modulation->index[st_bark_band(mode->freq_hz)];
        if (index != known_index)
            upper_amplitudes(modulation->type, index, amplitude);
        known_index = index;
        result->mode[k] =
            (st_mode){mode->freq_hz, mode->amplitude * amplitude[0], mode->decay_per_s};
        const double step_hz = st_modulation_hz(modulation, mode->freq_hz);
        for (int order = 1; order <= orders && order <= ST_MAX_SIDEBAND_ORDER; order++) {
            const int at = (2 * order - 1) * count + 2 * k;
            const double upper = amplitude[order];
            const double lower = modulation->type == ST_FM && order % 2 ? -upper : upper;
            place(result, at, sideband_of(mode, -order * step_hz, lower), lost);
            place(result, at + 1, sideband_of(mode, order * step_hz, upper), lost);
        }
    }
    return true;
}
