/* Damped sines with a phase, as the fit sees them, and the two loops where its time goes. */
#ifndef STRUCK_ANALYSIS_POLES_H
#define STRUCK_ANALYSIS_POLES_H

#include "base/maths.h"
#include "base/task.h"

#include <complex.h>

/* The signal Re(amplitude exp(exponent n)), n in samples. */
typedef struct {
    double complex exponent;
    double complex amplitude;
    double misfit; /* the energy that one more pole just here could still explain */
} st_pole;

typedef struct {
    st_pole *pole;
    int count;
} st_poles;

#define ST_PIECE 512

/* Samples with zeros after them, which st_signal_correlate reads. */
typedef struct {
    float *sample;
    int length;
    bool *skipped; /* if given: the pieces that neither loop visits */
    bool wide;     /* the processor has AVX2 */
} st_signal;

/* Silence, or a copy of `samples` if they are given. */
bool st_signal_init(st_task *task, st_signal *signal, const float *samples, int length);
void st_signal_add(st_signal *signal, double complex exponent, double complex amplitude);
/* The sums of x[n] exp(exponent n), and of n times that. */
void st_signal_correlate(const st_signal *signal, double complex exponent, double complex sum[2]);

static inline double st_norm(double complex z)
{
    return st_square(creal(z)) + st_square(cimag(z));
}

/* The energy, over a length, of a pole of amplitude 1. */
static inline double st_unit_energy(double complex exponent, int length)
{
    return expm1(2 * creal(exponent) * length) / (4 * creal(exponent));
}

static inline double st_pole_energy(const st_pole *pole, int length)
{
    return st_norm(pole->amplitude) * st_unit_energy(pole->exponent, length);
}

/* Half the width of a pole's peak, in radians a sample: a short signal widens it. */
static inline double st_half_width(double complex exponent, int length)
{
    return fmax(-creal(exponent), 1.5 / length);
}

/* The share of one pole's energy that another can stand in for, from 0 to 1. */
static inline double st_overlap(double complex a, double complex b, int length)
{
    const double width_a = st_half_width(a, length);
    const double width_b = st_half_width(b, length);
    return 4 * width_a * width_b / (st_square(width_a + width_b) + st_square(cimag(a - b)));
}

#endif
