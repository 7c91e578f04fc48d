#include "model/noise_balance.h"

#include "base/maths.h"
#include "model/level.h"

static double tonal_rms(const st_modes *modes)
{
    return sqrt(st_strength_of(modes, ST_HEARING_LIMIT_HZ).power);
}

static double total(const double *band, int bands)
{
    double power = 0;
    for (int b = 0; b < bands; b++)
        power += st_square(band[b]);
    return sqrt(power);
}

st_sides st_fader_sides(double fader)
{
    return (st_sides){sin(ST_PI / 2 * (1 - fader)), sin(ST_PI / 2 * fader)};
}

void st_share_noise(double power, const double *band_gain, int bands, double band_rms[ST_BANDS])
{
    const double gains = total(band_gain, bands);
    const double scale = gains > 0 ? sqrt(power) / gains : 0;
    for (int b = 0; b < ST_BANDS; b++)
        band_rms[b] = b < bands ? scale * band_gain[b] : 0;
}

st_noise_levels st_noise_levels_of(const st_noise_balance *balance, const st_modes *modes)
{
    const st_sides sides = st_fader_sides(balance->noise);
    st_noise_levels levels = {.tonal = balance->gain * sides.left};
    st_share_noise(st_square(balance->gain * sides.right * tonal_rms(modes)), balance->band_gain,
                   ST_BANDS, levels.band_rms);
    for (int b = 0; b < ST_BANDS; b++)
        levels.knock_rms[b] = balance->gain * balance->knock.rms[b];
    return levels;
}

void st_noise_balance_for(const st_noise_levels *levels, const st_modes *modes,
                          st_noise_balance *balance)
{
    double loudest = 0;
    for (int b = 0; b < ST_BANDS; b++)
        loudest = fmax(loudest, levels->band_rms[b]);
    for (int b = 0; b < ST_BANDS; b++)
        balance->band_gain[b] = loudest > 0 ? levels->band_rms[b] / loudest : 1;
    const double modes_rms = tonal_rms(modes);
    const double noisy = modes_rms > 0 ? total(levels->band_rms, ST_BANDS) / modes_rms : 0;
    balance->noise = atan2(noisy, levels->tonal) / (0.5 * ST_PI);
    balance->gain = fmin(hypot(noisy, levels->tonal), ST_MAX_GAIN);
    for (int b = 0; b < ST_BANDS; b++)
        balance->knock.rms[b] =
            balance->gain > 0 ? fmin(levels->knock_rms[b] / balance->gain, ST_MAX_AMPLITUDE) : 0;
}
