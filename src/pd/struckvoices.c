/* [struckvoices]: gives notes to the voices of a [clone], and keeps their settings up to date.
 *
 * A silent voice catches up when it next plays. Ringing ones catch up a few at a time, so that no
 * block of audio has to wait for all of them. The monitor is a voice that is never struck: it
 * follows the latest note at once, for those who want to see its model. */
#include "base/maths.h"
#include "instrument/instrument.h"
#include "pd/common/object.h"
#include "pd/common/send.h"
#include "pd/instrument/delivery.h"
#include "pd/instrument/lines.h"
#include "pd/instrument/player.h"

#include <stdlib.h>

#define ROUND_MS 1.0
#define VOICES_A_ROUND 2
/* With many voices a round takes more, so that the last waits for no more rounds than this. */
#define MOST_ROUNDS 32

typedef struct {
    st_object object;
    t_outlet *information;
    st_allocator voices;
    st_delivery to_voice[ST_MAX_VOICES];
    bool stale[ST_MAX_VOICES];
    st_delivery to_monitor;
    st_note cued;         /* the monitor's note, until one is played */
    const st_note *shown; /* the monitor's note */
    st_ledger settings;
    st_ledger own; /* for the next note or pressure */
    t_clock *clock;
    double origin;
    double next_round_ms;
    int turn; /* the voice with which the next round starts */
} struckvoices;

static t_class *struckvoices_class;

static void refresh(struckvoices *x, int index, bool rings)
{
    x->stale[index] = false;
    st_deliver(&x->to_voice[index], &x->settings, &x->voices.voice[index],
               x->voices.bend_semitones[0], rings);
}

static void refresh_monitor(struckvoices *x)
{
    st_deliver(&x->to_monitor, &x->settings, x->shown, x->voices.bend_semitones[0], false);
}

/* The voice answers into the right inlet. Once silent, it stays so until it is struck. */
static bool still_rings(struckvoices *x, int index)
{
    if (x->voices.voice[index].level > 0)
        st_deliver_word(&x->to_voice[index], "status");
    return x->voices.voice[index].level > 0;
}

static int count_ringing(struckvoices *x)
{
    int ringing = 0;
    for (int i = 0; i < x->voices.count; i++)
        ringing += still_rings(x, i);
    return ringing;
}

static void ask_for_round(struckvoices *x)
{
    clock_delay(x->clock, fmax(0, x->next_round_ms - clock_gettimesince(x->origin)));
}

static void do_round(struckvoices *x)
{
    const int count = x->voices.count;
    int left = st_max_int(VOICES_A_ROUND, (count + MOST_ROUNDS - 1) / MOST_ROUNDS);
    x->next_round_ms = clock_gettimesince(x->origin) + ROUND_MS;
    for (int seen = 0; seen < count && left > 0; seen++) {
        const int index = x->turn;
        x->turn = (index + 1) % count;
        if (x->stale[index] && still_rings(x, index)) {
            refresh(x, index, true);
            left--;
        }
    }
    if (left == 0)
        ask_for_round(x);
}

/* Marks the voices that a gesture has reached. */
static void touch(struckvoices *x, int channel, double pitch)
{
    for (int i = 0; i < x->voices.count; i++)
        x->stale[i] |= st_note_is_addressed(&x->voices.voice[i], channel, pitch);
    ask_for_round(x);
}

static void strike(struckvoices *x, const st_played *note)
{
    const double now_ms = clock_gettimesince(x->origin);
    count_ringing(x);
    const int index = st_allocator_choose(&x->voices, note->pitch, note->channel, now_ms);
    const st_note before = x->voices.voice[index];
    st_allocator_strike(&x->voices, index, note->pitch, note->amount, note->channel, now_ms);
    st_delivery_own(&x->to_voice[index], &x->own, true);
    st_delivery_own(&x->to_monitor, &x->own, true);
    st_ledger_free(&x->own);
    x->shown = &x->voices.voice[index];
    if (before.level > 0 && before.pitch != note->pitch)
        st_deliver_word(&x->to_voice[index], "clear");
    refresh(x, index, before.level > 0);
    st_deliver_word(&x->to_voice[index], "strike");
    refresh_monitor(x);
    st_send_numbers(x->information, "note", 3, (double[]){note->pitch, note->amount, index + 1});
}

