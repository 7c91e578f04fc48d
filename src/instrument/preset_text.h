/* The text of a preset, as people and their editors leave it. Nothing here depends on the locale.
 *
 * A message ends at a semicolon or at the end of its line, unless the next line starts with a
 * number, which is how Pd wraps long ones. `#` and `//` start a comment. */
#ifndef STRUCK_INSTRUMENT_PRESET_TEXT_H
#define STRUCK_INSTRUMENT_PRESET_TEXT_H

#include "base/message.h"
#include "base/number_text.h"
#include "base/plain_text.h"

#define ST_PRESET_VERSION 2
#define ST_MAX_PRESET_BYTES 1000000
/* For a text that starts with `struck 2`, and so may hold a set. */
#define ST_MAX_SET_BYTES 32000000
#define ST_MAX_WORD_CHARS 64

/* The name of a message that holds a comment which ends as a setting would. */
#define ST_COMMENT "#"

/* Gets each message, in lower case; it lasts for the call only. It returns
 * false to stop the reading, having written the fault's text. */
typedef bool (*st_preset_taker)(void *context, const st_message *message, st_text_fault *fault);

/* The most bytes that a preset which starts with these may have. */
size_t st_preset_limit(const void *bytes, size_t size);

/* Reads UTF-8, UTF-16 or UTF-32, or any code page whose letters stand only in comments. Checks the
 * version line, if there is one, and does not pass it on. `single` rounds numbers to floats. False,
 * with the fault, at the first. */
bool st_preset_parse(const void *bytes, size_t size, bool single, st_preset_taker take,
                     void *context, st_text_fault *fault);

#endif
