#include "bands/bark_env.h"

#include <string.h>

#define GAIN_RAMP_S 0.01

enum { STRIKE, CLEAR };
enum { FORCE, ATTACK_MS };

void st_bark_env_init(st_bark_env *env, const st_kernel *kernel)
{
    memset(env, 0, sizeof *env);
    env->bank.kernel = kernel;
    st_band_envelopes_init(&env->envelopes, ST_FIRST_RATE_HZ);
    st_bark_env_set_rate(env, ST_FIRST_RATE_HZ);
    st_bark_env_reset(env);
}

void st_bark_env_reset(st_bark_env *env)
{
    double decay_per_s[ST_BANDS], gain[ST_BANDS];
    for (int band = 0; band < ST_BANDS; band++) {
        decay_per_s[band] = ST_BAND_DECAY_PER_S;
        gain[band] = 1;
    }
    st_band_envelopes_set_decays(&env->envelopes, decay_per_s);
    st_bark_env_set_gains(env, gain);
}

void st_bark_env_set_rate(st_bark_env *env, double rate_hz)
{
    if (st_filter_bank_set_rate(&env->bank, rate_hz))
        st_band_envelopes_set_rate(&env->envelopes, rate_hz);
}

static void end_ramp(st_bark_env *env)
{
    env->has_gains = false;
    for (int lane = 0; lane < ST_LANES; lane++) {
        env->gains.value[lane] = (float)env->band_gain[st_lane_band(lane)];
        env->has_gains |= env->gains.value[lane] != 1;
        env->gains.step[lane] = 0;
    }
    env->ramp_samples = 0;
}

void st_bark_env_set_gains(st_bark_env *env, const double band_gain[ST_BANDS])
{
    memcpy(env->band_gain, band_gain, sizeof env->band_gain);
    env->ramp_samples = st_band_samples(GAIN_RAMP_S, env->bank.rate_hz);
    for (int lane = 0; lane < ST_LANES; lane++)
        env->gains.step[lane] =
            (float)((band_gain[st_lane_band(lane)] - env->gains.value[lane]) / env->ramp_samples);
    if (env->envelopes.layers == 0)
        end_ramp(env);
}

/* In a full queue the event takes the last place, and a strike keeps the greater force. */
static void push(st_bark_env *env, st_event event, double stale_ms)
{
    if (st_events_push(&env->events, &event, stale_ms))
        return;
    st_event *last = st_events_last(&env->events);
    event.value[FORCE] = fmaxf(event.value[FORCE], event.kind == STRIKE ? last->value[FORCE] : 0);
    *last = event;
}

void st_bark_env_strike(st_bark_env *env, double force, double attack_ms, double time_ms,
                        double stale_ms)
{
    push(env, (st_event){time_ms, {(float)force, (float)attack_ms}, STRIKE}, stale_ms);
}

void st_bark_env_clear(st_bark_env *env, double time_ms, double stale_ms)
{
    push(env, (st_event){.time_ms = time_ms, .kind = CLEAR}, stale_ms);
}

static void act_on(st_bark_env *env, const st_event *event)
{
    if (event->kind == CLEAR) {
        st_band_envelopes_clear(&env->envelopes);
        return;
    }
    const double attack_samples = event->value[ATTACK_MS] * env->bank.rate_hz / 1000;
    st_band_envelopes_raise(&env->envelopes, event->value[FORCE],
                            (int)fmin(attack_samples + 0.5, 1e9));
}

static void apply_gains(st_bark_env *env, st_band_frame *frames, int length)
{
    const st_band_kernel *kernel = &env->bank.kernel->bands;
    const int ramped = st_min_int(length, env->ramp_samples);
    if (ramped > 0) {
        kernel->scale(&env->gains, env->bank.lanes, frames, ramped);
        env->ramp_samples -= ramped;
        if (env->ramp_samples == 0)
            end_ramp(env);
    }
    kernel->scale(&env->gains, env->bank.lanes, frames + ramped, length - ramped);
}

/* The filters run between strikes too, so that a strike finds the signal already in them. */
static void render_stretch(st_bark_env *env, const float *in, float *out, int length)
{
    st_band_frame frames[ST_RUN];
    if (st_filter_bank_split(&env->bank, in, frames, NULL, length) && env->envelopes.layers > 0) {
        if (env->has_gains || env->ramp_samples > 0)
            apply_gains(env, frames, length);
        st_band_envelopes_apply(&env->envelopes, env->bank.kernel, env->bank.lanes, frames, out,
                                length);
        return;
    }
    st_band_envelopes_skip(&env->envelopes, length);
    if (env->ramp_samples > 0)
        end_ramp(env);
}

void st_bark_env_render(st_bark_env *env, const st_block *block, int offset, const float *in,
                        float *out, int length)
{
    const uint64_t mode = st_denormals_off();
    memset(out, 0, (size_t)length * sizeof *out);
    st_block so_far = *block;
    so_far.length = offset + length;
    st_event event;
    int done = 0, due = 0;
    while (st_events_pop(&env->events, &so_far, &event, &due)) {
        if (due - offset > done) {
            render_stretch(env, in + done, out + done, due - offset - done);
            done = due - offset;
        }
        act_on(env, &event);
    }
    render_stretch(env, in + done, out + done, length - done);
    st_denormals_restore(mode);
}