static bool on_note(void *object, const st_message *message)
{
    struckvoices *x = object;
    st_played note;
    if (!st_read_note(message, &note))
        return false;
    if (note.amount > 0) {
        strike(x, &note);
    } else {
        touch(x, note.channel, note.pitch);
        st_allocator_lift(&x->voices, note.channel, note.pitch);
    }
    return true;
}

static bool on_notesoff(void *object, const st_message *message)
{
    struckvoices *x = object;
    if (message->argc > 0)
        return false;
    st_allocator_lift(&x->voices, 0, ST_ANY_PITCH);
    touch(x, 0, ST_ANY_PITCH);
    return true;
}

static bool on_sustain(void *object, const st_message *message)
{
    struckvoices *x = object;
    st_played pedal;
    if (!st_read_sustain(message, &pedal))
        return false;
    st_allocator_pedal(&x->voices, pedal.amount > 0);
    touch(x, 0, ST_ANY_PITCH);
    return true;
}

static bool on_bend(void *object, const st_message *message)
{
    struckvoices *x = object;
    st_played bend;
    if (!st_read_bend(message, &bend))
        return false;
    st_allocator_bend(&x->voices, bend.amount, bend.channel);
    touch(x, bend.channel, ST_ANY_PITCH);
    refresh_monitor(x);
    return true;
}

static bool on_pressure(void *object, const st_message *message)
{
    struckvoices *x = object;
    st_played pressure;
    if (!st_read_pressure(message, &pressure))
        return false;
    for (int i = 0; i < x->voices.count; i++)
        if (st_note_is_addressed(&x->voices.voice[i], pressure.channel, pressure.pitch))
            st_delivery_own(&x->to_voice[i], &x->own, false);
    if (st_note_is_addressed(x->shown, pressure.channel, pressure.pitch))
        st_delivery_own(&x->to_monitor, &x->own, false);
    st_allocator_press(&x->voices, x->own.count > 0 ? 0 : pressure.amount, pressure.channel,
                       pressure.pitch);
    st_ledger_free(&x->own);
    touch(x, pressure.channel, pressure.pitch);
    refresh_monitor(x);
    return true;
}

static bool on_clear(void *object, const st_message *message)
{
    struckvoices *x = object;
    for (int i = 0; message->argc == 0 && i < x->voices.count; i++)
        if (x->voices.voice[i].level > 0)
            st_deliver_word(&x->to_voice[i], "clear");
    return message->argc == 0;
}

static bool on_panic(void *object, const st_message *message)
{
    struckvoices *x = object;
    if (!on_clear(object, message))
        return false;
    st_allocator_panic(&x->voices);
    refresh_monitor(x);
    return true;
}

static bool on_status(void *object, const st_message *message)
{
    struckvoices *x = object;
    if (message->argc == 0)
        st_send_numbers(x->information, "status", 2, (double[]){count_ringing(x), x->voices.count});
    return message->argc == 0;
}

static bool on_update(void *object, const st_message *message)
{
    if (message->argc > 0)
        return false;
    touch(object, 0, ST_ANY_PITCH);
    refresh_monitor(object);
    return true;
}

static bool on_cue(void *object, const st_message *message)
{
    struckvoices *x = object;
    if (!st_read_number(message, -FLT_MAX, FLT_MAX, &x->cued.pitch))
        return false;
    x->shown = &x->cued;
    st_delivery_own(&x->to_monitor, &(st_ledger){0}, true);
    return on_update(object, &(st_message){0});
}

