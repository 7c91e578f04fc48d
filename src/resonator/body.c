#include "resonator/body.h"

#include "base/maths.h"
#include "base/samples.h"

#include <stdlib.h>
#include <string.h>

/* The knock has a source of its own, so that it adds to the slow noise in power. */
#define KNOCK_SEED(seed) (~(seed))
/* It ends 100 dB under its peak, long hidden by what still rings. */
#define KNOCK_SILENCE 1e-5F

bool st_body_init(st_body *body, uint64_t seed, int pickups)
{
    *body = (st_body){.kernel = st_kernel_default(),
                      .level = 1,
                      .struck_level = 1,
                      .strike_scale = 1,
                      .output = calloc((size_t)pickups, sizeof(st_output))};
    if (!body->output || !st_bank_init(&body->bank, pickups))
        return false;
    st_noise_init(&body->noise, body->kernel, seed);
    st_body_seed(body, seed);
    return true;
}

void st_body_free(st_body *body)
{
    st_bank_free(&body->bank);
    free(body->output);
    free(body->knock);
    body->output = NULL;
    body->knock = NULL;
}

bool st_body_reserve(st_body *body, int count, const st_body_settings *settings)
{
    if (settings->knock_values > 0 && !body->knock) {
        if (!(body->knock = malloc(sizeof *body->knock)))
            return false;
        st_noise_init(body->knock, body->kernel, KNOCK_SEED(body->noise.seed));
        st_noise_set_rate(body->knock, body->noise.bank.rate_hz);
        body->knock->envelopes.silence = KNOCK_SILENCE;
    }
    return st_bank_reserve(&body->bank, count + (settings->interaction.tube > 0));
}

size_t st_body_bytes(const st_body *body)
{
    const st_bank *bank = &body->bank;
    return st_bank_bytes(bank) + (size_t)bank->pickups * (sizeof(st_output) + sizeof(st_pickup)) +
           (body->knock ? sizeof *body->knock : 0);
}

void st_body_seed(st_body *body, uint64_t seed)
{
    st_noise_seed(&body->noise, seed);
    if (body->knock)
        st_noise_seed(body->knock, KNOCK_SEED(seed));
    st_bank_seed(&body->bank, seed);
    body->interaction.bow.random = (st_random){seed};
}

void st_body_clear(st_body *body)
{
    st_interaction_clear(&body->interaction);
    st_body_end_fade_in(body);
    if (st_body_is_silent(body))
        return;
    const int length = st_crossfade_length(body->bank.rate_hz);
    for (int pickup = 0; pickup < body->bank.heard; pickup++) {
        st_output *output = &body->output[pickup];
        if (body->bank.live > 0) {
            float sound[ST_MAX_FADE];
            st_bank_preview(&body->bank, pickup, sound, st_round_up(length, ST_RUN));
            st_crossfade_add(&output->crossfade, sound, length);
        }
        /* The ceiling's gain goes with the old sound, so that it does not duck the next. */
        st_crossfade_scale(&output->crossfade, (float)st_ceiling_gain(&output->ceiling));
        st_ceiling_forget(&output->ceiling, length);
    }
    st_bank_silence(&body->bank);
    st_noise_clear(&body->noise);
    if (body->knock)
        st_noise_clear(body->knock);
}

/* The noise gains the energy of the run's input, from the first sample that has any. */
static void render_noise(const st_body *body, st_noise *noise, const double *band_rms,
                         const float *input, double drive, float *out, int length)
{
    if (!input) {
        st_noise_render(noise, out, length);
        return;
    }
    int first = 0;
    while (first < length - 1 && input[first] == 0)
        first++;
    if (first > 0)
        st_noise_render(noise, out, first);
    double energy = 0;
    for (int i = first; i < length; i++)
        energy += st_square(input[i]);
    double rms[ST_BANDS];
    /* A sound's energy is the sum of its squares over the rate, and `drive` holds 1/rate. */
    st_body_weigh_bands(body, band_rms,
                        drive * sqrt(energy * body->bank.rate_hz / ST_FORCE_RATE_HZ), rms);
    st_noise_feed(noise, rms);
    st_noise_render(noise, out + first, length - first);
}

static void add_noises(st_body *body, const float *input, double drive, float *out, int length)
{
    render_noise(body, &body->noise, body->band_rms, body->noisy ? input : NULL, drive, out,
                 length);
    if (body->bank.live == 0)
        st_noise_end_if_unheard(&body->noise);
    if (!body->knock)
        return;
    render_noise(body, body->knock, body->knock_rms, st_body_knocks(body) ? input : NULL, drive,
                 out, length);
    if (body->bank.live == 0)
        st_noise_end_if_unheard(body->knock);
    if (!input)
        st_noise_end_if_hidden(body->knock, &body->noise, length);
}

