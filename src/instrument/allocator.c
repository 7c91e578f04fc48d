#include "instrument/allocator.h"

#include "base/maths.h"

/* Fingers that mean one chord land within this time. */
#define CHORD_MS 40.0
/* The middle of a piano's keyboard, and the distance from there to the side at full spread. */
#define PAN_CENTRE 60.0
#define PAN_SEMITONES 36.0

static bool yields_before(const st_note *a, const st_note *b, double now_ms)
{
    const bool a_is_new = a->level > 0 && now_ms - a->struck_ms < CHORD_MS;
    const bool b_is_new = b->level > 0 && now_ms - b->struck_ms < CHORD_MS;
    return a_is_new == b_is_new ? a->level < b->level : b_is_new;
}

int st_allocator_choose(const st_allocator *voices, double pitch, int channel, double now_ms)
{
    int same = -1;
    int quietest = 0;
    for (int i = 0; i < voices->count; i++) {
        const st_note *voice = &voices->voice[i];
        if (voice->level > 0 && voice->pitch == pitch) {
            if (voice->channel == channel)
                return i;
            if (!voice->held)
                same = i;
        }
        if (yields_before(voice, &voices->voice[quietest], now_ms))
            quietest = i;
    }
    return same >= 0 ? same : quietest;
}

void st_allocator_strike(st_allocator *voices, int index, const st_note *note, double now_ms)
{
    st_note *voice = &voices->voice[index];
    *voice = *note;
    voice->struck_ms = now_ms;
    voice->level = 1;
    voice->held = true;
    voice->bend_semitones = note->channel > 0 ? voices->bend_semitones[note->channel] : 0;
}

bool st_note_is_addressed(const st_note *voice, int channel, double pitch)
{
    return (channel == 0 || (voice->channel == channel && voice->held)) &&
           (pitch == ST_ANY_PITCH || voice->pitch == pitch);
}

void st_allocator_lift(st_allocator *voices, int channel, double pitch)
{
    for (st_note *voice = voices->voice; voice < voices->voice + voices->count; voice++) {
        if (st_note_is_addressed(voice, channel, pitch)) {
            voice->held = false;
            voice->pressure = 0;
        }
    }
    st_allocator_pedal(voices, voices->pedal);
}

void st_allocator_pedal(st_allocator *voices, bool down)
{
    voices->pedal = down;
    for (st_note *voice = voices->voice; voice < voices->voice + voices->count; voice++)
        voice->stopped |= !down && !voice->held;
}

void st_allocator_bend(st_allocator *voices, double semitones, int channel)
{
    voices->bend_semitones[channel] = semitones;
    for (st_note *voice = voices->voice; voice < voices->voice + voices->count; voice++)
        if (channel > 0 && st_note_is_addressed(voice, channel, ST_ANY_PITCH))
            voice->bend_semitones = semitones;
}

void st_allocator_press(st_allocator *voices, double pressure, int channel, double pitch)
{
    for (st_note *voice = voices->voice; voice < voices->voice + voices->count; voice++)
        if (st_note_is_addressed(voice, channel, pitch))
            voice->pressure = pressure;
}

void st_allocator_panic(st_allocator *voices)
{
    for (int channel = 0; channel <= ST_CHANNELS; channel++)
        voices->bend_semitones[channel] = 0;
    voices->pedal = false;
    st_allocator_lift(voices, 0, ST_ANY_PITCH);
}

double st_note_pan(const st_note *voice, double spread)
{
    return spread * st_clamp((voice->pitch - PAN_CENTRE) / PAN_SEMITONES, -1, 1);
}
