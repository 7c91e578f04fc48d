/* How a body takes a model: its poles and noise, and the crossfade to it. */
#include "base/maths.h"
#include "base/samples.h"
#include "resonator/body_level.h"
#include "resonator/main_mode.h"

#define FULL_DAMP_T60_S 0.03
/* A mode has died 160 dB below the strongest mode of a full strike. */
#define DEAD 1e-8
/* A pole that jumps by this share of its frequency, 10 cents, makes no click. */
#define MAX_STEP 0.006
/* The levels are set again when frequencies or decay rates may have moved by this share. */
#define MAX_DRIFT 0.05

/* Squared, so that the light touches get most of the fader. */
static double extra_decay_per_s(const st_body_settings *settings)
{
    return st_square(settings->damp) * ST_LN_1000 / FULL_DAMP_T60_S;
}

static void load_noise(st_body *body, const st_loading *model)
{
    const st_body_settings *settings = model->settings;
    double decay_per_s[ST_BANDS];
    for (int band = 0; band < ST_BANDS; band++)
        decay_per_s[band] = model->band_decay_per_s[band] + extra_decay_per_s(settings);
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
    if (!body->knock)
        return;
    st_noise_set_gain(body->knock, settings->gain);
    if (settings->knock_values == 0)
        return;
    double decay_per_s[ST_BANDS];
    for (int band = 0; band < ST_BANDS; band++)
        decay_per_s[band] = settings->knock[band].decay_per_s + extra_decay_per_s(settings);
    st_noise_set_kernel(body->knock, settings->kernel);
    st_noise_set_rate(body->knock, settings->rate_hz);
    st_noise_set_decays(body->knock, decay_per_s);
}

/* The bank's three lists. `tube` is room for the one mode of the second. */
typedef struct {
    st_modes part[ST_PARTS];
    st_mode tube;
} assembly;

static void assemble(const st_body_model *model, const st_body_settings *settings, assembly *all)
{
    const int first = settings->interaction.tube > 0
                          ? st_main_mode(&model->modes, settings->rate_hz / 2, NULL)
                          : -1;
    if (first >= 0)
        all->tube = st_tube_mode(&settings->interaction, &model->modes.mode[first]);
    all->part[ST_OWN_PART] = model->modes;
    all->part[ST_TUBE_PART] = (st_modes){&all->tube, first >= 0, 1};
    all->part[ST_PARTNER_PART] = model->partner;
}

/* Leaves the bank at gain 1. */
static st_loading load_poles(st_body *body, const st_body_model *given,
                             const st_body_settings *settings)
{
    st_loading model = {.modes = &given->modes,
                        .settings = settings,
                        .strength = st_strength_of(&given->modes, settings->rate_hz / 2),
                        .noise = st_fader_sides(settings->noise)};
    for (int band = 0; band < ST_BANDS; band++)
        model.band_decay_per_s[band] = settings->has_bands ? settings->band_decay_per_s[band]
                                                           : model.strength.mean_decay_per_s;
    const bool linked =
        settings->gong.bloom > 0 || settings->interaction.tube > 0 || given->partner.count > 0;
    const st_bank_setting setting = {&settings->kernel->modes, settings->rate_hz,
                                     extra_decay_per_s(settings), linked};
    assembly all;
    assemble(given, settings, &all);
    body->kernel = settings->kernel;
    body->settings = *settings;
    body->interaction.settings = settings->interaction;
    st_bank_load(&body->bank, all.part, &setting);
    if (given->places)
        st_bank_place(&body->bank, given->places);
    load_noise(body, &model);
    load_knock(body, settings);
    return model;
}

static void jump_to(st_body *body, const st_body_model *given, const st_body_settings *settings)
{
    const st_loading model = load_poles(body, given, settings);
    body->retuned = false;
    body->drift = 0;
    body->gong.measured = false;

    /* What rings is turned down for a stronger model, but never up past how it was struck. */
    const double ringing_level = fmin(body->level, body->struck_level);
    st_body_set_levels(body, &model);
    const double factor = fmin(body->level, body->struck_level) / ringing_level;
    st_bank_scale(&body->bank, factor);
    st_interaction_scale(&body->interaction, factor);
    body->bank.floor = DEAD * body->level * model.strength.largest;

    st_bank_set_gain(&body->bank, settings->gain * model.noise.left);
    const st_sides blur = st_fader_sides(settings->blur);
    st_bank_blur(&body->bank, blur.left, blur.right);
}

/* Pickups that have no place sound the same, and one is rendered for all. Once they differ, they go
 * their own ways until the next silence. */
static void choose_pickups(st_body *body, const st_places *places)
{
    st_bank *bank = &body->bank;
    bool placed = false;
    for (int pickup = 0; pickup < bank->pickups; pickup++)
        placed = placed || places->outputs[pickup].count > 0;
    if (!placed && st_body_is_silent(body))
        bank->heard = 1;
    for (; placed && bank->heard < bank->pickups; bank->heard++)
        body->output[bank->heard] = body->output[0];
}

