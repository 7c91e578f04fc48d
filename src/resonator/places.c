#include "resonator/places.h"

#include <stdlib.h>

bool st_weights_reserve(st_weights *weights, int count)
{
    if (count <= weights->capacity)
        return true;
    float *weight = realloc(weights->weight, (size_t)count * sizeof *weight);
    if (!weight)
        return false;
    weights->weight = weight;
    weights->capacity = count;
    return true;
}

bool st_weights_set(st_weights *weights, const float *weight, int count)
{
    if (!st_weights_reserve(weights, count))
        return false;
    for (int k = 0; k < count; k++)
        weights->weight[k] = weight[k];
    weights->count = count;
    return true;
}

void st_places_free(st_places *places)
{
    free(places->inputs.weight);
    for (int pickup = 0; pickup < ST_MAX_PICKUPS; pickup++)
        free(places->outputs[pickup].weight);
    *places = (st_places){0};
}

size_t st_places_bytes(const st_places *places)
{
    size_t floats = (size_t)places->inputs.capacity;
    for (int pickup = 0; pickup < ST_MAX_PICKUPS; pickup++)
        floats += (size_t)places->outputs[pickup].capacity;
    return floats * sizeof(float);
}
