#include "base/table.h"

#include "base/maths.h"

#include <stdlib.h>

#define FADER_OVERSHOOT 0.5

const st_row *st_row_named(const st_row *rows, const char *name)
{
    for (const st_row *row = rows; row && row->name; row++)
        if (st_same_text(row->name, name))
            return row;
    return NULL;
}

static int count_arguments(const st_row *row)
{
    int count = 0;
    while (count < ST_MAX_ARGUMENTS && row->argument[count].kind != ST_NO_ARGUMENT)
        count++;
    return count;
}

int st_row_width(const st_row *row)
{
    const int count = count_arguments(row);
    return count > 0 ? count - 1 + st_max_int(1, row->argument[count - 1].repeats) : 0;
}

const st_argument *st_row_argument(const st_row *row, int index)
{
    return &row->argument[st_max_int(0, st_min_int(index, count_arguments(row) - 1))];
}

/* Checking */

/* A limit that was typed into a single-precision host has been rounded, and must still pass. */
static bool is_within(double number, double low, double high)
{
    return (number >= low || (number != 0 && number == (float)low)) &&
           (number <= high || number == (float)high);
}

static bool read_atom(const st_argument *argument, const st_atom *atom, double *value)
{
    if (argument->kind == ST_WORD)
        return atom->text != NULL;
    if (argument->kind == ST_CHOICE) {
        int choice = 0;
        while (argument->choices[choice] && !st_same_text(argument->choices[choice], atom->text))
            choice++;
        *value = choice;
        return argument->choices[choice] != NULL;
    }
    const double margin = argument->kind == ST_FADER ? FADER_OVERSHOOT : 0;
    *value = st_clamp(atom->number, argument->low, argument->high);
    return !atom->text &&
           is_within(atom->number, argument->low - margin, argument->high + margin) &&
           (argument->kind != ST_WHOLE || *value == floor(*value));
}

/* A list with parts starts with the part's number, and the other arguments repeat. */
static int list_start(const st_row *row)
{
    return row->stride ? 1 : 0;
}

static int list_width(const st_row *row)
{
    return st_max_int(1, st_row_width(row) - list_start(row));
}

/* Every `width`th atom from `first` on. Lists are long, so a number plainly in range is quick. */
static bool check_column(const st_argument *argument, const st_message *message, int first,
                         int width)
{
    const double low = argument->low, high = argument->high;
    const bool is_plain = argument->kind == ST_NUMBER;
    for (int at = first; at < message->count; at += width) {
        const st_atom *atom = &message->atom[at];
        if (!(is_plain && !atom->text && atom->number >= low && atom->number <= high) &&
            !read_atom(argument, atom, &(double){0}))
            return false;
    }
    return true;
}

static bool check_list(const st_row *row, const st_message *message, st_call *call)
{
    const int start = list_start(row), width = list_width(row), count = message->count - start;
    bool good = count >= 0 && count % width == 0 && count / width <= ST_MAX_MODES &&
                (count > 0 || (row->forms & ST_FORM(start))) &&
                (!start || read_atom(row->argument, message->atom, call->value));
    for (int i = 0; good && i < width; i++)
        good = check_column(&row->argument[start + i], message, start + i, width);
    return good;
}

bool st_row_check(const st_row *row, const st_message *message, st_call *call)
{
    *call = (st_call){.row = row, .message = message};
    if (row->is_list)
        return check_list(row, message, call);
    const int width = st_row_width(row), count = message->count;
    const bool open = st_row_argument(row, width)->kind == ST_REST;
    if (count < width ? !(row->forms & ST_FORM(count)) : count > width && !open)
        return false;
    for (int i = 0; i < width - open; i++) {
        const st_argument *argument = st_row_argument(row, i);
        call->value[i] = argument->initial;
        if (i < count && !read_atom(argument, &message->atom[i], &call->value[i]))
            return false;
    }
    return !row->allows || row->allows(call);
}

/* Storing */

static void store(const st_argument *argument, char *at, double value)
{
    const bool is_real = argument->kind == ST_NUMBER || argument->kind == ST_FADER;
    const size_t size = argument->field.size;
    if (size == sizeof(double))
        memcpy(at, &value, size);
    else if (size == sizeof(bool))
        memcpy(at, &(bool){value != 0}, size);
    else if (size > 0 && is_real)
        memcpy(at, &(float){(float)value}, size);
    else if (size > 0)
        memcpy(at, &(int){(int)value}, size);
}

static st_atom load(const st_argument *argument, const char *at)
{
    union {
        double wide;
        float real;
        int whole;
        bool on;
    } stored = {0};
    const size_t size = argument->field.size;
    memcpy(&stored, at, size);
    if (argument->kind == ST_CHOICE)
        return (st_atom){argument->choices[stored.whole], 0};
    if (argument->kind == ST_WHOLE)
        return (st_atom){NULL, size == sizeof(bool) ? stored.on : stored.whole};
    return (st_atom){NULL, size == sizeof(double) ? stored.wide : stored.real};
}

