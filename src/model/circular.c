/* One downward recurrence gives the Bessel functions of every order m at a point x. So x sweeps
 * upwards once, and the roots of all orders are met in turn, between neighbouring points. */
#include "model/circular.h"

#include "base/maths.h"

/* The sweep is even in √x: fine for the lowest roots, and still 15 points between the highest. */
#define STEP (1.0 / 80)
#define POINTS 4

_Static_assert((ST_MAX_ORDERS - 8) * (ST_MAX_ORDERS - 8) / 8 > ST_MAX_MODES, "too few orders");

/* The determinant of the edge's two conditions on J_m + C I_m, divided by I_m. The slopes are
 * x J_m'(x) and x I_m'(x) / I_m(x). */
static double free_edge(int order, double x, double j, double j_slope, double i_slope)
{
    const double m2 = order * order, x2 = x * x, soft = 1 - ST_PLATE_POISSON;
    const double j_moment = x2 * j + soft * (j_slope - m2 * j);
    const double i_moment = x2 - soft * (i_slope - m2);
    const double j_shear = x2 * j_slope + soft * m2 * (j_slope - j);
    const double i_shear = x2 * i_slope - soft * m2 * (i_slope - 1);
    return j_moment * i_shear - i_moment * j_shear;
}

/* The left side of the body's equation for the first orders, by Miller's algorithm: J and I are
 * taken as 0 at an order far above x, and J is scaled so that J_0 + 2 J_2 + 2 J_4 + … = 1. */
static void equation(st_circular body, double x, int orders, double *value)
{
    double j = 1, j_above = 0, i = 1, i_above = 0, sum = 0;
    for (int order = (int)(x + 6 * cbrt(x)) + 8; order >= 0; order--) {
        if (order < orders)
            value[order] =
                body == ST_FIXED_MEMBRANE
                    ? j
                    : free_edge(order, x, j, order * j - x * j_above, order + x * i_above / i);
        if (order % 2 == 0)
            sum += order > 0 ? 2 * j : j;
        const double factor = order * (2 / x);
        const double j_below = factor * j - j_above, i_below = factor * i + i_above;
        j_above = j, j = j_below;
        i_above = i, i = i_below;
    }
    for (int order = 0; order < orders; order++)
        value[order] *= 1 / sum;
}

/* Where the cubic through values at -1, 0, 1 and 2 is zero, between 0 and 1. */
static double crossing(double before, double from, double to, double after)
{
    const double c3 = (after - before) / 6 + (from - to) / 2, c2 = (before + to) / 2 - from;
    const double c1 = to - from - c2 - c3;
    double t = from / (from - to);
    for (int pass = 0; pass < 2; pass++)
        t -= (from + t * (c1 + t * (c2 + t * c3))) / (c1 + t * (2 * c2 + t * 3 * c3));
    return t;
}

/* Puts a root in its place among those found. Once the list is full, the highest drops out. */
static int insert(st_modes *modes, uint8_t *orders, int found, double root, int order)
{
    int k = found;
    for (; k > 0 && modes->mode[k - 1].freq_hz > root; k--)
        if (k < modes->count) {
            modes->mode[k].freq_hz = modes->mode[k - 1].freq_hz;
            orders[k] = orders[k - 1];
        }
    if (k < modes->count) {
        modes->mode[k].freq_hz = root;
        orders[k] = (uint8_t)order;
    }
    return st_min_int(found + 1, modes->count);
}

void st_circular_roots(st_circular body, st_modes *modes, uint8_t *orders)
{
    const double first = 1.4; /* √x, below every root */
    double history[POINTS][ST_MAX_ORDERS] = {{0}};
    for (int step = 0, found = 0; found < modes->count; step++) {
        const double x = st_square(first + step * STEP);
        /* An order is followed from some steps before it can have a root. */
        equation(body, x, st_min_int((int)x + 5, ST_MAX_ORDERS), history[step % POINTS]);
        if (step < POINTS - 1)
            continue;
        const double *before = history[(step - 3) % POINTS], *from = history[(step - 2) % POINTS];
        const double *to = history[(step - 1) % POINTS], *after = history[step % POINTS];
        for (int m = 0; m < st_min_int((int)x + 2, ST_MAX_ORDERS); m++) {
            if ((from[m] < 0) == (to[m] < 0))
                continue;
            const double steps = step - 2 + crossing(before[m], from[m], to[m], after[m]);
            found = insert(modes, orders, found, st_square(first + steps * STEP), m);
        }
    }
}
