/* Reading and writing presets, and finding those of the library. */
#include "base/maths.h"
#include "instrument/preset_text.h"
#include "pd/common/send.h"
#include "pd/common/text.h"
#include "pd/instrument/files.h"
#include "pd/instrument/state.h"

#include <stdlib.h>

#define MAX_PROGRAMS 128

static void library_path(const st_state *x, const char *name, const char *ending, char *path)
{
    if (snprintf(path, MAXPDSTRING, "%s/presets/%s%s", class_gethelpdir(x->object.pd.ob_pd), name,
                 ending) >= MAXPDSTRING)
        path[0] = '\0';
}

/* Says what is wrong, and where, if the file cannot be taken whole. */
static bool parse_file(st_state *x, const char *verb, const char *path, st_preset_taker take,
                       void *context)
{
    unsigned char *bytes = NULL;
    size_t size = 0;
    st_preset_fault fault = {0};
    const char *cause = st_file_load(path, ST_MAX_PRESET_BYTES + 1, &bytes, &size);
    const bool taken = !cause && st_preset_parse(bytes, size, take, context, &fault);
    free(bytes);
    if (!taken && fault.line > 0)
        st_error(&x->object, verb, "%s, line %d: %s", path, fault.line, fault.text);
    else if (!taken)
        st_error(&x->object, verb, "%s: %s", path, cause ? cause : fault.text);
    return taken;
}

typedef struct {
    st_state *x;
    st_ledger settings;
} draft;

static bool take_setting(void *context, const st_line *line, st_preset_fault *fault)
{
    draft *next = context;
    if (!st_term_named(line->name)) {
        snprintf(fault->text, sizeof fault->text, "'%s' is not a setting", line->name);
        return false;
    }
    /* By way of a message, the text comes to last and the numbers become Pd's. */
    st_message message;
    st_line lasting;
    t_atom *atoms = st_message_from(line, &message);
    st_word *words = atoms ? st_line_from(&message, &lasting) : NULL;
    const char *takes = words ? st_enter(next->x, &next->settings, &lasting) : "more memory";
    free(words);
    free(atoms);
    if (takes)
        snprintf(fault->text, sizeof fault->text, "%s takes %s", line->name, takes);
    return !takes;
}

static void apply_file(st_state *x, const char *verb, const char *path, const char *name)
{
    draft next = {x, {0}};
    if (st_ledger_copy(&next.settings, &x->settings) && st_instrument_reset(&next.settings) &&
        parse_file(x, verb, path, take_setting, &next)) {
        st_state_become(x, &next.settings);
        st_send_word(x->information, "preset", name);
    }
    st_ledger_free(&next.settings);
}

bool st_on_read(void *object, const st_message *message)
{
    st_state *x = object;
    char name[MAXPDSTRING];
    char path[MAXPDSTRING];
    if (!st_read_text(message, 0, name) || !st_user_path(x->canvas, name, true, path))
        return false;
    apply_file(x, "read", path, name);
    return true;
}

static void write_line(void *file, const st_line *line)
{
    fputs(line->name, file);
    for (int i = 0; i < line->count; i++) {
        char number[ST_NUMBER_CHARS];
        if (!line->word[i].text)
            st_preset_number(line->word[i].number, sizeof(t_float) == sizeof(float), number);
        fprintf(file, " %s", line->word[i].text ? line->word[i].text : number);
    }
    fputs(";\n", file);
}

static void write_state(FILE *file, void *state)
{
    st_state_list(state, write_line, file);
}

bool st_on_write(void *object, const st_message *message)
{
    st_state *x = object;
    char name[MAXPDSTRING];
    char path[MAXPDSTRING];
    if (!st_read_text(message, 0, name) || !st_user_path(x->canvas, name, false, path))
        return false;
    const char *cause = st_file_replace(path, write_state, x);
    if (cause)
        st_error(&x->object, "write", "%s: %s", path, cause);
    else
        st_send_word(x->information, "written", name);
    return true;
}

typedef struct {
    st_word name[MAX_PROGRAMS];
    int count;
} programs;

static bool take_program(void *context, const st_line *line, st_preset_fault *fault)
{
    (void)fault;
    programs *list = context;
    if (list->count < MAX_PROGRAMS)
        list->name[list->count++] = (st_word){gensym(line->name)->s_name, 0};
    return true;
}

static bool list_programs(st_state *x, const st_message *message, programs *list)
{
    char path[MAXPDSTRING];
    library_path(x, "programs", ".list", path);
    list->count = 0;
    return parse_file(x, message->selector->s_name, path, take_program, list) && list->count > 0;
}

static void apply_program(st_state *x, const st_message *message, const char *name)
{
    char path[MAXPDSTRING];
    library_path(x, name, ".txt", path);
    apply_file(x, message->selector->s_name, path, name);
}

bool st_on_preset(void *object, const st_message *message)
{
    char name[MAXPDSTRING];
    programs list;
    if (!st_read_text(message, 0, name))
        return false;
    for (char *c = name; *c; c++)
        *c = (char)(strchr(" _", *c) ? '-' : (*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c));
    if (!list_programs(object, message, &list))
        return true;
    for (int i = 0; i < list.count; i++) {
        if (st_word_is(&list.name[i], name)) {
            apply_program(object, message, name);
            return true;
        }
    }
    return false;
}

bool st_on_program(void *object, const st_message *message)
{
    int number = 0;
    programs list;
    if (!st_read_whole(message, 1, MAX_PROGRAMS, &number))
        return false;
    if (list_programs(object, message, &list))
        apply_program(object, message, list.name[(number - 1) % list.count].text);
    return true;
}

bool st_on_presets(void *object, const st_message *message)
{
    st_state *x = object;
    programs list;
    if (message->argc > 0)
        return false;
    if (list_programs(x, message, &list))
        st_send_line(x->information, NULL, &(st_line){"presets", list.count, list.name});
    return true;
}
