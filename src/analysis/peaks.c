#include "analysis/peaks.h"

#include "analysis/order.h"

#include <stdlib.h>
#include <string.h>

#define SHORTEST_S 0.006
#define SCALE_RATIO 4
/* The longer windows rise over this much of their length, so that a faint and lasting mode is not
 * lost in the noise of the attack. */
#define RISE 0.15
#define LATE_FROM_S 0.05
#define SIDE 56   /* bins that share a median */
#define CHANCE 20 /* times its mean: beyond steady noise at any length */
#define MOST_PEAKS 16384
#define HISS_FRAME_S 0.04
#define HISS_REACH 6
/* For a misfit beyond noise: the share of the noise's reach that is discounted, and to what. */
#define NOISE_SHARE 0.3
#define DISCOUNT 0.01

static double taper(double fraction)
{
    return st_square(1 - st_square(fraction));
}

static bool scale_init(st_task *task, st_peak_scale *scale, int length, bool late)
{
    if (!st_fft_init(task, &scale->fft, length + length / 3, false))
        return false;
    scale->length = length;
    scale->decay = 3.0 / length;
    scale->window = st_task_alloc(task, length, sizeof(float));
    scale->energy = st_task_alloc(task, scale->fft.bins, sizeof(float));
    if (!st_task_goes_on(task))
        return false;
    double energy = 0;
    for (int n = 0; n < length; n++) {
        const double fraction = (double)n / length;
        const double rise = late && fraction < RISE ? st_hann(0.5 * fraction / RISE) : 1;
        scale->window[n] = (float)(rise * exp(-2 * fraction) * taper(fraction));
        energy += st_square(scale->window[n]);
    }
    for (int n = 0; n < length; n++)
        scale->window[n] *= (float)sqrt(2 / energy);
    return true;
}

/* The mean spectrum of the last quarter, with its lines taken out by a running median. */
static bool measure_hiss(st_task *task, st_peaks *peaks, const st_signal *signal)
{
    const int length = (int)st_clamp(0.25 * signal->length, 1, HISS_FRAME_S * peaks->rate_hz);
    st_fft fft;
    if (!st_fft_init(task, &fft, length, false))
        return false;
    float *mean = st_task_alloc(task, fft.bins, sizeof *mean);
    peaks->hiss = st_task_alloc(task, fft.bins, sizeof(float));
    peaks->hiss_bins = fft.bins;
    if (!st_task_goes_on(task))
        return false;
    const int frames = signal->length / 4 / length;
    for (int frame = 1; frame <= frames; frame++) {
        double energy = 0;
        for (int n = 0; n < length; n++) {
            const double window = st_hann((n + 0.5) / length);
            fft.sample[n] = (float)window * signal->sample[signal->length - frame * length + n];
            energy += window * window;
        }
        st_fft_forward(&fft);
        for (int k = 0; k < fft.bins; k++)
            mean[k] += (float)(2 / energy / frames) * st_fft_power(&fft, k);
    }
    for (int k = 0; k < fft.bins; k++) {
        const int reach = st_min_int(HISS_REACH, st_min_int(k, fft.bins - 1 - k));
        float around[2 * HISS_REACH + 1];
        memcpy(around, mean + k - reach, (2 * reach + 1) * sizeof *around);
        peaks->hiss[k] = st_quantile(around, 2 * reach + 1, 0.5);
    }
    return true;
}

bool st_peaks_init(st_task *task, st_peaks *peaks, const st_signal *signal, double rate_hz)
{
    *peaks = (st_peaks){.length = signal->length, .rate_hz = rate_hz};
    for (int length = (int)(SHORTEST_S * rate_hz); peaks->scales < ST_SCALES;
         length *= SCALE_RATIO) {
        const bool late = length > LATE_FROM_S * rate_hz;
        if (!scale_init(task, &peaks->scale[peaks->scales++], st_min_int(length, signal->length),
                        late))
            return false;
        if (length >= signal->length)
            break;
    }
    peaks->peak = st_task_alloc(task, MOST_PEAKS, sizeof *peaks->peak);
    return measure_hiss(task, peaks, signal);
}

