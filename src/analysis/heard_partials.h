/* Modes as the ear groups them: those that are close are heard as one partial. */
#ifndef STRUCK_ANALYSIS_HEARD_PARTIALS_H
#define STRUCK_ANALYSIS_HEARD_PARTIALS_H

#include "base/modes.h"

#define ST_MOST_PARTIALS 128

typedef struct {
    double freq_hz; /* of the mode that leads it */
    double energy;  /* of its modes together, once the knock is over */
    double late;    /* the same, in the second after that */
} st_heard_partial;

typedef struct {
    st_heard_partial partial[ST_MOST_PARTIALS];
    int count;
} st_partials;

/* Takes the strongest, if there are more. */
void st_partials_of(const st_modes *modes, st_partials *partials);
/* The peak of the spectrum of the first seconds, as a tuner reads a note that has settled. */
double st_peak_between_hz(const st_modes *modes, double low_hz, double high_hz, double seconds);

#endif
