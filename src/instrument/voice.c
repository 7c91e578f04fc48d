#include "instrument/voice.h"

#include "base/random.h"
#include "base/samples.h"
#include "instrument/placing.h"

/* Of the pan, and of the input. */
#define GLIDE_S 0.005
/* Of an update, whatever the number of modes. */
#define FIXED_COST 40
#define PAGE_BYTES 4096
#define COST_OF_A_PAGE 40
#define REGIONS 6

bool st_voice_init(st_voice *voice, int number)
{
    voice->number = number;
    voice->chain.stale = ST_STALE_ALL;
    st_gesture_seed(&voice->gesture, st_fresh_seed(&voice->gesture));
    return st_engine_init_pickups(&voice->engine, st_fresh_seed(voice), 2);
}

void st_voice_free(st_voice *voice)
{
    st_overrides_free(&voice->overrides);
    st_zone_free(&voice->zone);
    st_chain_free(&voice->chain);
    st_engine_free(&voice->engine);
}

/* Equal power. The gains are set where they end, and rendering works back from there. */
static void move_to(st_voice *voice, double pan, bool glides)
{
    if (glides && pan == voice->pan)
        return;
    const double angle = (pan + 1) * ST_PI / 4;
    const int samples = glides ? 1 + (int)(GLIDE_S * voice->engine.settings.rate_hz) : 0;
    for (int side = 0; side < 2; side++) {
        const float now = voice->gain[side] - voice->step[side] * (float)voice->gliding;
        voice->gain[side] = (float)(side ? sin(angle) : cos(angle));
        voice->step[side] = glides ? (voice->gain[side] - now) / (float)samples : 0;
    }
    voice->gliding = samples;
    voice->pan = pan;
}

static void configure(st_voice *voice, const st_note_settings *settings, bool rings, double now_ms)
{
    st_engine_configure(&voice->engine, &settings->engine, ST_STALE_BODY, now_ms);
    if (settings->seeded && settings->seeded != voice->seeded) {
        const uint64_t seed = (uint64_t)(settings->engine.seed + voice->number) % ST_MAX_SEED;
        st_engine_seed(&voice->engine, seed, now_ms);
        st_gesture_seed(&voice->gesture, seed);
    }
    st_gesture_follow(&voice->gesture, settings, voice->engine.settings.rate_hz);
    voice->seeded = settings->seeded;
    voice->waits = false;
    voice->bend_semitones = settings->bend_semitones;
    voice->own_damp = settings->own_damp;
    voice->force = (float)settings->force;
    move_to(voice, settings->pan, rings);
}

bool st_voice_strike(st_voice *voice, const st_chain *chain, const st_note_settings *settings,
                     bool rings, const st_moment *moment)
{
    if (!st_chain_copy(&voice->chain, chain) ||
        !st_engine_set_modes(&voice->engine, &chain->modes, moment->now_ms))
        return false;
    st_place_engine(&voice->engine, chain, settings, moment->now_ms);
    configure(voice, settings, rings, moment->now_ms);
    voice->cleared = false;
    voice->input_gain *= (float)rings;
    voice->warm = voice->room;
    st_gesture_begin(&voice->gesture, settings, &voice->engine, moment);
    return true;
}

void st_voice_clear(st_voice *voice, const st_moment *moment)
{
    voice->waits = false;
    voice->cleared = true;
    st_gesture_end(&voice->gesture);
    voice->input_gain = 0;
    if (!voice->engine.idle)
        st_engine_clear(&voice->engine, moment);
}

typedef struct {
    void *start;
    size_t bytes;
} region;

static size_t find_regions(const st_voice *voice, region found[REGIONS])
{
    const st_spectrum *spectrum = &voice->chain.spectrum;
    const st_modes *lists[REGIONS - 1] = {&spectrum->source, &spectrum->bent, &spectrum->result,
                                          &voice->chain.modes, &voice->engine.modes};
    const st_bank *bank = &voice->engine.body.bank;
    found[0] = (region){bank->memory, st_bank_bytes(bank)};
    size_t bytes = found[0].bytes;
    for (int i = 1; i < REGIONS; bytes += found[i++].bytes)
        found[i] = (region){lists[i - 1]->mode, (size_t)lists[i - 1]->capacity * sizeof(st_mode)};
    return bytes;
}

bool st_voice_reserve(st_voice *voice, const st_note_settings *settings)
{
    region regions[REGIONS];
    const size_t before = find_regions(voice, regions);
    const int count = st_chain_count(&voice->chain, settings);
    const bool reserved = st_chain_reserve(&voice->chain, settings) &&
                          st_engine_reserve_for(&voice->engine, count, &settings->engine) &&
                          st_reserve_places(&voice->engine, count, settings);
    const size_t room = find_regions(voice, regions);
    if (room != before) {
        voice->room = room;
        voice->warm = 0;
    }
    return reserved;
}