static size_t offset_of(const st_row *row, int part, int index)
{
    const st_argument *argument = st_row_argument(row, index);
    const size_t repeat = (size_t)(index - (argument - row->argument));
    return argument->field.offset + repeat * argument->field.size + (size_t)part * row->stride;
}

static size_t offset_of_list(const st_row *row, int part)
{
    return row->list.offset + (size_t)part * row->stride;
}

static st_modes *list_of(const st_row *row, void *settings, int part)
{
    return (st_modes *)(void *)((char *)settings + offset_of_list(row, part));
}

static bool store_list(const st_row *row, const st_message *message, st_modes *list)
{
    const int start = list_start(row), width = list_width(row);
    const int count = (message->count - start) / width;
    const st_atom *atom = message->atom + start;
    if (!st_modes_resize(list, count))
        return false;
    for (int i = 0; i < width && count > 0; i++) {
        const st_argument *argument = &row->argument[start + i];
        const double low = argument->low, high = argument->high;
        char *const field = (char *)list->mode + argument->field.offset;
        /* Every member of a mode is a double. */
        for (int k = 0; k < count; k++)
            *(double *)(void *)(field + k * sizeof(st_mode)) =
                st_clamp(atom[k * width + i].number, low, high);
    }
    return true;
}

int st_row_parts(const st_row *row)
{
    const st_argument *first = row->argument;
    int parts = 0;
    while (row->stride && first->choices && first->choices[parts])
        parts++;
    return !row->stride ? 1 : (parts > 0 ? parts : (int)(first->high - first->low) + 1);
}

int st_call_part(const st_call *call)
{
    return call->row->stride ? (int)(call->value[0] - call->row->argument[0].low) : 0;
}

bool st_row_apply(const st_call *call, void *target)
{
    const st_row *row = call->row;
    if (row->list.size && !store_list(row, call->message, list_of(row, target, st_call_part(call))))
        return false;
    const int stored = row->is_list ? 0 : st_min_int(call->message->count, st_row_width(row));
    for (int i = 0; i < stored; i++)
        store(st_row_argument(row, i), (char *)target + offset_of(row, st_call_part(call), i),
              call->value[i]);
    memcpy((char *)target + row->selector.offset, &row->tag, row->selector.size);
    memcpy((char *)target + row->counter.offset + (size_t)st_call_part(call) * row->stride,
           &call->message->count, row->counter.size);
    return !row->act || row->act(target, call);
}

bool st_row_take(const st_row *row, const st_message *message, void *target)
{
    st_call call;
    return st_row_check(row, message, &call) && st_row_apply(&call, target);
}

void st_table_init(const st_table *table, void *settings)
{
    memset(settings, 0, table->size);
    for (const st_row *row = table->rows; row->name; row++)
        for (int i = 0; !row->is_list && i < st_row_width(row); i++)
            store(st_row_argument(row, i), (char *)settings + offset_of(row, 0, i),
                  st_row_argument(row, i)->initial);
    if (table->start)
        table->start(settings);
}

void st_table_free(const st_table *table, void *settings)
{
    for (const st_row *row = table->rows; row->name; row++)
        for (int part = 0; row->list.size && part < st_row_parts(row); part++)
            st_modes_free(list_of(row, settings, part));
}

/* Reading back */

bool st_row_in_force(const st_row *row, const void *settings)
{
    return memcmp((const char *)settings + row->selector.offset, &row->tag, row->selector.size) ==
           0;
}

int st_row_count(const st_row *row, const void *settings)
{
    int count = st_row_width(row);
    memcpy(&count, (const char *)settings + row->counter.offset, row->counter.size);
    return count;
}

static void send_list(const st_row *row, const void *settings, int part, st_sink sink)
{
    const st_modes *list = (const void *)((const char *)settings + offset_of_list(row, part));
    const int start = list_start(row), width = list_width(row);
    st_atom *atoms = malloc((size_t)(list->count * width + 1) * sizeof *atoms);
    if (!atoms)
        return;
    atoms[0] = (st_atom){NULL, row->argument[0].low + part};
    for (int i = 0; i < width; i++) {
        const st_argument *argument = &row->argument[start + i];
        for (int k = 0; k < list->count; k++)
            atoms[start + k * width + i] =
                load(argument, (const char *)&list->mode[k] + argument->field.offset);
    }
    st_send(sink, &(st_message){row->name, start + list->count * width, atoms});
    free(atoms);
}

void st_row_read(const st_row *row, const void *settings, int part, int count, st_atom *atoms)
{
    for (int i = 0; i < count; i++)
        atoms[i] = load(st_row_argument(row, i), (const char *)settings + offset_of(row, part, i));
    const st_argument *first = row->argument;
    if (row->stride)
        atoms[0] = (st_atom){first->choices ? first->choices[part] : NULL, first->low + part};
}

void st_row_send(const st_row *row, const void *settings, int part, int count, st_sink sink)
{
    if (row->is_list) {
        send_list(row, settings, part, sink);
        return;
    }
    st_atom atoms[ST_MAX_VALUES];
    st_row_read(row, settings, part, count, atoms);
    st_send(sink, &(st_message){row->name, count, atoms});
}
