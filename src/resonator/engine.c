#include "resonator/engine.h"

#include "base/maths.h"
#include "base/samples.h"

#include <string.h>

/* Below these, a bow is lifted and a mallet does not move. */
#define LEAST_BOW_SPEED_M_PER_S 1e-6
#define LEAST_MALLET_FORCE 1e-9

enum { STRIKE, CLEAR };
enum { FORCE, ATTACK_MS, BRIGHTNESS_HZ, POSITION, CAVITY_DB, CONTACT };

bool st_engine_init_pickups(st_engine *engine, uint64_t seed, int pickups)
{
    memset(engine, 0, sizeof *engine);
    if (!st_body_init(&engine->body, seed, pickups))
        return false;
    engine->idle = true;
    engine->settings = (st_body_settings){
        .kernel = st_kernel_default(),
        .rate_hz = ST_FIRST_RATE_HZ,
        .gain = 1,
        .interaction = {.weight_kg = ST_USUAL_WEIGHT_KG, .coupling = ST_USUAL_COUPLING}};
    for (int band = 0; band < ST_BANDS; band++)
        engine->settings.band_gain[band] = 1;
    /* So that an object on its own has something to sound: the first modes of a free bar. */
    st_mode bar[] = {{440, 1, 4}, {1213, 0.5, 7}, {2378, 0.3, 12}, {3931, 0.2, 20}};
    return st_engine_set_modes(engine, &(st_modes){bar, ST_COUNT_OF(bar), 0}, 0);
}

void st_engine_free(st_engine *engine)
{
    st_body_free(&engine->body);
    st_modes_free(&engine->modes);
    st_modes_free(&engine->partner);
    st_places_free(&engine->places);
}

size_t st_engine_bytes(const st_engine *engine)
{
    return sizeof *engine + st_body_bytes(&engine->body) + st_places_bytes(&engine->places) +
           (size_t)(engine->modes.capacity + engine->partner.capacity) * sizeof(st_mode);
}

st_body_settings *st_engine_change(st_engine *engine, double now_ms)
{
    if (!engine->changed)
        engine->change_ms = now_ms;
    engine->changed = true;
    return &engine->settings;
}

void st_engine_set_rate(st_engine *engine, double rate_hz)
{
    if (rate_hz == engine->settings.rate_hz)
        return;
    st_engine_change(engine, 0)->rate_hz = rate_hz;
    engine->change_ms = -INFINITY;
    /* Designing the noise's filters is too slow to leave to the audio path. */
    st_noise_set_rate(&engine->body.noise, rate_hz);
    if (engine->body.knock)
        st_noise_set_rate(engine->body.knock, rate_hz);
}

void st_engine_seed(st_engine *engine, uint64_t seed, double now_ms)
{
    st_engine_change(engine, now_ms);
    engine->seed = seed;
    engine->reseed = true;
}

bool st_engine_reserve(st_engine *engine, int count)
{
    return st_body_reserve(&engine->body, count + engine->partner.count, &engine->settings) &&
           st_modes_reserve(&engine->modes, count);
}

bool st_engine_reserve_places(st_engine *engine, int count)
{
    bool reserved = st_weights_reserve(&engine->places.inputs, count);
    for (int pickup = 0; pickup < engine->body.bank.pickups; pickup++)
        reserved = reserved && st_weights_reserve(&engine->places.outputs[pickup], count);
    return reserved;
}

bool st_engine_set_modes(st_engine *engine, const st_modes *modes, double now_ms)
{
    if (!st_engine_reserve(engine, modes->count))
        return false;
    st_engine_change(engine, now_ms);
    return st_modes_copy(&engine->modes, modes);
}

bool st_engine_set_partner(st_engine *engine, const st_modes *modes, double now_ms)
{
    st_engine_change(engine, now_ms);
    return st_body_reserve(&engine->body, engine->modes.count + modes->count, &engine->settings) &&
           st_modes_copy(&engine->partner, modes);
}

