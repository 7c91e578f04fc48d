/* A mallet: turns timed strikes into the samples of a force, and of the mallet's own click.
 *
 * Each sample holds the force's integral over that sample. So the samples of a strike have the same
 * area at every rate, however short the contact. No allocation. */
#ifndef STRUCK_EXCITERS_MALLET_H
#define STRUCK_EXCITERS_MALLET_H

#include "base/events.h"
#include "exciters/contact.h"

/* A strike that comes while this many contacts last is left out. */
#define ST_MAX_CONTACTS 32

typedef struct {
    st_mallet_head head;
    double speed_m_per_s; /* of a full strike */
    double duration_ms;   /* of a raised cosine, or 0 for the head's own contact */
} st_stroke;

typedef struct {
    st_pulse pulse;
    double force;
    double time_ms; /* how much of the pulse has been played */
    int node;       /* the last node at or before that time */
} st_contact;

/* All zeros is a mallet at rest. It needs a stroke before it strikes, and a rate to render. */
typedef struct {
    st_stroke stroke;
    double click;
    double rate_hz;
    st_events strikes;
    st_contact contact[ST_MAX_CONTACTS];
    int contacts;
    double click_turn, click_band, click_low;
} st_mallet;

/* The pulse of a strike whose force is above 0 and at most 1. The speed is in proportion. */
void st_stroke_pulse(const st_stroke *stroke, double force, st_pulse *pulse);

void st_mallet_set_rate(st_mallet *mallet, double rate_hz);

/* The strike keeps the stroke that is set now. `stale_ms` is as for st_events_push. */
void st_mallet_strike(st_mallet *mallet, double force, double time_ms, double stale_ms);

/* Renders a block of at most ST_RUN samples. Those of a strike sum to its force times
 * rate/48000, which is what the engine takes for the same strike. */
void st_mallet_render(st_mallet *mallet, const st_block *block, float *force, float *click);

#endif
