/* The descriptors of Aramaki et al. that are read from the sound itself, and not from its modes.
 * They are taken from the onset until the sound has fallen 40 dB or met the room's noise. */
#ifndef STRUCK_ANALYSIS_TIMBRE_H
#define STRUCK_ANALYSIS_TIMBRE_H

#include "analysis/target.h"

typedef struct {
    double attack_ms;    /* from 10 % to 90 % of the Hilbert envelope's peak */
    double centroid_hz;  /* of the magnitude spectrum, down to 60 dB below its peak */
    double bandwidth_hz; /* the standard deviation about it */
    double decay_per_s;  /* minus the slope of the log of the envelope, smoothed at 50 Hz */
    double flux;         /* 1 less the correlation of magnitude spectra 20 ms apart */
} st_timbre;

bool st_timbre_of(st_task *task, const st_signal *signal, const st_target *target,
                  st_timbre *timbre);

#endif
