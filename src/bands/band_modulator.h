/* Modulates a signal in amplitude or phase, band by band.
 *
 * The result is the signal itself plus, for each band, what modulation would change in that band.
 * So a band with index 0 is not touched. That sum is true modulation only if the band is in phase
 * with the signal, and a steep filter is so only in its middle. Each lane therefore follows the
 * frequency of what it holds, and undoes the filter's gain and phase at that frequency. */
#ifndef STRUCK_BANDS_BAND_MODULATOR_H
#define STRUCK_BANDS_BAND_MODULATOR_H

#include "bands/filter_bank.h"
#include "model/sidebands.h"

typedef struct {
    st_filter_bank bank;
    st_band_modulators lanes;
    st_modulation modulation;
    bool has_index; /* in any band */
    bool changed;   /* since the three below were derived */
    float am_target[ST_LANES], fm_target[ST_LANES];
    double tuned_rate;

    /* What follows from the sample rate. */
    st_complex_lanes middle;       /* the turn in one sample at the middle of the lane */
    st_complex_lanes inverse_gain; /* undoes the filters' input gain */
    float per_half_width[ST_LANES];
    float smoothing, index_slew; /* for each tick */
    int tick_samples;

    st_complex_lanes turn[2]; /* of what the lane holds, times its power: smoothed once and twice */
    int until_tick;
    bool running; /* false while there is nothing to add, unless the input or an index changes */
    bool any_am, any_fm;
} st_band_modulator;

void st_band_modulator_init(st_band_modulator *modulator, const st_kernel *kernel);
void st_band_modulator_set_rate(st_band_modulator *modulator, double rate_hz);
/* Only stores. While sound passes, an index takes 20 ms from 0 to 1, and the types cross-fade. */
void st_band_modulator_set(st_band_modulator *modulator, const st_modulation *modulation);

/* Writes what to add to up to ST_RUN safe samples (samples.h). False, with `added` not written, if
 * that is nothing. It need not be called on silence while `running` is false. */
bool st_band_modulator_render(st_band_modulator *modulator, const float *in, float *added,
                              int length);

#endif
