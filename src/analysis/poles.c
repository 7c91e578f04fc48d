#include "analysis/poles.h"

#include "kernels/wide.h"

#include <stdint.h>
#include <string.h>

/* Time is cut into rows. Within a row a pole is one table of floats, so the loops vectorize; from
 * row to row it advances in double precision. */
#define ROW 128
#define ROWS_AT_ONCE 4
#define CACHE_LINE 64
_Static_assert(ST_PIECE == ROW * ROWS_AT_ONCE, "the loops skip whole pieces");
/* A pole is followed until it has fallen by this many nepers: 80 dB. */
#define LIFE 9.2

static int life(const st_signal *signal, double complex exponent)
{
    return (int)fmin(signal->length, LIFE / -creal(exponent) + 1);
}

static bool skips(const st_signal *signal, int sample)
{
    return signal->skipped && signal->skipped[sample / ST_PIECE];
}

/* Fills one row, and returns the factor from a row to the next. */
ST_LOOP double complex fill_row(double complex exponent, double complex *row)
{
    double complex factor = cexp(exponent);
    row[0] = 1;
    for (int filled = 1; filled < ROW; filled *= 2) {
        for (int n = 0; n < filled; n++)
            row[filled + n] = row[n] * factor;
        factor *= factor;
    }
    return factor;
}

bool st_signal_init(st_task *task, st_signal *signal, const float *samples, int length)
{
    *signal = (st_signal){.length = length, .wide = ST_CAN_RUN_WIDE};
    float *memory = st_task_alloc(task, length + ST_PIECE + CACHE_LINE, sizeof(float));
    if (!memory)
        return false;
    signal->sample = memory + -(uintptr_t)memory % CACHE_LINE / sizeof(float);
    if (samples)
        memcpy(signal->sample, samples, length * sizeof(float));
    return true;
}

ST_LOOP void add(st_signal *signal, double complex exponent, double complex amplitude)
{
    double complex row[ROW];
    const double complex advance = fill_row(exponent, row);
    float real[ROW];
    float imaginary[ROW];
    for (int n = 0; n < ROW; n++) {
        real[n] = (float)creal(row[n]);
        imaginary[n] = (float)cimag(row[n]);
    }
    const int end = life(signal, exponent);
    for (int start = 0; start < end; start += ROW, amplitude *= advance) {
        if (skips(signal, start))
            continue;
        float *out = signal->sample + start;
        const float a = (float)creal(amplitude);
        const float b = (float)cimag(amplitude);
        for (int n = 0; n < ROW; n++)
            out[n] += a * real[n] - b * imaginary[n];
    }
    memset(signal->sample + signal->length, 0, ROW * sizeof(float));
}

ST_LOOP void correlate(const st_signal *signal, double complex exponent, double complex sum[2])
{
    double complex row[ROW];
    const double complex advance = fill_row(exponent, row);
    /* Each column's sum over the rows: real and imaginary, then both times the row's start. */
    float column[4][ROW] = {{0}};
    double complex turn = 1;
    const int end = life(signal, exponent);
    for (int start = 0; start < end; start += ST_PIECE) {
        float weight[4][ROWS_AT_ONCE];
        for (int r = 0; r < ROWS_AT_ONCE; r++, turn *= advance) {
            weight[0][r] = (float)creal(turn);
            weight[1][r] = (float)cimag(turn);
            weight[2][r] = (float)(creal(turn) * (start + r * ROW));
            weight[3][r] = (float)(cimag(turn) * (start + r * ROW));
        }
        if (skips(signal, start))
            continue;
        const float *x = signal->sample + start;
        for (int n = 0; n < ROW; n++) {
            for (int part = 0; part < 4; part++) {
                const float *w = weight[part];
                column[part][n] = column[part][n] + w[0] * x[n] + w[1] * x[n + ROW] +
                                  w[2] * x[n + 2 * ROW] + w[3] * x[n + 3 * ROW];
            }
        }
    }
    sum[0] = sum[1] = 0;
    for (int n = 0; n < ROW; n++) {
        const double complex plain = column[0][n] + I * column[1][n];
        sum[0] += row[n] * plain;
        sum[1] += row[n] * (column[2][n] + I * column[3][n] + n * plain);
    }
}

ST_WIDE static void add_wide(st_signal *signal, double complex exponent, double complex amplitude)
{
    add(signal, exponent, amplitude);
}

ST_WIDE static void correlate_wide(const st_signal *signal, double complex exponent,
                                   double complex sum[2])
{
    correlate(signal, exponent, sum);
}

void st_signal_add(st_signal *signal, double complex exponent, double complex amplitude)
{
    if (signal->wide)
        add_wide(signal, exponent, amplitude);
    else
        add(signal, exponent, amplitude);
}

void st_signal_correlate(const st_signal *signal, double complex exponent, double complex sum[2])
{
    if (signal->wide)
        correlate_wide(signal, exponent, sum);
    else
        correlate(signal, exponent, sum);
}
