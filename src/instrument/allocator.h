/* Which voice plays which note, and what the keys, the pedal and the wheels do to each. */
#ifndef STRUCK_INSTRUMENT_ALLOCATOR_H
#define STRUCK_INSTRUMENT_ALLOCATOR_H

#include "base/table.h"

#define ST_MAX_VOICES 128
#define ST_DEFAULT_VOICES 16
#define ST_CHANNELS 16
#define ST_ANY_PITCH (-1.0)
#define ST_MIDI_MAX 127
#define ST_MAX_BEND_SEMITONES 96

/* The arguments of a player's messages. */
#define ST_A_KEY ST_A_NUMBER("a pitch", 0, ST_MIDI_MAX)
#define ST_A_CHANNEL ST_A_WHOLE("a channel", 0, ST_CHANNELS)
#define ST_A_BANK ST_A_WHOLE("a bank", 0, 16383)
#define ST_TAKES_NOTE                                                                              \
    {{ST_A_KEY}, {ST_A_NUMBER("a velocity", 0, ST_MIDI_MAX)}, {ST_A_CHANNEL}}, .forms = ST_FORM(2)
#define ST_TAKES_BEND                                                                              \
    {{ST_A_NUMBER("semitones", -ST_MAX_BEND_SEMITONES, ST_MAX_BEND_SEMITONES)}, {ST_A_CHANNEL}},   \
        .forms = ST_FORM(1)
#define ST_TAKES_PRESSURE                                                                          \
    {{ST_A_FADER("a number")}, {ST_A_CHANNEL}, {ST_A_KEY, .initial = ST_ANY_PITCH}},               \
        .forms = ST_FORM(1) | ST_FORM(2)
#define ST_TAKES_PEDAL                                                                             \
    {{ST_A_NUMBER("a number", 0, FLT_MAX)}}, .rule = "0 lifts the pedal, and more presses it"

typedef struct {
    double pitch;
    double velocity;
    double key, strength; /* the pitch and the velocity that sound. Pads and mappings set others */
    int channel;          /* 0 for a note without one */
    double struck_ms;
    double level; /* how loud it still rings, 0 when silent. The owner keeps it up to date */
    bool held;
    bool stopped; /* a damper has fallen on it: the pedal cannot lift that before the next note */
    double bend_semitones; /* of its channel, for as long as the key was down */
    double pressure;
} st_note;

/* A recording's own pitch may lie beyond the keyboard. */
static inline st_note st_note_of(double key, double velocity, int channel)
{
    return (st_note){st_clamp(key, 0, ST_MIDI_MAX), velocity, key, velocity, .channel = channel};
}

/* Zero it, then set the count. */
typedef struct {
    st_note voice[ST_MAX_VOICES];
    int count;
    bool pedal;
    double bend_semitones[ST_CHANNELS + 1]; /* the first is for all notes */
} st_allocator;

/* The voice for a note: the one that rings at its pitch, else a silent one, else the quietest.
 * Notes of one chord do not take each other's voices while there are others. */
int st_allocator_choose(const st_allocator *voices, double pitch, int channel, double now_ms);
void st_allocator_strike(st_allocator *voices, int index, const st_note *note, double now_ms);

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
