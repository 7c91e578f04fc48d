/* How a body takes a model: its level, drive and noise, and the crossfade to it. */
#include "base/maths.h"
#include "base/samples.h"
#include "model/level.h"
#include "model/noise_balance.h"
#include "resonator/body.h"

#define FULL_DAMP_T60_S 0.03
/* A mode has died 160 dB below the strongest mode of a full strike. */
#define DEAD 1e-8
/* The most that a level or a steady drive lifts a faint model. It keeps the states finite. */
#define MAX_LIFT 1e12
/* A pole that jumps by this share of its frequency, 10 cents, makes no click. */
#define MAX_STEP 0.006
/* The levels are set again when frequencies or decay rates may have moved by this share. */
#define MAX_DRIFT 0.05

/* What st_body_load knows of the model that it is loading. */
typedef struct {
    const st_modes *modes;
    const st_body_settings *settings;
    st_strength strength;
    st_sides noise;
    double band_decay_per_s[ST_BANDS];
} loading;

static double ratio_or_most(double wanted, double present)
{
    return wanted < MAX_LIFT * present ? wanted / present : MAX_LIFT;
}

/* Squared, so that the light touches get most of the fader. */
static double hand_per_s(const st_body_settings *settings)
{
    return st_square(settings->damp) * ST_LN_1000 / FULL_DAMP_T60_S;
}

/* Shares the modes' power at the strike between the bands. */
static void load_bands(st_body *body, const loading *model)
{
    const st_body_settings *settings = model->settings;
    int bands = ST_BANDS;
    while (bands > 0 && !st_noise_band_sounds(bands - 1, settings->rate_hz))
        bands--;
    st_share_noise(model->strength.power, settings->band_gain, bands, body->band_rms);
    for (int band = 0; band < ST_BANDS; band++)
        body->knock_rms[band] =
            settings->knock_values && band < bands ? settings->knock[band].rms : 0;
}

static double knock_peak(const st_body *body)
{
    double power = 0;
    for (int band = 0; band < ST_BANDS; band++)
        power += st_square(body->knock_rms[band]);
    return ST_NOISE_CREST * sqrt(power);
}

static double loudness_level(const st_body *body, const loading *model)
{
    double noise_power = 0;
    for (int band = 0; band < ST_BANDS && model->noise.right > 0; band++)
        noise_power +=
            st_square(body->band_rms[band]) *
            st_band_loudness_power(st_bark_centre_hz(band), model->band_decay_per_s[band]);
    double knock_power = 0;
    for (int band = 0; band < ST_BANDS && model->settings->knock_values; band++)
        knock_power += st_square(body->knock_rms[band]) *
                       st_band_loudness_power(st_bark_centre_hz(band),
                                              model->settings->knock[band].decay_per_s);
    const double tonal_power = st_modes_loudness_power(model->modes, model->settings->rate_hz / 2);
    return ratio_or_most(sqrt(st_lufs_to_power(ST_TARGET_LUFS)),
                         sqrt(st_square(model->noise.left) * tonal_power +
                              st_square(model->noise.right) * noise_power + knock_power));
}

/* Needs the bank loaded, and still at gain 1. */
static void load_level(st_body *body, const loading *model)
{
    body->limited = model->settings->level != ST_LEVEL_RAW;
    body->level = 1;
    body->headroom = INFINITY;
    if (!body->limited)
        return;
    double most = ratio_or_most(ST_CEILING_KNEE, model->strength.sum + knock_peak(body));
    body->level = most;
    if (model->settings->level == ST_LEVEL_LOUDNESS) {
        const double wanted = loudness_level(body, model);
        if (wanted > most)
            most =
                ratio_or_most(ST_CEILING_KNEE, st_bank_strike_peak(&body->bank) + knock_peak(body));
        body->level = fmin(wanted, most);
    }
    body->headroom = most / body->level;
}

static void load_drive(st_body *body, const loading *model)
{
    body->drive = body->level;
    if (model->settings->drive == ST_DRIVE_STEADY) {
        double energy_s = st_square(model->noise.left) *
                          st_modes_energy_s(model->modes, model->settings->rate_hz / 2);
        for (int band = 0; band < ST_BANDS; band++)
            energy_s += st_square(model->noise.right * body->band_rms[band]) *
                            st_band_energy_s(model->band_decay_per_s[band]) +
                        st_square(body->knock_rms[band]) *
                            st_band_energy_s(model->settings->knock[band].decay_per_s);
        body->drive = ratio_or_most(1, sqrt(ST_FORCE_RATE_HZ * energy_s));
    }
    body->drive *= ST_FORCE_RATE_HZ / model->settings->rate_hz;
}

static void load_noise(st_body *body, const loading *model)
{
    const st_body_settings *settings = model->settings;
    double decay_per_s[ST_BANDS];
    for (int band = 0; band < ST_BANDS; band++)
        decay_per_s[band] = model->band_decay_per_s[band] + hand_per_s(settings);
    body->noisy = settings->noise > 0;
    st_noise_set_kernel(&body->noise, settings->kernel);
    st_noise_set_rate(&body->noise, settings->rate_hz);
    st_noise_set_decays(&body->noise, decay_per_s);
    st_noise_set_grain(&body->noise, settings->grain);
    st_noise_set_gain(&body->noise, settings->gain * model->noise.right);
}

/* A knock that is turned off rings out as it was. */
static void load_knock(st_body *body, const st_body_settings *settings)
{
    st_noise_set_gain(&body->knock, settings->gain);
    if (settings->knock_values == 0)
        return;
    double decay_per_s[ST_BANDS];
    for (int band = 0; band < ST_BANDS; band++)
        decay_per_s[band] = settings->knock[band].decay_per_s + hand_per_s(settings);
    st_noise_set_kernel(&body->knock, settings->kernel);
    st_noise_set_rate(&body->knock, settings->rate_hz);
    st_noise_set_decays(&body->knock, decay_per_s);
}

