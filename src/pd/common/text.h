/* Names with spaces, which a message box splits into words. */
#ifndef STRUCK_PD_TEXT_H
#define STRUCK_PD_TEXT_H

#include "pd/common/message.h"

/* The arguments from `first` on as one text, with spaces between. False
 * if it is empty or too long. */
bool st_read_text(const st_message *message, int first, char text[MAXPDSTRING]);

#endif
