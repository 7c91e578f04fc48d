/* How strong a model is: the sums from which [impact~] sets its level. Each counts only the modes
 * that sound below Nyquist. */
#ifndef STRUCK_MODEL_LEVEL_H
#define STRUCK_MODEL_LEVEL_H

#include "base/modes.h"

typedef struct {
    double sum;              /* of the amplitudes' sizes, which no sample of a strike passes */
    double largest;          /* amplitude */
    double power;            /* at the strike */
    double mean_decay_per_s; /* weighted by power */
} st_strength;

st_strength st_strength_of(const st_modes *modes, double nyquist_hz);

/* Loudness is judged on this much of a strike: one block of ITU-R BS.1770. */
#define ST_LOUDNESS_SPAN_S 0.4

/* The mean square over that span, with BS.1770's weighting, of a band of noise that starts at
 * power 1, and of a strike of the modes, with the way in which close ones add. */
double st_band_loudness_power(double freq_hz, double decay_per_s);
double st_strike_loudness_power(const st_modes *modes, double nyquist_hz, double blur);
/* The mean square that BS.1770 calls so many LUFS. */
double st_lufs_to_power(double lufs);

/* The integral of the square of a whole strike, in seconds. A mode that hardly decays counts as
 * one that rings for about a minute. */
#define ST_SLOWEST_DECAY_PER_S 0.1
double st_band_energy_s(double decay_per_s);
double st_strike_energy_s(const st_modes *modes, double nyquist_hz, double blur);

#endif
