#include "instrument/allocator.h"

#include "base/maths.h"

/* Fingers that mean one chord land within this time. */
#define CHORD_MS 40.0
/* The middle of a piano's keyboard, and the distance from there to the side at full spread. */
#define PAN_CENTRE 60.0
#define PAN_SEMITONES 36.0
/* A note whose damper has fallen this far is over: nothing drives it any more. */
#define ENDING_DAMPER 0.25

/* How much it would be missed. Among equals, the notes of the chord in hand are missed more. */
static int rank_of(const st_note *note, double now_ms)
{
    enum { SILENT, RELEASED, PEDALLED, HELD };
    if (note->level <= 0)
        return SILENT;
    const int kind = note->held ? HELD : (note->stopped ? RELEASED : PEDALLED);
    return 2 * kind + (now_ms - note->struck_ms < CHORD_MS);
}

static bool yields_before(const st_note *a, const st_note *b, double now_ms)
{
    const int by_rank = rank_of(a, now_ms) - rank_of(b, now_ms);
    return by_rank ? by_rank < 0 : a->level < b->level;
}

static double bend_of_channel(const st_allocator *voices, int channel)
{
    return voices->bend_semitones[channel] + voices->detune_semitones[channel];
}

double st_allocator_bend_of(const st_allocator *voices, const st_note *note)
{
    return note->bend_semitones + bend_of_channel(voices, 0);
}

bool st_allocator_repeats(const st_allocator *voices, const st_note *old, const st_note *note)
{
    const double bend = note->channel > 0 ? bend_of_channel(voices, note->channel) : 0;
    return old->level > 0 && !old->rings_out && old->pitch == note->pitch &&
           old->key == note->key && old->bend_semitones == bend &&
           note->layer > old->layer - ST_SAME_LAYER &&
           (old->channel == note->channel || !old->held);
}

int st_allocator_choose(const st_allocator *voices, const st_note *note, double now_ms)
{
    int same = -1;
    int spare = 0;
    for (int i = 0; i < voices->count; i++) {
        const st_note *voice = &voices->voice[i];
        if (st_allocator_repeats(voices, voice, note)) {
            if (voice->channel == note->channel)
                return i;
            same = i;
        }
        if (yields_before(voice, &voices->voice[spare], now_ms))
            spare = i;
    }
    return same >= 0 ? same : spare;
}

void st_allocator_strike(st_allocator *voices, int index, const st_note *note, double now_ms)
{
    bool caught = false;
    for (st_note *old = voices->voice; old < voices->voice + voices->count; old++) {
        if (old->pitch == note->pitch && old->channel == note->channel) {
            caught |= old->caught;
            old->goes_on = false;
        }
    }
    st_note *voice = &voices->voice[index];
    *voice = *note;
    voice->soft = voices->soft;
    voice->struck_ms = now_ms;
    voice->level = 1;
    voice->held = voice->goes_on = true;
    voice->caught = caught;
    voice->bend_semitones = note->channel > 0 ? bend_of_channel(voices, note->channel) : 0;
}

bool st_note_is_addressed(const st_note *voice, int channel, double pitch)
{
    return (channel == 0 || (voice->channel == channel && voice->held)) &&
           (pitch == ST_ANY_PITCH || voice->pitch == pitch);
}

static void move_dampers(st_allocator *voices)
{
    for (st_note *voice = voices->voice; voice < voices->voice + voices->count; voice++) {
        const bool raised = voice->held || voice->caught;
        voice->stopped |= !raised && voices->pedal == 0;
        voice->damper = voice->stopped ? 1 : (raised ? 0 : st_square(1 - voices->pedal));
        voice->goes_on &= voice->damper < ENDING_DAMPER;
    }
}

/* A key without a channel is not that of a note with one, as long as there is a choice. */
void st_allocator_lift(st_allocator *voices, int channel, double pitch)
{
    st_note *const end = voices->voice + voices->count;
    bool has_own = false;
    for (const st_note *voice = voices->voice; voice < end; voice++)
        has_own |= voice->held && voice->channel == channel && voice->pitch == pitch;
    for (st_note *voice = voices->voice; voice < end; voice++) {
        if (st_note_is_addressed(voice, channel, pitch) &&
            (!has_own || voice->channel == channel)) {
            voice->held = false;
            voice->pressure = 0;
        }
    }
    move_dampers(voices);
}

void st_allocator_pedal(st_allocator *voices, bool down)
{
    voices->pedal = down;
    move_dampers(voices);
}

void st_allocator_half_pedal(st_allocator *voices, double lift)
{
    voices->pedal = lift;
    for (st_note *voice = voices->voice; voice < voices->voice + voices->count; voice++)
        voice->stopped = false;
    move_dampers(voices);
}

void st_allocator_sostenuto(st_allocator *voices, bool down)
{
    if (down == voices->sostenuto)
        return;
    voices->sostenuto = down;
    for (st_note *voice = voices->voice; voice < voices->voice + voices->count; voice++)
        voice->caught = down && voice->held;
    move_dampers(voices);
}

void st_allocator_retune(st_allocator *voices, int channel)
{
    for (st_note *voice = voices->voice; voice < voices->voice + voices->count; voice++)
        if (channel > 0 && st_note_is_addressed(voice, channel, ST_ANY_PITCH))
            voice->bend_semitones = bend_of_channel(voices, channel);
}

void st_allocator_bend(st_allocator *voices, double semitones, int channel)
{
    voices->bend_semitones[channel] = semitones;
    st_allocator_retune(voices, channel);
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
    voices->pedal = voices->soft = 0;
    st_allocator_sostenuto(voices, false);
    st_allocator_lift(voices, 0, ST_ANY_PITCH);
}

double st_note_pan(const st_note *voice, double spread)
{
    return spread * st_clamp((voice->pitch - PAN_CENTRE) / PAN_SEMITONES, -1, 1);
}
