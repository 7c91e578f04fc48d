#include "analysis/timbre.h"

#include "base/modes.h"

#define SPAN_DEPTH 1e-4     /* of power */
#define SPECTRUM_DEPTH 1e-6 /* of power */
#define SMOOTHING_HZ 50
#define FLUX_FRAME_S 0.02
#define LOWEST_HZ 20
#define CLEAR 30 /* of power, over the room's */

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
    return st_min_int(gram->length, st_max_int(last, gram->fft.size));
}

static void read_spectrum(const st_fft *fft, double rate_hz, st_timbre *timbre)
{
    const double bin_hz = rate_hz / fft->size;
    const int end = st_min_int(fft->bins, (int)(ST_HEARING_LIMIT_HZ / bin_hz));
    float peak = 0;
    for (int k = 0; k < end; k++)
        peak = fmaxf(peak, st_fft_power(fft, k));
    double moment[3] = {1e-30, 0, 0};
    for (int k = 0; k < end; k++) {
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

/* Silences the bands that hold nothing but the room, such as its rumble. */
static void gate(st_fft *fft, const st_target *target)
{
    bool open[ST_BANDS] = {false};
    for (int frame = 0; frame < target->gram.frames; frame++)
        for (int band = 0; band < ST_BANDS; band++)
            open[band] |= target->power[frame].band[band] > CLEAR * target->room.band[band];
    for (int k = 0; k < fft->bins; k++) {
        const double freq_hz = k * target->gram.rate_hz / fft->size;
        if (freq_hz < LOWEST_HZ || !open[st_bark_band(freq_hz)])
            fft->bin[k] = (kiss_fft_cpx){0, 0};
    }
}

/* From a spectrum: the sound, and in the transform's samples its Hilbert envelope. */
static void take_envelope(st_fft *fft, float *sound, int length)
{
    st_fft_inverse(fft);
    for (int n = 0; n < length; n++)
        sound[n] = fft->sample[n] / (float)fft->size;
    for (int k = 0; k < fft->bins; k++)
        fft->bin[k] = (kiss_fft_cpx){fft->bin[k].i, -fft->bin[k].r};
    st_fft_inverse(fft);
    for (int n = 0; n < length; n++)
        fft->sample[n] =
            (float)sqrt(st_square(sound[n]) + st_square((double)fft->sample[n] / fft->size));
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

static bool measure_flux(st_task *task, const float *sound, int length, double rate_hz,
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
    double alike = 0;
    double all = 0;
    for (int start = 0; start + fft.size <= length; start += fft.size) {
        for (int n = 0; n < fft.size; n++)
            fft.sample[n] = window[n] * sound[start + n];
        st_fft_forward(&fft);
        double power[2] = {0};
        for (int k = 1; k < fft.bins; k++) {
            const float magnitude = sqrtf(st_fft_power(&fft, k));
            alike += (double)magnitude * earlier[k];
            power[0] += st_square(magnitude);
            power[1] += st_square(earlier[k]);
            earlier[k] = magnitude;
        }
        all += sqrt(power[0] * power[1]);
    }
    *flux = all > 0 ? fmax(0, 1 - alike / all) : 0;
    return true;
}

bool st_timbre_of(st_task *task, const st_signal *signal, const st_target *target,
                  st_timbre *timbre)
{
    const double rate_hz = target->gram.rate_hz;
    const int length = heard_length(target);
    st_fft fft;
    float *sound = st_task_alloc(task, length, sizeof *sound);
    if (!st_fft_init(task, &fft, length + length / 8, true))
        return false;
    for (int n = 0; n < length; n++)
        fft.sample[n] = signal->sample[n];
    st_fft_forward(&fft);
    gate(&fft, target);
    read_spectrum(&fft, rate_hz, timbre);
    if (!st_task_goes_on(task))
        return false;
    take_envelope(&fft, sound, length);
    float *envelope = fft.sample;
    const float peak = envelope[peak_at(envelope, length)];
    const int rise = first_above(envelope, 0.9F * peak) - first_above(envelope, 0.1F * peak);
    timbre->attack_ms = 1000 * rise / rate_hz;
    smooth(envelope, length, rate_hz);
    timbre->decay_per_s = fmax(0, -log_slope(envelope, length) * rate_hz);
    return measure_flux(task, sound, length, rate_hz, &timbre->flux);
}
