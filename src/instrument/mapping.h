/* A mapping is the line `map source parameter low high [place]` or `map source parameter word…`.
 * It turns the travel of its source, from 0 to 1, into a setting. */
#ifndef STRUCK_INSTRUMENT_MAPPING_H
#define STRUCK_INSTRUMENT_MAPPING_H

#include "base/bark.h"
#include "instrument/line.h"

#define ST_MIDI_MAX 127
#define ST_MAPPED_WORDS ST_BANDS

/* Checks the form and the source. Whether the parameter takes the values is not known here. */
bool st_mapping_is_sound(const st_line *mapping);
bool st_mapping_is_source(const st_word *word);
/* Which number of the setting it sets, from 1. */
int st_mapping_place(const st_line *mapping);
/* The setting's name: `polar` for `angle`. */
const char *st_mapping_target(const st_line *mapping);

/* The setting at a point of the travel, built in `words`. Its other numbers are those of `present`
 * or, if that is NULL, neutral ones. `whole` rounds the value. False if there is no such place. */
bool st_mapping_apply(const st_line *mapping, double travel, bool whole, const st_line *present,
                      st_word words[ST_MAPPED_WORDS], st_line *setting);

#endif
