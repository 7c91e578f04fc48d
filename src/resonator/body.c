#include "resonator/body.h"

#include "base/maths.h"
#include "base/samples.h"

/* The knock has a source of its own, so that it adds to the slow noise in power. */
#define KNOCK_SEED(seed) (~(seed))

void st_body_init(st_body *body, uint64_t seed)
{
    *body = (st_body){.kernel = st_kernel_default(), .level = 1, .struck_level = 1};
    st_noise_init(&body->noise, body->kernel, seed);
    body->knock = body->noise;
    st_noise_seed(&body->knock, KNOCK_SEED(seed));
    st_bank_seed(&body->bank, seed);
}

void st_body_free(st_body *body)
{
    st_bank_free(&body->bank);
}

void st_body_seed(st_body *body, uint64_t seed)
{
    st_noise_seed(&body->noise, seed);
    st_noise_seed(&body->knock, KNOCK_SEED(seed));
    st_bank_seed(&body->bank, seed);
}

void st_body_clear(st_body *body)
{
    if (st_body_is_silent(body))
        return;
    const int length = st_crossfade_length(body->bank.rate_hz);
    if (body->bank.live > 0) {
        float sound[ST_MAX_FADE];
        st_bank_preview(&body->bank, sound, st_round_up(length, ST_RUN));
        st_crossfade_add(&body->crossfade, sound, length);
        st_bank_silence(&body->bank);
    }
    st_noise_clear(&body->noise);
    st_noise_clear(&body->knock);
    /* The ceiling's gain goes with the old sound, so that it does not duck the next. */
    st_crossfade_scale(&body->crossfade, (float)st_ceiling_gain(&body->ceiling));
    st_ceiling_forget(&body->ceiling, length);
}

/* Only the cavity counts here, so that a brighter strike is never the quieter one. */
static double room_for_cavity(const st_body *body)
{
    const st_bank *bank = &body->bank;
    if (bank->weighting.touch.cavity_db <= 0 || bank->sounding == 0)
        return 1;
    double plain = 0;
    double lifted = 0;
    for (const st_slot *slot = bank->slots; slot < bank->slots + bank->sounding; slot++) {
        plain += fabs(slot->mode.amplitude);
        lifted +=
            fabs(slot->mode.amplitude) * st_cavity_weight(&bank->weighting, slot->mode.freq_hz);
    }
    return fmin(1, body->headroom * plain / lifted);
}

static void excite_with(st_body *body, const st_touch *touch)
{
    body->struck_level = body->level;
    if (!st_bank_touch(&body->bank, touch))
        return;
    body->strike_scale = room_for_cavity(body);
    for (int band = 0; band < ST_BANDS; band++)
        body->band_weight[band] = st_weight(&body->bank.weighting, st_bark_centre_hz(band));
}

static void weigh_bands(const st_body *body, const double *band_rms, double factor, double *rms)
{
    for (int band = 0; band < ST_BANDS; band++)
        rms[band] = factor * band_rms[band] * body->band_weight[band];
}

void st_body_strike(st_body *body, double force, const st_touch *touch, double attack_s)
{
    st_body_settle(body);
    excite_with(body, touch);
    force *= body->level * body->strike_scale;
    st_bank_strike(&body->bank, force, attack_s);
    double rms[ST_BANDS];
    const int attack_samples = (int)(attack_s * body->bank.rate_hz);
    weigh_bands(body, body->band_rms, force, rms);
    st_noise_strike(&body->noise, rms, attack_samples);
    if (body->settings.knock_values == 0)
        return;
    weigh_bands(body, body->knock_rms, force, rms);
    st_noise_strike(&body->knock, rms, attack_samples);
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
    weigh_bands(body, band_rms, drive * sqrt(energy * body->bank.rate_hz / ST_FORCE_RATE_HZ), rms);
    st_noise_feed(noise, rms);
    st_noise_render(noise, out + first, length - first);
}

void st_body_render(st_body *body, const float *input, const st_touch *touch, float *out,
                    int length)
{
    if (input && !body->driven)
        st_body_settle(body);
    body->driven = input != NULL;
    double drive = 0;
    if (input) {
        excite_with(body, touch);
        drive = body->drive * body->strike_scale;
    }
    st_bank_render(&body->bank, input, drive, out, length);
    render_noise(body, &body->noise, body->band_rms, body->noisy ? input : NULL, drive, out,
                 length);
    render_noise(body, &body->knock, body->knock_rms, body->settings.knock_values ? input : NULL,
                 drive, out, length);
    if (body->bank.live == 0) {
        st_noise_end_if_unheard(&body->noise);
        st_noise_end_if_unheard(&body->knock);
    }
    if (body->crossfade.next < body->crossfade.end)
        st_crossfade_play(&body->crossfade, out, length);
    st_ceiling_apply(&body->ceiling, body->kernel, body->limited, out, length);
}

static double noise_rms(const st_body *body)
{
    return hypot(st_noise_rms(&body->noise), st_noise_rms(&body->knock));
}

bool st_body_is_silent(const st_body *body)
{
    return body->bank.live == 0 && body->crossfade.next == body->crossfade.end &&
           body->ceiling.follower.peak <= ST_CEILING_KNEE && noise_rms(body) == 0;
}

double st_body_amplitude(const st_body *body)
{
    return st_bank_amplitude(&body->bank) + ST_NOISE_CREST * noise_rms(body);
}
