/* From a key to the pitch that it sounds. */
#ifndef STRUCK_INSTRUMENT_TUNING_H
#define STRUCK_INSTRUMENT_TUNING_H

#include "base/keys.h"
#include "base/maths.h"
#include "base/table.h"

typedef struct {
    double transpose_semitones;
    double a4_hz;
    st_modes keys; /* a frequency for each from 0 on, and 0 for a silent one. With none, 12 equal
                      steps */
} st_tuning;

extern const st_table st_tuning_table;

/* The MIDI pitch that the scale gives a key, which may have a fraction. False if it is silent. */
bool st_tuning_pitch(const st_tuning *tuning, double key, double *pitch);
/* What `a4` adds to every pitch. */
double st_tuning_semitones(const st_tuning *tuning);

#endif
