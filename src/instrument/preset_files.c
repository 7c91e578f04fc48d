/* Reading and writing presets, and finding those of the library. */
#include "base/ascii.h"
#include "instrument/instrument.h"

#include <stdlib.h>

#define MAX_PROGRAMS 128
/* `preset` looks for a name in the banks up to this one. */
#define LAST_SEARCHED_BANK 31

enum { RINGS_OUT = 1 };

typedef struct {
    char name[MAX_PROGRAMS][ST_MAX_WORD_CHARS + 1];
    int count;
} programs;

static bool take_program(void *context, const st_message *message, st_text_fault *fault)
{
    (void)fault;
    programs *list = context;
    if (list->count < MAX_PROGRAMS && !st_same_text(message->name, ST_COMMENT))
        snprintf(list->name[list->count++], sizeof list->name[0], "%s", message->name);
    return true;
}

/* Reads a list of programs or, without one, applies a preset. Says what is wrong, and where, if the
 * file cannot be taken whole. */
static bool read_file(struck *x, const char *verb, const char *path, programs *list)
{
    char *bytes = NULL;
    size_t size = 0;
    st_text_fault fault = {0};
    st_state next;
    const char *cause = st_file_load(path, ST_MAX_PRESET_BYTES + 1, &bytes, &size);
    if (!cause && size > ST_MAX_PRESET_BYTES && st_preset_limit(bytes, size) > size) {
        free(bytes);
        cause = st_file_load(path, ST_MAX_SET_BYTES + 1, &bytes, &size);
    }
    const bool taken =
        !cause && (list ? st_preset_parse(bytes, size, false, take_program, list, &fault)
                        : st_state_read(&next, &x->state, bytes, size, &fault));
    free(bytes);
    if (taken && !list && fault.line > 0)
        st_send_text(st_reports(x), "post", "warning: %s, line %d: %s", path, fault.line,
                     fault.text);
    if (taken && !list)
        st_instrument_become(x, &next, false);
    else if (!taken)
        st_refuse_file(x, verb, path, cause, &fault);
    return taken;
}

static const char *folder_of(const struck *x)
{
    return x->preset_folder[0] ? x->preset_folder : "presets";
}

static const char *path_of_bank(const struck *x, int bank, char path[ST_MAX_TEXT])
{
    path[0] = '\0';
    if (bank == 0)
        st_append(path, "%s/programs.list", folder_of(x));
    else
        st_append(path, "%s/bank-%d.list", folder_of(x), bank);
    return path;
}

static bool has_bank(const struck *x, int bank)
{
    char path[ST_MAX_TEXT];
    return bank == 0 || st_file_exists(path_of_bank(x, bank, path));
}

static bool list_programs(struck *x, const st_call *call, int bank, programs *list)
{
    char path[ST_MAX_TEXT];
    list->count = 0;
    return read_file(x, call->row->name, path_of_bank(x, has_bank(x, bank) ? bank : 0, path),
                     list) &&
           list->count > 0;
}

static bool apply_program(struck *x, const st_call *call, const char *name)
{
    char path[ST_MAX_TEXT] = "";
    st_append(path, "%s/%s.txt", folder_of(x), name);
    if (!read_file(x, call->row->name, path, NULL))
        return true;
    if (call->row->tag == RINGS_OUT)
        st_instrument_ring_out(x);
    st_send_word(st_reports(x), "preset", name);
    return true;
}

static bool preset(void *x, const st_call *call)
{
    char name[ST_MAX_TEXT];
    programs list;
    if (!st_read_text(call->message, 0, name))
        return false;
    for (char *c = name; *c; c++)
        *c = (char)(strchr(" _", *c) ? '-' : st_lower(*c));
    for (int bank = 0; bank <= LAST_SEARCHED_BANK; bank++) {
        if (!has_bank(x, bank))
            continue;
        if (!list_programs(x, call, bank, &list))
            return true;
        for (int i = 0; i < list.count; i++)
            if (st_same_text(list.name[i], name))
                return apply_program(x, call, name);
    }
    return false;
}

static bool choose_bank(void *x, const st_call *call)
{
    ((struck *)x)->bank = (int)call->value[0];
    return true;
}

static bool program(void *target, const st_call *call)
{
    struck *x = target;
    programs list;
    return !list_programs(x, call, x->bank, &list) ||
           apply_program(x, call, list.name[((int)call->value[0] - 1) % list.count]);
}

static bool presets(void *x, const st_call *call)
{
    programs list;
    st_atom names[MAX_PROGRAMS];
    if (!list_programs(x, call, (int)call->value[0], &list))
        return true;
    for (int i = 0; i < list.count; i++)
        names[i] = (st_atom){list.name[i], 0};
    st_send(st_reports(x), &(st_message){"presets", list.count, names});
    return true;
}

static bool banks(void *x, const st_call *call)
{
    (void)call;
    double found[LAST_SEARCHED_BANK + 1];
    int count = 0;
    for (int bank = 0; bank <= LAST_SEARCHED_BANK; bank++)
        if (has_bank(x, bank))
            found[count++] = bank;
    st_send_numbers(st_reports(x), "banks", count, found);
    return true;
}

static bool read_preset(void *target, const st_call *call)
{
    struck *x = target;
    char name[ST_MAX_TEXT], path[ST_MAX_TEXT];
    if (!st_read_text(call->message, 0, name) || !st_host_find(&x->host, name, true, path))
        return false;
    if (read_file(x, "read", path, NULL))
        st_send_word(st_reports(x), "preset", name);
    return true;
}

static bool write_preset(void *target, const st_call *call)
{
    struck *x = target;
    char name[ST_MAX_TEXT], path[ST_MAX_TEXT];
    if (!st_read_text(call->message, 0, name) || !st_host_find(&x->host, name, false, path))
        return false;
    char *text = st_state_write(&x->state);
    const char *cause = text ? st_file_replace(path, text) : "out of memory";
    free(text);
    if (cause)
        return st_refuse(x, "write", "%s: %s", path, cause);
    st_monitor_set_changed(&x->monitor, false);
    st_send_word(st_reports(x), "written", name);
    return true;
}

const st_row st_preset_rows[] = {
    {"preset",
     {{ST_THE_REST("one of the names that 'presets' lists")}},
     .rule = "'read' takes a file",
     .act = preset},
    {"program",
     {{ST_A_WHOLE("a whole number", 1, MAX_PROGRAMS)}},
     .tag = RINGS_OUT,
     .act = program},
    {"bank", {{ST_A_BANK}}, .act = choose_bank},
    {"banks", .act = banks},
    {"presets", {{ST_A_BANK}}, .forms = ST_FORM(0), .act = presets},
    {"read", {{ST_THE_REST(ST_FILE_NAME)}}, .act = read_preset},
    {"write", {{ST_THE_REST(ST_FILE_NAME)}}, .act = write_preset},
    {NULL},
};
