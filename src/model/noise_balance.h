/* The engine's settings that go with a list of modes to give its noise, and the levels that they
 * amount to. The engine gives its noise the modes' power and then crossfades, so the fader sets
 * their ratio and the gain restores the modes. */
#ifndef STRUCK_MODEL_NOISE_BALANCE_H
#define STRUCK_MODEL_NOISE_BALANCE_H

#include "base/bark.h"
#include "base/modes.h"

/* The short noise of the blow, beside the slow noise of each band. All zeros is none. */
typedef struct {
    double rms[ST_BANDS]; /* at the strike, before the gain; the fader leaves it alone */
    double decay_per_s[ST_BANDS];
} st_knock_levels;

typedef struct {
    double band_decay_per_s[ST_BANDS];
    double band_gain[ST_BANDS]; /* relative RMS */
    double noise;               /* the fader */
    double gain;
    st_knock_levels knock;
} st_noise_balance;

typedef struct {
    double tonal;              /* the factor on the modes */
    double band_rms[ST_BANDS]; /* at the strike */
    double knock_rms[ST_BANDS];
} st_noise_levels;

/* The gains on the two sides of an equal-power fader, exact at both ends. */
typedef struct {
    double left, right;
} st_sides;

st_sides st_fader_sides(double fader);
/* Shares a power between the first `bands` bands by their relative gains. The others get none. */
void st_share_noise(double power, const double *band_gain, int bands, double band_rms[ST_BANDS]);

st_noise_levels st_noise_levels_of(const st_noise_balance *balance, const st_modes *modes);
/* The inverse. It leaves the decay rates alone, and the largest band gain is 1. */
void st_noise_balance_for(const st_noise_levels *levels, const st_modes *modes,
                          st_noise_balance *balance);

#endif
