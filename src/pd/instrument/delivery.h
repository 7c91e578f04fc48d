/* Brings one voice up to date: sends it the settings that it has missed, and nothing twice. */
#ifndef STRUCK_PD_INSTRUMENT_DELIVERY_H
#define STRUCK_PD_INSTRUMENT_DELIVERY_H

#include "instrument/allocator.h"
#include "instrument/ledger.h"

#include <m_pd.h>

enum { ST_SENT_KEY, ST_SENT_BEND, ST_SENT_VELOCITY, ST_SENT_DAMP, ST_SENT_PAN, ST_SENT_NUMBERS };

typedef struct {
    t_outlet *outlet;
    int number;      /* in the [clone], from 1; 0 for a voice that has the outlet to itself */
    uint64_t serial; /* of the last common setting that it has had */
    st_ledger own;   /* mapped from its note: they override the common ones */
    uint64_t own_serial;
    unsigned known; /* one bit for each number that the voice has */
    double sent[ST_SENT_NUMBERS];
} st_delivery;

/* Adds settings for this voice alone. For a new note, those of the last note end. */
void st_delivery_own(st_delivery *to, const st_ledger *own, bool new_note);

/* `rings` says that the voice is sounding, so that its place in the stereo field must glide. */
void st_deliver(st_delivery *to, const st_ledger *common, const st_note *voice,
                double bend_semitones, bool rings);

void st_deliver_line(const st_delivery *to, const st_line *line);
void st_deliver_word(const st_delivery *to, const char *word);

#endif
