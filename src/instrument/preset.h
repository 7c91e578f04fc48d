/* All that a preset holds, and its way to and from text. */
#ifndef STRUCK_INSTRUMENT_PRESET_H
#define STRUCK_INSTRUMENT_PRESET_H

#include "instrument/mapping.h"
#include "instrument/preset_text.h"

typedef struct {
    st_patch patch;
    st_mappings mappings;
} st_state;

/* As st_patch_start. */
bool st_state_start(st_state *state, const st_state *old, st_lifetime ending);
/* A copy without the settings of some groups, each given by ST_ENDS. Free it also if this is false.
 */
bool st_state_without(st_state *state, const st_state *old, unsigned groups);
void st_state_free(st_state *state);

/* As st_patch_set, but also for `map` and `unmap`, which have no entry. `takes` is empty if the
 * message is no setting. */
bool st_state_set(st_state *state, const st_message *message, const st_entry **entry,
                  char takes[ST_MAX_TEXT]);
/* Every setting, in the order in which they came. */
void st_state_send(const st_state *state, st_sink sink);
/* The messages that restore the state, from the version on. */
void st_state_list(const st_state *state, st_sink sink);

/* Makes the state that a preset's text gives after an old one. False, with nothing to free, at the
 * first fault. If it is true and the fault has a line, that is a warning. */
bool st_state_read(st_state *state, const st_state *old, const char *bytes, size_t size,
                   st_text_fault *fault);
/* The caller frees the text. NULL if memory runs out. */
char *st_state_write(const st_state *state);

#endif
