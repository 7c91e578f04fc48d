/* Where a voice is touched and where its two sides listen, as [inharm] and [roughmod~] tell
 * [impact~] in a patch. */
#ifndef STRUCK_INSTRUMENT_PLACING_H
#define STRUCK_INSTRUMENT_PLACING_H

#include "instrument/chain.h"

/* After this, st_place_engine does not allocate. */
bool st_reserve_places(st_engine *engine, int count, const st_note_settings *settings);
/* Gives the engine the shapes of an updated chain's modes. Returns the work, as st_chain_cost. */
int st_place_engine(st_engine *engine, const st_chain *chain, const st_note_settings *settings,
                    double now_ms);

#endif
