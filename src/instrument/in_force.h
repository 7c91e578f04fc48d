/* The values that are in force, whichever layer gave them: for reports, mappings and struck_get. */
#ifndef STRUCK_INSTRUMENT_IN_FORCE_H
#define STRUCK_INSTRUMENT_IN_FORCE_H

#include "instrument/note_settings.h"

/* Whether the law is one that `damping` can give. */
bool st_has_exact_damping(const st_note_settings *settings);
/* The law before `decay`, and the dilation, as nearly as their messages can say them. */
st_damping st_damping_in_force(const st_note_settings *settings);
st_stretch st_dilation_in_force(const st_note_settings *settings);

/* The values of a row that is no list: as they were given, or as the layers above give them. */
void st_present_values(const st_patch *patch, const st_entry *row, st_atom atoms[ST_MAX_VALUES]);

#endif
