/* Text as people and their editors leave it. */
#ifndef STRUCK_BASE_PLAIN_TEXT_H
#define STRUCK_BASE_PLAIN_TEXT_H

#include "base/message.h"

/* What is wrong with a text, and where. */
typedef struct {
    int line; /* from 1; 0 if the whole text is at fault */
    char text[ST_MAX_TEXT];
} st_text_fault;

/* Turns UTF-8, UTF-16, UTF-32 or a code page into lower-case ASCII with plain line ends. A letter
 * that ASCII lacks becomes `?`. The caller frees the result, which is NULL if memory runs out. */
char *st_plain_text(const void *bytes, size_t size);

#endif
