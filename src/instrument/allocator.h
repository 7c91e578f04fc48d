/* Which voice plays which note, and what the keys, the pedal and the wheels do to each. */
#ifndef STRUCK_INSTRUMENT_ALLOCATOR_H
#define STRUCK_INSTRUMENT_ALLOCATOR_H

#include "base/keys.h"
#include "base/table.h"

#define ST_MAX_VOICES 128
#define ST_DEFAULT_VOICES 16
#define ST_CHANNELS 16
#define ST_ANY_PITCH (-1.0)
#define ST_MAX_BEND_SEMITONES 96
/* Of a note that is only a number. */
#define ST_USUAL_VELOCITY 100
/* Repeats of a note of a set that differ by less than this in velocity keep its modes. */
#define ST_SAME_LAYER 12
#define ST_SOSTENUTO_CONTROLLER 66
#define ST_SOFT_CONTROLLER 67

/* The arguments of a player's messages. */
#define ST_A_KEY ST_A_NUMBER("a pitch", 0, ST_MIDI_MAX)
#define ST_A_CHANNEL ST_A_WHOLE("a channel", 0, ST_CHANNELS)
#define ST_A_BANK ST_A_WHOLE("a bank", 0, 16383)
#define ST_A_NOTE                                                                                  \
    {                                                                                              \
        {ST_A_KEY}, {ST_A_NUMBER("a velocity", 0, ST_MIDI_MAX), .initial = ST_USUAL_VELOCITY},     \
        {                                                                                          \
            ST_A_CHANNEL                                                                           \
        }                                                                                          \
    }
#define ST_TAKES_NOTE ST_A_NOTE, .forms = ST_FORM(2)
#define ST_TAKES_CHANNEL {{ST_A_CHANNEL}}, .forms = ST_FORM(0)
#define ST_TAKES_BEND                                                                              \
    {{ST_A_NUMBER("semitones", -ST_MAX_BEND_SEMITONES, ST_MAX_BEND_SEMITONES)}, {ST_A_CHANNEL}},   \
        .forms = ST_FORM(1)
#define ST_TAKES_PRESSURE                                                                          \
    {{ST_A_FADER("a number")}, {ST_A_CHANNEL}, {ST_A_KEY, .initial = ST_ANY_PITCH}},               \
        .forms = ST_FORM(1) | ST_FORM(2)
#define ST_TAKES_PEDAL                                                                             \
    {{ST_A_NUMBER("a number", 0, FLT_MAX)}}, .rule = "0 lifts the pedal, and more presses it"

typedef enum {
    ST_EXCITER_STRIKE,
    ST_EXCITER_INPUT,
    ST_EXCITER_BOW,
    ST_EXCITER_SCRAPE,
    ST_EXCITER_ROLL,
    ST_EXCITER_BOUNCE
} st_exciter;

static inline bool st_exciter_rubs(st_exciter exciter)
{
    return exciter == ST_EXCITER_SCRAPE || exciter == ST_EXCITER_ROLL;
}

typedef struct {
    double pitch;
    double velocity;
    double key, strength; /* the pitch and the velocity that sound. Pads and mappings set others */
    int channel;          /* 0 for a note without one */
    double struck_ms;
    double level; /* how loud it still rings, 0 when silent. The owner keeps it up to date */
    bool held;
    bool caught;           /* by the sostenuto pedal */
    bool stopped;          /* a damper has fallen on it, which `sustain` cannot lift again */
    double damper;         /* how far that has fallen, from 0 to 1 */
    bool goes_on;          /* it has not been let go yet, so the input drives it */
    bool driven;           /* the input has reached it */
    bool rings_out;        /* as it was struck, whatever the patch has become */
    double layer;          /* the strength whose modes it has, if it plays a set; else 0 */
    double soft;           /* the soft pedal, when it was struck */
    double bend_semitones; /* of its channel, for as long as the key was down */
    double pressure;
    st_exciter exciter;
    bool bowed_by_hand; /* these two take the place of velocity and pressure */
    double bow_m_per_s, bow_pressure;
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
    double pedal; /* how far it lifts the dampers */
    double soft;
    bool sostenuto;
    /* The first of each is for all notes. A panic leaves the tuning. */
    double bend_semitones[ST_CHANNELS + 1], detune_semitones[ST_CHANNELS + 1];
} st_allocator;

/* Whether a new note strikes the same object again, which rings at the very same pitch. A much
 * softer note of a set has other modes, and must not cut the old ones short. */
bool st_allocator_repeats(const st_allocator *voices, const st_note *old, const st_note *note);
/* The voice for a note: the one that it repeats, else a silent one, else a released, a pedalled and
 * at last a held one. Of those it is the quietest, but not one of the same chord. */
int st_allocator_choose(const st_allocator *voices, const st_note *note, double now_ms);
void st_allocator_strike(st_allocator *voices, int index, const st_note *note, double now_ms);
/* All that bends a note. */
double st_allocator_bend_of(const st_allocator *voices, const st_note *note);

/* Whether a message for a channel (0 is any) and a pitch (or ST_ANY_PITCH) is for this voice. A
 * channel lets go of a note with its key, since MPE gives it to the next note. */
bool st_note_is_addressed(const st_note *voice, int channel, double pitch);

void st_allocator_lift(st_allocator *voices, int channel, double pitch);
void st_allocator_pedal(st_allocator *voices, bool down);
/* This one also lifts dampers that have fallen. */
void st_allocator_half_pedal(st_allocator *voices, double lift);
void st_allocator_sostenuto(st_allocator *voices, bool down);
/* The notes held on a channel take its present bend and tuning. */
void st_allocator_retune(st_allocator *voices, int channel);
void st_allocator_bend(st_allocator *voices, double semitones, int channel);
void st_allocator_press(st_allocator *voices, double pressure, int channel, double pitch);
/* Keys, pedal and wheels at rest. */
void st_allocator_panic(st_allocator *voices);

/* From −1, left, to 1, right. */
double st_note_pan(const st_note *voice, double spread);

#endif
