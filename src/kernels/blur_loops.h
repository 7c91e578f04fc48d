/* The loops that blur modes, for any vector width. mode_kernel.h says what each does. */
#include "kernels/mode_vector.h"

INLINE void turn_rows(const st_blur_group *restrict noise, int knot, float precise, float blurry,
                      const st_rows *restrict rows, int count, int row_count,
                      st_rows *restrict blurred)
{
    for (int g = 0; g * ST_GROUP < count; g++) {
        for (int lane = 0; lane < ST_GROUP; lane += WIDTH) {
            complex_vec factor = LOAD_COMPLEX(noise[g].knot[knot], lane);
            factor = (complex_vec){precise + blurry * factor.re, blurry * factor.im};
            UNROLLED
            for (int row = 0; row < row_count; row++) {
                complex_vec start = LOAD_COMPLEX(rows[g].row[row], lane);
                turn(&start, &factor);
                store_complex(&blurred[g].row[row], lane, &start);
            }
        }
    }
}

static TARGET void blur_rows(const st_blur_group *noise, int knot, float precise, float blurry,
                             const st_rows *rows, int count, int length, st_rows *blurred)
{
    if (length == WHOLE_RUN)
        turn_rows(noise, knot, precise, blurry, rows, count, ST_ROWS, blurred);
    else
        turn_rows(noise, knot, precise, blurry, rows, count, 1, blurred);
}

static TARGET void next_blur_knot(st_blur_group *noise, int count)
{
    /* Turns a signed 16-bit number into uniform noise of variance 1/2. */
    const float to_white = 1.2247449F / 32768;
    for (; count > 0; noise++, count -= ST_GROUP) {
        for (int lane = 0; lane < ST_GROUP; lane++) {
            UNROLLED
            for (int knot = 1; knot < ST_KNOTS; knot++) {
                noise->knot[knot - 1].re[lane] = noise->knot[knot].re[lane];
                noise->knot[knot - 1].im[lane] = noise->knot[knot].im[lane];
            }
            /* Marsaglia's (2003) xorshift. */
            uint32_t bits = noise->random[lane];
            bits ^= bits << 13;
            bits ^= bits >> 17;
            bits ^= bits << 5;
            noise->random[lane] = bits;
            const float white_re = (float)((int32_t)(bits >> 16) - 32768);
            const float white_im = (float)((int32_t)(bits & 0xffff) - 32768);

            const float pole = noise->pole[lane];
            const float first_re =
                pole * noise->first.re[lane] + noise->feed[lane] * to_white * white_re;
            const float first_im =
                pole * noise->first.im[lane] + noise->feed[lane] * to_white * white_im;
            noise->first.re[lane] = first_re;
            noise->first.im[lane] = first_im;
            st_floats *newest = &noise->knot[ST_KNOTS - 1];
            newest->re[lane] = pole * newest->re[lane] + noise->pass[lane] * first_re;
            newest->im[lane] = pole * newest->im[lane] + noise->pass[lane] * first_im;
        }
    }
}
