/* Notes, pedal, bend, pressure and controllers. */
#include "instrument/instrument.h"

static int count_ringing(struck *x)
{
    int ringing = 0;
    for (int i = 0; i < x->allocator.count; i++) {
        const st_engine *engine = &x->voices[i].engine;
        x->allocator.voice[i].level = engine->idle ? 0 : st_engine_amplitude(engine, &x->moment);
        ringing += x->allocator.voice[i].level > 0;
    }
    return ringing;
}

/* A new `seed` starts the strikes' variations again. */
static st_variation draw_variation(struck *x, const st_voice *voice)
{
    st_overlay overlay;
    const st_patch *patch = st_overlay_of(&x->state.patch, &voice->overrides, &overlay);
    if (patch->own.vary == 0)
        return (st_variation){0};
    const st_entry *seed =
        st_patch_find(&x->state.patch, st_row_named(st_engine_table.rows, "seed"), 0);
    if (seed && seed->stamp != x->seeded) {
        x->strikes.state = (uint64_t)x->state.patch.engine.seed;
        x->seeded = seed->stamp;
    }
    return st_variation_draw(patch->own.vary, &x->strikes);
}

/* The monitor works out the new note's modes, and the voice takes them from there. */
static void strike_note(struck *x, double key, double velocity, int channel)
{
    st_note note = st_note_of(key, velocity, channel);
    const st_overrides *last = x->shown >= 0 ? &x->voices[x->shown].overrides : &(st_overrides){0};
    const bool afresh = last->count > 0;
    const bool varied = x->shown >= 0 && x->voices[x->shown].variation.depth_db != 0;
    st_overrides_start(&x->mapped, &x->state.patch, &x->state.mappings, &note);
    x->monitor.chain.stale |= st_overrides_stale(last) | st_overrides_stale(&x->mapped);

    x->state.patch.home.homing = ST_PLAYING;
    count_ringing(x);
    x->shown = st_allocator_choose(&x->allocator, note.pitch, channel, x->moment.now_ms);
    st_voice *voice = &x->voices[x->shown];
    const st_note before = x->allocator.voice[x->shown];
    st_allocator_strike(&x->allocator, x->shown, &note, x->moment.now_ms);
    voice->overrides.count = 0;
    st_overrides_add(&voice->overrides, &x->mapped);
    const st_zone zone_before = voice->zone;
    voice->zone.placed = false;
    voice->variation = draw_variation(x, voice);
    if (varied || voice->variation.depth_db != 0)
        x->monitor.chain.stale |= ST_STALE_MODES;

    st_overlay overlay;
    st_note_settings settings;
    st_instrument_show_note(x, afresh, false, &overlay, &settings);
    if (before.level > 0 &&
        (before.pitch != note.pitch || st_zones_differ(&zone_before, &voice->zone)))
        st_voice_clear(voice, &x->moment);
    if (st_voice_strike(voice, &x->monitor.chain, &settings, before.level > 0, &x->moment))
        st_send_numbers(st_reports(x), "note", 3, (double[]){note.pitch, velocity, x->shown + 1});
    else
        st_refuse(x, "note", "out of memory");
}

/* Only a voice whose damping has changed needs to hear of a key or a pedal. */
static void damp_released(struck *x)
{
    for (int i = 0; i < x->allocator.count; i++) {
        const st_note *note = &x->allocator.voice[i];
        if (!note->held && st_note_damp(&x->state.patch, note) != x->voices[i].engine.settings.damp)
            st_instrument_touch(x, ST_STALE_BODY, 0, note->pitch);
    }
}

static bool note(void *target, const st_call *call)
{
    struck *x = target;
    const double *value = call->value;
    if (value[1] > 0) {
        x->has_pitch = true;
        x->latest_pitch = value[0];
        strike_note(x, value[0], value[1], (int)value[2]);
    } else {
        st_allocator_lift(&x->allocator, (int)value[2], value[0]);
        damp_released(x);
    }
    return true;
}

/* The velocity is that which the usual curve turns into this force. */
static bool strike(void *target, const st_call *call)
{
    struck *x = target;
    if (call->value[0] > 0)
        strike_note(x, x->has_pitch ? x->latest_pitch : st_patch_root(&x->state.patch),
                    ST_MIDI_MAX * sqrt(call->value[0]), 0);
    return true;
}

static bool sustain(void *target, const st_call *call)
{
    struck *x = target;
    st_allocator_pedal(&x->allocator, call->value[0] > 0);
    damp_released(x);
    return true;
}

static bool notes_off(void *target, const st_call *call)
{
    (void)call;
    struck *x = target;
    st_allocator_lift(&x->allocator, 0, ST_ANY_PITCH);
    damp_released(x);
    return true;
}

