#include "instrument/state.h"

#include "instrument/format.h"
#include "instrument/preset_text.h"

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

typedef struct {
    st_state *state;
    unsigned groups;
    bool whole;
} group_filter;

static void take_unless_ended(void *context, const st_message *message)
{
    group_filter *to = context;
    st_entry row;
    char takes[ST_MAX_TEXT];
    if (st_same_text(message->name, "struck") ||
        (st_patch_row_for(message, &row) && row.row && (to->groups & 1U << row.row->group)) ||
        st_anchors_one_of(message, to->groups))
        return;
    to->whole &= st_state_set(to->state, message, &(const st_entry *){NULL}, takes);
}

bool st_state_without(st_state *state, const st_state *old, unsigned groups)
{
    group_filter to = {state, groups, st_state_start(state, old, ST_OF_SOUND)};
    state->patch.home.homing = ST_LOADING;
    st_state_list(old, (st_sink){take_unless_ended, &to});
    state->patch.home.homing = ST_PLAYING;
    return to.whole;
}
