/* Notes, pedals and bends. */
#include "instrument/instrument.h"

/* A note that waits for the input, or is being bowed, keeps its voice, as one that is barely heard
 * would. */
static int count_ringing(struck *x)
{
    int ringing = 0;
    for (int i = 0; i < x->allocator.count; i++) {
        const st_engine *engine = &x->voices[i].engine;
        st_note *note = &x->allocator.voice[i];
        note->level = engine->idle ? 0 : st_engine_amplitude(engine, &x->moment);
        ringing += note->level > 0;
        if (note->goes_on && (note->driven || note->exciter == ST_EXCITER_INPUT ||
                              (note->held && note->exciter != ST_EXCITER_STRIKE)))
            note->level = fmax(note->level, DBL_MIN);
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

/* False if the key is silent. Pads and a strike that follows no key have no place in the scale. */
static bool make_note(struck *x, st_note *note, bool by_key)
{
    const st_patch *patch = &x->state.patch;
    if (by_key && !patch->own.pads && !st_tuning_pitch(&patch->tuning, note->key, &note->key))
        return false;
    st_overrides_start(&x->mapped, patch, &x->state.mappings, note);
    st_controllers_reach(x, note);
    note->driven = x->has_input;
    note->layer = st_patch_plays_set(patch) ? note->strength : 0;
    note->key += patch->tuning.transpose_semitones;
    return true;
}

/* The monitor works out the new note's modes, and the voice takes them from there. */
static void play_note(struck *x, st_note note, bool by_exciter)
{
    const st_overrides *last = x->shown >= 0 ? &x->voices[x->shown].overrides : &(st_overrides){0};
    const bool afresh = last->count > 0;
    const bool varied = x->shown >= 0 && x->voices[x->shown].variation.depth_db != 0;
    x->state.patch.home.homing = ST_PLAYING;
    if (!make_note(x, &note, x->has_pitch))
        return;
    st_overlay overlay;
    if (by_exciter)
        note.exciter = st_overlay_of(&x->state.patch, &x->mapped, &overlay)->own.gesture.exciter;
    x->monitor.chain.stale |= st_overrides_stale(last) | st_overrides_stale(&x->mapped);

    count_ringing(x);
    x->shown = st_allocator_choose(&x->allocator, &note, x->moment.now_ms);
    st_voice *voice = &x->voices[x->shown];
    const st_note *before = &x->allocator.voice[x->shown];
    const bool rings = before->level > 0;
    const bool steals = rings && !st_allocator_repeats(&x->allocator, before, &note);
    const bool keeps_zone = rings && !steals && note.layer > 0 &&
                            note.layer < before->layer + ST_SAME_LAYER &&
                            voice->zone.restart == x->state.patch.restart && !afresh;
    note.layer = keeps_zone ? before->layer : note.layer;
    st_allocator_strike(&x->allocator, x->shown, &note, x->moment.now_ms);
    voice->overrides.count = 0;
    st_overrides_add(&voice->overrides, &x->mapped);
    const st_zone zone_before = voice->zone;
    voice->zone.placed &= keeps_zone;
    voice->variation = draw_variation(x, voice);
    if (varied || voice->variation.depth_db != 0)
        x->monitor.chain.stale |= ST_STALE_MODES;

    st_note_settings settings;
    st_instrument_show_note(x, afresh, false, &overlay, &settings);
    if (steals || (rings && st_zones_differ(&zone_before, &voice->zone)))
        st_voice_clear(voice, &x->moment);
    if (st_voice_strike(voice, &x->monitor.chain, &settings, rings, &x->moment))
        st_send_numbers(st_reports(x), "note", 3,
                        (double[]){note.pitch, note.velocity, x->shown + 1});
    else
        st_refuse(x, "note", "out of memory");
}

/* Only a voice whose damping has changed needs to hear of a key or a pedal. */
static bool damp_released(struck *x)
{
    for (int i = 0; i < x->allocator.count; i++) {
        const st_note *note = &x->allocator.voice[i];
        if (!note->held &&
            (note->rings_out || x->voices[i].overrides.count > 0 ||
             st_note_damp(&x->state.patch, note) != x->voices[i].engine.settings.damp))
            st_instrument_touch(x, ST_STALE_BODY, 0, note->pitch);
    }
    return true;
}

static bool note(void *target, const st_call *call)
{
    struck *x = target;
    const double *value = call->value;
    if (value[1] == 0) {
        st_allocator_lift(&x->allocator, (int)value[2], value[0]);
        return damp_released(x);
    }
    x->has_pitch = true;
    x->latest_pitch = value[0];
    play_note(x, st_note_of(value[0], value[1], (int)value[2]), true);
    return true;
}

static st_note latest_note(const struck *x, double velocity)
{
    return st_note_of(x->has_pitch ? x->latest_pitch : st_instrument_root(x), velocity, 0);
}

/* The velocity is that which the usual curve turns into this force. */
static bool strike(void *x, const st_call *call)
{
    if (call->value[0] > 0)
        play_note(x, latest_note(x, ST_MIDI_MAX * sqrt(call->value[0])), false);
    return true;
}

static void hold_bow(const struck *x, st_note *note, const st_call *call)
{
    if (call->message->count > 1)
        note->bow_pressure = call->value[1];
    else if (!note->bowed_by_hand)
        note->bow_pressure = x->state.patch.own.gesture.grip;
    note->bow_m_per_s = call->value[0];
    note->exciter = ST_EXCITER_BOW;
    note->bowed_by_hand = true;
}

/* Takes over the keys that are bowing or, without any, starts on the latest note. A bow that it
 * lifts does not come back to its note. */
static bool bow(void *target, const st_call *call)
{
    struck *x = target;
    st_note fresh = latest_note(x, ST_USUAL_VELOCITY);
    bool found = false;
    for (st_note *note = x->allocator.voice; note < x->allocator.voice + x->allocator.count;
         note++) {
        if (note->exciter != ST_EXCITER_BOW || !note->held || !note->goes_on)
            continue;
        found = true;
        hold_bow(x, note, call);
        note->goes_on = call->value[0] > 0;
        st_instrument_touch(x, ST_STALE_BODY, 0, note->pitch);
    }
    hold_bow(x, &fresh, call);
    if (!found && call->value[0] > 0)
        play_note(x, fresh, false);
    return true;
}

static bool sustain(void *target, const st_call *call)
{
    struck *x = target;
    st_allocator_pedal(&x->allocator, call->value[0] > 0);
    return damp_released(x);
}

static bool half_pedal(void *target, const st_call *call)
{
    struck *x = target;
    st_allocator_half_pedal(&x->allocator, call->value[0]);
    return damp_released(x);
}

static bool sostenuto(void *target, const st_call *call)
{
    struck *x = target;
    const bool down = call->value[0] > 0;
    const bool mapped = st_controllers_take_pedal(x, ST_SOSTENUTO_CONTROLLER, down);
    st_allocator_sostenuto(&x->allocator, down && !mapped);
    return damp_released(x);
}

static bool soft(void *target, const st_call *call)
{
    struck *x = target;
    const bool mapped = st_controllers_take_pedal(x, ST_SOFT_CONTROLLER, call->value[0]);
    x->allocator.soft = mapped ? 0 : call->value[0];
    return true;
}

static bool notes_off(void *target, const st_call *call)
{
    struck *x = target;
    st_allocator_lift(&x->allocator, (int)call->value[0], ST_ANY_PITCH);
    return damp_released(x);
}

static bool follow_pitch(struck *x, int channel)
{
    st_allocator_retune(&x->allocator, channel);
    st_instrument_touch(x, 0, channel, ST_ANY_PITCH);
    st_instrument_show(x, false, false);
    return true;
}

static bool bend(void *x, const st_call *call)
{
    ((struck *)x)->allocator.bend_semitones[(int)call->value[1]] = call->value[0];
    return follow_pitch(x, (int)call->value[1]);
}

static bool detune(void *x, const st_call *call)
{
    ((struck *)x)->allocator.detune_semitones[(int)call->value[1]] = call->value[0];
    return follow_pitch(x, (int)call->value[1]);
}

static bool clear(void *target, const st_call *call)
{
    struck *x = target;
    const int channel = (int)call->value[0];
    for (int i = 0; i < x->allocator.count; i++) {
        if (channel > 0 && x->allocator.voice[i].channel != channel)
            continue;
        x->allocator.voice[i].goes_on = false;
        st_voice_clear(&x->voices[i], &x->moment);
    }
    return true;
}

static bool panic(void *target, const st_call *call)
{
    struck *x = target;
    st_allocator_panic(&x->allocator);
    memset(x->controllers, 0, sizeof x->controllers);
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

const st_row st_playing_rows[] = {
    {"note", ST_TAKES_NOTE, .act = note},
    {"list", ST_A_NOTE, .forms = ST_FORM(1) | ST_FORM(2), .act = note},
    {"bend", ST_TAKES_BEND, .act = bend},
    {"detune", ST_TAKES_BEND, .act = detune},
    {"sustain", ST_TAKES_PEDAL, .act = sustain},
    {"pedal", {{ST_A_FADER("a number")}}, .act = half_pedal},
    {"sostenuto", ST_TAKES_PEDAL, .act = sostenuto},
    {"soft", {{ST_A_FADER("a number")}}, .act = soft},
    {"strike", ST_TAKES_FORCE, .act = strike},
    {"bang", ST_TAKES_FORCE, .act = strike},
    {"bow", ST_TAKES_BOW, .act = bow},
    {"notesoff", ST_TAKES_CHANNEL, .act = notes_off},
    {"clear", ST_TAKES_CHANNEL, .act = clear},
    {"panic", .act = panic},
    {"status", .act = status},
    {NULL},
};