bool st_engine_set_inputs(st_engine *engine, const float *weight, int count, double now_ms)
{
    st_engine_change(engine, now_ms);
    return st_weights_set(&engine->places.inputs, weight, count);
}

bool st_engine_set_outputs(st_engine *engine, int pickup, const float *weight, int count,
                           double now_ms)
{
    st_engine_change(engine, now_ms);
    return st_weights_set(&engine->places.outputs[pickup], weight, count);
}

void st_engine_strike(st_engine *engine, double force, const st_moment *moment)
{
    const st_event strike = {.time_ms = moment->now_ms,
                             .kind = STRIKE,
                             .value = {[FORCE] = (float)force,
                                       [ATTACK_MS] = engine->attack_ms,
                                       [BRIGHTNESS_HZ] = engine->touch.brightness_hz,
                                       [POSITION] = engine->touch.position,
                                       [CAVITY_DB] = engine->touch.cavity_db,
                                       [CONTACT] = (float)engine->contact}};
    engine->idle = false;
    if (st_events_push(&engine->events, &strike, moment->stale_ms))
        return;
    /* The queue is full: the last event takes the force. A clear that has one strikes after it. */
    st_event *last = st_events_last(&engine->events);
    force += last->value[FORCE];
    memcpy(last->value, strike.value, sizeof strike.value);
    last->value[FORCE] = (float)force;
}

void st_engine_bow(st_engine *engine, double speed_m_per_s, double pressure)
{
    st_bow *bow = &engine->body.interaction.bow;
    const double speed = fabs(speed_m_per_s);
    bow->speed_m_per_s = speed >= LEAST_BOW_SPEED_M_PER_S && speed <= ST_MAX_INPUT
                             ? fmin(speed, ST_MAX_BOW_SPEED_M_PER_S)
                             : 0;
    bow->pressure = pressure > 0 && pressure <= ST_MAX_INPUT ? fmin(pressure, 1) : 0;
    engine->idle = engine->idle && !st_bow_touches(bow);
}

void st_engine_clear(st_engine *engine, const st_moment *moment)
{
    engine->body.interaction.bow.speed_m_per_s = 0;
    const st_event clear = {.time_ms = moment->now_ms, .kind = CLEAR};
    if (!st_events_push(&engine->events, &clear, moment->stale_ms))
        *st_events_last(&engine->events) = clear;
    engine->idle = false;
    engine->clearing = true;
    engine->clear_ms = moment->now_ms;
    /* The old sound fades as it was, even if a new model came just before. */
    engine->change_ms = moment->now_ms;
}

double st_engine_amplitude(const st_engine *engine, const st_moment *moment)
{
    double amplitude = engine->clearing ? 0 : st_body_amplitude(&engine->body);
    for (int i = 0; i < engine->events.count; i++) {
        const st_event *event = &engine->events.event[(engine->events.first + i) % ST_MAX_EVENTS];
        if (event->kind == CLEAR)
            amplitude = 0;
        if (event->time_ms >= moment->stale_ms)
            amplitude += event->value[FORCE];
    }
    return amplitude;
}

static void take_changes(st_engine *engine)
{
    if (engine->reseed)
        st_body_seed(&engine->body, engine->seed);
    st_body_load(&engine->body, &(st_body_model){engine->modes, engine->partner, &engine->places},
                 &engine->settings);
    engine->changed = false;
    engine->reseed = false;
}

/* A run of samples on its way out. */
typedef struct {
    st_block block; /* just this run */
    const float *input;
    float *const *out;
    int done;
} run;

/* The body needs room for a whole run. */
static void render_part(st_engine *engine, const float *input, const run *at, int length)
{
    const int pickups = engine->body.bank.pickups;
    _Alignas(64) float room[ST_MAX_PICKUPS][ST_RUN];
    float *sound[ST_MAX_PICKUPS] = {room[0]};
    for (int pickup = 1; pickup < pickups; pickup++)
        sound[pickup] = room[pickup];
    st_body_render(&engine->body, input, &engine->touch, sound, length);
    for (int pickup = 0; pickup < pickups; pickup++)
        memcpy(at->out[pickup] + at->done, room[pickup], (size_t)length * sizeof(float));
}

