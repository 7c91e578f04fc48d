/* Between Pd's messages and the core's lines. The text of a line made here is that of Pd's
 * symbols, so it lasts. */
#ifndef STRUCK_PD_INSTRUMENT_LINES_H
#define STRUCK_PD_INSTRUMENT_LINES_H

#include "instrument/ledger.h"
#include "pd/common/object.h"

/* Both allocate: free the result, which is NULL if memory ran out. The words have room for one
 * more. */
st_word *st_line_from(const st_message *message, st_line *line);
t_atom *st_message_from(const st_line *line, st_message *message);

/* For a message that is kept unread and sent later: false, with an error, for NaN or infinity. */
bool st_fit_to_keep(st_object *object, const st_message *message);

/* The message that starts at an argument. False if that is no word. */
bool st_message_at(const st_message *message, int index, st_message *rest);

/* Sends a copy, after a tag unless that is NULL. */
void st_send_line(t_outlet *outlet, const char *tag, const st_line *line);

void st_send_ledger(t_outlet *outlet, const char *tag, const st_ledger *ledger);
/* Sends a copy as a list after a number, which is how [clone] takes it. */
void st_send_numbered_line(t_outlet *outlet, int number, const st_line *line);

#endif
