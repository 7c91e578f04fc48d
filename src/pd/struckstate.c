/* [struckstate]: the front of [struck~]. It checks every message, keeps the settings, reads and
 * writes presets, and turns controllers into settings. Its parts are in instrument/. */
#include "instrument/preset_text.h"
#include "pd/common/send.h"
#include "pd/instrument/player.h"
#include "pd/instrument/state.h"

#include <stdlib.h>

static t_class *struckstate_class;

static bool pass_if(bool allowed, st_state *x, const st_message *message)
{
    if (allowed) {
        st_state_begin(x);
        st_send_on(x->to_voices, message);
    }
    return allowed;
}

static bool on_bare_word(void *object, const st_message *message)
{
    return pass_if(message->argc == 0, object, message);
}

static bool on_sustain(void *object, const st_message *message)
{
    return pass_if(st_read_sustain(message, &(st_played){0}), object, message);
}

static bool on_bend(void *object, const st_message *message)
{
    return pass_if(st_read_bend(message, &(st_played){0}), object, message);
}

static bool on_reset(void *object, const st_message *message)
{
    st_state *x = object;
    st_ledger fresh = {0};
    if (message->argc > 0)
        return false;
    if (st_ledger_copy(&fresh, &x->settings) && st_instrument_reset(&fresh))
        st_state_become(x, &fresh);
    st_ledger_free(&fresh);
    return true;
}

static bool on_version(void *object, const st_message *message)
{
    return st_read_whole(message, 1, ST_PRESET_VERSION, &(int){0}) &&
           on_reset(object, &(st_message){message->selector, 0, NULL});
}

static void send_state(void *outlet, const st_line *line)
{
    st_send_line(outlet, "state", line);
}

static bool on_dump(void *object, const st_message *message)
{
    st_state *x = object;
    if (message->argc == 0)
        st_state_list(x, send_state, x->information);
    return message->argc == 0;
}

static void post_line(void *unused, const st_line *line)
{
    (void)unused;
    st_message message;
    t_atom *atoms = st_message_from(line, &message);
    if (!atoms)
        return;
    startpost("struck~: %s", line->name);
    postatom(line->count > ST_BANDS + 1 ? ST_BANDS + 1 : line->count, message.argv);
    post("%s", line->count > ST_BANDS + 1 ? " ..." : "");
    free(atoms);
}

static bool on_print(void *object, const st_message *message)
{
    if (message->argc == 0)
        st_state_list(object, post_line, NULL);
    return message->argc == 0;
}

static bool on_report(void *object, const st_message *message)
{
    st_state *x = object;
    if (message->argc > 0)
        return false;
    st_reports_repeat(x);
    st_state_begin(x);
    st_state_echo(x);
    return true;
}

static bool on_question(void *object, const st_message *message)
{
    st_state *x = object;
    st_line line;
    st_word *words = st_line_from(message, &line);
    if (words)
        st_state_ask(x, &line);
    free(words);
    return true;
}

static bool is_flag(const st_message *message, int index)
{
    const char *word = st_word_at(message, index);
    return word && word[0] == '-' && strcmp(word, "-sync") != 0 && strcmp(word, "-array") != 0;
}

/* The arguments of the abstraction: the number of voices, which is not for us, then flags. */
static bool on_flags(void *object, const st_message *message)
{
    int start = message->argc > 0 && !st_word_at(message, 0);
    if (start < message->argc && !is_flag(message, start))
        return false;
    for (int end = start + 1; start < message->argc; start = end++) {
        while (end < message->argc && !is_flag(message, end))
            end++;
        st_object_receive(object, gensym(st_word_at(message, start) + 1), end - start - 1,
                          &message->argv[start + 1]);
    }
    return true;
}

static void on_setting(void *object, const st_message *message)
{
    st_line line;
    st_word *words = st_line_from(message, &line);
    if (words && st_term_named(line.name))
        st_state_set(object, &line);
    else
        st_no_method(object, message);
    free(words);
}