static void keep(struckvoices *x, st_ledger *settings, const st_message *message)
{
    if (!st_fit_to_keep(&x->object, message))
        return;
    st_line line;
    st_word *words = st_line_from(message, &line);
    if (!words || !st_ledger_put(settings, &line))
        st_error(&x->object, line.name, "there is no room for another setting");
    free(words);
}

static bool on_own(void *object, const st_message *message)
{
    struckvoices *x = object;
    st_message rest;
    if (!st_message_at(message, 0, &rest))
        return false;
    keep(x, &x->own, &rest);
    return true;
}

static bool on_ask(void *object, const st_message *message)
{
    const struckvoices *x = object;
    st_message rest;
    if (!st_message_at(message, 0, &rest))
        return false;
    st_send_on(x->to_monitor.outlet, &rest);
    return true;
}

/* The right inlet gets all that the voices say, and needs only their status. */
static bool on_answer(void *object, const st_message *message)
{
    struckvoices *x = object;
    const char *word = st_word_at(message, 1);
    int number = 0;
    if (word && strcmp(word, "status") == 0 && st_whole_at(message, 0, 1, x->voices.count, &number))
        st_number_at(message, 2, 0, FLT_MAX, &x->voices.voice[number - 1].level);
    return true;
}

static void on_setting(void *object, const st_message *message)
{
    struckvoices *x = object;
    keep(x, &x->settings, message);
}

#define TAKES_MESSAGE "a message for a voice"

static const st_method methods[] = {
    {"answer", on_answer, NULL},
    {"note", on_note, ST_TAKES_NOTE},
    {"notesoff", on_notesoff, ST_TAKES_NOTHING},
    {"sustain", on_sustain, ST_TAKES_SUSTAIN},
    {"bend", on_bend, ST_TAKES_BEND},
    {"pressure", on_pressure, ST_TAKES_PRESSURE},
    {"clear", on_clear, ST_TAKES_NOTHING},
    {"panic", on_panic, ST_TAKES_NOTHING},
    {"status", on_status, ST_TAKES_NOTHING},
    {"update", on_update, ST_TAKES_NOTHING},
    {"cue", on_cue, "one MIDI pitch"},
    {"own", on_own, TAKES_MESSAGE},
    {"ask", on_ask, TAKES_MESSAGE},
    {NULL, NULL, NULL},
};

static const st_interface description = {"struckvoices", methods, on_setting};

static void *struckvoices_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    struckvoices *x = st_object_new(struckvoices_class, &description);
    x->voices.count = st_voice_count(atom_getfloatarg(0, argc, argv));
    inlet_new(&x->object.pd, &x->object.pd.ob_pd, gensym("list"), gensym("answer"));
    t_outlet *to_clone = outlet_new(&x->object.pd, NULL);
    for (int i = 0; i < x->voices.count; i++)
        x->to_voice[i] = (st_delivery){.outlet = to_clone, .number = i + 1};
    x->to_monitor.outlet = outlet_new(&x->object.pd, NULL);
    x->information = outlet_new(&x->object.pd, NULL);
    x->cued = (st_note){.pitch = ST_MIDDLE_C, .velocity = ST_MIDI_MAX};
    x->shown = &x->cued;
    x->clock = clock_new(x, (t_method)do_round);
    x->origin = clock_getlogicaltime();
    return x;
}

static void struckvoices_free(void *object)
{
    struckvoices *x = object;
    clock_free(x->clock);
    for (int i = 0; i < x->voices.count; i++)
        st_ledger_free(&x->to_voice[i].own);
    st_ledger_free(&x->to_monitor.own);
    st_ledger_free(&x->settings);
    st_ledger_free(&x->own);
}

ST_EXPORT void struckvoices_setup(void);
void struckvoices_setup(void)
{
    struckvoices_class =
        st_class_new(&description, struckvoices_new, struckvoices_free, sizeof(struckvoices));
}
