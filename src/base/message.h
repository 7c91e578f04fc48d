/* Messages: a name, then numbers and words. They carry settings in and reports out. */
#ifndef STRUCK_BASE_MESSAGE_H
#define STRUCK_BASE_MESSAGE_H

#include "base/modes.h"
#include "struck.h"

#include <string.h>

/* The size of any name, path or line of the console. */
#define ST_MAX_TEXT 1000

#if defined(__GNUC__) && !defined(_WIN32)
#define ST_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define ST_PRINTF(format_at)
#endif

typedef struck_atom st_atom;
typedef struck_message st_message;

static inline bool st_same_text(const char *a, const char *b)
{
    return a && b && a[0] == b[0] && strcmp(a, b) == 0;
}

/* The argument's text, or NULL if it is a number or missing. */
static inline const char *st_word_at(const st_message *message, int index)
{
    return index < message->count ? message->atom[index].text : NULL;
}

/* The message that the first argument names. That must be a word. */
static inline st_message st_message_rest(const st_message *message)
{
    return (st_message){message->atom[0].text, message->count - 1, message->atom + 1};
}

/* The arguments from `first` on as one text, since a message box splits a name at its spaces. False
 * if it is empty or too long. */
bool st_read_text(const st_message *message, int first, char text[ST_MAX_TEXT]);
/* Adds to a text of ST_MAX_TEXT bytes as much as fits. */
void st_append(char *text, const char *format, ...) ST_PRINTF(2);
/* Adds the name and the arguments, with dots in place of a long list's end. */
void st_append_message(char *text, const st_message *message);

/* Where messages go. The taker may call back into the sender, so each function below builds its
 * whole message first. Without the memory for a long one, it sends nothing. */
typedef struct {
    void (*take)(void *context, const st_message *message);
    void *context;
} st_sink;

static inline void st_send(st_sink sink, const st_message *message)
{
    sink.take(sink.context, message);
}

void st_send_numbers(st_sink sink, const char *name, int count, const double *numbers);
void st_send_number(st_sink sink, const char *name, double number);
void st_send_word(st_sink sink, const char *name, const char *word);
void st_send_text(st_sink sink, const char *name, const char *format, ...) ST_PRINTF(3);
/* Values are held to the limits in modes.h, so the next link always takes the list. */
void st_send_modes(st_sink sink, const st_modes *modes);
/* `tag name arguments…` */
void st_send_tagged(st_sink sink, const char *tag, const st_message *message);

/* A sink that puts a tag before all that it passes on. It lasts as long as `tagged` does. */
typedef struct {
    st_sink sink;
    const char *tag;
} st_tagged;

st_sink st_tagging(st_tagged *tagged);

/* Copies of messages, kept to be sent later. All zeros is the empty queue. */
typedef struct {
    struct st_queued *first, *last;
} st_queue;

st_sink st_queue_sink(st_queue *queue);
/* Empties the queue, then sends what it held. A sink with no taker discards it. */
void st_queue_flush(st_queue *queue, st_sink sink);

#endif
