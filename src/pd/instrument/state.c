/* Keeps the voices and the information outlet in step with the settings. An outlet may call back
 * and change the settings, so every loop that sends walks a copy. */
#include "pd/instrument/state.h"

#include "instrument/preset_text.h"
#include "pd/common/send.h"

static void tell_voices(st_state *x, const char *word)
{
    st_send_line(x->to_voices, NULL, &(st_line){word, 0, NULL});
}

static void ask_where(st_state *x)
{
    st_send_line(x->to_voices, "ask", &(st_line){"where", 0, NULL});
}

/* A given model has its own partials and decay, which the disk leaves alone until it next moves. */
static void deliver_model(st_state *x, const st_ledger *settings, const st_line *modes)
{
    if (!st_ledger_find_in(settings, ST_SET_LAW))
        tell_voices(x, "off");
    if (!st_ledger_find_in(settings, ST_SET_DILATION))
        st_send_line(x->to_voices, NULL, &(st_line){"dilation", 2, (st_word[]){{0, 1}, {0, 0}}});
    st_send_line(x->to_voices, NULL, modes);
}

static void deliver_recording(st_state *x, const st_ledger *settings)
{
    for (int i = 0; st_fitted_parts[i]; i++) {
        st_line part;
        if (!st_instrument_fitted(settings, st_fitted_parts[i], &part))
            continue;
        if (st_line_is(&part, "modes"))
            deliver_model(x, &(st_ledger){0}, &part);
        else if (st_line_is(&part, "damping"))
            st_send_line(x->to_voices, NULL, &(st_line){"slope", 1, &part.word[1]});
        else
            st_send_line(x->to_voices, NULL, &part);
    }
}

static void deliver(st_state *x, const st_ledger *settings, const st_line *line)
{
    if (st_line_is(line, "recording"))
        deliver_recording(x, settings);
    else if (st_line_is(line, "modes"))
        deliver_model(x, settings, line);
    else if (!st_name_is_among(line->name,
                               (const char *[]){"map", "unmap", "fitted", "pads", NULL}))
        st_send_line(x->to_voices, NULL, line);
}

double st_state_pitch(const st_state *x)
{
    return x->has_note ? x->latest_pitch : st_instrument_root(&x->settings);
}

static void deliver_all(st_state *x)
{
    st_ledger copy = {0};
    st_ledger_copy(&copy, &x->settings);
    x->delivered = true;
    tell_voices(x, "reset");
    /* The disk's plan goes first, so that it ends no override. */
    for (int plan = 1; plan >= 0; plan--)
        for (int i = 0; i < copy.count; i++)
            if ((copy.item[i].term->set == ST_SET_DISK_PLAN) == plan)
                deliver(x, &copy, &copy.item[i].line);
    st_ledger_free(&copy);
    if (x->has_note)
        tell_voices(x, "update");
    else
        st_send_number(x->to_voices, "cue", st_state_pitch(x));
    ask_where(x);
}

void st_state_begin(st_state *x)
{
    if (!x->delivered)
        deliver_all(x);
}

void st_state_echo(st_state *x)
{
    st_send_line(x->information, "param", &(st_line){"reset", 0, NULL});
    st_send_ledger(x->information, "param", &x->settings);
}

static void start_afresh(st_state *x)
{
    if (st_ledger_find(&x->settings, "recording"))
        x->has_note = false;
    deliver_all(x);
    st_state_echo(x);
}

void st_state_become(st_state *x, st_ledger *settings)
{
    st_ledger_free(&x->settings);
    x->settings = *settings;
    *settings = (st_ledger){0};
    start_afresh(x);
}

/* Whether the voices must start again from `reset`, since the setting does not by itself undo all
 * that the ones which it ends have done. */
static bool needs_replay(const st_ledger *before, const st_line *line)
{
    const unsigned set = st_term_named(line->name)->set;
    if (set == ST_SET_BASE || st_line_is(line, "fitted"))
        return st_ledger_find(before, "recording") || st_ledger_find(before, "modes");
    return set == ST_SET_DISK_PLAN || (set == ST_SET_DISK && st_ledger_find(before, "dilation"));
}

void st_state_set(st_state *x, const st_line *line)
{
    st_state_begin(x);
    const bool replay = needs_replay(&x->settings, line);
    const char *takes = st_enter(x, &x->settings, line);
    if (takes) {
        st_error(&x->object, line->name, "takes %s", takes);
        return;
    }
    if (st_line_is(line, "recording")) {
        start_afresh(x);
        return;
    }
    st_ledger entered = {0};
    if (!st_ledger_put(&entered, st_line_is(line, "unmap")
                                     ? line
                                     : &x->settings.item[x->settings.count - 1].line))
        return;
    if (replay) {
        deliver_all(x);
    } else {
        deliver(x, &x->settings, &entered.item[0].line);
        tell_voices(x, "update");
        if (entered.item[0].term->set == ST_SET_DISK)
            ask_where(x);
    }
    st_send_line(x->information, "param", &entered.item[0].line);
    st_ledger_free(&entered);
}

void st_state_list(const st_state *x, void (*take)(void *context, const st_line *line),
                   void *context)
{
    st_ledger copy = {0};
    if (!st_ledger_copy(&copy, &x->settings))
        return;
    take(context, &(st_line){"struck", 1, &(st_word){NULL, ST_PRESET_VERSION}});
    take(context, &(st_line){"unmap", 0, NULL});
    /* `recording` is refused unless its parts came before it. */
    for (int fitted = 1; fitted >= 0; fitted--)
        for (int i = 0; i < copy.count; i++)
            if (st_line_is(&copy.item[i].line, "fitted") == fitted)
                take(context, &copy.item[i].line);
    st_ledger_free(&copy);
}
