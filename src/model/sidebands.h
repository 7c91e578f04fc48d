/* Roughness by modulation (Aramaki et al. 2009): its settings, and the sidebands it gives modes. */
#ifndef STRUCK_MODEL_SIDEBANDS_H
#define STRUCK_MODEL_SIDEBANDS_H

#include "base/bark.h"
#include "base/modes.h"

typedef enum { ST_AM, ST_FM } st_modulation_type;

typedef struct {
    double index[ST_BANDS]; /* from 0 to 1 */
    st_modulation_type type;
    double rate; /* as a fraction of the critical bandwidth */
} st_modulation;

#define ST_USUAL_RATE 0.3
#define ST_NO_MODULATION ((st_modulation){.type = ST_AM, .rate = ST_USUAL_RATE})
#define ST_MAX_SIDEBAND_ORDER 3

/* The frequency at which a partial is modulated. */
double st_modulation_hz(const st_modulation *modulation, double freq_hz);
/* How many sidebands the type has on each side of a partial. */
int st_sideband_orders(st_modulation_type type);

/* The given modes, then for each order up to `orders` the lower and upper sideband of every mode.
 * A sideband that the modulation does not make is there, but silent. The list is cut at
 * ST_MAX_MODES; `lost` counts the sidebands that would have sounded past it. False if memory runs
 * out. */
bool st_add_sidebands(const st_modulation *modulation, int orders, const st_modes *given,
                      st_modes *result, int *lost);

/* The place among `given` modes of the one from which mode k of such a result came. */
static inline int st_sideband_parent(int k, int given)
{
    return k < given ? k : (k - given) / 2 % given;
}

#endif
