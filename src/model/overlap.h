/* What modes that lie close together add to the energy of a strike, or take from it. Every mode
 * starts as a sine, so neighbours of one sign help each other and those of opposite signs cancel,
 * until they have drifted apart. */
#ifndef STRUCK_MODEL_OVERLAP_H
#define STRUCK_MODEL_OVERLAP_H

#include "base/modes.h"

typedef struct {
    double nyquist_hz;
    double span_s;        /* from the strike; may be infinite */
    double slowest_per_s; /* a slower decay counts as this. It must be above 0 */
    double (*power_gain)(const st_mode *mode); /* NULL for none */
    double typical_decay_per_s;                /* of the modes that matter. It says what is close */
} st_overlap_query;

/* The integral over the span of the square of the modes' sum, less that of their squares.
 *
 * Close pairs are exact in a list of up to 128 modes. In a longer one, a mode meets those further
 * below it in groups, so that the work grows only as the count. It does not allocate. */
double st_overlap_s(const st_modes *modes, const st_overlap_query *query);

#endif
