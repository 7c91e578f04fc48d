/* One voice: a chain, an engine and a place between left and right. [struckvoice~] is the same as a
 * Pd patch. */
#ifndef STRUCK_INSTRUMENT_VOICE_H
#define STRUCK_INSTRUMENT_VOICE_H

#include "instrument/chain.h"
#include "instrument/gesture.h"
#include "instrument/overrides.h"
#include "instrument/zone.h"

typedef struct {
    bool waits;      /* for a change that has not reached it yet… */
    double since_ms; /* …and that came at this time */
    bool cleared;    /* since its last strike: the old sound fades as it was */
    int number;      /* from 1. It is added to the seed, so that each voice has noise of its own */
    uint64_t seeded;
    size_t room, warm; /* the bytes of its lists and tables, and how many have been touched */
    double pan;
    float gain[2], step[2];
    int gliding;                     /* samples until the gains are those of `pan` */
    double bend_semitones, own_damp; /* of its modes as they are */
    float force;                     /* the factor on the input… */
    float input_gain;                /* …and where that has got to */
    st_gesture gesture;
    st_overrides overrides;
    st_zone zone;
    st_variation variation;
    st_chain chain;
    st_engine engine;
} st_voice;

/* It must be all zeros, and must be freed even if this is false, for lack of memory. */
bool st_voice_init(st_voice *voice, int number);
void st_voice_free(st_voice *voice);

/* Takes modes that were worked out for these settings, and strikes them. False without memory. */
bool st_voice_strike(st_voice *voice, const st_chain *chain, const st_note_settings *settings,
                     bool rings, const st_moment *moment);
void st_voice_clear(st_voice *voice, const st_moment *moment);
/* Makes room for a note with these settings. False without memory. */
bool st_voice_reserve(st_voice *voice, const st_note_settings *settings);
/* The system maps new memory only when it is first touched, which for thousands of modes takes
 * longer than a block. This touches some of it, and returns the work done, about `most` at most. */
int st_voice_warm(st_voice *voice, double most);
/* Notes that a change waits for it. */
void st_voice_wait(st_voice *voice, double now_ms);
/* Makes room for new settings, and notes that they wait. */
void st_voice_expect(st_voice *voice, const st_note_settings *settings, double now_ms);
/* Takes the settings that it expected, without allocating. Returns the work that this took, in the
 * units of st_chain_cost. */
int st_voice_update(st_voice *voice, const st_note_settings *settings);

/* The same for a note that rings out as it was struck: it takes only what the player does. */
int st_voice_ring_on(st_voice *voice, const st_note_settings *settings);

/* Adds a run of at most ST_RUN samples. `input` may be NULL. */
void st_voice_render(st_voice *voice, const st_note *note, const st_block *run, const float *input,
                     float *left, float *right);

#endif
