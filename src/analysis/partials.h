/* Modes as the ear groups them: those that are close are heard as one partial. */
#ifndef STRUCK_ANALYSIS_PARTIALS_H
#define STRUCK_ANALYSIS_PARTIALS_H

#include "base/modes.h"

#define ST_MOST_PARTIALS 128

typedef struct {
    double freq_hz; /* of the mode that leads it */
    double energy;  /* of its modes together, once the knock is over */
    double late;    /* the same, in the second after that */
} st_partial;

typedef struct {
    st_partial partial[ST_MOST_PARTIALS];
    int count;
} st_partials;

/* Takes the strongest, if there are more. */
void st_partials_of(const st_modes *modes, st_partials *partials);
/* The peak of the spectrum of the partial at a frequency. Its modes may lie to both sides. */
double st_partial_peak_hz(const st_modes *modes, double freq_hz);

#endif