double st_peaks_chance(const st_peaks *peaks, double complex exponent)
{
    return CHANCE * peaks->hiss[(int)(cimag(exponent) / ST_PI * (peaks->hiss_bins - 1) + 0.5)];
}

static double complex exponent_at(const st_peak_scale *scale, double bin)
{
    return -scale->decay + I * (ST_TWO_PI * bin / scale->fft.size);
}

static float median_between(const st_peak_scale *scale, int from, int to)
{
    float values[SIDE];
    from = st_max_int(from, 0);
    const int count = st_min_int(to, scale->fft.bins) - from;
    if (count < SIDE / 8)
        return 0;
    memcpy(values, scale->energy + from, count * sizeof *values);
    return st_quantile(values, count, 0.5);
}

/* The level that noise would reach at a bin: the largest of n bins is nearly log2 n times their
 * median. The higher side counts, or every slope and step of the spectrum would pass for a peak. */
static float noise_around(const st_peak_scale *scale, int bin)
{
    const float median =
        fmaxf(median_between(scale, bin - SIDE, bin), median_between(scale, bin, bin + SIDE));
    return 0.88F * log2f((float)scale->fft.bins) * median + 1e-30F;
}

/* Lists the peaks among the next SIDE bins. */
static void search_stretch(st_peaks *peaks, const st_peak_scale *scale, int first)
{
    const float *energy = scale->energy;
    const int end = st_min_int(first + SIDE, scale->fft.bins - 1);
    float rough = -1; /* one estimate for the stretch rules most of them out */
    for (int k = st_max_int(first, 1); k < end; k++) {
        if (energy[k] <= energy[k - 1] || energy[k] < energy[k + 1] ||
            energy[k] <= st_peaks_chance(peaks, exponent_at(scale, k)))
            continue;
        if (rough < 0)
            rough = median_between(scale, first, end);
        const float noise = energy[k] > 4 * rough ? noise_around(scale, k) : INFINITY;
        if (energy[k] < noise || peaks->count == MOST_PEAKS)
            continue;
        /* The inverse of a resonance's power is a parabola. */
        const double left = energy[k] / (energy[k - 1] + 1e-30) - 1;
        const double right = energy[k] / (energy[k + 1] + 1e-30) - 1;
        const double shift = st_clamp(0.5 * (left - right) / (left + right + 1e-9), -0.5, 0.5);
        peaks->peak[peaks->count++] =
            (st_peak){exponent_at(scale, k + shift), energy[k], (double)energy[k] / noise};
    }
}

static int largest_first(const void *a, const void *b)
{
    return st_compare(((const st_peak *)b)->energy, ((const st_peak *)a)->energy);
}

void st_peaks_find(st_peaks *peaks, const st_signal *residual)
{
    peaks->count = 0;
    for (st_peak_scale *scale = peaks->scale; scale < peaks->scale + peaks->scales; scale++) {
        for (int n = 0; n < scale->length; n++)
            scale->fft.sample[n] = scale->window[n] * residual->sample[n];
        st_fft_forward(&scale->fft);
        for (int k = 0; k < scale->fft.bins; k++)
            scale->energy[k] = st_fft_power(&scale->fft, k);
        for (int first = 0; first < scale->fft.bins; first += SIDE)
            search_stretch(peaks, scale, first);
    }
    qsort(peaks->peak, peaks->count, sizeof *peaks->peak, largest_first);
}

double st_peaks_misfit(const st_peaks *peaks, double complex exponent, bool beyond_noise)
{
    double misfit = 0;
    for (const st_peak_scale *scale = peaks->scale; scale < peaks->scale + peaks->scales; scale++) {
        const int centre = (int)(cimag(exponent) / ST_TWO_PI * scale->fft.size + 0.5);
        const double noise = beyond_noise ? NOISE_SHARE * noise_around(scale, centre) : 0;
        for (int k = st_max_int(0, centre - 4); k < st_min_int(centre + 5, scale->fft.bins); k++) {
            const double overlap = st_overlap(exponent, exponent_at(scale, k), peaks->length);
            const double energy = fmax(scale->energy[k] - noise, DISCOUNT * scale->energy[k]);
            misfit = fmax(misfit, energy * sqrt(overlap));
        }
    }
    return misfit;
}
