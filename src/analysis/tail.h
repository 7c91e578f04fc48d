/* The lines that show only once the noise of the strike has gone, as a drum's upper partials do. A
 * fit to the whole take is ruled by its loud start, and would leave them to the noise. */
#ifndef STRUCK_ANALYSIS_TAIL_H
#define STRUCK_ANALYSIS_TAIL_H

#include "analysis/pursuit.h"
#include "analysis/target.h"

/* Finds up to `most` poles in each later part of the residual, and carries them back to its start.
 * The pursuit is settled from then on. */
bool st_pursue_tail(st_pursuit *pursuit, const st_target *target, int most);

#endif
