/* Takes the instrument's messages: settings and questions here, the rest through tables of actions.
 */
#include "instrument/instrument.h"

#include "geometry/solver.h"

#include <stdarg.h>
#include <stdlib.h>

struck *st_instrument_new(int voices, double rate_hz, bool single)
{
    struck *x = calloc(1, sizeof *x);
    if (!x)
        return NULL;
    st_state empty = {0};
    st_patch_init(&empty.patch, single);
    bool whole = st_state_start(&x->state, &empty, ST_OF_SOUND);
    x->voices = calloc((size_t)voices, sizeof *x->voices);
    for (; x->voices && x->allocator.count < voices; x->allocator.count++)
        whole &= st_voice_init(&x->voices[x->allocator.count], x->allocator.count + 1);
    st_noise_pool_init(&x->pool);
    x->shown = -1;
    x->strikes.state = st_fresh_seed(x);
    x->monitor.sink = st_reports(x);
    x->monitor.chain.stale = ST_STALE_ALL;
    st_table_init(&st_midi_table, &x->midi);
    x->midi.sink = st_instrument_sink(x);
    if (!whole || !x->voices || !struck_set_rate(x, rate_hz)) {
        struck_free(x);
        return NULL;
    }
    st_instrument_show(x, true, true);
    st_monitor_set_changed(&x->monitor, false);
    st_instrument_finish(x);
    return x;
}

void struck_free(struck *x)
{
    if (!x)
        return;
    st_recording_free(x);
    st_solving_free(x);
    for (int i = 0; i < x->allocator.count; i++)
        st_voice_free(&x->voices[i]);
    free(x->voices);
    st_overrides_free(&x->mapped);
    st_zone_free(&x->root_zone);
    st_monitor_free(&x->monitor);
    st_state_free(&x->state);
    st_queue_flush(&x->reports, (st_sink){0});
    free(x);
}

bool st_refuse(struck *x, const char *name, const char *format, ...)
{
    const int length = snprintf(x->error, ST_MAX_TEXT, "%.100s%s", name, *name ? ": " : "");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(x->error + length, sizeof x->error - (size_t)length, format, arguments);
    va_end(arguments);
    x->refused = true;
    st_send_word(st_reports(x), "error", x->error);
    return true;
}

bool st_refuse_row(struck *x, const st_row *row)
{
    char takes[ST_MAX_TEXT] = "";
    st_row_describe(row, takes);
    return st_refuse(x, row->name, "takes %s", takes);
}

void st_refuse_file(struck *x, const char *name, const char *path, const char *cause,
                    const st_text_fault *fault)
{
    if (!cause && fault->line > 0)
        st_refuse(x, name, "%s, line %d: %s", path, fault->line, fault->text);
    else
        st_refuse(x, name, "%s: %s", path, cause ? cause : fault->text);
}

bool st_instrument_finish(struck *x)
{
    const bool refused = x->refused;
    x->refused = false;
    st_queue_flush(&x->reports, x->listener);
    return !refused;
}

/* The modes of a set have nothing to do with those of another sound, and cannot go on from them. */
static void follow(struck *x, unsigned stale, bool placed)
{
    const bool plays_set = st_patch_plays_set(&x->state.patch);
    if (x->monitor.restart != x->state.patch.restart && (plays_set || x->played_set))
        st_instrument_ring_out(x);
    x->played_set = plays_set;
    if (!x->has_pitch && x->monitor.restart != x->state.patch.restart) {
        x->shown = -1;
        stale = ST_STALE_ALL;
    }
    x->monitor.chain.stale |= stale;
    st_instrument_show(x, false, placed);
    if (stale)
        st_instrument_touch(x, stale, 0, ST_ANY_PITCH);
}

static void echo_all(struck *x)
{
    st_tagged echo = {st_reports(x), "param"};
    st_send(st_tagging(&echo), &(st_message){"reset", 0, NULL});
    st_state_send(&x->state, st_tagging(&echo));
}

static void start_afresh(struck *x)
{
    x->has_pitch &= !st_patch_plays_recording(&x->state.patch);
    follow(x, ST_STALE_ALL, true);
    echo_all(x);
}

void st_instrument_become(struck *x, st_state *state, bool changed)
{
    if (!changed)
        st_solving_end(x);
    st_state_free(&x->state);
    x->state = *state;
    start_afresh(x);
    st_monitor_set_changed(&x->monitor, changed);
}

