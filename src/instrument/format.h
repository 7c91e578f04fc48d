/* Which format a saved state needs. Release 1.0 reads only format 1, so a state with nothing newer
 * in it is saved as that. */
#ifndef STRUCK_INSTRUMENT_FORMAT_H
#define STRUCK_INSTRUMENT_FORMAT_H

#include "instrument/mapping.h"

/* 1 or 2. A setting that format 1 does not know needs 2 by default, with nothing to declare. */
int st_format_of_state(const st_patch *patch, const st_mappings *mappings);
/* Whether a state of that format holds an entry. Format 1 does without a newer setting that is at
 * its default. */
bool st_format_holds(int format, const st_patch *patch, const st_entry *entry);

#endif
