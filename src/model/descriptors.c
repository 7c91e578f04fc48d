#include "model/descriptors.h"

#include "base/maths.h"
#include "base/samples.h"
#include "kernels/kernel.h"

#include <float.h>
#include <stddef.h>

/* At this scaled distance s·d, a pair has 0.015 % of the roughness it has at its worst. */
#define REACH 3.0F

/* The roughness of the waiting pairs, which it removes. */
static double take_sum(st_pairs *pairs)
{
    const uint64_t host_mode = st_denormals_off();
    st_kernel_at(0)->roughness(pairs);
    while (pairs->count % 4 != 0)
        pairs->weight[pairs->count++] = 0;
    double sum = 0;
    for (const float *w = pairs->weight; w < pairs->weight + pairs->count; w += 4)
        sum += (w[0] + w[1]) + (w[2] + w[3]);
    pairs->count = 0;
    st_denormals_restore(host_mode);
    return sum;
}

static st_partial partial_of(double freq_hz, double amplitude)
{
    return (st_partial){(float)freq_hz, (float)st_clamp(fabs(amplitude), FLT_MIN, FLT_MAX)};
}

/* Shell's sort, since qsort may allocate. */
static void sort_by_frequency(st_partial *partials, int count)
{
    for (int gap = 1093; gap > 0; gap /= 3) {
        for (int k = gap; k < count; k++) {
            const st_partial held = partials[k];
            int at = k;
            for (; at >= gap && partials[at - gap].freq_hz > held.freq_hz; at -= gap)
                partials[at] = partials[at - gap];
            partials[at] = held;
        }
    }
}

static int sorted_partials(const st_modes *modes, st_partial *partials)
{
    int count = 0;
    bool sorted = true;
    for (int k = 0; k < modes->count; k++) {
        const st_mode *mode = &modes->mode[k];
        if (!st_mode_sounds_below(mode, ST_HEARING_LIMIT_HZ))
            continue;
        partials[count] = partial_of(mode->freq_hz, mode->amplitude);
        sorted = sorted && (count == 0 || partials[count - 1].freq_hz <= partials[count].freq_hz);
        count++;
    }
    if (!sorted)
        sort_by_frequency(partials, count);
    return count;
}

/* Counts for each partial how many above it lie within a scaled distance, and returns the sum. */
static int count_neighbours(const st_partial *partials, int count, float reach,
                            uint16_t *neighbours)
{
    int pairs = 0;
    for (int k = 0, end = 0; k < count; k++) {
        const float limit_hz = partials[k].freq_hz + reach / st_scale_per_hz(partials[k].freq_hz);
        while (end < count && partials[end].freq_hz <= limit_hz)
            end++;
        neighbours[k] = (uint16_t)(end - k - 1);
        pairs += neighbours[k];
    }
    return pairs;
}

double st_roughness(const st_modes *modes, int max_pairs)
{
    st_partial partials[ST_MAX_MODES];
    uint16_t neighbours[ST_MAX_MODES];
    const int count = sorted_partials(modes, partials);
    const float reach = count * (count - 1) / 2 <= max_pairs ? INFINITY : REACH;
    const int pairs = count_neighbours(partials, count, reach, neighbours);
    const int stride = st_max_int(1, (pairs + max_pairs - 1) / max_pairs);

    /* Each partial starts its strides at a place of its own, so that no pattern in the spectrum
     * falls in step with them. Steps of the golden ratio spread those places most evenly. */
    const double golden = 0.6180339887498949;
    double sum = 0, start = 0;
    st_pairs batch;
    batch.count = 0;
    for (int k = 0; k < count; k++) {
        start += start < 1 - golden ? golden : golden - 1;
        for (int n = (int)(start * stride); n < neighbours[k];) {
            const int first = batch.count;
            const int more =
                st_min_int(ST_PAIRS - first, (neighbours[k] - n + stride - 1) / stride);
            const st_partial lower = partials[k], *upper = &partials[k + 1 + n];
            for (ptrdiff_t i = 0; i < more; i++) {
                batch.lower[first + i] = lower;
                batch.upper[first + i] = upper[i * stride];
                batch.weight[first + i] = (float)stride;
            }
            n += more * stride;
            batch.count += more;
            if (batch.count == ST_PAIRS)
                sum += take_sum(&batch);
        }
    }
    return sum + take_sum(&batch);
}

/* An odd width, about a third of the distance from an end, that fits in what is left. */
static int block_width(int distance, int left)
{
    return st_min_int(1 + distance / 6 * 2, (left - 1) | 1);
}

/* The midpoint rule over the lower partial and over how many steps the upper one lies above it.
 * The blocks are narrowest where a pair's roughness changes fastest: at both ends of the series,
 * between neighbours, and below the knee at which a rising tilt levels off. */
double st_series_roughness(const st_modes *modes, double first_hz, double power)
{
    const int count = modes->count;
    int knee = 0;
    while (knee + 1 < count && modes->mode[knee + 1].amplitude > modes->mode[knee].amplitude)
        knee++;
    double sum = 0;
    st_pairs batch;
    batch.count = 0;
    for (int k = 0, rows = 0; k < count; k += rows) {
        const int left = (k < knee ? knee : count) - k;
        rows = block_width(st_min_int(k, left), left);
        const int low = k + rows / 2;
        const st_partial lower =
            partial_of(first_hz * powf((float)(low + 1), (float)power), modes->mode[low].amplitude);
        for (int n = low + 1, columns = 0; n < count; n += columns) {
            columns = block_width(n - low, count - n);
            const int high = n + columns / 2;
            batch.lower[batch.count] = lower;
            batch.upper[batch.count] = partial_of(first_hz * powf((float)(high + 1), (float)power),
                                                  modes->mode[high].amplitude);
            batch.weight[batch.count] = (float)(rows * columns);
            if (++batch.count == ST_PAIRS)
                sum += take_sum(&batch);
        }
    }
    return sum + take_sum(&batch);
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
