/* Turns MIDI into the messages of the instrument, by the MIDI 1.0 and MPE specifications.
 *
 * midi.c takes notes and controllers, midi_parameters.c the registered parameters and MPE's zones,
 * and midi_bytes.c a stream of bytes. */
#ifndef STRUCK_INSTRUMENT_MIDI_H
#define STRUCK_INSTRUMENT_MIDI_H

#include "instrument/allocator.h"

/* Pd counts channels on through its ports: 17 is the first of the second. */
#define ST_LAST_CHANNEL 256
/* The middle of a number of 14 bits. */
#define ST_MIDI_CENTRE 8192

typedef enum {
    ST_MIDI_NOTE,         /* key and velocity */
    ST_MIDI_CONTROL,      /* controller and value */
    ST_MIDI_BEND,         /* 0 to 16383 */
    ST_MIDI_PRESSURE,     /* of the channel */
    ST_MIDI_KEY_PRESSURE, /* key and value */
    ST_MIDI_PROGRAM,      /* from 1 */
} st_midi_kind;

typedef enum { ST_DAMPER_PEDAL, ST_SOSTENUTO_PEDAL, ST_SOFT_PEDAL, ST_PEDALS } st_pedal;

/* What a player is doing on a channel. All zeros is at rest. */
typedef struct {
    int wheel; /* from its centre */
    double pressure;
    int pedal[ST_PEDALS];
    bool held[ST_MIDI_MAX + 1];
} st_midi_controls;

typedef struct {
    st_midi_controls controls;
    enum { ST_NEVER_SELECTED, ST_REGISTERED, ST_UNREGISTERED } selected;
    int parameter;    /* the registered one that data entry would set */
    bool has_range;   /* of its own, in place of the settings' */
    int range;        /* semitones and cents, as 14 bits */
    int fine, coarse; /* tuning, from the centres of their 14 bits */
    int bank[2];      /* coarse and fine */
} st_midi_channel;

enum { ST_LOWER_ZONE, ST_UPPER_ZONE, ST_ZONES };

typedef struct {
    st_sink sink; /* without a taker, a change of settings releases nothing */
    int channel;  /* 0 for all */
    bool mpe;
    double bend_semitones;
    double mpe_bend_semitones;

    int listening;         /* the channel under which notes were taken */
    int members[ST_ZONES]; /* how many channels each zone has beside its master */
    int port;              /* of the zones, from 0; -1 until a note shows it */
    bool selects_banks;
    st_midi_channel of[ST_LAST_CHANNEL + 1];

    unsigned char status, data; /* of a message that comes byte by byte */
    bool has_data;
} st_midi;

extern const st_table st_midi_table;

/* The channel is from 1 to ST_LAST_CHANNEL. */
void st_midi_take(st_midi *midi, st_midi_kind kind, int channel, double first, double second);
void st_midi_take_byte(st_midi *midi, unsigned char byte);

/* For MIDI's own files. */

/* The zone in which a channel is one note's own, or -1. */
int st_midi_zone_of(const st_midi *midi, int channel);
/* The instrument's channel for it: 0 if what it sends is for all notes. */
int st_midi_own_channel(const st_midi *midi, int channel);
void st_midi_send_bend(st_midi *midi, int channel);
/* What was held or bent under the old rules would never hear its release. */
void st_midi_let_go(st_midi *midi);
/* False unless the controller selects or sets a parameter. */
bool st_midi_take_parameter(st_midi *midi, int channel, int controller, int value);
void st_midi_forget_parameter(st_midi *midi, int channel);

#endif