static void render_samples(st_engine *engine, run *at, int end)
{
    const int length = end - at->done;
    if (length <= 0)
        return;
    const float *input = at->input ? at->input + at->done : NULL;
    if (length == ST_RUN)
        st_body_render(&engine->body, input, &engine->touch, at->out, length);
    else
        render_part(engine, input, at, length);
    at->done = end;
}

static int change_offset(const st_engine *engine, const run *at)
{
    return st_block_offset(&at->block, engine->change_ms);
}

static void render_until(st_engine *engine, run *at, int end)
{
    if (engine->changed && at->done < end) {
        const bool silent = st_body_is_silent(&engine->body);
        if (silent && (at->input || st_engine_is_bowed(engine))) {
            take_changes(engine);
        } else if (!silent && change_offset(engine, at) < end) {
            render_samples(engine, at, change_offset(engine, at));
            take_changes(engine);
        }
    }
    render_samples(engine, at, end);
}

static void play_event(st_engine *engine, const run *at, const st_event *event)
{
    if (event->kind == CLEAR) {
        st_body_clear(&engine->body);
        engine->clearing = event->time_ms < engine->clear_ms;
    }
    if (event->value[FORCE] == 0)
        return;
    if (engine->changed && (change_offset(engine, at) <= at->done || engine->body.bank.live == 0))
        take_changes(engine);
    const float *value = event->value;
    const int contact = value[FORCE] >= LEAST_MALLET_FORCE ? (int)value[CONTACT] : 0;
    const st_blow blow = {{value[BRIGHTNESS_HZ], value[POSITION], value[CAVITY_DB]},
                          value[ATTACK_MS] / 1000.0,
                          contact ? &st_named_mallets[contact - 1] : NULL};
    st_body_strike(&engine->body, value[FORCE], &blow);
}

static void play_events(st_engine *engine, run *at)
{
    /* Strikes that came while the sound was off are dropped, but a clear still counts. */
    if (engine->clearing && st_block_offset(&at->block, engine->clear_ms) < 0) {
        st_body_clear(&engine->body);
        engine->clearing = false;
    }
    st_event event;
    int offset = 0;
    while (st_events_pop(&engine->events, &at->block, &event, &offset)) {
        render_until(engine, at, offset);
        play_event(engine, at, &event);
    }
}

/* Copies the input without its faults. False if it is all zeros. */
static bool take_input(const st_kernel *kernel, const float *input, float *safe, int length)
{
    float peak = kernel->peak(input, length);
    if (peak <= ST_MAX_INPUT) {
        memcpy(safe, input, (size_t)length * sizeof *safe);
    } else {
        for (int i = 0; i < length; i++)
            safe[i] = st_safe_sample(input[i]);
        peak = kernel->peak(safe, length);
    }
    return peak > 0;
}

void st_engine_render_pickups(st_engine *engine, const st_block *block, int offset,
                              const float *input, float *const *out, int length)
{
    const uint64_t host_mode = st_denormals_off();
    _Alignas(64) float safe[ST_RUN];
    run at = {.block = {block->start_ms, block->samples_per_ms, length},
              .input = input && take_input(engine->body.kernel, input, safe, length) ? safe : NULL,
              .out = out};
    if (offset > 0)
        at.block.start_ms += offset / block->samples_per_ms;
    if (engine->events.count > 0 || engine->clearing)
        play_events(engine, &at);
    render_until(engine, &at, length);
    engine->idle = engine->events.count == 0 && st_body_is_silent(&engine->body) &&
                   !st_engine_is_bowed(engine);
    st_denormals_restore(host_mode);
}
