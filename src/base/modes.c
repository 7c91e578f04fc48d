#include "base/modes.h"

#include <stdlib.h>
#include <string.h>

bool st_modes_reserve(st_modes *modes, int count)
{
    if (count < 0 || count > ST_MAX_MODES)
        return false;
    if (count > modes->capacity) {
        st_mode *grown = realloc(modes->mode, (size_t)count * sizeof *grown);
        if (!grown)
            return false;
        modes->mode = grown;
        modes->capacity = count;
    }
    return true;
}

bool st_modes_resize(st_modes *modes, int count)
{
    if (!st_modes_reserve(modes, count))
        return false;
    for (int k = modes->count; k < count; k++)
        modes->mode[k] = (st_mode){0, 0, 0};
    modes->count = count;
    return true;
}

bool st_modes_copy(st_modes *to, const st_modes *from)
{
    if (!st_modes_resize(to, from->count))
        return false;
    if (from->count > 0)
        memmove(to->mode, from->mode, (size_t)from->count * sizeof *to->mode);
    return true;
}

void st_modes_free(st_modes *modes)
{
    free(modes->mode);
    *modes = (st_modes){0};
}

static int by_frequency(const void *first, const void *second)
{
    const st_mode *a = first, *b = second;
    return a->freq_hz != b->freq_hz ? st_compare(a->freq_hz, b->freq_hz)
                                    : st_compare(a->decay_per_s, b->decay_per_s);
}

void st_modes_sort(st_modes *modes)
{
    if (modes->count > 1)
        qsort(modes->mode, (size_t)modes->count, sizeof *modes->mode, by_frequency);
}

/* A key holds a frequency above the place of its mode. */
#define PLACE_BITS 12
_Static_assert(ST_MAX_MODES <= 1 << PLACE_BITS, "a key has no room for the place");

/* Merges two rising runs, which lie side by side, through `spare`. */
static void merge(uint32_t *key, int middle, int end, uint32_t *spare)
{
    if (key[middle - 1] < key[middle])
        return;
    memcpy(spare, key, (size_t)middle * sizeof *key);
    int left = 0, out = 0;
    for (int right = middle; left < middle && right < end; out++) {
        const uint32_t a = spare[left], b = key[right];
        key[out] = b < a ? b : a;
        right += b < a;
        left += b >= a;
    }
    memcpy(key + out, spare + left, (size_t)(middle - left) * sizeof *key);
}

/* qsort may allocate, and this runs while rendering. */
int st_modes_in_order(const st_modes *modes, double limit_hz, uint16_t order[ST_MAX_MODES])
{
    const double steps_per_hz = (UINT32_MAX >> PLACE_BITS) / limit_hz;
    uint32_t key[ST_MAX_MODES], spare[ST_MAX_MODES / 2];
    int count = 0;
    for (int k = 0; k < modes->count; k++)
        if (st_mode_sounds_below(&modes->mode[k], limit_hz))
            key[count++] =
                (uint32_t)(modes->mode[k].freq_hz * steps_per_hz) << PLACE_BITS | (uint32_t)k;
    for (int run = 1; run < count; run *= 2)
        for (int first = 0; first + run < count; first += 2 * run)
            merge(key + first, run, st_min_int(2 * run, count - first), spare);
    for (int i = 0; i < count; i++)
        order[i] = key[i] % (1U << PLACE_BITS);
    return count;
}
