/* Notes, pressure and controllers, and the settings that mappings make of them. */
#include "base/maths.h"
#include "pd/common/send.h"
#include "pd/instrument/player.h"
#include "pd/instrument/state.h"

#include <stdlib.h>

/* The numbers that a mapping leaves alone: as they were set, or as the layers above gave them. */
static const st_line *present_value(const st_state *x, const st_ledger *made, const char *name)
{
    const st_ledger *places[] = {made, &x->settings, &x->middle.sent, &x->others.sent};
    const st_line *line = NULL;
    for (int i = 0; !line && i < ST_COUNT_OF(places); i++)
        line = st_ledger_find(places[i], name);
    return line;
}

/* Adds to `made` what the mappings of one source give. A parameter that refuses a value between
 * two that it allows wants whole numbers. */
static void apply_mappings(st_state *x, st_word source, double travel, st_ledger *made)
{
    for (int i = 0; i < x->settings.count; i++) {
        const st_line *mapping = &x->settings.item[i].line;
        if (!st_line_is(mapping, "map") || !st_words_equal(mapping->word, &source, 1))
            continue;
        const st_line *present = present_value(x, made, st_mapping_target(mapping));
        for (int whole = 0; whole <= 1; whole++) {
            st_word words[ST_MAPPED_WORDS];
            st_line setting;
            st_mapping_apply(mapping, travel, whole, present, words, &setting);
            if (!st_refusal(x, &x->settings, &setting)) {
                st_ledger_put(made, &setting);
                break;
            }
        }
    }
}

static void put_number(st_ledger *settings, const char *name, double number)
{
    st_ledger_put(settings, &(st_line){name, 1, &(st_word){NULL, number}});
}

/* Hands the settings to the voices, for the gesture that follows, and frees them. */
static void send_own(st_state *x, st_ledger *own)
{
    for (int i = 0; i < own->count; i++)
        st_send_line(x->to_voices, "own", &own->item[i].line);
    st_ledger_free(own);
}

static void send_own_of_note(st_state *x, const st_played *note)
{
    st_ledger own = {0};
    const st_word *pads = st_ledger_find(&x->settings, "pads")->word;
    /* A recording's own pitch may lie beyond the keyboard. */
    const double key = st_clamp(note->pitch, 0, ST_MIDI_MAX);
    if (key != note->pitch)
        put_number(&own, "key", note->pitch);
    if (pads[0].number != 0) {
        const double travel = (note->pitch - pads[1].number) / (pads[2].number - pads[1].number);
        put_number(&own, "key", st_instrument_root(&x->settings));
        put_number(&own, "size", st_clamp(1 - travel, 0, 1));
    }
    apply_mappings(x, (st_word){"velocity", 0}, note->amount / ST_MIDI_MAX, &own);
    /* A mapping from velocity to force stands in for the usual curve. */
    if (st_ledger_find(&own, "force"))
        put_number(&own, "velocity", ST_MIDI_MAX);
    apply_mappings(x, (st_word){"pitch", 0}, key / ST_MIDI_MAX, &own);
    send_own(x, &own);
}

static void play(st_state *x, const st_played *note)
{
    st_state_begin(x);
    if (note->amount > 0)
        send_own_of_note(x, note);
    st_send_numbers(x->to_voices, "note", 3,
                    (double[]){st_clamp(note->pitch, 0, ST_MIDI_MAX), note->amount, note->channel});
}

bool st_on_note(void *object, const st_message *message)
{
    st_state *x = object;
    st_played note;
    if (!st_read_note(message, &note))
        return false;
    if (note.amount > 0) {
        x->has_note = true;
        x->latest_pitch = note.pitch;
    }
    play(x, &note);
    return true;
}

bool st_on_strike(void *object, const st_message *message)
{
    st_state *x = object;
    double force = 1;
    if (!st_read_force(message, &force))
        return false;
    /* The inverse of [struckmap]'s curve. */
    if (force > 0)
        play(x, &(st_played){ST_MIDI_MAX * sqrt(force), st_state_pitch(x), 0});
    return true;
}

bool st_on_pressure(void *object, const st_message *message)
{
    st_state *x = object;
    st_played pressure;
    if (!st_read_pressure(message, &pressure))
        return false;
    st_state_begin(x);
    st_ledger own = {0};
    apply_mappings(x, (st_word){"pressure", 0}, pressure.amount, &own);
    send_own(x, &own);
    st_send_on(x->to_voices, message);
    return true;
}

/* The controller takes the parameter over from any other. */
static void finish_learning(st_state *x, int controller)
{
    st_ledger learnt = x->learning;
    x->learning = (st_ledger){0};
    const st_line *mapping = &learnt.item[0].line;
    learnt.item[0].words[0].number = controller;
    st_ledger before = {0};
    st_ledger_copy(&before, &x->settings);
    for (int i = 0; i < before.count; i++) {
        const st_line *old = &before.item[i].line;
        if (st_line_is(old, "map") && !old->word[0].text &&
            st_words_equal(&old->word[1], &mapping->word[1], 1) &&
            st_mapping_place(old) == st_mapping_place(mapping))
            st_state_set(x, &(st_line){"unmap", 2, old->word});
    }
    st_state_set(x, mapping);
    st_send_number(x->information, "learning", 0);
    st_ledger_free(&before);
    st_ledger_free(&learnt);
}

bool st_on_control(void *object, const st_message *message)
{
    st_state *x = object;
    int controller = 0;
    double value = 0;
    if (message->argc != 2 || !st_whole_at(message, 0, 0, ST_MIDI_MAX, &controller) ||
        !st_number_at(message, 1, 0, ST_MIDI_MAX, &value))
        return false;
    st_state_begin(x);
    if (x->learning.count > 0)
        finish_learning(x, controller);
    st_ledger made = {0};
    apply_mappings(x, (st_word){NULL, controller}, value / ST_MIDI_MAX, &made);
    for (int i = 0; i < made.count; i++)
        st_state_set(x, &made.item[i].line);
    st_ledger_free(&made);
    return true;
}

bool st_on_learn(void *object, const st_message *message)
{
    st_state *x = object;
    st_line given;
    st_word *words = st_line_from(message, &given);
    if (!words)
        return false;
    /* Controller 0 holds the source's place. */
    const st_line mapping = st_line_prefixed("map", (st_word){NULL, 0}, words, given.count);
    const bool allowed = given.count == 0 || !st_refusal(x, &x->settings, &mapping);
    if (allowed) {
        st_ledger_free(&x->learning);
        if (given.count > 0)
            st_ledger_put(&x->learning, &mapping);
        st_send_number(x->information, "learning", x->learning.count);
    }
    free(words);
    return allowed;
}
