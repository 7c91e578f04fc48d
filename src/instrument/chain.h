/* From a note's settings to its modes, as [inharm], [roughmod~] and [dampinglaw] in a row. */
#ifndef STRUCK_INSTRUMENT_CHAIN_H
#define STRUCK_INSTRUMENT_CHAIN_H

#include "instrument/note_settings.h"

typedef struct {
    unsigned stale; /* the owner adds what each setting makes stale. It starts at ST_STALE_ALL */
    double pitch_hz;
    const st_mode *zone; /* the list that it was last given by a set, only to tell it from others */
    st_spectrum spectrum;
    int orders;     /* of sidebands */
    int lost;       /* sidebands that were past the limit of modes */
    st_modes plain; /* the modes that were retouched, as they were before */
    st_modes modes;
} st_chain;

void st_chain_free(st_chain *chain);
bool st_chain_copy(st_chain *to, const st_chain *from);

/* How many modes an update would give. */
int st_chain_count(const st_chain *chain, const st_note_settings *settings);
/* After this, an update with these settings does not allocate. */
bool st_chain_reserve(st_chain *chain, const st_note_settings *settings);
/* The work of an update, in units of what one mode takes. */
int st_chain_cost(const st_chain *chain, const st_note_settings *settings);
/* Redoes what is stale. False if the modes are as they were. */
bool st_chain_update(st_chain *chain, const st_note_settings *settings);

#endif
