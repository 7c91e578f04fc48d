/* A set: the fits of an instrument's recorded notes, at several keys and velocities. blend.h plays
 * it. */
#ifndef STRUCK_INSTRUMENT_SET_H
#define STRUCK_INSTRUMENT_SET_H

#include "base/table.h"
#include "instrument/partials.h"
#include "instrument/tuning.h"
#include "resonator/body.h"

#define ST_MAX_NOTES_IN_SET 1024
#define ST_MAX_MODES_OF_NOTE 512

/* Noise in one Bark band, slow or fast. */
typedef st_knock_band st_band_noise;

enum { ST_SLOW_NOISE, ST_KNOCK_NOISE, ST_NOISES };

/* One strike, in absolute levels. */
typedef struct {
    st_modes modes;
    st_band_noise noise[ST_NOISES][ST_BANDS];
} st_sound;

/* One velocity of a key. */
typedef struct {
    double velocity;
    double pitch_hz; /* at which it was recorded */
    st_sound sound;

    /* The rest is worked out by st_set_key_prepare. */
    double tuning; /* the factor on its frequencies that gives ratios to its key's */
    double
        gain; /* that brings it to the common loudness, and its first partial to a positive sign */
    st_set_partial *partial; /* with both of these applied */
    int partials;
    int *partial_of; /* each mode */
} st_set_layer;

typedef struct {
    st_set_layer *layer; /* from the softest */
    int layers;
    /* The partials of all layers, the strongest first, each once. NULL until it is prepared. */
    st_set_partial *track;
    int tracks;
} st_set_key;

/* Patches share a set, and one that adds a note to a shared set gets a copy. */
typedef struct {
    int users;
    int notes;
    st_set_key key[ST_KEYS];
} st_set;

/* The arguments of `fitted note`. */
#define ST_TAKES_SET_NOTE                                                                          \
    {{ST_A_WHOLE("a key", 0, ST_KEYS - 1)},                                                        \
     {ST_A_NUMBER("a velocity", 0, 127)},                                                          \
     {ST_A_NUMBER("the recorded pitch", 1, ST_MAX_FREQ_HZ), .unit = "Hz"},                         \
     {ST_THE_REST("24 pairs of a level and a decay rate for the noise, 24 for the knock, and 1 "   \
                  "to 512 modes")}},                                                               \
        .allows = st_set_allows, .rule = "a set has at most 1024 notes"

bool st_set_allows(const st_call *call);
bool st_set_take(st_set **set, const st_call *call);
/* Copies a note into a set, which may be NULL. One of the same key and velocity is replaced. False,
 * with nothing changed, past the limit or without memory. */
bool st_set_add(st_set **set, int key, const st_set_layer *layer);
/* Each note as its message, `note …`. */
void st_set_send(const st_set *set, st_sink sink);

/* Both take NULL. */
st_set *st_set_share(st_set *set);
void st_set_release(st_set *set);

/* Finds the partials of a key, unless it has them. A key is prepared when it is first played, so
 * that loading a set takes no longer than reading it. False without memory. */
bool st_set_key_prepare(st_set *set, int key);
/* Frees what that worked out. */
void st_set_key_forget(st_set_key *key);
/* The nearest recorded key from `key` on, going in steps of 1 or -1. -1 if there is none. */
int st_set_next_key(const st_set *set, int key, int step);

#endif
