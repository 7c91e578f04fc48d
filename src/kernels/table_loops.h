/* The loops that derive a mode's table and powers from its pole, for any vector width. */
#include "kernels/mode_vector.h"

#define ROW_BITS 4
_Static_assert(1 << ROW_BITS == ST_ROW, "a table is built from the bits of its index");

/* z^j is the product of those of z, z^2, z^4 and z^8 whose bit is set in j. */
INLINE void fill_table(st_powers *table, const st_floats *squares, int lane)
{
    static const float bits[ROW_BITS][ST_ROW] = {{0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1},
                                                 {0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1},
                                                 {0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1},
                                                 {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1}};
    UNROLLED
    for (int j = 0; j < ST_ROW; j += WIDTH) {
        complex_vec factor[ROW_BITS];
        UNROLLED
        for (int bit = 0; bit < ROW_BITS; bit++) {
            const vec set = LOAD(bits[bit] + j);
            factor[bit] =
                (complex_vec){(1 - set) + set * squares[bit].re[lane], set * squares[bit].im[lane]};
        }
        turn(&factor[0], &factor[1]);
        turn(&factor[2], &factor[3]);
        turn(&factor[0], &factor[2]);
        STORE(table->re + j, factor[0].re);
        STORE(table->im + j, factor[0].im);
    }
}

INLINE void round_to_floats(st_floats *to, const st_doubles *from)
{
    for (int lane = 0; lane < ST_GROUP; lane++) {
        to->re[lane] = (float)from->re[lane];
        to->im[lane] = (float)from->im[lane];
    }
}

/* e^x as the 32nd power of the Taylor series of e^(x/32): within 1e-14 for a real part from -40 to
 * 0 and an angle up to π. */
INLINE void exponentiate(st_doubles *x)
{
    for (int lane = 0; lane < ST_GROUP; lane++) {
        double re = 1, im = 0;
        UNROLLED
        for (int term = 10; term > 0; term--) {
            const double by_re = x->re[lane] * (1 / (32.0 * term)),
                         by_im = x->im[lane] * (1 / (32.0 * term));
            const double next = 1 + (re * by_re - im * by_im);
            im = re * by_im + im * by_re;
            re = next;
        }
        x->re[lane] = re;
        x->im[lane] = im;
    }
    for (int i = 0; i < 5; i++)
        square(x);
}

static TARGET void prepare_modes(st_mode_group *groups, int count)
{
    for (st_mode_group *group = groups; count > 0; group++, count -= ST_GROUP) {
        exponentiate(&group->pole);
        st_doubles power = group->pole;
        for (int lane = 0; lane < ST_GROUP; lane++) {
            const double re = power.re[lane], im = power.im[lane];
            group->tap1[lane] = (float)(2 * re);
            group->tap2[lane] = (float)-(re * re + im * im);
            group->pole_im[lane] = (float)im;
        }
        st_floats squares[ROW_BITS];
        for (int bit = 0; bit < ROW_BITS; bit++) {
            round_to_floats(&squares[bit], &power);
            square(&power);
        }
        round_to_floats(&group->row_pole, &power);
        square(&power);
        square(&power);
        group->run_pole = power;
        for (int lane = 0; lane < ST_GROUP; lane++)
            fill_table(&group->table[lane], squares, lane);
    }
}
