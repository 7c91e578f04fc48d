#include "model/noise_balance.h"

#include "base/maths.h"
#include "model/level.h"

static double tonal_rms(const st_modes *modes)
{
    return sqrt(st_strength_of(modes, ST_HEARING_LIMIT_HZ).power);
}

static double total(const double *band)
{
    double power = 0;
    for (int b = 0; b < ST_BANDS; b++)
        power += st_square(band[b]);
    return sqrt(power);
}

st_noise_levels st_noise_levels_of(const st_noise_balance *balance, const st_modes *modes)
{
    const double angle = 0.5 * ST_PI * balance->noise;
    const double noise_rms = balance->gain * sin(angle) * tonal_rms(modes);
    const double gains = total(balance->band_gain);
    st_noise_levels levels = {.tonal = balance->gain * cos(angle)};
    for (int b = 0; b < ST_BANDS && gains > 0; b++)
        levels.band_rms[b] = noise_rms * balance->band_gain[b] / gains;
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
    const double noisy = modes_rms > 0 ? total(levels->band_rms) / modes_rms : 0;
    balance->noise = atan2(noisy, levels->tonal) / (0.5 * ST_PI);
    balance->gain = fmin(hypot(noisy, levels->tonal), ST_MAX_GAIN);
}
