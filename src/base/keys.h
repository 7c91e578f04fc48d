/* MIDI's keys, and their frequencies in twelve equal steps. A pitch is a key with a fraction. */
#ifndef STRUCK_BASE_KEYS_H
#define STRUCK_BASE_KEYS_H

#include <math.h>

/* The highest key, velocity or value of a controller. */
#define ST_MIDI_MAX 127
#define ST_KEYS (ST_MIDI_MAX + 1)
#define ST_MIDDLE_C 60

static inline double st_pitch_of_hz(double freq_hz)
{
    return 69 + 12 * log2(freq_hz / 440);
}

static inline double st_hz_of_pitch(double pitch)
{
    return 440 * exp2((pitch - 69) / 12);
}

#endif
