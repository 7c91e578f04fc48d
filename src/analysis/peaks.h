/* Where one more pole would explain most. The residual is transformed under decaying windows of
 * five lengths, so that a mode of 5 ms stands out as well as one of 5 s. */
#ifndef STRUCK_ANALYSIS_PEAKS_H
#define STRUCK_ANALYSIS_PEAKS_H

#include "analysis/fft.h"
#include "analysis/poles.h"

#define ST_SCALES 5

typedef struct {
    double complex exponent;
    double energy;
    double prominence; /* over what noise would reach there */
} st_peak;

typedef struct {
    st_fft fft;
    int length;
    double decay; /* per sample */
    float *window;
    float *energy; /* what a pole at each bin would explain */
} st_peak_scale;

typedef struct {
    st_peak_scale scale[ST_SCALES];
    int scales;
    int length;
    double rate_hz;
    float *hiss; /* what a pole explains, on average, of the noise at the signal's end */
    int hiss_bins;
    st_peak *peak;
    int count;
} st_peaks;

bool st_peaks_init(st_task *task, st_peaks *peaks, const st_signal *signal, double rate_hz);
/* Lists the peaks that stand out, largest first. */
void st_peaks_find(st_peaks *peaks, const st_signal *residual);
/* The energy that was left to explain at a pole in the last search. `beyond_noise` counts little of
 * what does not stand out, since least squares has already made the best of that. */
double st_peaks_misfit(const st_peaks *peaks, double complex exponent, bool beyond_noise);
/* The most that a pole can explain of the steady noise by chance. */
double st_peaks_chance(const st_peaks *peaks, double complex exponent);

#endif
