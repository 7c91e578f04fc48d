#include "instrument/preset.h"

#include "instrument/format.h"

#include <stdio.h>
#include <stdlib.h>

bool st_state_start(st_state *state, const st_state *old, st_lifetime ending)
{
    state->mappings = (st_mappings){0};
    return st_patch_start(&state->patch, &old->patch, ending) &&
           st_mappings_copy(&state->mappings, &old->mappings);
}

void st_state_free(st_state *state)
{
    st_patch_free(&state->patch);
    st_mappings_free(&state->mappings);
}

bool st_state_set(st_state *state, const st_message *message, const st_entry **entry,
                  char takes[ST_MAX_TEXT])
{
    const st_row *of_mappings = st_row_named(st_mapping_rows, message->name);
    *entry = of_mappings ? NULL : st_patch_set(&state->patch, message, takes);
    if (!of_mappings)
        return *entry != NULL;
    takes[0] = '\0';
    st_row_describe(of_mappings, takes);
    return st_mappings_take(&state->mappings, message, ++state->patch.stamp);
}

static void send_settings(const st_state *state, int format, bool with_recording, st_sink sink)
{
    const st_patch *patch = &state->patch;
    const st_mappings *mappings = &state->mappings;
    for (int i = 0, m = 0; i < patch->entries || m < mappings->count;) {
        if (i == patch->entries ||
            (m < mappings->count && mappings->item[m].stamp < patch->entry[i].stamp))
            st_mapping_send(&mappings->item[m++], sink);
        else if ((!patch->entry[i++].stage->prefix || with_recording) &&
                 st_format_holds(format, patch, &patch->entry[i - 1]))
            st_patch_send(patch, &patch->entry[i - 1], sink);
    }
}

void st_state_send(const st_state *state, st_sink sink)
{
    send_settings(state, ST_PRESET_VERSION, true, sink);
}

void st_state_list(const st_state *state, st_sink sink)
{
    const int format = st_format_of_state(&state->patch, &state->mappings);
    st_send_number(sink, "struck", format);
    st_send(sink, &(st_message){"unmap", 0, NULL});
    /* `recording` is refused unless its parts came before it. */
    for (int i = 0; i < state->patch.entries; i++)
        if (state->patch.entry[i].stage->prefix)
            st_patch_send(&state->patch, &state->patch.entry[i], sink);
    send_settings(state, format, false, sink);
}

static bool take_setting(void *state, const st_message *message, st_preset_fault *fault)
{
    char takes[ST_MAX_TEXT];
    if (st_state_set(state, message, &(const st_entry *){NULL}, takes))
        return true;
    fault->text[0] = '\0';
    st_append(fault->text, takes[0] ? "%s takes %s" : "'%s' is not a setting%s", message->name,
              takes);
    return false;
}

bool st_state_read(st_state *state, const st_state *old, const char *bytes, size_t size,
                   st_preset_fault *fault)
{
    *fault = (st_preset_fault){0, "out of memory"};
    const bool started = st_state_start(state, old, ST_OF_SOUND);
    state->patch.home.homing = ST_LOADING;
    if (started && st_preset_parse(bytes, size, old->patch.single, take_setting, state, fault)) {
        state->patch.home.homing = ST_PLAYING;
        return true;
    }
    st_state_free(state);
    return false;
}

typedef struct {
    char *text; /* NULL once memory has run out */
    size_t length;
    st_precision precision;
} writer;

/* No word of a setting is longer than a number can be. */
static void write_message(void *context, const st_message *message)
{
    writer *out = context;
    const size_t room = out->length + (size_t)(message->count + 2) * ST_NUMBER_CHARS;
    char *text = out->text ? realloc(out->text, room) : NULL;
    if (!text)
        free(out->text);
    out->text = text;
    if (!text)
        return;
    char *end = text + out->length;
    end += snprintf(end, ST_NUMBER_CHARS, "%s", message->name);
    for (const st_atom *atom = message->atom; atom < message->atom + message->count; atom++) {
        *end++ = ' ';
        end += atom->text ? snprintf(end, ST_NUMBER_CHARS, "%s", atom->text)
                          : st_write_number(atom->number, out->precision, end);
    }
    out->length = (size_t)(end + snprintf(end, ST_NUMBER_CHARS, ";\n") - text);
}

char *st_state_write(const st_state *state)
{
    writer out = {malloc(1), 0, state->patch.single ? ST_EXACT_SINGLE : ST_EXACT_DOUBLE};
    st_state_list(state, (st_sink){write_message, &out});
    return out.text;
}
