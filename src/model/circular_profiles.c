/* A mode of a round body is J_m(x r) + C I_m(x r) along its radius, with C = 0 for a membrane.
 *
 * One recurrence gives J and I of every order at a point, and Neumann's addition theorem carries
 * them to points nearby. The roots rise, so one such point serves many modes of a long list. */
#include "model/circular.h"

#define FIRST_MEMBRANE_ROOT 2.404825557695773
#define FIRST_PLATE_ROOT 2.293913023699258
/* So many terms on each side of the theorem's sum give six digits this far from the point. */
#define REACH 0.25
#define TERMS 4
#define ROOM (ST_MAX_ORDERS + 64)

typedef enum { BESSEL_J, BESSEL_I } kind;

typedef struct {
    double x;
    double value[2][ROOM]; /* by kind and order */
} bessel_table;

/* Miller's algorithm, scaled by J_0 + 2 J_2 + 2 J_4 + … = 1 and I_0 + 2 I_1 + 2 I_2 + … = e^x. The
 * point only rises, so the orders above the highest here are still 0. */
static void tabulate(bessel_table *table, double x)
{
    double *j = table->value[BESSEL_J], *i = table->value[BESSEL_I];
    const int highest = (int)(x + 6 * cbrt(x)) + 8;
    double j_sum = 0, i_sum = 0;
    j[highest] = i[highest] = 1;
    for (int order = highest; order > 0; order--) {
        j_sum += order % 2 == 0 ? 2 * j[order] : 0;
        i_sum += 2 * i[order];
        j[order - 1] = order * (2 / x) * j[order] - j[order + 1];
        i[order - 1] = order * (2 / x) * i[order] + i[order + 1];
    }
    const double j_scale = 1 / (j_sum + j[0]), i_scale = exp(x) / (i_sum + i[0]);
    for (int order = 0; order <= highest; order++) {
        j[order] *= j_scale;
        i[order] *= i_scale;
    }
    table->x = x;
}

/* Z_m(x + h) = Σ Z_(m-k)(x) Z_k(h). For each table, x must not fall from call to call. */
static double bessel(bessel_table *table, kind which, int order, double x)
{
    if (x > table->x + REACH)
        tabulate(table, x + REACH);
    const double *value = table->value[which];
    const double sign = which == BESSEL_J ? -1 : 1; /* Z_(-k) = sign^k Z_k */
    const double half = (x - table->x) / 2, square = sign * half * half;
    double sum = 0, lead = 1, turn = 1;
    for (int k = 0; k <= TERMS; k++) {
        const double near = lead * (1 + square * (1.0 / (k + 1)) * (1 + square * (0.5 / (k + 2))));
        const double below =
            order >= k ? value[order - k] : value[k - order] * ((k - order) % 2 ? sign : 1);
        sum += near * (k == 0 ? below : below + turn * value[order + k]);
        lead *= half * (1.0 / (k + 1));
        turn *= sign;
    }
    return sum;
}

/* C is what leaves the edge free of moment. The mean square comes from Lommel's integrals. */
static double plate_profile(bessel_table *edge, bessel_table *inside, int m, double x,
                            double radius)
{
    const double j = bessel(edge, BESSEL_J, m, x), i = bessel(edge, BESSEL_I, m, x);
    const double j_slope = m * j - x * bessel(edge, BESSEL_J, m + 1, x); /* x J' */
    const double i_slope = m + x * bessel(edge, BESSEL_I, m + 1, x) / i; /* x I' / I */
    const double m2 = m * m, x2 = x * x, soft = 1 - ST_PLATE_POISSON;
    const double c = (x2 * j + soft * (j_slope - m2 * j)) / (x2 - soft * (i_slope - m2)); /* C I */
    const double mean_square =
        (st_square(j_slope) + (x2 - m2) * j * j + c * c * (x2 + m2 - st_square(i_slope)) +
         2 * c * (j * i_slope - j_slope)) /
        x2;
    return (bessel(inside, BESSEL_J, m, x * radius) +
            c / i * bessel(inside, BESSEL_I, m, x * radius)) /
           sqrt(mean_square);
}

void st_circular_profiles(st_circular body, const st_modes *ratios, const uint8_t *orders,
                          double radius, float *profile)
{
    bessel_table edge = {.x = -INFINITY}, inside = edge;
    for (int k = 0; k < ratios->count; k++) {
        const double ratio = ratios->mode[k].freq_hz;
        const int m = orders[k];
        if (body == ST_FREE_PLATE) {
            profile[k] =
                (float)plate_profile(&edge, &inside, m, FIRST_PLATE_ROOT * sqrt(ratio), radius);
        } else {
            const double x = FIRST_MEMBRANE_ROOT * ratio;
            profile[k] = (float)(bessel(&inside, BESSEL_J, m, x * radius) /
                                 fabs(bessel(&edge, BESSEL_J, m + 1, x)));
        }
    }
}
