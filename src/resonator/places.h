/* Where a body is touched and where it is heard, as each mode's signed shape at those places. */
#ifndef STRUCK_RESONATOR_PLACES_H
#define STRUCK_RESONATOR_PLACES_H

#include "base/modes.h"

#include <stdbool.h>
#include <stddef.h>

/* A list that owns its memory. All zeros is the empty list. */
typedef struct {
    float *weight;
    int count, capacity;
} st_weights;

typedef struct {
    st_weights inputs, outputs[ST_MAX_PICKUPS];
} st_places;

/* A mode past the end of the list has the weight 1. */
static inline float st_weight_at(const st_weights *weights, int index)
{
    return index < weights->count ? weights->weight[index] : 1;
}

/* Both allocate only to grow, and are false, with nothing changed, if memory runs out. */
bool st_weights_reserve(st_weights *weights, int count);
bool st_weights_set(st_weights *weights, const float *weight, int count);

void st_places_free(st_places *places);
size_t st_places_bytes(const st_places *places);

#endif
