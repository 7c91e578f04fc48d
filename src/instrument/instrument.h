/* The instrument's state as a list of settings: its defaults, and what each setting does to it. */
#ifndef STRUCK_INSTRUMENT_INSTRUMENT_H
#define STRUCK_INSTRUMENT_INSTRUMENT_H

#include "instrument/ledger.h"

#define ST_MIDDLE_C 60

/* These return false when the list is full or memory runs out. */

/* The default sound. The player's settings stay, and an empty list gets theirs too. */
bool st_instrument_reset(st_ledger *state);
/* Takes a setting whose arguments have been checked. */
bool st_instrument_set(st_ledger *state, const st_line *line);

/* The messages that make up an analysed recording, ending with NULL. */
extern const char *const st_fitted_parts[];
bool st_instrument_is_fitted_part(const char *name);
/* One message of the analysed recording: `modes`, `damping`… False if it has none such. */
bool st_instrument_fitted(const st_ledger *state, const char *name, st_line *part);

/* The MIDI pitch at which the object is itself: that of a recording, or else middle C. */
double st_instrument_root(const st_ledger *state);

#endif
