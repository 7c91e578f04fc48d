/* Which voice plays which note, and what the keys, the pedal and the wheels do to each. */
#ifndef STRUCK_INSTRUMENT_ALLOCATOR_H
#define STRUCK_INSTRUMENT_ALLOCATOR_H

#include <stdbool.h>

#define ST_MAX_VOICES 128
#define ST_DEFAULT_VOICES 16
#define ST_CHANNELS 16
#define ST_ANY_PITCH (-1.0)

typedef struct {
    double pitch;
    double velocity;
    int channel; /* 0 for a note without one */
    double struck_ms;
    double level; /* how loud it still rings, 0 when silent. The owner keeps it up to date */
    bool held;
    bool stopped; /* a damper has fallen on it: the pedal cannot lift that before the next note */
    double bend_semitones; /* of its channel, for as long as the key was down */
    double pressure;
} st_note;

/* Zero it, then set the count. */
typedef struct {
    st_note voice[ST_MAX_VOICES];
    int count;
    bool pedal;
    double bend_semitones[ST_CHANNELS + 1]; /* the first is for all notes */
} st_allocator;

/* The voice for a note: the one that has its pitch, else a silent one, else the quietest. Notes of
 * one chord do not take each other's voices while there are others. */
int st_allocator_choose(const st_allocator *voices, double pitch, int channel, double now_ms);
void st_allocator_strike(st_allocator *voices, int index, double pitch, double velocity,
                         int channel, double now_ms);

/* Whether a message for a channel (0 is any) and a pitch (or ST_ANY_PITCH) is for this voice. A
 * channel lets go of a note with its key, since MPE gives it to the next note. */
bool st_note_is_addressed(const st_note *voice, int channel, double pitch);

void st_allocator_lift(st_allocator *voices, int channel, double pitch);
void st_allocator_pedal(st_allocator *voices, bool down);
void st_allocator_bend(st_allocator *voices, double semitones, int channel);
void st_allocator_press(st_allocator *voices, double pressure, int channel, double pitch);
/* Keys, pedal and wheels at rest. */
void st_allocator_panic(st_allocator *voices);

/* From −1, left, to 1, right. */
double st_note_pan(const st_note *voice, double spread);

#endif
