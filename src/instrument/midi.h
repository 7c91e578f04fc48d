/* Turns MIDI into the messages of the instrument. */
#ifndef STRUCK_INSTRUMENT_MIDI_H
#define STRUCK_INSTRUMENT_MIDI_H

#include "instrument/allocator.h"

/* Pd counts channels on through its ports: 17 is the first of the second. */
#define ST_LAST_CHANNEL 256

typedef enum {
    ST_MIDI_NOTE,         /* key and velocity */
    ST_MIDI_CONTROL,      /* controller and value */
    ST_MIDI_BEND,         /* 0 to 16383 */
    ST_MIDI_PRESSURE,     /* of the channel */
    ST_MIDI_KEY_PRESSURE, /* key and value */
    ST_MIDI_PROGRAM,      /* from 1 */
} st_midi_kind;

typedef struct {
    st_sink sink; /* without a taker, a change of settings releases nothing */
    int channel;  /* 0 for all */
    bool mpe;
    double bend_semitones;
    double mpe_bend_semitones;

    int listening;                  /* the channel under which notes were taken */
    int master;                     /* MPE's channel for all notes, or 0 without MPE */
    int parameter[ST_CHANNELS + 1]; /* the registered parameter that data entry would set */
    unsigned pedals;                /* one bit for each channel whose pedal is down */

    unsigned char status, data; /* of a message that comes byte by byte */
    bool has_data;
} st_midi;

extern const st_table st_midi_table;

/* The channel is from 1 to ST_LAST_CHANNEL. */
void st_midi_take(st_midi *midi, st_midi_kind kind, int channel, double first, double second);
void st_midi_take_byte(st_midi *midi, unsigned char byte);

#endif
