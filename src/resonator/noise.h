/* The noisy part of a strike: noise in the 24 Bark bands, each under its own envelope.
 *
 * One white source feeds all bands. Nothing here allocates, and the samples do not depend on how
 * the calls divide them. */
#ifndef STRUCK_RESONATOR_NOISE_H
#define STRUCK_RESONATOR_NOISE_H

#include "bands/band_envelopes.h"
#include "resonator/handover.h"

typedef struct {
    st_filter_bank bank;
    st_band_envelopes envelopes;
    st_white_source source;
    uint64_t seed;
    bool seed_waits; /* for the next strike */
    bool cold;       /* the filters must fill with noise before they are heard */
    double impulses_per_s;
    float gain, target_gain, gain_step;
    int gain_samples;     /* left of the ramp */
    int unhidden_samples; /* since st_noise_end_if_hidden last looked */
    int unheard_samples;  /* that passed at gain 0, and that the envelopes have yet to follow */
    int unfed_samples;    /* since the last strike or feed, counted until it has settled */
    st_handover handover;
} st_noise;

/* Silent, at 48 kHz, with gain 1, no grain, and a decay rate of 5 in every band. */
void st_noise_init(st_noise *noise, const st_kernel *kernel, uint64_t seed);
void st_noise_set_kernel(st_noise *noise, const st_kernel *kernel);
/* Costs nothing if the rate is the same. */
void st_noise_set_rate(st_noise *noise, double rate_hz);
/* The sequence starts again with the next strike, or when a feed ends a silence. */
void st_noise_seed(st_noise *noise, uint64_t seed);
void st_noise_set_decays(st_noise *noise, const double decay_per_s[ST_BANDS]);
/* From Gaussian at 0 to sparse crackle at 1, at the same power. */
void st_noise_set_grain(st_noise *noise, double grain);
/* A factor on everything, reached in 5 ms. It is reached at once in silence, and from 0 if a
 * strike comes before the next sample. At 0 the envelopes decay unheard, at almost no cost. */
void st_noise_set_gain(st_noise *noise, double gain);

/* Adds to each band an envelope that starts at that RMS. An attack fades it in from -60 dB.
 * A band that does not fit the rate (st_band_fits) stays silent. */
void st_noise_strike(st_noise *noise, const double rms[ST_BANDS], int attack_samples);
/* After a strike: adds envelopes that come in over that time. */
void st_noise_swell(st_noise *noise, const double rms[ST_BANDS], double seconds);
/* Adds to each band's power. */
void st_noise_feed(st_noise *noise, const double rms[ST_BANDS]);
/* What sounds fades in 2 ms. A later strike is not touched. */
void st_noise_clear(st_noise *noise);
/* At gain 0, ends the envelopes, so that a later gain does not bring them back. */
void st_noise_end_if_unheard(st_noise *noise);
/* Ends a noise that lies far under another, and falls faster. Call it after rendering so many
 * samples: it looks only now and then. */
void st_noise_end_if_hidden(st_noise *noise, const st_noise *cover, int length);

/* Adds 1 to ST_RUN samples to `out`. Call it at gain 0 too: it moves the envelopes on. */
void st_noise_render(st_noise *noise, float *out, int length);
/* For noise_pool.h. */

/* Whether it costs the time of its filters, or has a part in a pool. */
bool st_noise_is_heard(const st_noise *noise);
/* Stops rendering what sounds, if that is a plain decay by now. It still counts in the RMS. */
void st_noise_hand_over(st_noise *noise);
/* Writes up to ST_RUN frames of the bare bands, each of RMS 1. */
void st_noise_bands(st_noise *noise, st_band_frame *frames, int length);

/* Of all bands together, with the gain. */
double st_noise_rms(const st_noise *noise);

#endif
