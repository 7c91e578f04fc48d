/* A decaying envelope for each lane of the filter bank.
 *
 * The envelopes are a sum of layers. All layers decay at their lanes' rates, and each is multiplied
 * by a curve of its own. So a strike can fade in, or the old sound fade out, and leave the rest as
 * it is. A layer that has faded in joins the first, whose curve is always 1. */
#ifndef STRUCK_BANDS_BAND_ENVELOPES_H
#define STRUCK_BANDS_BAND_ENVELOPES_H

#include "bands/filter_bank.h"

/* With more attacks under way than fit, the two that end closest together share a curve. */
#define ST_BAND_LAYERS 10
/* The rate of a band that has been given none. */
#define ST_BAND_DECAY_PER_S 5.0

typedef struct {
    float level[ST_LANES];
    double fade, growth;    /* the attack: a factor that grows to 1 */
    double ease, ease_step; /* the place on an S-curve, from 0 to 1 */
    int remaining;          /* samples until both are done */
    bool only_eased;        /* no attack outlasts the ease */
} st_band_layer;

typedef struct {
    st_band_layer layer[ST_BAND_LAYERS];
    int layers;                                 /* 0 when silent */
    float loss[ST_LANES], eased_loss[ST_LANES]; /* the share that a level loses in one sample */
    double decay_per_s[ST_BANDS];
    double rate_hz;
    float peak;      /* the highest level since the last silence */
    float silence;   /* the share of that peak at which they end */
    int until_check; /* samples until the next look for silence */
} st_band_envelopes;

/* Silent, with ST_BAND_DECAY_PER_S in every band. */
void st_band_envelopes_init(st_band_envelopes *envelopes, double rate_hz);
void st_band_envelopes_set_rate(st_band_envelopes *envelopes, double rate_hz);
void st_band_envelopes_set_decays(st_band_envelopes *envelopes, const double decay_per_s[ST_BANDS]);

/* Adds levels. An attack fades them in from -60 dB, linearly in dB. */
void st_band_envelopes_add(st_band_envelopes *envelopes, const float level[ST_LANES],
                           int attack_samples);
/* Adds levels that come in along an S-curve, while they decay. */
void st_band_envelopes_swell(st_band_envelopes *envelopes, const float level[ST_LANES],
                             int samples);
/* Adds what each lane lacks of the target, and eases it in. */
void st_band_envelopes_raise(st_band_envelopes *envelopes, float target, int attack_samples);
/* Adds levels at once, as powers add. */
void st_band_envelopes_add_power(st_band_envelopes *envelopes, const float level[ST_LANES]);
/* Eases out all that sounds, and leaves what is added later alone. */
void st_band_envelopes_clear(st_band_envelopes *envelopes);
/* The same over so many samples, along an S-curve. */
void st_band_envelopes_fade_out(st_band_envelopes *envelopes, int samples);

void st_band_envelopes_present(const st_band_envelopes *envelopes, float level[ST_LANES]);

/* Adds up to ST_RUN frames to `out`, each lane under its envelope. */
void st_band_envelopes_apply(st_band_envelopes *envelopes, const st_kernel *kernel, int lanes,
                             const st_band_frame *frames, float *out, int length);
/* Writes the same for a signal that has yet to go through the filters. */
void st_band_envelopes_filter(st_band_envelopes *envelopes, st_filter_bank *bank, const float *in,
                              float *out, int length);
/* Lets samples pass, at a small part of the cost. */
void st_band_envelopes_skip(st_band_envelopes *envelopes, int length);
/* The same for any ST_LANES levels. */
void st_band_decay(float *restrict level, const float *restrict loss_per_sample, int length);

#endif
