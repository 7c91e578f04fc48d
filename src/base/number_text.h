/* Numbers as text, with a decimal point in every locale. The usual cases avoid the C library, which
 * would take several blocks of audio over the numbers of one large preset. */
#ifndef STRUCK_BASE_NUMBER_TEXT_H
#define STRUCK_BASE_NUMBER_TEXT_H

#include <stdbool.h>

#define ST_NUMBER_CHARS 40

/* Reads the number that a text starts with, and returns what follows it. NULL if there is none. A
 * number that is too large reads as infinity. */
const char *st_read_number(const char *text, double *number);

typedef enum {
    ST_SIX_DIGITS,   /* as Pd shows it */
    ST_EXACT_SINGLE, /* the fewest digits, from six on, that read back as the same float */
    ST_EXACT_DOUBLE,
} st_precision;

/* In the form of printf's %g. Returns the length. */
int st_write_number(double number, st_precision precision, char text[ST_NUMBER_CHARS]);

#endif
