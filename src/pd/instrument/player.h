/* The messages of a player, which [struckstate] checks and [struckvoices] acts on. */
#ifndef STRUCK_PD_INSTRUMENT_PLAYER_H
#define STRUCK_PD_INSTRUMENT_PLAYER_H

#include "instrument/allocator.h"
#include "instrument/mapping.h"
#include "pd/common/message.h"

#include <float.h>

#define ST_MAX_BEND_SEMITONES 96

#define ST_TAKES_NOTE "a pitch and a velocity from 0 to 127, and perhaps a channel up to 16"
#define ST_TAKES_VOLUME "one factor from 0 to 16"
#define ST_TAKES_SUSTAIN "one number: 0 lifts the pedal, more presses it"
#define ST_TAKES_BEND "semitones from -96 to 96, and perhaps a channel up to 16"
#define ST_TAKES_PRESSURE "a number from 0 to 1, and perhaps a channel up to 16 and a pitch"

typedef struct {
    double amount; /* velocity, semitones or pressure */
    double pitch;
    int channel;
} st_played;

static inline bool st_optional_channel_at(const st_message *message, int index, int *channel)
{
    *channel = 0;
    return message->argc <= index || st_whole_at(message, index, 0, ST_CHANNELS, channel);
}

static inline bool st_read_note(const st_message *message, st_played *note)
{
    return message->argc <= 3 && st_number_at(message, 0, 0, ST_MIDI_MAX, &note->pitch) &&
           st_number_at(message, 1, 0, ST_MIDI_MAX, &note->amount) &&
           st_optional_channel_at(message, 2, &note->channel);
}

static inline bool st_read_bend(const st_message *message, st_played *bend)
{
    return message->argc <= 2 &&
           st_number_at(message, 0, -ST_MAX_BEND_SEMITONES, ST_MAX_BEND_SEMITONES, &bend->amount) &&
           st_optional_channel_at(message, 1, &bend->channel);
}

static inline bool st_read_pressure(const st_message *message, st_played *pressure)
{
    pressure->pitch = ST_ANY_PITCH;
    return message->argc <= 3 && st_fader_at(message, 0, &pressure->amount) &&
           st_optional_channel_at(message, 1, &pressure->channel) &&
           (message->argc < 3 || st_number_at(message, 2, 0, ST_MIDI_MAX, &pressure->pitch));
}

static inline bool st_read_sustain(const st_message *message, st_played *pedal)
{
    return st_read_number(message, 0, FLT_MAX, &pedal->amount);
}

/* The number of voices that a creation argument asks for. */
static inline int st_voice_count(double asked)
{
    return asked >= ST_MAX_VOICES ? ST_MAX_VOICES : (asked >= 1 ? (int)asked : ST_DEFAULT_VOICES);
}

#endif