static void take_setting(struck *x, const st_message *message)
{
    char takes[ST_MAX_TEXT];
    const st_entry *entry = NULL;
    st_tagged echo = {st_reports(x), "param"};
    const bool taken = st_state_set(&x->state, message, &entry, takes);
    if (entry && entry->row->group == ST_GROUP_BASE)
        st_solving_end(x);
    if (!taken) {
        if (takes[0])
            st_refuse(x, message->name, "takes %s", takes);
        else
            st_refuse(x, "", "no method for '%s'", message->name);
    } else if (!entry) {
        st_send(st_tagging(&echo), message);
    } else if (st_entry_is(entry, "recording")) {
        start_afresh(x);
    } else if (entry->row->group == ST_GROUP_PUCK) {
        follow(x, entry->row->stale, true);
        st_send(st_tagging(&echo), message);
    } else {
        follow(x, entry->row->stale, entry->row->group == ST_GROUP_PLACE);
        st_patch_send(&x->state.patch, entry, st_tagging(&echo));
    }
    if (entry && entry->row->lifetime != ST_OF_PLAYER)
        st_monitor_set_changed(&x->monitor, true);
}

static bool reset(void *target, const st_call *call)
{
    struck *x = target;
    st_state fresh;
    if (st_state_start(&fresh, &x->state, ST_OF_SOUND)) {
        st_instrument_become(x, &fresh, false);
        if (call->message->count > 0)
            x->state.patch.home.homing = ST_RESTORING;
        return true;
    }
    st_state_free(&fresh);
    return st_refuse(x, call->row->name, "out of memory");
}

static bool dump(void *target, const st_call *call)
{
    (void)call;
    struck *x = target;
    st_state_list(&x->state, st_tagging(&(st_tagged){st_reports(x), "state"}));
    return true;
}

static void post_setting(void *x, const st_message *setting)
{
    char text[ST_MAX_TEXT] = "";
    st_append_message(text, setting);
    st_send_word(st_reports(x), "post", text);
}

static bool print(void *x, const st_call *call)
{
    (void)call;
    st_state_list(&((struck *)x)->state, (st_sink){post_setting, x});
    return true;
}

static bool report(void *x, const st_call *call)
{
    (void)call;
    st_monitor_repeat(&((struck *)x)->monitor);
    echo_all(x);
    return true;
}

static const st_row state_rows[] = {
    {"reset", .act = reset},
    {"struck",
     {{ST_A_WHOLE("the version of a saved state,", 1, ST_PRESET_VERSION)}},
     .rule = "any other needs a newer struck",
     .act = reset},
    {"dump", .act = dump},
    {"print", .act = print},
    {"report", .act = report},
    {NULL},
};

static bool act(struck *x, const st_row *action, const st_message *message)
{
    return st_row_take(action, message, x);
}

static bool ask(struck *x, const st_row *question, const st_message *message)
{
    st_overlay overlay;
    st_note_settings settings;
    const st_patch *patch = st_settings_of_voice(x, x->shown, &overlay, &settings);
    return st_monitor_ask(&x->monitor, patch, &settings, question, message);
}

static bool map(struck *x, const st_row *row, const st_message *message)
{
    (void)row;
    take_setting(x, message);
    return true;
}

/* Every message that is no setting of the patch, and not the solver's. */
static const struct {
    const st_row *rows;
    bool (*take)(struck *x, const st_row *row, const st_message *message);
} tables[] = {
    {st_playing_rows, act},   {st_controller_rows, act},   {state_rows, act},
    {st_editing_rows, act},   {st_scale_rows, act},        {st_preset_rows, act},
    {st_recording_rows, act}, {st_damping_questions, ask}, {st_disk_questions, ask},
    {st_mapping_rows, map},
};

void st_instrument_take(struck *x, const st_message *message)
{
    if (st_solving_take(x, message))
        return;
    for (int i = 0; i < ST_COUNT_OF(tables); i++) {
        const st_row *row = st_row_named(tables[i].rows, message->name);
        if (!row)
            continue;
        if (!tables[i].take(x, row, message))
            st_refuse_row(x, row);
        return;
    }
    take_setting(x, message);
}

static void take(void *x, const st_message *message)
{
    st_instrument_take(x, message);
}

st_sink st_instrument_sink(struck *x)
{
    return (st_sink){take, x};
}

const st_row *st_instrument_row_at(int index)
{
    static const st_row fitted = {
        "fitted", {{ST_THE_REST("a part of an analysed recording")}}, .lifetime = ST_OF_SOUND};
    st_entry entry;
    for (int i = 0; st_patch_row_at(i, &entry) && !entry.stage->prefix; i++)
        if (index-- == 0)
            return entry.row;
    if (index-- == 0)
        return &fitted;
    for (int i = ST_COUNT_OF(tables) - 1; i >= 0; i--)
        for (const st_row *row = tables[i].rows; row->name; row++)
            if (index-- == 0)
                return row;
    for (const st_row *row = st_solver_rows; row->name; row++)
        if (!st_solving_shares(row->name) && index-- == 0)
            return row;
    return NULL;
}
