/* A state as the text of a preset, and back. */
#ifndef STRUCK_INSTRUMENT_PRESET_H
#define STRUCK_INSTRUMENT_PRESET_H

#include "instrument/preset_text.h"
#include "instrument/state.h"

/* Makes the state that a preset's text gives after an old one. False, with nothing to free, at the
 * first fault. If it is true and the fault has a line, that is a warning. */
bool st_state_read(st_state *state, const st_state *old, const char *bytes, size_t size,
                   st_text_fault *fault);
/* The caller frees the text. NULL if memory runs out. */
char *st_state_write(const st_state *state);

#endif