int st_voice_warm(st_voice *voice, double most)
{
    region regions[REGIONS];
    size_t start = 0;
    int cost = 0;
    voice->room = find_regions(voice, regions);
    for (int i = 0; i < REGIONS; start += regions[i++].bytes) {
        for (; voice->warm < start + regions[i].bytes && cost < most; voice->warm += PAGE_BYTES) {
            volatile char *byte = (char *)regions[i].start + (voice->warm - start);
            *byte = *byte;
            cost += COST_OF_A_PAGE;
        }
    }
    return cost;
}

void st_voice_wait(st_voice *voice, double now_ms)
{
    if (!voice->waits)
        voice->since_ms = now_ms;
    voice->waits = true;
}

void st_voice_expect(st_voice *voice, const st_note_settings *settings, double now_ms)
{
    st_voice_wait(voice, now_ms);
    voice->waits = st_voice_reserve(voice, settings);
}

int st_voice_update(st_voice *voice, const st_note_settings *settings)
{
    int cost = FIXED_COST + st_chain_cost(&voice->chain, settings);
    const int count = voice->chain.modes.count;
    const bool moved = voice->chain.stale & (ST_STALE_POINTS | ST_STALE_BASE);
    if (st_chain_update(&voice->chain, settings))
        st_engine_set_modes(&voice->engine, &voice->chain.modes, voice->since_ms);
    if (moved || count != voice->chain.modes.count)
        cost += st_place_engine(&voice->engine, &voice->chain, settings, voice->since_ms);
    configure(voice, settings, true, voice->since_ms);
    return cost;
}

int st_voice_ring_on(st_voice *voice, const st_note_settings *settings)
{
    st_modes *modes = &voice->engine.modes;
    const double bend = exp2((settings->bend_semitones - voice->bend_semitones) / 12);
    for (st_mode *mode = modes->mode; mode < modes->mode + modes->count; mode++)
        mode->freq_hz *= bend;
    st_engine_change(&voice->engine, voice->since_ms)->damp =
        fmax(voice->own_damp, settings->played_damp);
    voice->bend_semitones = settings->bend_semitones;
    voice->waits = false;
    st_gesture_follow(&voice->gesture, settings, voice->engine.settings.rate_hz);
    move_to(voice, settings->pan, true);
    return FIXED_COST + modes->count;
}

/* NULL if none of the input gets through. */
static const float *gate(st_voice *voice, const float *input, bool open, float *gated, int length)
{
    const float target = open ? voice->force : 0;
    if (!input || (target == 0 && voice->input_gain == 0)) {
        voice->input_gain = target;
        return NULL;
    }
    const float step = (float)(fmaxf(voice->force, voice->input_gain) /
                               (GLIDE_S * voice->engine.settings.rate_hz));
    for (int i = 0; i < length; i++) {
        const float gap = target - voice->input_gain;
        voice->input_gain = fabsf(gap) <= step ? target : voice->input_gain + copysignf(step, gap);
        gated[i] = input[i] * voice->input_gain;
    }
    return gated;
}

static void add_side(const float *restrict sound, float gain, float step, int gliding,
                     float *restrict out, int length)
{
    for (int i = 0; i < length && i < gliding; i++)
        out[i] -= step * (float)(gliding - i) * sound[i];
    for (int i = 0; i < length; i++)
        out[i] += gain * sound[i];
}

/* The force on it: the input, what its gesture gives, both, or NULL. A voice that has not heard the
 * input yet must first have the settings for it. */
static const float *excite(st_voice *voice, const st_note *note, const st_block *run,
                           const float *input, float *force)
{
    const bool goes_on = note->goes_on && st_block_offset(run, note->struck_ms) < run->length;
    const bool listens = goes_on && note->driven && !(voice->waits && voice->input_gain == 0);
    float rubbing[ST_RUN];
    input = gate(voice, input, listens, force, run->length);
    if (!st_gesture_run(&voice->gesture, goes_on && note->held, &voice->engine, run, rubbing))
        return input;
    for (int i = 0; i < run->length; i++)
        force[i] = rubbing[i] + (input ? input[i] : 0);
    return force;
}

void st_voice_render(st_voice *voice, const st_note *note, const st_block *run, const float *input,
                     float *left, float *right)
{
    _Alignas(64) float sound[2][ST_RUN];
    input = excite(voice, note, run, input, sound[0]);
    if (voice->engine.idle && !input)
        return;
    st_engine_render_pickups(&voice->engine, run, 0, input, (float *[]){sound[0], sound[1]},
                             run->length);
    add_side(sound[0], voice->gain[0], voice->step[0], voice->gliding, left, run->length);
    add_side(sound[1], voice->gain[1], voice->step[1], voice->gliding, right, run->length);
    voice->gliding = st_max_int(0, voice->gliding - run->length);
}