/* Leaves the bank at gain 1. */
static loading load_poles(st_body *body, const st_modes *modes, const st_body_settings *settings)
{
    loading model = {.modes = modes,
                     .settings = settings,
                     .strength = st_strength_of(modes, settings->rate_hz / 2),
                     .noise = st_fader_sides(settings->noise)};
    for (int band = 0; band < ST_BANDS; band++)
        model.band_decay_per_s[band] = settings->has_bands ? settings->band_decay_per_s[band]
                                                           : model.strength.mean_decay_per_s;
    const st_bank_setting setting = {&settings->kernel->modes, settings->rate_hz,
                                     hand_per_s(settings)};
    body->kernel = settings->kernel;
    body->settings = *settings;
    st_bank_load(&body->bank, modes, &setting);
    load_noise(body, &model);
    load_knock(body, settings);
    return model;
}

static void jump_to(st_body *body, const st_modes *modes, const st_body_settings *settings)
{
    const loading model = load_poles(body, modes, settings);
    body->retuned = false;
    body->drift = 0;
    load_bands(body, &model);

    /* What rings is turned down for a stronger model, but never up past how it was struck. */
    const double ringing_level = fmin(body->level, body->struck_level);
    load_level(body, &model);
    st_bank_scale(&body->bank, fmin(body->level, body->struck_level) / ringing_level);
    body->bank.floor = DEAD * body->level * model.strength.largest;

    st_bank_set_gain(&body->bank, settings->gain * model.noise.left);
    const st_sides blur = st_fader_sides(settings->blur);
    st_bank_blur(&body->bank, blur.left, blur.right);
    load_drive(body, &model);
}

static void crossfade_to(st_body *body, const st_modes *modes, const st_body_settings *settings)
{
    const bool same_rate = settings->rate_hz == body->bank.rate_hz;
    if (!same_rate)
        st_ceiling_set_rate(&body->ceiling, settings->rate_hz);
    if (!same_rate || body->bank.live == 0) {
        jump_to(body, modes, settings);
        return;
    }
    const int length = st_crossfade_length(settings->rate_hz);
    float before[ST_MAX_FADE];
    float after[ST_MAX_FADE];
    st_bank_preview(&body->bank, before, st_round_up(length, ST_RUN));
    jump_to(body, modes, settings);
    st_bank_preview(&body->bank, after, st_round_up(length, ST_RUN));
    for (int i = 0; i < length; i++)
        before[i] -= after[i];
    st_crossfade_add(&body->crossfade, before, length);
}

static bool same_but_for_damp(const st_body_settings *a, const st_body_settings *b)
{
    bool same = a->kernel == b->kernel && a->rate_hz == b->rate_hz && a->level == b->level &&
                a->drive == b->drive && a->gain == b->gain && a->blur == b->blur &&
                a->noise == b->noise && a->grain == b->grain && a->has_bands == b->has_bands &&
                a->knock_values == b->knock_values;
    for (int band = 0; band < ST_BANDS && same; band++)
        same = a->band_gain[band] == b->band_gain[band] &&
               a->band_decay_per_s[band] == b->band_decay_per_s[band] &&
               a->knock[band].rms == b->knock[band].rms &&
               a->knock[band].decay_per_s == b->knock[band].decay_per_s;
    return same;
}

/* The most that a model retunes any ringing mode, or infinity if it needs a crossfade. */
static double retuning(const st_body *body, const st_modes *modes, const st_body_settings *settings)
{
    const st_bank *bank = &body->bank;
    const bool reseeded = bank->blur.blurry != 0 && !bank->blur.running;
    if (bank->live == 0 || reseeded || modes->count != bank->count ||
        !same_but_for_damp(settings, &body->settings))
        return INFINITY;
    const double hand_step = hand_per_s(settings) - hand_per_s(&body->settings);
    double most = 0;
    for (int k = 0; k < modes->count; k++) {
        const st_mode *from = &bank->model[k], *to = &modes->mode[k];
        const bool sounds = st_mode_sounds_below(from, bank->rate_hz / 2);
        if (to->amplitude != from->amplitude ||
            sounds != st_mode_sounds_below(to, bank->rate_hz / 2))
            return INFINITY;
        if (!sounds)
            continue;
        const double bend = fabs(to->freq_hz - from->freq_hz) / from->freq_hz;
        const double step = to->decay_per_s - from->decay_per_s;
        if (st_square(step + hand_step) >
            (st_square(MAX_STEP) - st_square(bend)) * st_square(ST_TWO_PI * from->freq_hz))
            return INFINITY;
        const double damping = fabs(step) / (from->decay_per_s + ST_SLOWEST_DECAY_PER_S);
        most = bend > most ? bend : most;
        most = damping > most ? damping : most;
    }
    return most;
}

void st_body_load(st_body *body, const st_modes *modes, const st_body_settings *settings)
{
    body->drift += retuning(body, modes, settings);
    body->retuned = true;
    if (body->drift > MAX_DRIFT)
        crossfade_to(body, modes, settings);
    else
        st_bank_set_gain(&body->bank,
                         settings->gain * load_poles(body, modes, settings).noise.left);
}

void st_body_settle(st_body *body)
{
    const st_modes modes = {body->bank.model, body->bank.count, body->bank.count};
    if (body->retuned)
        crossfade_to(body, &modes, &body->settings);
}
