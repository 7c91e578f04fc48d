/* The part of a noise that has been handed over to be played by someone else (noise_pool.h). Only
 * its power in each band is left, which goes on decaying. */
#ifndef STRUCK_RESONATOR_HANDOVER_H
#define STRUCK_RESONATOR_HANDOVER_H

#include "bands/band_envelopes.h"

/* All zeros is nothing. */
typedef struct {
    bool sounds;
    float power[ST_BANDS];
    float floor;              /* a band's power ends below this */
    float arriving[ST_BANDS]; /* what the envelopes are still fading out… */
    int fade, fade_left;      /* …in samples */
    float keep[ST_BANDS];     /* the factor on a power… */
    int keep_samples;         /* …over so many samples. Set this to 0 when the decays change */
} st_handover;

/* Takes all that the envelopes hold, which fade out as this fades in. The last must have arrived.
 */
void st_handover_take(st_handover *handover, st_band_envelopes *envelopes);
/* The other way, quickly. */
void st_handover_give_back(st_handover *handover, st_band_envelopes *envelopes);
/* Lets samples pass, at the envelopes' decay rates. */
void st_handover_age(st_handover *handover, const st_band_envelopes *envelopes, int length);
/* Adds each band's present power, times a factor. */
void st_handover_add_power(const st_handover *handover, float factor, float power[ST_BANDS]);

#endif
