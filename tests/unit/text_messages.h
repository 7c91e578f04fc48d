/* Messages as text, so that tests read like message boxes. */
#ifndef STRUCK_TESTS_TEXT_MESSAGES_H
#define STRUCK_TESTS_TEXT_MESSAGES_H

#include "instrument/preset_text.h"

#include <criterion/criterion.h>

typedef struct {
    struck *instrument;
    bool accepted;
} sending;

static inline bool send_one(void *context, const st_message *message, st_text_fault *fault)
{
    (void)fault;
    sending *to = context;
    to->accepted &= struck_send(to->instrument, message);
    return true;
}

/* Messages are parted by semicolons. False if any is refused. */
static inline bool try_text(struck *instrument, const char *text)
{
    sending to = {instrument, true};
    cr_assert(st_preset_parse(text, strlen(text), true, send_one, &to, &(st_text_fault){0}));
    return to.accepted;
}

static inline void send_text(struck *instrument, const char *text)
{
    cr_assert(try_text(instrument, text), "%s: %s", text, struck_error(instrument));
}

#endif
