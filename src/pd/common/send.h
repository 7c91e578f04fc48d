/* Sending messages. Each is built in memory of its own before it goes out, since an outlet can
 * call back into the object and change what it was built from. */
#ifndef STRUCK_PD_SEND_H
#define STRUCK_PD_SEND_H

#include "pd/common/message.h"

void st_send_numbers(t_outlet *outlet, const char *selector, int count, const double *numbers);
void st_send_number(t_outlet *outlet, const char *selector, double number);
void st_send_word(t_outlet *outlet, const char *selector, const char *word);
/* Values are held to the limits in modes.h, so the next link always takes the list. */
void st_send_modes(t_outlet *outlet, const st_modes *modes);
/* Passes a message on as it came. */
void st_send_on(t_outlet *outlet, const st_message *message);

#endif