#define TAKES_FILE "the name of a file, whose whole path is under 1000 bytes"

static const st_method methods[] = {
    {"note", st_on_note, ST_TAKES_NOTE},
    {"list", st_on_note, ST_TAKES_NOTE},
    {"strike", st_on_strike, ST_TAKES_FORCE},
    {"bang", st_on_strike, ST_TAKES_NOTHING},
    {"sustain", on_sustain, ST_TAKES_SUSTAIN},
    {"bend", on_bend, ST_TAKES_BEND},
    {"pressure", st_on_pressure, ST_TAKES_PRESSURE},
    {"notesoff", on_bare_word, ST_TAKES_NOTHING},
    {"clear", on_bare_word, ST_TAKES_NOTHING},
    {"panic", on_bare_word, ST_TAKES_NOTHING},
    {"status", on_bare_word, ST_TAKES_NOTHING},
    {"control", st_on_control, "a controller and its value, both from 0 to 127"},
    {"learn", st_on_learn, "what 'map' takes after its source, or nothing to cancel"},
    {"preset", st_on_preset, "one of the names that 'presets' lists; 'read' takes a file"},
    {"program", st_on_program, "one whole number from 1 to 128"},
    {"presets", st_on_presets, ST_TAKES_NOTHING},
    {"read", st_on_read, TAKES_FILE},
    {"write", st_on_write, TAKES_FILE},
    {"analyse", st_on_analyse, "perhaps -sync, then -array and its name, or " TAKES_FILE},
    {"pick", st_on_analyser_option, NULL},
    {"maxmodes", st_on_analyser_option, NULL},
    {"cancel", st_on_analyser_option, NULL},
    {"reset", on_reset, ST_TAKES_NOTHING},
    {"struck", on_version, "1, the version of a saved state: any other needs a newer struck"},
    {"dump", on_dump, ST_TAKES_NOTHING},
    {"report", on_report, ST_TAKES_NOTHING},
    {"print", on_print, ST_TAKES_NOTHING},
    {"classify", on_question, NULL},
    {"references", on_question, NULL},
    {"where", on_question, NULL},
    {"probe", on_question, NULL},
    {"box", on_question, NULL},
    {"border", on_question, NULL},
    {"at", on_question, NULL},
    {"fit", on_question, NULL},
    {"flags", on_flags, "the number of voices, then flags such as -preset anvil"},
    {NULL, NULL, NULL},
};

/* Users know the object by the name of the abstraction round it. */
static const st_interface to_pd = {"struckstate", methods, on_setting};
static const st_interface to_user = {"struck~", methods, on_setting};

static void *struckstate_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name, (void)argc, (void)argv;
    st_ledger settings = {0};
    if (!st_instrument_reset(&settings)) {
        st_ledger_free(&settings);
        return NULL;
    }
    st_state *x = st_object_new(struckstate_class, &to_user);
    x->settings = settings;
    x->middle.tag = "middle";
    x->canvas = canvas_getcurrent();

    x->monitor = st_listener_new(st_state_hear, x);
    inlet_new(&x->object.pd, &x->monitor->pd.ob_pd, NULL, NULL);
    x->to_voices = outlet_new(&x->object.pd, NULL);
    x->information = outlet_new(&x->object.pd, NULL);
    st_checks_init(x);
    return x;
}

static void struckstate_free(void *object)
{
    st_state *x = object;
    st_recording_free(x);
    st_checks_free(x);
    pd_free(&x->monitor->pd.ob_pd);
    st_ledger_free(&x->settings);
    st_reports_free(&x->others);
    st_reports_free(&x->middle);
    st_ledger_free(&x->learning);
}

ST_EXPORT void struckstate_setup(void);
void struckstate_setup(void)
{
    struckstate_class = st_class_new(&to_pd, struckstate_new, struckstate_free, sizeof(st_state));
    st_listener_setup();
}
