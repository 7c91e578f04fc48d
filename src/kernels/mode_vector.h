/* Complex arithmetic across a group of modes. */
#ifndef STRUCK_KERNELS_MODE_VECTOR_H
#define STRUCK_KERNELS_MODE_VECTOR_H

#include "kernels/mode_kernel.h"
#include "kernels/vector.h"

#define WHOLE_RUN (ST_ROWS * ST_ROW)

INLINE void square(st_doubles *value)
{
    for (int lane = 0; lane < ST_GROUP; lane++) {
        const double re = value->re[lane], im = value->im[lane];
        value->re[lane] = re * re - im * im;
        value->im[lane] = 2 * re * im;
    }
}

typedef struct {
    vec re, im;
} complex_vec;

#define LOAD_COMPLEX(floats, lane)                                                                 \
    {                                                                                              \
        LOAD((floats).re + (lane)), LOAD((floats).im + (lane))                                     \
    }

INLINE void store_complex(st_floats *to, int lane, const complex_vec *value)
{
    STORE(to->re + lane, value->re);
    STORE(to->im + lane, value->im);
}

INLINE void turn(complex_vec *value, const complex_vec *by)
{
    const vec re = value->re * by->re - value->im * by->im;
    value->im = value->re * by->im + value->im * by->re;
    value->re = re;
}

#endif