static bool bend(void *target, const st_call *call)
{
    struck *x = target;
    st_allocator_bend(&x->allocator, call->value[0], (int)call->value[1]);
    st_instrument_touch(x, 0, (int)call->value[1], ST_ANY_PITCH);
    st_instrument_show(x, false, false);
    return true;
}

static bool pressure(void *target, const st_call *call)
{
    struck *x = target;
    const int channel = (int)call->value[1];
    const double pitch = call->value[2];
    x->mapped.count = 0;
    st_overrides_map(&x->mapped, &x->state.patch, &x->state.mappings, ST_FROM_PRESSURE,
                     call->value[0]);
    for (int i = 0; i < x->allocator.count; i++)
        if (st_note_is_addressed(&x->allocator.voice[i], channel, pitch))
            st_overrides_add(&x->voices[i].overrides, &x->mapped);
    st_allocator_press(&x->allocator, x->mapped.count > 0 ? 0 : call->value[0], channel, pitch);
    x->monitor.chain.stale |= st_overrides_stale(&x->mapped);
    st_instrument_touch(x, st_overrides_stale(&x->mapped), channel, pitch);
    st_instrument_show(x, false, false);
    return true;
}

static bool clear(void *target, const st_call *call)
{
    (void)call;
    struck *x = target;
    for (int i = 0; i < x->allocator.count; i++)
        st_voice_clear(&x->voices[i], &x->moment);
    return true;
}

static bool panic(void *target, const st_call *call)
{
    struck *x = target;
    st_allocator_panic(&x->allocator);
    x->forgets = true;
    x->forget_ms = x->moment.now_ms;
    st_instrument_show(x, false, false);
    return clear(x, call);
}

static bool status(void *target, const st_call *call)
{
    (void)call;
    struck *x = target;
    st_send_numbers(st_reports(x), "status", 2, (double[]){count_ringing(x), x->allocator.count});
    return true;
}

/* The controller takes the parameter over from any other. */
static void finish_learning(struck *x, int controller)
{
    st_mapping learnt = x->learning;
    const st_mappings *mappings = &x->state.mappings;
    learnt.source = controller;
    x->learning.parameter = NULL;
    for (int i = mappings->count - 1; i >= 0; i = st_min_int(i, mappings->count) - 1) {
        const st_mapping *old = &mappings->item[i];
        if (old->source <= ST_MIDI_MAX && old->parameter == learnt.parameter &&
            old->place == learnt.place)
            st_mapping_send_end(old, st_instrument_sink(x));
    }
    st_mapping_send(&learnt, st_instrument_sink(x));
    st_send_number(st_reports(x), "learning", 0);
}

static bool control(void *target, const st_call *call)
{
    struck *x = target;
    if (x->learning.parameter)
        finish_learning(x, (int)call->value[0]);
    st_overrides made = {0};
    st_overrides_map(&made, &x->state.patch, &x->state.mappings, (int)call->value[0],
                     call->value[1] / ST_MIDI_MAX);
    for (int i = 0; i < made.count; i++) {
        const st_message setting = st_mapped_message(&made.item[i]);
        st_instrument_take(x, &setting);
    }
    st_overrides_free(&made);
    return true;
}

/* Controller 0 holds the source's place. */
static bool learn(void *target, const st_call *call)
{
    struck *x = target;
    const int count = call->message->count;
    st_atom atoms[ST_MAX_VALUES + 2] = {{0}};
    st_mapping mapping = {0};
    for (int i = 0; i < count && i <= ST_MAX_VALUES; i++)
        atoms[i + 1] = call->message->atom[i];
    if (count > 0 && !st_mapping_read(&(st_message){"map", count + 1, atoms}, &mapping))
        return false;
    x->learning = mapping;
    st_send_number(st_reports(x), "learning", count > 0);
    return true;
}

const st_row st_playing_rows[] = {
    {"note", ST_TAKES_NOTE, .act = note},
    {"list", ST_TAKES_NOTE, .act = note},
    {"control",
     {{ST_A_WHOLE("a controller", 0, ST_MIDI_MAX)}, {ST_A_NUMBER("its value", 0, ST_MIDI_MAX)}},
     .act = control},
    {"bend", ST_TAKES_BEND, .act = bend},
    {"pressure", ST_TAKES_PRESSURE, .act = pressure},
    {"sustain", ST_TAKES_PEDAL, .act = sustain},
    {"strike", ST_TAKES_FORCE, .act = strike},
    {"bang", ST_TAKES_FORCE, .act = strike},
    {"notesoff", .act = notes_off},
    {"clear", .act = clear},
    {"panic", .act = panic},
    {"status", .act = status},
    {"learn",
     {{ST_THE_REST("what 'map' takes after its source")}},
     .forms = ST_FORM(0),
     .act = learn},
    {NULL},
};
