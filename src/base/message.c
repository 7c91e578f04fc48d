#include "base/message.h"

#include "base/maths.h"
#include "base/number_text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define SHOWN_ATOMS 25

static void append_atom(char *text, const char *space, const st_atom *atom)
{
    char number[ST_NUMBER_CHARS];
    if (!atom->text)
        st_write_number(atom->number, ST_SIX_DIGITS, number);
    st_append(text, "%s%s", space, atom->text ? atom->text : number);
}

bool st_read_text(const st_message *message, int first, char text[ST_MAX_TEXT])
{
    text[0] = '\0';
    for (int i = first; i < message->count; i++)
        append_atom(text, i > first ? " " : "", &message->atom[i]);
    return text[0] && strlen(text) < ST_MAX_TEXT - 1;
}

void st_append(char *text, const char *format, ...)
{
    const size_t length = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + length, ST_MAX_TEXT - length, format, arguments);
    va_end(arguments);
}

void st_append_message(char *text, const st_message *message)
{
    st_append(text, "%s", message->name);
    for (int i = 0; i < message->count && i <= SHOWN_ATOMS; i++)
        append_atom(text, " ", i < SHOWN_ATOMS ? &message->atom[i] : &(st_atom){"...", 0});
}

static st_atom *new_atoms(int count)
{
    return malloc((size_t)(count + 1) * sizeof(st_atom));
}

static void send_and_free(st_sink sink, const char *name, int count, st_atom *atoms)
{
    if (atoms)
        st_send(sink, &(st_message){name, count, atoms});
    free(atoms);
}

void st_send_numbers(st_sink sink, const char *name, int count, const double *numbers)
{
    st_atom *atoms = new_atoms(count);
    for (int i = 0; atoms && i < count; i++)
        atoms[i] = (st_atom){NULL, numbers[i]};
    send_and_free(sink, name, count, atoms);
}

void st_send_number(st_sink sink, const char *name, double number)
{
    st_send(sink, &(st_message){name, 1, &(st_atom){NULL, number}});
}

void st_send_word(st_sink sink, const char *name, const char *word)
{
    st_send(sink, &(st_message){name, 1, &(st_atom){word, 0}});
}

void st_send_text(st_sink sink, const char *name, const char *format, ...)
{
    char text[2 * ST_MAX_TEXT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    st_send_word(sink, name, text);
}

void st_send_modes(st_sink sink, const st_modes *modes)
{
    st_atom *atoms = new_atoms(3 * modes->count);
    for (int k = 0; atoms && k < modes->count; k++) {
        const st_mode mode = st_mode_within_limits(&modes->mode[k]);
        atoms[3 * k] = (st_atom){NULL, mode.freq_hz};
        atoms[3 * k + 1] = (st_atom){NULL, mode.amplitude};
        atoms[3 * k + 2] = (st_atom){NULL, mode.decay_per_s};
    }
    send_and_free(sink, "modes", 3 * modes->count, atoms);
}

void st_send_tagged(st_sink sink, const char *tag, const st_message *message)
{
    st_atom *atoms = new_atoms(message->count);
    for (int i = 0; atoms && i <= message->count; i++)
        atoms[i] = i > 0 ? message->atom[i - 1] : (st_atom){message->name, 0};
    send_and_free(sink, tag, message->count + 1, atoms);
}

static void pass_tagged(void *context, const st_message *message)
{
    const st_tagged *tagged = context;
    st_send_tagged(tagged->sink, tagged->tag, message);
}

st_sink st_tagging(st_tagged *tagged)
{
    return (st_sink){pass_tagged, tagged};
}

/* One block of memory: the atoms follow, and then the text. */
struct st_queued {
    struct st_queued *next;
    st_message message;
    st_atom atom[];
};

static const char *copy_text(char **cursor, const char *text)
{
    const size_t size = strlen(text) + 1;
    *cursor += size;
    return memcpy(*cursor - size, text, size);
}

static void enqueue(void *context, const st_message *message)
{
    st_queue *queue = context;
    size_t size = sizeof(struct st_queued) + strlen(message->name) + 1;
    for (int i = 0; i < message->count; i++)
        size += sizeof(st_atom) + (message->atom[i].text ? strlen(message->atom[i].text) + 1 : 0);
    struct st_queued *copy = malloc(size);
    if (!copy)
        return;
    char *text = (char *)(copy->atom + message->count);
    copy->next = NULL;
    copy->message = (st_message){copy_text(&text, message->name), message->count, copy->atom};
    for (int i = 0; i < message->count; i++) {
        copy->atom[i] = message->atom[i];
        if (copy->atom[i].text)
            copy->atom[i].text = copy_text(&text, copy->atom[i].text);
    }
    *(queue->last ? &queue->last->next : &queue->first) = copy;
    queue->last = copy;
}

st_sink st_queue_sink(st_queue *queue)
{
    return (st_sink){enqueue, queue};
}

void st_queue_flush(st_queue *queue, st_sink sink)
{
    struct st_queued *next = queue->first;
    *queue = (st_queue){NULL, NULL};
    while (next) {
        struct st_queued *copy = next;
        next = copy->next;
        if (sink.take)
            st_send(sink, &copy->message);
        free(copy);
    }
}
