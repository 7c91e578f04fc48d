/* The continuum of Aramaki et al. (2011) between two sounds. It holds the modes of both, fades one
 * set out as the other comes in, and moves one damping law between theirs. Each mode keeps its
 * ratio to its own sound's law, so the ends are the sounds themselves. */
#ifndef STRUCK_MODEL_MORPH_H
#define STRUCK_MODEL_MORPH_H

#include "model/damping.h"
#include "model/noise_balance.h"

typedef struct {
    st_modes modes;
    st_noise_balance balance;
    bool has_noise; /* a result's balance is set only if one of its ends has */
    bool has_bands; /* without them, the noise decays at the modes' mean rate, as in the engine */
    double weight_kg;
    int has_weight;
    st_damping law; /* of a result */
} st_morph_sound;

/* No modes, no noise, a gain of 1 and a weight of 1 kg. */
void st_morph_sound_init(st_morph_sound *sound);

/* The result has the first sound's modes and then the second's. A sound with no modes is left out,
 * whatever `mix` is. False if they are too many together, or memory runs out. */
bool st_morph(const st_morph_sound end[2], double mix, st_morph_sound *result);

#endif