/* The noise has no shape, so every pickup hears the same. */
static void add_noises_to_all(st_body *body, const float *input, double drive, float *const *out,
                              int length)
{
    if (body->bank.heard == 1) {
        add_noises(body, input, drive, out[0], length);
        return;
    }
    float sound[ST_RUN] = {0};
    add_noises(body, input, drive, sound, length);
    const bool any = body->kernel->peak(sound, length) > 0;
    for (int pickup = 0; pickup < body->bank.heard && any; pickup++)
        for (int i = 0; i < length; i++)
            out[pickup][i] += sound[i];
}

static void finish(st_body *body, float *const *out, int length)
{
    for (int pickup = 0; pickup < body->bank.heard; pickup++) {
        st_output *output = &body->output[pickup];
        if (output->crossfade.next < output->crossfade.end)
            st_crossfade_play(&output->crossfade, out[pickup], length);
        st_ceiling_apply(&output->ceiling, body->kernel, body->limited, out[pickup], length);
    }
    for (int pickup = body->bank.heard; pickup < body->bank.pickups; pickup++)
        memcpy(out[pickup], out[0], (size_t)length * sizeof(float));
}

static void advance_gong(st_body *body, int length)
{
    const double unit = fmin(body->level, body->struck_level) * body->strike_scale;
    st_run_samples lost[ST_MAX_PICKUPS];
    const bool jumped =
        st_gong_advance(&body->gong, &body->settings.gong, &body->bank, unit, length, lost);
    if (body->interaction.mallets == 0)
        body->gong.learning_force = 0;
    for (int pickup = 0; jumped && pickup < body->bank.heard; pickup++)
        st_crossfade_add(&body->output[pickup].crossfade, lost[pickup], ST_RUN);
}

static bool interacts(st_body *body, bool driven)
{
    st_interaction *interaction = &body->interaction;
    const st_bank *bank = &body->bank;
    if (bank->sounding == 0) {
        st_interaction_clear(interaction);
        return false;
    }
    if (bank->live == 0)
        st_interaction_rest(interaction);
    return st_interaction_touches(interaction) ||
           ((driven || bank->live > 0) && st_interaction_joins(interaction, bank));
}

void st_body_render(st_body *body, const float *input, const st_touch *touch, float *const *out,
                    int length)
{
    st_bank *bank = &body->bank;
    const bool driven = input || st_bow_touches(&body->interaction.bow);
    if (driven && !body->driven)
        st_body_settle(body);
    body->driven = driven;
    if (input || (driven && body->interaction.mallets == 0))
        st_body_excite(body, input ? touch : &(st_touch){0});
    body->gong.struck = body->gong.struck && !driven;
    double drive = input ? body->drive * body->strike_scale : 0;
    if (bank->live > 0 && st_gong_acts(&body->gong, &body->settings.gong))
        advance_gong(body, length);
    float pushed[ST_RUN];
    if (interacts(body, input != NULL)) {
        const bool struck = body->interaction.mallets > 0;
        st_interaction_render(&body->interaction, bank, input, drive, out, pushed, length);
        input = struck ? pushed : input;
        drive = struck ? 1 : drive;
    } else {
        st_bank_render(bank, input, drive, out, length);
    }
    for (int pickup = 0; pickup < bank->heard; pickup++)
        if (body->output[pickup].crossfade.fade_in_left > 0)
            st_crossfade_fade_in(&body->output[pickup].crossfade, out[pickup], length);
    add_noises_to_all(body, input, drive, out, length);
    finish(body, out, length);
}

static double noise_rms(const st_body *body)
{
    const double slow = st_noise_rms(&body->noise);
    return body->knock ? hypot(slow, st_noise_rms(body->knock)) : slow;
}

bool st_body_is_silent(const st_body *body)
{
    bool silent = body->bank.live == 0 && body->interaction.mallets == 0;
    for (const st_output *output = body->output; silent && output < body->output + body->bank.heard;
         output++)
        silent = output->crossfade.next == output->crossfade.end &&
                 output->ceiling.follower.peak <= ST_CEILING_KNEE;
    return silent && noise_rms(body) == 0;
}

double st_body_amplitude(const st_body *body)
{
    return st_bank_amplitude(&body->bank) + ST_NOISE_CREST * noise_rms(body);
}
