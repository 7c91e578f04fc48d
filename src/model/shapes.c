#include "model/shapes.h"

#include "base/maths.h"
#include "model/circular.h"

#include <stddef.h>

const char *const st_shape_names[ST_SHAPES + 1] = {"string",  "piano", "bar",  "clamped",
                                                   "marimba", "tube",  "pipe", "membrane",
                                                   "plate",   "bell",  NULL};

/* Each root lies near an odd multiple of π/2, at an offset whose sine is ±1/cosh x. From the
 * twelfth on, that offset is lost in rounding. */
double st_beam_root(int k, bool clamped)
{
    const double near_root = (clamped ? k - 0.5 : k + 0.5) * ST_PI;
    const double side = k % 2 == 1 ? 1 : -1;
    double x = near_root, before = 0;
    for (int pass = 0; pass < 24 && k < 12 && x != before; pass++) {
        before = x;
        x = near_root + side * asin(1 / cosh(x));
    }
    return x;
}

static double free_bar(int k)
{
    return st_square(st_beam_root(k, false));
}

/* The arch under a marimba's bar tunes its first modes to 1 : 4 : 10. It has little hold on the
 * higher ones, which keep the spacing of a plain bar. */
static double marimba(int k)
{
    const double bar_third = 120.903391727; /* free_bar(3) */
    return k < 3 ? k * k : 10 * free_bar(k) / bar_third;
}

/* A chime: a free thin-walled tube, 40 diameters long. Shear and rotary inertia lower its higher
 * modes, by the lower branch of Timoshenko's dispersion relation at the free bar's wavenumbers. */
static double tube(int k)
{
    const double gyration_per_length = 1 / (40 * sqrt(8));
    const double shear_ratio = 5; /* E/κG of a thin metal tube */
    const double q = free_bar(k) * st_square(gyration_per_length);
    const double sum = 1 + q * (1 + shear_ratio);
    return q * sqrt(2 / (sum + sqrt(sum * sum - 4 * shear_ratio * q * q)));
}

/* The published partials of a tuned church bell: hum, prime, tierce, quint, nominal and seven more.
 * The last two have 8 and 9 nodal diameters, and Chladni's power law carries that family on. */
static double bell(int k)
{
    static const double partials[] = {0.5,   1,     1.183, 1.506, 2,     2.514,
                                      2.662, 3.011, 4.166, 5.433, 6.796, 8.215};
    const int known = ST_COUNT_OF(partials);
    if (k <= known)
        return partials[k - 1];
    const double power = log(partials[known - 1] / partials[known - 2]) / log(9.0 / 8);
    return partials[known - 1] * pow((9.0 + k - known) / 9, power);
}

/* Partial k, from 1, in a unit of the shape's own. `root` is for the round shapes. */
static double partial(st_shape shape, int k, double root)
{
    const double piano_stiffness = 4e-4; /* the middle of the keyboard */
    switch (shape) {
    case ST_PIANO:
        return k * sqrt(1 + piano_stiffness * k * k);
    case ST_BAR:
        return free_bar(k);
    case ST_CLAMPED:
        return st_square(st_beam_root(k, true));
    case ST_MARIMBA:
        return marimba(k);
    case ST_TUBE:
        return tube(k);
    case ST_PIPE:
        return 2 * k - 1;
    case ST_MEMBRANE:
        return root;
    case ST_PLATE:
        return st_square(root);
    case ST_BELL:
        return bell(k);
    default:
        return k;
    }
}

void st_shape_ratios(st_shape shape, st_modes *modes, uint8_t *diameters)
{
    if (shape == ST_MEMBRANE || shape == ST_PLATE)
        st_circular_roots(shape == ST_PLATE ? ST_FREE_PLATE : ST_FIXED_MEMBRANE, modes, diameters);
    double lowest = 1;
    for (int k = 0; k < modes->count; k++) {
        const double value = partial(shape, k + 1, modes->mode[k].freq_hz);
        if (k == 0)
            lowest = value;
        modes->mode[k].freq_hz = value / lowest;
    }
}
