/* The partials of a recorded note.
 *
 * A fit often spends several modes on one partial, for its beats, its swell or the room. They may
 * be large and cancel, so they only mean something together. A partial's *outline* is its envelope
 * without that detail: two modes of one frequency, which can be interpolated. */
#ifndef STRUCK_INSTRUMENT_PARTIALS_H
#define STRUCK_INSTRUMENT_PARTIALS_H

#include "base/modes.h"

/* The envelope is level (e^(-decay t) + onset e^(-(decay + onset decay) t)). */
typedef struct {
    double log_freq;
    double log_level, log_decay;
    double onset; /* -1 for a partial that swells from nothing */
    double log_onset_decay;
} st_outline;

typedef struct {
    st_outline outline;
    double log_energy;
    double likeness; /* the correlation of the outline's sound with the modes', from -1 to 1 */
    int track;       /* for the owner */
} st_set_partial;

/* Modes that are closer than this are one partial. */
static inline double st_partial_spread_hz(double freq_hz)
{
    return fmax(0.025 * freq_hz, 10);
}

/* Writes at most one partial for each mode, the strongest first, and which one each mode belongs
 * to. Returns their number, or -1 without memory. A partial at `pitch_hz` is put exactly there. */
int st_find_partials(const st_modes *modes, double pitch_hz, st_set_partial *partial,
                     int *partial_of);

/* Writes one or two modes, and returns how many. */
int st_outline_modes(const st_outline *outline, double factor, st_mode mode[2]);

#endif
