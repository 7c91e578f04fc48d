/* A real Fourier transform with its two buffers. */
#ifndef STRUCK_ANALYSIS_FFT_H
#define STRUCK_ANALYSIS_FFT_H

#include "analysis/libraries.h"
#include "base/maths.h"

typedef struct {
    int size;
    int bins;
    float *sample;
    kiss_fft_cpx *bin;
    st_kissfft library;
    kiss_fftr_cfg forward;
    kiss_fftr_cfg inverse;
} st_fft;

/* Takes the first size from `least` on that is quick to transform. */
bool st_fft_init(st_task *task, st_fft *fft, int least, bool with_inverse);
void st_fft_forward(st_fft *fft);
/* Not scaled: there and back multiplies by the size. */
void st_fft_inverse(st_fft *fft);

/* The Hann window, at a fraction of its length. */
static inline double st_hann(double fraction)
{
    return st_square(sin(ST_PI * fraction));
}

static inline float st_fft_power(const st_fft *fft, int k)
{
    return fft->bin[k].r * fft->bin[k].r + fft->bin[k].i * fft->bin[k].i;
}

#endif
