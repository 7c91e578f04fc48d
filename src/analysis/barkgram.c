#include "analysis/barkgram.h"

#include <string.h>

#define WINDOW_S 0.04
#define FIRST_HOP_S 0.01
#define HOP_GROWTH 0.05 /* of the time since the strike */
#define SLICES 32

bool st_barkgram_init(st_task *task, st_barkgram *gram, int length, double rate_hz)
{
    *gram = (st_barkgram){.rate_hz = rate_hz, .length = length};
    if (!st_fft_init(task, &gram->fft, (int)(WINDOW_S * rate_hz), true))
        return false;
    const int size = gram->fft.size;
    const int first_hop = (int)(FIRST_HOP_S * rate_hz);
    gram->window = st_task_alloc(task, size, sizeof(float));
    gram->centre = st_task_alloc(task, length / first_hop + 1, sizeof(int));
    gram->weight = st_task_alloc(task, length / first_hop + 1, sizeof(float));
    gram->unseen = st_task_alloc(task, length / ST_PIECE + 1, sizeof(bool));
    if (!st_task_goes_on(task))
        return false;
    for (int n = 0; n < size; n++)
        gram->window[n] = (float)(st_hann((double)n / size) * sqrt(16.0 / 3) / size);
    for (int centre = 0, hop; centre == 0 || centre + size / 4 < length; centre += hop) {
        hop = st_max_int(first_hop, (int)(HOP_GROWTH * centre));
        const int gap_end = st_min_int(centre + hop - size / 2, length) / ST_PIECE;
        for (int piece = (centre + size / 2) / ST_PIECE + 1; piece < gap_end; piece++)
            gram->unseen[piece] = true;
        gram->centre[gram->frames] = centre;
        gram->weight[gram->frames++] = (float)hop / (float)first_hop;
    }
    for (int band = 0; band <= ST_BANDS; band++)
        gram->edge[band] = (int)st_clamp(ceil(st_bark_edge_hz(band) * size / rate_hz - 0.1), 1,
                                         gram->fft.bins - 1);
    return true;
}

/* The part of a frame's window that lies on the signal. Returns where the window starts. */
static int place(const st_barkgram *gram, int frame, int length, int *from, int *to)
{
    const int start = gram->centre[frame] - gram->fft.size / 2;
    *from = st_max_int(0, -start);
    *to = st_min_int(gram->fft.size, length - start);
    return start;
}

void st_barkgram_frame(st_barkgram *gram, const st_signal *signal, int frame, st_frame *power)
{
    int from = 0;
    int to = 0;
    const int start = place(gram, frame, signal->length, &from, &to);
    memset(gram->fft.sample, 0, gram->fft.size * sizeof(float));
    for (int n = from; n < to; n++)
        gram->fft.sample[n] = gram->window[n] * signal->sample[start + n];
    st_fft_forward(&gram->fft);
    for (int band = 0; band < ST_BANDS; band++) {
        float sum = 0;
        for (int k = gram->edge[band]; k < gram->edge[band + 1]; k++)
            sum += st_fft_power(&gram->fft, k);
        power->band[band] = sum;
    }
}

st_frame *st_barkgram_of(st_task *task, st_barkgram *gram, const st_signal *signal)
{
    st_frame *power = st_task_alloc(task, gram->frames, sizeof *power);
    for (int frame = 0; power && frame < gram->frames; frame++)
        st_barkgram_frame(gram, signal, frame, &power[frame]);
    return power;
}

void st_barkgram_pull_back(st_barkgram *gram, int frame, const st_frame *slope, st_signal *gradient)
{
    kiss_fft_cpx *bin = gram->fft.bin;
    const int top = gram->edge[ST_BANDS];
    bin[0] = (kiss_fft_cpx){0, 0};
    memset(bin + top, 0, (gram->fft.bins - top) * sizeof *bin);
    for (int band = 0; band < ST_BANDS; band++) {
        for (int k = gram->edge[band]; k < gram->edge[band + 1]; k++) {
            bin[k].r *= slope->band[band];
            bin[k].i *= slope->band[band];
        }
    }
    st_fft_inverse(&gram->fft);
    int from = 0;
    int to = 0;
    const int start = place(gram, frame, gradient->length, &from, &to);
    for (int n = from; n < to; n++)
        gradient->sample[start + n] += gram->window[n] * gram->fft.sample[n];
}

void st_barkgram_decay(const st_barkgram *gram, double decay_per_s, float *power)
{
    const double per_sample = 2 * decay_per_s / gram->rate_hz;
    const int size = gram->fft.size;
    double under_window = 0;
    for (int frame = 0, was_from = -1, was_to = -1; frame < gram->frames; frame++) {
        int from = 0;
        int to = 0;
        const int start = place(gram, frame, gram->length, &from, &to);
        if (from != was_from || to != was_to) {
            const double slice = (double)(to - from) / SLICES;
            const double fall = exp(-per_sample * slice);
            double area = -expm1(-per_sample * slice) / per_sample;
            under_window = 0;
            for (int i = 0; i < SLICES; i++, area *= fall)
                under_window += area * st_square(gram->window[from + (int)((i + 0.5) * slice)]);
            was_from = from;
            was_to = to;
        }
        power[frame] =
            (float)(0.5 * size * under_window) * expf((float)(-per_sample * (start + from)));
    }
}
