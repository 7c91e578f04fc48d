/* How a change of the patch or of a note reaches the monitor and the voices. */
#include "instrument/instrument.h"

#define SPARE_VOICES 3
/* In the units of st_chain_cost. */
#define COST_OF_A_BLENDED_MODE 25

const st_patch *st_settings_of_voice(const struck *x, int index, st_overlay *overlay,
                                     st_note_settings *settings)
{
    const st_patch *patch = &x->state.patch;
    st_note note =
        index < 0 ? st_note_of(st_instrument_root(x), ST_MIDI_MAX, 0) : x->allocator.voice[index];
    note.bend_semitones = st_allocator_bend_of(&x->allocator, &note);
    if (index >= 0)
        patch = st_overlay_of(patch, &x->voices[index].overrides, overlay);
    const st_zone *zone = index < 0 ? &x->root_zone : &x->voices[index].zone;
    st_note_settings_of(patch, &note, &zone->recording, settings);
    if (index >= 0) {
        settings->variation = x->voices[index].variation;
        settings->force *= st_db_to_factor(settings->variation.force_db);
    }
    return patch;
}

/* Gives a voice's note or, for -1, the root its share of the set that is played. */
static void update_zone(struck *x, int index)
{
    const st_patch *patch = &x->state.patch;
    st_overlay overlay;
    if (!st_patch_plays_set(patch))
        return;
    const st_note root = st_note_of(st_patch_root(patch), ST_MIDI_MAX, 0);
    st_voice *voice = index < 0 ? NULL : &x->voices[index];
    x->root_zone.placed &= x->root_zone.restart == patch->restart;
    if (!(voice ? st_zone_update(&voice->zone, st_overlay_of(patch, &voice->overrides, &overlay),
                                 &x->allocator.voice[index])
                : st_zone_update(&x->root_zone, patch, &root)))
        return;
    st_instrument_spend(x, COST_OF_A_BLENDED_MODE *
                               (voice ? &voice->zone : &x->root_zone)->recording.modes.count);
    if (voice)
        voice->chain.stale = ST_STALE_ALL;
    if (index == x->shown)
        x->monitor.chain.stale = ST_STALE_ALL;
}

/* The voices that the next notes would take get their memory ahead of time. */
static void prepare_voices(struck *x, const st_note_settings *settings)
{
    for (int i = 0, spare = 0; i < x->allocator.count && spare < SPARE_VOICES; i++)
        if (x->voices[i].engine.idle && st_voice_reserve(&x->voices[i], settings))
            spare++;
}

void st_instrument_show_note(struck *x, bool afresh, bool placed, st_overlay *overlay,
                             st_note_settings *settings)
{
    update_zone(x, x->shown);
    const st_patch *patch = st_settings_of_voice(x, x->shown, overlay, settings);
    st_instrument_spend(x, st_chain_cost(&x->monitor.chain, settings));
    st_monitor_update(&x->monitor, patch, settings, afresh, placed);
    prepare_voices(x, settings);
}

void st_instrument_show(struck *x, bool afresh, bool placed)
{
    st_overlay overlay;
    st_note_settings settings;
    st_instrument_show_note(x, afresh, placed, &overlay, &settings);
}

void st_instrument_touch(struck *x, unsigned stale, int channel, double pitch)
{
    for (int i = 0; i < x->allocator.count; i++) {
        const st_note *note = &x->allocator.voice[i];
        if ((x->voices[i].engine.idle && !note->goes_on) || x->voices[i].cleared ||
            !st_note_is_addressed(note, channel, pitch))
            continue;
        if (note->rings_out) {
            st_voice_wait(&x->voices[i], x->moment.now_ms);
            continue;
        }
        st_overlay overlay;
        st_note_settings settings;
        update_zone(x, i);
        st_settings_of_voice(x, i, &overlay, &settings);
        x->voices[i].chain.stale |= stale;
        st_voice_expect(&x->voices[i], &settings, x->moment.now_ms);
    }
}

void st_instrument_ring_out(struck *x)
{
    for (st_note *note = x->allocator.voice; note < x->allocator.voice + x->allocator.count; note++)
        note->rings_out = true;
}
