/* The instrument's samples. Changes reach the ringing voices here, as many in each run as its share
 * of the processor allows, so that no run has to wait for all of them. */
#include "base/samples.h"
#include "instrument/instrument.h"

/* In the units of st_chain_cost. It is the least that takes any change to 32 voices of 96 modes
 * within 4 ms, and about a seventh of one core of a desktop processor. */
#define WORK_PER_MS 1950.0
#define MIN_RATE_HZ 1000
#define MAX_RATE_HZ 1e8

bool struck_set_rate(struck *x, double rate_hz)
{
    if (!(rate_hz >= MIN_RATE_HZ && rate_hz <= MAX_RATE_HZ)) {
        st_refuse(x, "rate", "takes a sample rate from %d Hz up", MIN_RATE_HZ);
        return st_instrument_finish(x);
    }
    x->rate_hz = rate_hz;
    st_limiter_set_rate(&x->limiter, rate_hz);
    st_noise_pool_set_rate(&x->pool, rate_hz);
    for (int i = 0; i < x->allocator.count; i++)
        st_engine_set_rate(&x->voices[i].engine, rate_hz);
    return true;
}

void st_instrument_spend(struck *x, int cost)
{
    x->credit = fmin(x->credit, fmax(x->credit - cost, -WORK_PER_MS * 1000 * ST_RUN / x->rate_hz));
}

/* The input's level is set for it only once it is there, since that takes work. */
static void notice_input(struck *x, const st_block *run)
{
    for (int i = 0; i < x->allocator.count; i++) {
        st_note *note = &x->allocator.voice[i];
        if (!note->goes_on || note->driven || note->rings_out)
            continue;
        note->driven = true;
        st_voice_wait(&x->voices[i], run->start_ms);
    }
}

/* Whether it sounds, or something may make it. */
static bool is_active(const struck *x, int index)
{
    const st_note *note = &x->allocator.voice[index];
    return !x->voices[index].engine.idle ||
           (note->goes_on && (x->has_input || (note->held && note->exciter > ST_EXCITER_INPUT)));
}

static int update_voice(struck *x, int index)
{
    st_overlay overlay;
    st_note_settings settings;
    st_settings_of_voice(x, index, &overlay, &settings);
    return (x->allocator.voice[index].rings_out ? st_voice_ring_on
                                                : st_voice_update)(&x->voices[index], &settings);
}

static void update_voices(struck *x, const st_block *run)
{
    const double most = WORK_PER_MS * ST_RUN / run->samples_per_ms;
    x->credit = fmin(x->credit + most * run->length / ST_RUN, most);
    for (int seen = 0; seen < x->allocator.count && x->credit > 0; seen++) {
        st_voice *voice = &x->voices[x->turn];
        voice->waits &= !voice->engine.idle || x->allocator.voice[x->turn].goes_on;
        if (voice->warm < voice->room)
            x->credit -= st_voice_warm(voice, x->credit);
        if (x->credit <= 0)
            return;
        if (voice->waits && is_active(x, x->turn) &&
            st_block_offset(run, voice->since_ms) < run->length)
            x->credit -= update_voice(x, x->turn);
        x->turn = x->turn + 1 < x->allocator.count ? x->turn + 1 : 0;
    }
}

static void limit(struck *x, const st_block *run, float *left, float *right)
{
    x->limiter.volume = x->state.patch.own.volume;
    if (!x->has_run)
        x->limiter.volume_now = x->limiter.volume;
    x->has_run = true;
    const int cleared_at =
        x->forgets ? st_max_int(0, st_block_offset(run, x->forget_ms)) : run->length;
    st_limiter_run(&x->limiter, left, right, cleared_at);
    if (cleared_at == run->length)
        return;
    x->forgets = false;
    st_limiter_forget(&x->limiter, st_crossfade_length(x->rate_hz));
    st_limiter_run(&x->limiter, left + cleared_at, right + cleared_at, run->length - cleared_at);
}

void st_instrument_render(struck *x, const st_block *block, int offset, const float *input,
                          float *left, float *right, int length)
{
    const uint64_t host_mode = st_denormals_off();
    const st_block run = st_block_part(block, offset, length);
    input = input && !st_all_zeros(input, length) ? input : NULL;
    x->has_input = input != NULL;
    if (input)
        notice_input(x, &run);
    update_voices(x, &run);
    memset(left, 0, (size_t)length * sizeof *left);
    memset(right, 0, (size_t)length * sizeof *right);
    for (int i = 0; i < x->allocator.count; i++) {
        st_voice *voice = &x->voices[i];
        if (!is_active(x, i))
            continue;
        st_voice_render(voice, &x->allocator.voice[i], &run, input, left, right);
        st_noise_pool_gather(&x->pool, &voice->engine.body, voice->gain);
    }
    st_noise_pool_render(&x->pool, left, right, length);
    limit(x, &run, left, right);
    st_denormals_restore(host_mode);
}
