#include "analysis/borrow.h"

#include "analysis/fft.h"
#include "analysis/order.h"

#include <complex.h>
#include <string.h>

#define WINDOW_S 0.085
#define HOPS 4           /* in a window */
#define HANN_SQUARED 1.5 /* the sum of so many windows, each applied twice */
/* Ratios of power. */
#define STRONGER 4  /* than the same bin of the own channel */
#define PROMINENT 8 /* over the median of the bins around */
#define DEPTH 1e-6F /* under the own channel's strongest bin */
#define SIDE 24     /* bins on each side, for the median */
#define REACH 24    /* bins on each side of a line, over which the borrowing fades */

enum { OWN, OTHER, CHANNELS };

typedef struct {
    st_fft fft;
    const float *sample[CHANNELS];
    int length;
    float *window;
    float complex *bin[CHANNELS]; /* of one frame */
    /* Sums over all frames. */
    float *power[CHANNELS];
    float complex *cross;
    /* What is borrowed in each bin, and the turn that brings it into phase. */
    float *share;
    float complex *turn;
} pair;

static void transform(pair *both, int start)
{
    st_fft *fft = &both->fft;
    for (int c = 0; c < CHANNELS; c++) {
        memset(fft->sample, 0, fft->size * sizeof(float));
        for (int n = st_max_int(0, -start); n < st_min_int(fft->size, both->length - start); n++)
            fft->sample[n] = both->window[n] * both->sample[c][start + n];
        st_fft_forward(fft);
        for (int k = 0; k < fft->bins; k++)
            both->bin[c][k] = fft->bin[k].r + I * fft->bin[k].i;
    }
}

static void measure(st_task *task, pair *both)
{
    const int hop = both->fft.size / 2;
    for (int start = -hop; start < both->length - hop && st_task_goes_on(task); start += hop) {
        transform(both, start);
        for (int k = 0; k < both->fft.bins; k++) {
            for (int c = 0; c < CHANNELS; c++)
                both->power[c][k] += crealf(both->bin[c][k] * conjf(both->bin[c][k]));
            both->cross[k] += both->bin[OWN][k] * conjf(both->bin[OTHER][k]);
        }
    }
}

static bool is_lacking(const pair *both, int k, float faintest)
{
    const float *power = both->power[OTHER];
    if (power[k] <= power[k - 1] || power[k] < power[k + 1] || power[k] < faintest ||
        power[k] < STRONGER * both->power[OWN][k])
        return false;
    float around[2 * SIDE];
    const int from = st_max_int(0, k - SIDE);
    const int count = st_min_int(both->fft.bins, k + SIDE) - from;
    memcpy(around, power + from, count * sizeof *around);
    return power[k] > PROMINENT * st_quantile(around, count, 0.5);
}

/* It spreads from the line, and stops short of anything that the own channel has more of. */
static void borrow_around(pair *both, int line)
{
    const float complex turn = cexpf(I * cargf(both->cross[line]));
    for (int side = -1; side <= 1; side += 2) {
        for (int away = 0, k = line; away < REACH && k >= 0 && k < both->fft.bins;
             away++, k += side) {
            const float share = fminf(1, 2 * (float)(REACH - away) / REACH);
            if (both->power[OWN][k] > both->power[OTHER][k])
                break;
            if (share > both->share[k]) {
                both->share[k] = share;
                both->turn[k] = turn;
            }
        }
    }
}

/* Returns whether there is anything to borrow. */
static bool choose(pair *both)
{
    float strongest = 0;
    for (int k = 0; k < both->fft.bins; k++)
        strongest = fmaxf(strongest, both->power[OWN][k]);
    bool any = false;
    for (int k = 2; k < both->fft.bins - 1; k++) {
        if (is_lacking(both, k, DEPTH * strongest)) {
            borrow_around(both, k);
            any = true;
        }
    }
    return any;
}

static void find_change(st_task *task, pair *both, float *change)
{
    st_fft *fft = &both->fft;
    const int hop = fft->size / HOPS;
    const float scale = (float)(1 / (HANN_SQUARED * fft->size));
    for (int start = hop - fft->size; start < both->length && st_task_goes_on(task); start += hop) {
        transform(both, start);
        for (int k = 0; k < fft->bins; k++) {
            const float complex bin =
                both->share[k] * (both->turn[k] * both->bin[OTHER][k] - both->bin[OWN][k]);
            fft->bin[k] = (kiss_fft_cpx){crealf(bin), cimagf(bin)};
        }
        st_fft_inverse(fft);
        for (int n = st_max_int(0, -start); n < st_min_int(fft->size, both->length - start); n++)
            change[start + n] += scale * both->window[n] * fft->sample[n];
    }
}

bool st_borrow_lines(st_task *task, float *own, const float *other, int length, double rate_hz)
{
    pair both = {.sample = {own, other}, .length = length};
    if (!st_fft_init(task, &both.fft, (int)(WINDOW_S * rate_hz), true))
        return false;
    const int bins = both.fft.bins;
    both.window = st_task_alloc(task, both.fft.size, sizeof(float));
    for (int c = 0; c < CHANNELS; c++) {
        both.bin[c] = st_task_alloc(task, bins, sizeof(float complex));
        both.power[c] = st_task_alloc(task, bins, sizeof(float));
    }
    both.cross = st_task_alloc(task, bins, sizeof(float complex));
    both.share = st_task_alloc(task, bins, sizeof(float));
    both.turn = st_task_alloc(task, bins, sizeof(float complex));
    if (!st_task_goes_on(task))
        return false;
    for (int n = 0; n < both.fft.size; n++)
        both.window[n] = (float)st_hann((double)n / both.fft.size);
    measure(task, &both);
    float *change = choose(&both) ? st_task_alloc(task, length, sizeof *change) : NULL;
    if (change)
        find_change(task, &both, change);
    for (int n = 0; change && n < length; n++)
        own[n] += change[n];
    return st_task_goes_on(task);
}
