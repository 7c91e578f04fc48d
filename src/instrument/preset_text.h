/* The text of a preset, as people and their editors leave it. Nothing here depends on the locale.
 *
 * A message ends at a semicolon or at the end of its line, unless the next line starts with a
 * number, which is how Pd wraps long ones. `#` and `//` start a comment. */
#ifndef STRUCK_INSTRUMENT_PRESET_TEXT_H
#define STRUCK_INSTRUMENT_PRESET_TEXT_H

#include "instrument/line.h"

#include <stddef.h>

#define ST_PRESET_VERSION 1
#define ST_MAX_PRESET_BYTES 1000000
#define ST_NUMBER_CHARS 40

typedef struct {
    int line; /* from 1; 0 if the whole file is at fault */
    char text[400];
} st_preset_fault;

/* Gets each message, in lower case; the line and its text last for the call only. It returns
 * false to stop the reading, having written the fault's text. */
typedef bool (*st_preset_taker)(void *context, const st_line *line, st_preset_fault *fault);

/* Reads UTF-8, UTF-16 or UTF-32, or any code page whose letters stand only in comments. Checks the
 * version line, if there is one, and does not pass it on. False, with the fault, at the first. */
bool st_preset_parse(const unsigned char *bytes, size_t size, st_preset_taker take, void *context,
                     st_preset_fault *fault);

/* The fewest digits that read back as the same number, in single or in double precision. */
void st_preset_number(double number, bool single, char text[ST_NUMBER_CHARS]);

#endif
