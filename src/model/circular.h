/* The natural frequencies of round things, from the roots of their Bessel equations. */
#ifndef STRUCK_MODEL_CIRCULAR_H
#define STRUCK_MODEL_CIRCULAR_H

#include "base/modes.h"

typedef enum {
    ST_FIXED_MEMBRANE, /* J_m(x) = 0; frequency goes as x */
    ST_FREE_PLATE,     /* no moment and no shear at the edge, at Poisson's ratio 0.33; as x² */
} st_circular;

/* Sets the modes' frequencies to the lowest roots x, in rising order, within 1 part in 100000.
 * The twin modes of each m > 0 count once. The cost grows as the count. */
void st_circular_roots(st_circular body, st_modes *modes);

#endif
