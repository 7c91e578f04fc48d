/* The natural frequencies and mode shapes of round things, from the roots of their Bessel
 * equations. */
#ifndef STRUCK_MODEL_CIRCULAR_H
#define STRUCK_MODEL_CIRCULAR_H

#include "base/modes.h"

#include <stdint.h>

#define ST_PLATE_POISSON 0.33
/* There are about x²/8 roots below x, and none of an order above x + 1. */
#define ST_MAX_ORDERS 192

typedef enum {
    ST_FIXED_MEMBRANE, /* J_m(x) = 0; frequency goes as x */
    ST_FREE_PLATE,     /* no moment and no shear at the edge, as x² */
} st_circular;

/* Sets the modes' frequencies to the lowest roots x, in rising order, within 1 part in 100000.
 * The twin modes of each m > 0 count once. The cost grows as the count. `orders` gets each
 * mode's m, the number of its nodal diameters. */
void st_circular_roots(st_circular body, st_modes *modes, uint8_t *orders);

/* In circular_profiles.c. Gives the radial part of each mode's shape at a radius from 0 to 1, with
 * a mean square of 1 over the body. `ratios` are the modes' frequencies over the lowest. */
void st_circular_profiles(st_circular body, const st_modes *ratios, const uint8_t *orders,
                          double radius, float *profile);

#endif
