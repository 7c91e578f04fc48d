/* What a key does to its object for as long as it is down: bow it, scrape it, roll a ball on it or
 * let one bounce. [scrape~], [roll~] and [bounce] do the same in a patch. */
#ifndef STRUCK_INSTRUMENT_GESTURE_H
#define STRUCK_INSTRUMENT_GESTURE_H

#include "exciters/surface.h"
#include "instrument/note_settings.h"

typedef struct {
    st_exciter exciter;
    double speed_m_per_s, pressure;
    st_surface surface;
    st_bounce bounce;
    bool flying; /* the bouncing object is to land… */
    double landing_ms, landing_force;
} st_gesture;

void st_gesture_seed(st_gesture *gesture, uint64_t seed);
/* Takes the exciter, its speed and its pressure. */
void st_gesture_follow(st_gesture *gesture, const st_note_settings *settings, double rate_hz);
/* Gives the engine the first strike, if there is one. */
void st_gesture_begin(st_gesture *gesture, const st_note_settings *settings, st_engine *engine,
                      const st_moment *moment);
/* At once, with no last force. */
void st_gesture_end(st_gesture *gesture);
/* Moves on by one run. True if it has written a force. */
bool st_gesture_run(st_gesture *gesture, bool goes_on, st_engine *engine, const st_block *run,
                    float *force);

#endif