void st_body_end_fade_in(st_body *body)
{
    const int left = body->output[0].crossfade.fade_in_left;
    for (int pickup = 0; left > 0 && pickup < body->bank.heard; pickup++) {
        float sound[ST_MAX_FADE];
        st_bank_preview(&body->bank, pickup, sound, st_round_up(left, ST_RUN));
        st_crossfade_end_fade_in(&body->output[pickup].crossfade, sound);
    }
}

/* Whether the bank will go on just as a preview would have it. */
static bool rings_freely(const st_body *body)
{
    const st_bank *bank = &body->bank;
    return bank->layers == 1 && bank->blur.blurry == 0 && !bank->linked && !body->driven &&
           body->interaction.mallets == 0 && !st_gong_acts(&body->gong, &body->settings.gong);
}

static void crossfade_to(st_body *body, const st_body_model *model,
                         const st_body_settings *settings)
{
    const st_bank *bank = &body->bank;
    const bool same_rate = settings->rate_hz == bank->rate_hz;
    if (model->places)
        choose_pickups(body, model->places);
    for (int pickup = 0; pickup < bank->heard && !same_rate; pickup++)
        st_ceiling_set_rate(&body->output[pickup].ceiling, settings->rate_hz);
    if (!same_rate || bank->live == 0) {
        jump_to(body, model, settings);
        return;
    }
    const int length = st_crossfade_length(settings->rate_hz), heard = bank->heard;
    float before[ST_MAX_PICKUPS][ST_MAX_FADE];
    for (int pickup = 0; pickup < heard; pickup++)
        st_bank_preview(bank, pickup, before[pickup], st_round_up(length, ST_RUN));
    jump_to(body, model, settings);
    for (int pickup = 0; pickup < heard; pickup++) {
        st_crossfade_add(&body->output[pickup].crossfade, before[pickup], length);
        st_crossfade_begin_fade_in(&body->output[pickup].crossfade, length);
    }
    if (!rings_freely(body))
        st_body_end_fade_in(body);
}

/* The settings of the gong and of the interaction move no sample at once, so they do not count. */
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

/* The most that a list retunes any ringing mode, or infinity if it needs a crossfade. */
static double retuning_of(const st_bank *bank, st_part part, const st_modes *modes,
                          double extra_step_per_s)
{
    const st_modes old = st_bank_part(bank, part);
    if (modes->count != old.count)
        return INFINITY;
    double most = 0;
    for (int k = 0; k < modes->count; k++) {
        const st_mode *from = &old.mode[k], *to = &modes->mode[k];
        const bool sounds = st_mode_sounds_below(from, bank->rate_hz / 2);
        if (to->amplitude != from->amplitude ||
            sounds != st_mode_sounds_below(to, bank->rate_hz / 2))
            return INFINITY;
        if (!sounds)
            continue;
        const double bend = fabs(to->freq_hz - from->freq_hz) / from->freq_hz;
        const double step = to->decay_per_s - from->decay_per_s;
        if (st_square(step + extra_step_per_s) >
            (st_square(MAX_STEP) - st_square(bend)) * st_square(ST_TWO_PI * from->freq_hz))
            return INFINITY;
        const double damping = fabs(step) / (from->decay_per_s + ST_SLOWEST_DECAY_PER_S);
        most = bend > most ? bend : most;
        most = damping > most ? damping : most;
    }
    return most;
}

static double retuning(const st_body *body, const st_body_model *model,
                       const st_body_settings *settings)
{
    const st_bank *bank = &body->bank;
    const bool reseeded = bank->blur.blurry != 0 && !bank->blur.running;
    if (bank->live == 0 || reseeded || !same_but_for_damp(settings, &body->settings) ||
        (model->places && !st_bank_hears_as(bank, model->places)))
        return INFINITY;
    const double extra_step_per_s =
        extra_decay_per_s(settings) - extra_decay_per_s(&body->settings);
    assembly all;
    assemble(model, settings, &all);
    double most = 0;
    for (int part = 0; part < ST_PARTS; part++)
        most = fmax(most, retuning_of(bank, part, &all.part[part], extra_step_per_s));
    return most;
}

void st_body_load(st_body *body, const st_body_model *model, const st_body_settings *settings)
{
    st_body_end_fade_in(body);
    body->drift += retuning(body, model, settings);
    body->retuned = true;
    if (body->drift > MAX_DRIFT)
        crossfade_to(body, model, settings);
    else
        st_bank_set_gain(&body->bank,
                         settings->gain * load_poles(body, model, settings).noise.left);
}

void st_body_settle(st_body *body)
{
    const st_body_model model = {st_bank_part(&body->bank, ST_OWN_PART),
                                 st_bank_part(&body->bank, ST_PARTNER_PART)};
    if (body->retuned)
        crossfade_to(body, &model, &body->settings);
    st_body_end_fade_in(body);
}
