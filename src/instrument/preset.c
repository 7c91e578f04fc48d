#include "instrument/preset.h"

#include "base/number_text.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    st_state *state;
    st_text_fault warning;
} reading;

static bool is_setting(void *context, const st_message *message, st_text_fault *fault)
{
    (void)context, (void)fault;
    st_entry entry = {.row = st_row_named(st_mapping_rows, message->name)};
    if (!entry.row && st_patch_row_for(message, &entry) && entry.stage->prefix)
        return entry.row != NULL;
    return entry.row && st_row_check(entry.row, message, &(st_call){0});
}

/* Pd's [text] joins a comment that has no semicolon to the line after it. A setting with no
 * arguments could be any word of a sentence, so it counts only after a point. */
static void look_for_setting(const char *comment, int line, st_text_fault *warning)
{
    for (const char *space = comment; !warning->line && (space = strchr(space + 1, ' '));) {
        const char *tail = space + 1;
        if (strpbrk(tail, "#/") || strncmp(tail, "struck ", strlen("struck ")) == 0 ||
            (!strchr(tail, ' ') && space[-1] != '.') ||
            !st_preset_parse(tail, strlen(tail), false, is_setting, NULL, &(st_text_fault){0}))
            continue;
        warning->line = line;
        st_append(warning->text,
                  "'%.60s' is inside a comment, and does nothing: give it a line of "
                  "its own, and end the comment with a semicolon",
                  tail);
    }
}

static bool take_setting(void *context, const st_message *message, st_text_fault *fault)
{
    reading *to = context;
    char takes[ST_MAX_TEXT];
    if (st_same_text(message->name, ST_COMMENT)) {
        look_for_setting(message->atom->text, fault->line, &to->warning);
        return true;
    }
    if (st_state_set(to->state, message, &(const st_entry *){NULL}, takes))
        return true;
    fault->text[0] = '\0';
    st_append(fault->text, takes[0] ? "%s takes %s" : "'%s' is not a setting%s", message->name,
              takes);
    return false;
}

bool st_state_read(st_state *state, const st_state *old, const char *bytes, size_t size,
                   st_text_fault *fault)
{
    reading to = {state, {0}};
    *fault = (st_text_fault){0, "out of memory"};
    const bool started = st_state_start(state, old, ST_OF_SOUND);
    state->patch.home.homing = ST_LOADING;
    if (started && st_preset_parse(bytes, size, old->patch.single, take_setting, &to, fault)) {
        state->patch.home.homing = ST_PLAYING;
        *fault = to.warning;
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
    for (int i = 0; i < message->count; i++) {
        const st_atom *atom = &message->atom[i];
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
