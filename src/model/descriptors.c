#include "model/descriptors.h"

#include "base/maths.h"

#include <float.h>
#include <stdint.h>
#include <stdlib.h>

/* At this scaled distance s·d, a pair has 0.015 % of the roughness it has at its worst. */
#define REACH 3.0F

typedef struct {
    float freq_hz;
    float magnitude;
} partial;

static float scale_per_hz(float lower_hz)
{
    return 0.24F / (0.0207F * lower_hz + 18.96F);
}

static float pair_roughness(partial lower, partial upper)
{
    const float distance = scale_per_hz(lower.freq_hz) * (upper.freq_hz - lower.freq_hz);
    const float weaker = lower.magnitude < upper.magnitude ? lower.magnitude : upper.magnitude;
    const float depth = 2 * weaker / (lower.magnitude + upper.magnitude);
    return 0.5F * powf(lower.magnitude * upper.magnitude, 0.1F) * powf(depth, 3.11F) *
           (expf(-3.5F * distance) - expf(-5.75F * distance));
}

static int by_frequency(const void *first, const void *second)
{
    const partial *a = first, *b = second;
    return (a->freq_hz > b->freq_hz) - (a->freq_hz < b->freq_hz);
}

static int sorted_partials(const st_modes *modes, partial *partials)
{
    int count = 0;
    bool sorted = true;
    for (int k = 0; k < modes->count; k++) {
        const st_mode *mode = &modes->mode[k];
        if (!st_mode_sounds_below(mode, ST_HEARING_LIMIT_HZ))
            continue;
        partials[count] = (partial){(float)mode->freq_hz,
                                    (float)st_clamp(fabs(mode->amplitude), FLT_MIN, FLT_MAX)};
        sorted = sorted && (count == 0 || partials[count - 1].freq_hz <= partials[count].freq_hz);
        count++;
    }
    if (!sorted)
        qsort(partials, (size_t)count, sizeof *partials, by_frequency);
    return count;
}

/* Counts for each partial how many above it lie within a scaled distance, and returns the sum. */
static int count_neighbours(const partial *partials, int count, float reach, uint16_t *neighbours)
{
    int pairs = 0;
    for (int k = 0, end = 0; k < count; k++) {
        const float limit_hz = partials[k].freq_hz + reach / scale_per_hz(partials[k].freq_hz);
        while (end < count && partials[end].freq_hz <= limit_hz)
            end++;
        neighbours[k] = (uint16_t)(end - k - 1);
        pairs += neighbours[k];
    }
    return pairs;
}

double st_roughness(const st_modes *modes, int max_pairs)
{
    partial partials[ST_MAX_MODES];
    uint16_t neighbours[ST_MAX_MODES];
    const int count = sorted_partials(modes, partials);
    const float reach = count * (count - 1) / 2 <= max_pairs ? INFINITY : REACH;
    const int pairs = count_neighbours(partials, count, reach, neighbours);
    const int stride = st_max_int(1, (pairs + max_pairs - 1) / max_pairs);

    /* Each partial starts its strides at a place of its own, so that no pattern in the spectrum
     * falls in step with them. Steps of the golden ratio spread those places most evenly. */
    const double golden = 0.6180339887498949;
    double sum = 0, start = 0;
    for (int k = 0; k < count; k++) {
        start += start < 1 - golden ? golden : golden - 1;
        for (int n = (int)(start * stride); n < neighbours[k]; n += stride)
            sum += pair_roughness(partials[k], partials[k + 1 + n]);
    }
    return sum * stride;
}

st_descriptors st_describe(const st_modes *modes)
{
    st_descriptors result = {.roughness = st_roughness(modes, ST_ROUGHNESS_PAIRS)};
    double magnitude = 0, moment_hz = 0, moment_hz2 = 0, power = 0, energy = 0;
    for (int k = 0; k < modes->count; k++) {
        const st_mode *mode = &modes->mode[k];
        if (!st_mode_sounds_below(mode, ST_HEARING_LIMIT_HZ))
            continue;
        result.audible++;
        magnitude += fabs(mode->amplitude);
        moment_hz += fabs(mode->amplitude) * mode->freq_hz;
        moment_hz2 += fabs(mode->amplitude) * st_square(mode->freq_hz);
        power += st_square(mode->amplitude);
        energy += mode->decay_per_s > 0 ? st_square(mode->amplitude) / mode->decay_per_s : INFINITY;
    }
    if (result.audible == 0)
        return result;
    result.centroid_hz = moment_hz / magnitude;
    if (result.audible > 1)
        result.bandwidth_hz = sqrt(fmax(0, moment_hz2 / magnitude - st_square(result.centroid_hz)));
    result.decay_per_s = energy > 0 ? power / energy : 0;
    return result;
}
