/* The calls of struck.h, which keep the time by counting samples. */
#include "base/samples.h"
#include "instrument/in_force.h"
#include "instrument/instrument.h"

struck *struck_new(int voices, double rate_hz)
{
    return voices >= 1 && voices <= ST_MAX_VOICES ? st_instrument_new(voices, rate_hz, true) : NULL;
}

const char *struck_error(const struck *x)
{
    return x->error;
}

void struck_listen(struck *x, void (*listener)(void *, const struck_message *), void *context)
{
    x->listener = (st_sink){listener, context};
}

bool struck_send(struck *x, const struck_message *message)
{
    const st_row *of_midi = st_row_named(st_midi_table.rows, message->name);
    if (!of_midi)
        st_instrument_take(x, message);
    else if (!st_row_take(of_midi, message, &x->midi))
        st_refuse_row(x, of_midi);
    return st_instrument_finish(x);
}

bool struck_set_number(struck *x, const char *name, double number)
{
    return struck_send(x, &(st_message){name, 1, &(st_atom){NULL, number}});
}

bool struck_set_word(struck *x, const char *name, const char *word)
{
    return struck_send(x, &(st_message){name, 1, &(st_atom){word, 0}});
}

typedef struct {
    st_atom *atoms;
    int room, count;
    int naming; /* arguments at the start that are part of the name */
} answer;

static void copy_atoms(void *context, const st_message *message)
{
    answer *to = context;
    to->count = message->count - to->naming;
    for (int i = 0; i < to->count && i < to->room; i++)
        to->atoms[i] = message->atom[to->naming + i];
}

/* The row and the part that a name such as "band 3" or "fitted modes" stands for. */
static bool find_named(const char *name, st_entry *entry)
{
    char first[ST_MAX_TEXT];
    const char *space = strchr(name, ' ');
    st_atom second = {space ? space + 1 : NULL, 0};
    snprintf(first, sizeof first, "%.*s", (int)strcspn(name, " "), name);
    if (!st_patch_row_for(&(st_message){first, space != NULL, &second}, entry) || !entry->row)
        return false;
    if (!entry->row->stride || !space)
        return !entry->row->stride && !space == !entry->stage->prefix;
    const char *rest = st_read_number(second.text, &second.number);
    const st_row naming = {first, {entry->row->argument[0]}, .stride = 1};
    st_call call;
    second.text = rest && !*rest ? NULL : second.text;
    if (!st_row_check(&naming, &(st_message){first, 1, &second}, &call))
        return false;
    entry->part = st_call_part(&call);
    return true;
}

int struck_get(const struck *x, const char *name, struck_atom *atoms, int room)
{
    const st_patch *patch = &x->state.patch;
    st_entry row;
    if (!find_named(name, &row))
        return -1;
    answer found = {atoms, room, -1, row.row->stride || row.stage->prefix};
    const st_sink sink = {copy_atoms, &found};
    const st_entry *given = st_patch_find(patch, row.row, row.part);
    if (given && !row.row->stride) {
        st_patch_send(patch, given, sink);
    } else if (row.row->automatic) {
        st_send_word(sink, name, "auto");
    } else if (!row.row->selector.size && row.count > 0) {
        st_atom present[ST_MAX_VALUES];
        st_present_values(patch, &row, present);
        st_send(sink,
                &(st_message){name, st_row_count(row.row, (const char *)patch + row.stage->offset),
                              present});
    }
    return found.count;
}

bool struck_setting_at(int index, struck_setting *setting)
{
    const st_row *row = index >= 0 ? st_instrument_row_at(index) : NULL;
    if (!row || row->lifetime == ST_NOT_KEPT)
        return false;
    const st_argument *first = row->argument;
    char takes[ST_MAX_TEXT] = "";
    st_row_describe(row, takes);
    *setting = (struck_setting){row->name,
                                "",
                                row->lifetime == ST_OF_PLAYER,
                                row->is_list || first->kind == ST_REST ? -1 : st_row_width(row),
                                first->low,
                                first->high,
                                first->choices};
    snprintf(setting->takes, sizeof setting->takes, "%.*s", (int)sizeof setting->takes - 1, takes);
    return true;
}

static void go_to(struck *x, int offset)
{
    x->moment.now_ms = fmax(x->moment.now_ms, x->render_ms + 1000.0 * offset / x->rate_hz);
}

bool struck_note(struck *x, int offset, double key, double velocity)
{
    go_to(x, offset);
    return struck_send(x, &(st_message){"note", 2, (st_atom[]){{NULL, key}, {NULL, velocity}}});
}

void struck_midi(struck *x, int offset, const unsigned char *bytes, size_t count)
{
    go_to(x, offset);
    for (size_t i = 0; i < count; i++)
        st_midi_take_byte(&x->midi, bytes[i]);
    st_instrument_finish(x);
}

void struck_render(struck *x, float *left, float *right, int frames)
{
    struck_process(x, NULL, left, right, frames);
}

void struck_process(struck *x, const float *input, float *left, float *right, int frames)
{
    const st_block block = {x->render_ms, x->rate_hz / 1000, frames};
    for (int done = 0; done < frames; done += ST_RUN) {
        const int length = st_min_int(ST_RUN, frames - done);
        float copy[ST_RUN];
        if (input)
            memcpy(copy, input + done, (size_t)length * sizeof *copy);
        st_instrument_render(x, &block, done, input ? copy : NULL, left + done, right + done,
                             length);
    }
    x->render_ms += st_max_int(frames, 0) / block.samples_per_ms;
    x->moment.stale_ms = x->render_ms - 1 / block.samples_per_ms;
    go_to(x, 0);
}

bool struck_set_preset_folder(struck *x, const char *path)
{
    if (strlen(path) < ST_MAX_TEXT)
        memcpy(x->preset_folder, path, strlen(path) + 1);
    else
        st_refuse(x, "presets", "takes a path of under %d bytes", ST_MAX_TEXT);
    return st_instrument_finish(x);
}

bool struck_load(struck *x, const char *path)
{
    return struck_set_word(x, "read", path);
}

bool struck_save(struck *x, const char *path)
{
    return struck_set_word(x, "write", path);
}

bool struck_load_text(struck *x, const char *text, size_t size)
{
    st_state next;
    st_text_fault fault;
    if (st_state_read(&next, &x->state, text, size, &fault))
        st_instrument_become(x, &next, false);
    else
        st_refuse(x, "read", "line %d: %s", fault.line, fault.text);
    return st_instrument_finish(x);
}

char *struck_save_text(const struck *x)
{
    return st_state_write(&x->state);
}

bool struck_poll(struck *x)
{
    const bool solves = st_solving_poll(x), working = st_recording_poll(x) || solves;
    st_instrument_finish(x);
    return working;
}
