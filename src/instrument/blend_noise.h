/* The noise of a note between recorded ones. Each one's spectrum moves with the key. */
#ifndef STRUCK_INSTRUMENT_BLEND_NOISE_H
#define STRUCK_INSTRUMENT_BLEND_NOISE_H

#include "instrument/set.h"

#define ST_CORNERS 4

/* A recorded note that has a share in a blend, and how it changes on its way there. */
typedef struct {
    const st_set_layer *layer;
    double weight;
    double higher;     /* the factor on its frequencies */
    double log_faster; /* what its decay rates gain */
    double tilt;       /* levels fall by this power of their ratio to the note */
} st_corner;

/* The weights add up to 1. */
void st_blend_noise(const st_corner *corners, int count, double key_hz, st_sound *sound);

#endif
