#include "model/mode_shapes.h"

#include "model/circular.h"

#include <stddef.h>

#define ROOT_2 1.41421356237309504880
/* A mode that lies less than this factor above another is of the same partial. */
#define SAME_PARTIAL 1.02
/* No list of a real body reaches this many times its first partial. */
#define WIDEST_RATIO 4096

const char *const st_nodes_names[ST_KINDS_OF_NODES + 1] = {"bar", "string", "bowl", NULL};

static double sine(double half_waves, double along)
{
    return ROOT_2 * sin(ST_PI * half_waves * along);
}

/* e^-x, where it is not lost beside 1. */
static double fringe(double x)
{
    return x < 40 ? exp(-x) : 0;
}

/* Mode k of a beam that is free at 1, and free or clamped at 0. The textbook's cosh and sinh cancel
 * past double precision from mode 12 on, so this has them as a fringe at each end. */
static double beam(int k, bool clamped, double along)
{
    const double b = st_beam_root(k, clamped), side = clamped ? -1 : 1, e = fringe(b);
    const double cos_b = side * cos(b), sin_b = side * sin(b), below = 1 - e * e - 2 * e * sin_b;
    const double q = (1 + e * e - 2 * e * cos_b) / below;
    return side * (cos(b * along) - q * sin(b * along)) + (1 + q) / 2 * fringe(b * along) +
           (cos_b - sin_b - e) / below * fringe(b * (1 - along));
}

static double round_the_body(int diameters, double degrees)
{
    return diameters == 0 ? 1 : ROOT_2 * cos(diameters * degrees * (ST_PI / 180));
}

/* The nodal diameters and circles are those published for the partials in shapes.c. From crown to
 * lip, a clamped beam with as many nodes stands in for the true profile. */
static double bell(int k, st_point point)
{
    static const int nodes[][2] = {{2, 0}, {2, 1}, {3, 1}, {3, 1}, {4, 1}, {4, 1}, {2, 2}};
    const bool listed = k <= ST_COUNT_OF(nodes);
    return round_the_body(listed ? nodes[k - 1][0] : k - 3, point.degrees) *
           beam(1 + (listed ? nodes[k - 1][1] : 1), true, point.along);
}

/* Mode k of a shallow bowl that bends without stretching goes as r^m, with m = k + 1. */
static double bowl(int k, st_point point)
{
    return round_the_body(k + 1, point.degrees) * sqrt(k + 2) * pow(point.along, k + 1);
}

static double partial_at(st_shape shape, int k, st_point point)
{
    switch (shape) {
    case ST_BAR:
    case ST_MARIMBA:
    case ST_TUBE:
    case ST_CLAMPED:
        return beam(k, shape == ST_CLAMPED, point.along);
    case ST_PIPE:
        return sine(k - 0.5, point.along);
    case ST_BELL:
        return bell(k, point);
    default:
        return sine(k, point.along);
    }
}

/* What is left at a node is rounding, which would soon be a denormal number. */
static float as_weight(double shape)
{
    return fabs(shape) < 1e-9 ? 0 : (float)shape;
}

void st_shape_weights(st_shape shape, const st_modes *ratios, const uint8_t *diameters,
                      st_point point, float *weight)
{
    const bool disc = shape == ST_MEMBRANE || shape == ST_PLATE;
    if (disc)
        st_circular_profiles(shape == ST_PLATE ? ST_FREE_PLATE : ST_FIXED_MEMBRANE, ratios,
                             diameters, point.along, weight);
    for (int k = 0; k < ratios->count; k++)
        weight[k] = as_weight(disc ? weight[k] * round_the_body(diameters[k], point.degrees)
                                   : partial_at(shape, k + 1, point));
}

void st_list_weights(st_nodes nodes, const st_modes *list, double first_hz, st_point point,
                     float *weight)
{
    uint16_t order[ST_MAX_MODES];
    const int count = st_modes_in_order(list, WIDEST_RATIO * first_hz, order);
    for (int k = 0; k < list->count; k++)
        weight[k] = 1;
    double below_hz = first_hz;
    for (int i = 0, partial = 1; i < count; i++) {
        const double freq_hz = list->mode[order[i]].freq_hz;
        partial += freq_hz > SAME_PARTIAL * below_hz;
        below_hz = fmax(below_hz, freq_hz);
        weight[order[i]] =
            as_weight(nodes == ST_NODES_BOWL
                          ? bowl(partial, point)
                          : partial_at(nodes == ST_NODES_BAR ? ST_BAR : ST_STRING, partial, point));
    }
}
