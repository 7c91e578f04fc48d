/* All that a preset holds: the patch and the mappings. */
#ifndef STRUCK_INSTRUMENT_STATE_H
#define STRUCK_INSTRUMENT_STATE_H

#include "instrument/mapping.h"

typedef struct {
    st_patch patch;
    st_mappings mappings;
} st_state;

/* As st_patch_start. */
bool st_state_start(st_state *state, const st_state *old, st_lifetime ending);
/* A copy without some groups of settings, each an ST_ENDS. Free it also if this is false. */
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

#endif
