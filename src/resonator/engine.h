/* [impact~] without Pd: a body, and the strikes and changes that wait for their sample.
 *
 * Setters only store. The body takes the new model on the sample of the change, or, if it is
 * silent, not until it is next struck. One block takes one model, the last; each strike keeps the
 * touch that it was sent with. Only st_engine_init and taking a longer list than any before
 * allocate. */
#ifndef STRUCK_RESONATOR_ENGINE_H
#define STRUCK_RESONATOR_ENGINE_H

#include "base/events.h"
#include "resonator/body.h"

typedef struct {
    bool idle;        /* nothing rings or waits: without input, the output is zeros */
    bool changed;     /* the body does not have `modes` and `settings` yet */
    bool reseed;      /* nor `seed` */
    bool clearing;    /* a clear has not been played yet */
    double change_ms; /* of the first such change */
    double clear_ms;  /* of the last clear */
    uint64_t seed;
    st_touch touch; /* these two are free to set at any time */
    float attack_ms;
    st_body_settings settings; /* change through st_engine_change */
    st_modes modes;
    st_body body;
    st_events events;
} st_engine;

/* False if memory runs out. The engine must be freed either way. */
bool st_engine_init(st_engine *engine, uint64_t seed);
void st_engine_free(st_engine *engine);
/* All the memory that it holds. */
size_t st_engine_bytes(const st_engine *engine);

/* The settings, to be changed now. */
st_body_settings *st_engine_change(st_engine *engine, double now_ms);
void st_engine_set_rate(st_engine *engine, double rate_hz);
void st_engine_seed(st_engine *engine, uint64_t seed, double now_ms);
/* These two are false, with nothing changed, without memory. */
bool st_engine_reserve(st_engine *engine, int count);
bool st_engine_set_modes(st_engine *engine, const st_modes *modes, double now_ms);

void st_engine_strike(st_engine *engine, double force, const st_moment *moment);
void st_engine_clear(st_engine *engine, const st_moment *moment);

/* As st_body_amplitude, where a strike that still waits counts as its force. */
double st_engine_amplitude(const st_engine *engine, const st_moment *moment);

/* Renders `length` samples, at most ST_RUN, that start `offset` samples into a block. `input` may
 * be NULL or `out`, and may hold anything. */
void st_engine_render(st_engine *engine, const st_block *block, int offset, const float *input,
                      float *out, int length);

#endif
