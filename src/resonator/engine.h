/* [impact~] without Pd: a body, and the strikes and changes that wait for their sample.
 *
 * Setters only store. The body takes the new model on the sample of the change, or, if it is
 * silent, not until it is next struck. One block takes one model, the last; each strike keeps the
 * touch that it was sent with. Rendering never allocates, and a setter does so only for more
 * than has been reserved. */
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
    st_touch touch; /* these three are free to set at any time */
    float attack_ms;
    int contact; /* the place of a mallet in st_named_mallets, from 1, or 0 for none */
    st_body_settings settings; /* change through st_engine_change */
    st_modes modes, partner;
    st_places places;
    st_body body;
    st_events events;
} st_engine;

#define ST_USUAL_WEIGHT_KG 1
#define ST_USUAL_COUPLING 0.25

/* False if memory runs out. The engine must be freed either way. */
bool st_engine_init_pickups(st_engine *engine, uint64_t seed, int pickups);

static inline bool st_engine_init(st_engine *engine, uint64_t seed)
{
    return st_engine_init_pickups(engine, seed, 1);
}

void st_engine_free(st_engine *engine);
/* All the memory that it holds. */
size_t st_engine_bytes(const st_engine *engine);

/* The settings, to be changed now. A knock or a tube needs st_engine_reserve afterwards. */
st_body_settings *st_engine_change(st_engine *engine, double now_ms);
void st_engine_set_rate(st_engine *engine, double rate_hz);
void st_engine_seed(st_engine *engine, uint64_t seed, double now_ms);
/* All of these are false, with nothing changed, without memory. The first makes room for so many
 * modes under the present settings, and the second for their inputs and outputs. */
bool st_engine_reserve(st_engine *engine, int count);
bool st_engine_reserve_places(st_engine *engine, int count);
bool st_engine_set_modes(st_engine *engine, const st_modes *modes, double now_ms);
bool st_engine_set_partner(st_engine *engine, const st_modes *modes, double now_ms);
/* A count of 0 gives every mode the shape 1. Pickups count from 0. */
bool st_engine_set_inputs(st_engine *engine, const float *weight, int count, double now_ms);
bool st_engine_set_outputs(st_engine *engine, int pickup, const float *weight, int count,
                           double now_ms);

void st_engine_strike(st_engine *engine, double force, const st_moment *moment);
/* Acts from the next run on, and may be called for each. It holds any numbers to their limits.
 * Speed 0 lifts the bow. */
void st_engine_bow(st_engine *engine, double speed_m_per_s, double pressure);

static inline bool st_engine_is_bowed(const st_engine *engine)
{
    return st_bow_touches(&engine->body.interaction.bow);
}

/* Also lifts the bow. */
void st_engine_clear(st_engine *engine, const st_moment *moment);

/* As st_body_amplitude, where a strike that still waits counts as its force. */
double st_engine_amplitude(const st_engine *engine, const st_moment *moment);

/* Renders `length` samples for each pickup, at most ST_RUN, that start `offset` samples into a
 * block. `input` may be NULL or any of `out`, and may hold anything. */
void st_engine_render_pickups(st_engine *engine, const st_block *block, int offset,
                              const float *input, float *const *out, int length);

/* For an engine with one pickup. */
static inline void st_engine_render(st_engine *engine, const st_block *block, int offset,
                                    const float *input, float *out, int length)
{
    st_engine_render_pickups(engine, block, offset, input, &out, length);
}

#endif
