#include "analysis/timbre.h"

#include "core/modes.h"

#define SPAN_DEPTH 1e-4     /* of power */
#define SPECTRUM_DEPTH 1e-6 /* of power */
#define SMOOTHING_HZ 50
#define FLUX_FRAME_S 0.02
#define LOWEST_HZ 20

static int heard_length(const st_target *target)
{
    const st_barkgram *gram = &target->gram;
    double room = 0;
    for (int band = 1; band < ST_BANDS; band++)
        room += target->room.band[band];
    double loudest = 0;
    int last = 0;
    for (int frame = 0; frame < gram->frames; frame++) {
        double power = 0;
        for (int band = 1; band < ST_BANDS; band++)
            power += target->power[frame].band[band];
        loudest = fmax(loudest, power);
        if (power > SPAN_DEPTH * loudest + 4 * room)
            last = gram->centre[frame];
    }
    return st_min_int(gram->length, st_max_int(last, gram->fft.size / 2));
}

static void read_spectrum(const st_fft *fft, double rate_hz, st_timbre *timbre)
{
    const double bin_hz = rate_hz / fft->size;
    const int first = (int)ceil(LOWEST_HZ / bin_hz);
    const int end = st_min_int(fft->bins, (int)(ST_HEARING_LIMIT_HZ / bin_hz));
    float peak = 0;
    for (int k = first; k < end; k++)
        peak = fmaxf(peak, st_fft_power(fft, k));
    double moment[3] = {1e-30, 0, 0};
    for (int k = first; k < end; k++) {
        if (st_fft_power(fft, k) > SPECTRUM_DEPTH * peak) {
            const double magnitude = sqrtf(st_fft_power(fft, k));
            moment[0] += magnitude;
            moment[1] += magnitude * k * bin_hz;
            moment[2] += magnitude * st_square(k * bin_hz);
        }
    }
    timbre->centroid_hz = moment[1] / moment[0];
    timbre->bandwidth_hz = sqrt(fmax(0, moment[2] / moment[0] - st_square(timbre->centroid_hz)));
}

/* Turns the signal's spectrum into its Hilbert envelope, in the transform's samples. */
static void take_envelope(st_fft *fft, const st_signal *signal, int length)
{
    for (int k = 0; k < fft->bins; k++)
        fft->bin[k] = (kiss_fft_cpx){fft->bin[k].i, -fft->bin[k].r};
    st_fft_inverse(fft);
    for (int n = 0; n < length; n++)
        fft->sample[n] = (float)sqrt(st_square(signal->sample[n]) +
                                     st_square((double)fft->sample[n] / fft->size));
}

static int peak_at(const float *envelope, int length)
{
    int peak = 0;
    for (int n = 0; n < length; n++)
        if (envelope[n] > envelope[peak])
            peak = n;
    return peak;
}

static int first_above(const float *envelope, float level)
{
    int n = 0;
    while (envelope[n] < level)
        n++;
    return n;
}

/* A second-order Butterworth low-pass, as a state-variable filter. */
static void smooth(float *envelope, int length, double rate_hz)
{
    const double g = tan(ST_PI * SMOOTHING_HZ / rate_hz);
    const double scale = 1 / (1 + g * (g + sqrt(2)));
    double state[2] = {0};
    for (int n = 0; n < length; n++) {
        const double band = scale * (state[0] + g * (envelope[n] - state[1]));
        const double low = state[1] + g * band;
        state[0] = 2 * band - state[0];
        state[1] = 2 * low - state[1];
        envelope[n] = (float)low;
    }
}

/* Per sample, by least squares from the peak on. */
static double log_slope(const float *envelope, int length)
{
    const int stride = 8;
    const int peak = peak_at(envelope, length);
    const int count = (length - peak) / stride;
    double products = 0;
    double squares = 1e-30;
    for (int i = 0; i < count; i++) {
        const double from_middle = i - 0.5 * (count - 1);
        products +=
            from_middle * logf(fmaxf(envelope[peak + i * stride], 1e-4F * envelope[peak]) + 1e-30F);
        squares += from_middle * from_middle;
    }
    return products / squares / stride;
}

static bool measure_flux(st_task *task, const st_signal *signal, int length, double rate_hz,
                         double *flux)
{
    st_fft fft;
    if (!st_fft_init(task, &fft, (int)(FLUX_FRAME_S * rate_hz), false))
        return false;
    float *earlier = st_task_alloc(task, fft.bins, sizeof *earlier);
    float *window = st_task_alloc(task, fft.size, sizeof *window);
    if (!st_task_goes_on(task))
        return false;
    for (int n = 0; n < fft.size; n++)
        window[n] = (float)st_hann((double)n / fft.size);
    const int frames = st_min_int(st_max_int(2, length / fft.size), signal->length / fft.size);
    *flux = 0;
    for (int frame = 0; frame < frames; frame++) {
        for (int n = 0; n < fft.size; n++)
            fft.sample[n] = window[n] * signal->sample[frame * fft.size + n];
        st_fft_forward(&fft);
        double sum[3] = {0, 1e-30, 1e-30};
        for (int k = 1; k < fft.bins; k++) {
            const float magnitude = sqrtf(st_fft_power(&fft, k));
            sum[0] += (double)magnitude * earlier[k];
            sum[1] += st_square(magnitude);
            sum[2] += st_square(earlier[k]);
            earlier[k] = magnitude;
        }
        if (frame > 0)
            *flux += (1 - sum[0] / sqrt(sum[1] * sum[2])) / (frames - 1);
    }
    return true;
}

bool st_timbre_of(st_task *task, const st_signal *signal, const st_target *target,
                  st_timbre *timbre)
{
    const double rate_hz = target->gram.rate_hz;
    const int length = heard_length(target);
    st_fft fft;
    if (!st_fft_init(task, &fft, length + length / 8, true))
        return false;
    for (int n = 0; n < length; n++)
        fft.sample[n] = signal->sample[n];
    st_fft_forward(&fft);
    read_spectrum(&fft, rate_hz, timbre);
    if (!st_task_goes_on(task))
        return false;
    take_envelope(&fft, signal, length);
    float *envelope = fft.sample;
    const float peak = envelope[peak_at(envelope, length)];
    const int rise = first_above(envelope, 0.9F * peak) - first_above(envelope, 0.1F * peak);
    timbre->attack_ms = 1000 * rise / rate_hz;
    smooth(envelope, length, rate_hz);
    timbre->decay_per_s = fmax(0, -log_slope(envelope, length) * rate_hz);
    return measure_flux(task, signal, length, rate_hz, &timbre->flux);
}
