#include "instrument/midi.h"

/* A real-time byte may come anywhere. Any other system byte ends the running status, and so the
 * data of system messages is passed over. */
void st_midi_take_byte(st_midi *x, unsigned char byte)
{
    enum { OFF = 8, ON, KEY_PRESSURE, CONTROL, PROGRAM, PRESSURE, BEND, SYSTEM, REAL_TIME = 0xF8 };
    const int kind = x->status >> 4, channel = x->status % ST_CHANNELS + 1;
    if (byte > ST_MIDI_MAX) {
        x->status = byte < REAL_TIME ? byte : x->status;
        x->has_data &= byte >= REAL_TIME;
    } else if (kind == PROGRAM || kind == PRESSURE) {
        st_midi_take(x, kind == PROGRAM ? ST_MIDI_PROGRAM : ST_MIDI_PRESSURE, channel,
                     byte + (kind == PROGRAM), 0);
    } else if ((x->has_data = !x->has_data)) {
        x->data = byte;
    } else if (kind == OFF || kind == ON) {
        st_midi_take(x, ST_MIDI_NOTE, channel, x->data, kind == ON ? byte : 0);
    } else if (kind == KEY_PRESSURE || kind == CONTROL) {
        st_midi_take(x, kind == CONTROL ? ST_MIDI_CONTROL : ST_MIDI_KEY_PRESSURE, channel, x->data,
                     byte);
    } else if (kind == BEND) {
        st_midi_take(x, ST_MIDI_BEND, channel, byte << 7 | x->data, 0);
    }
}
