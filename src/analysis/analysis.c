#include "analysis/analysis.h"

#include "analysis/match.h"
#include "analysis/pitch.h"
#include "analysis/selection.h"
#include "analysis/swell.h"
#include "analysis/tail.h"
#include "analysis/unglide.h"
#include "base/samples.h"
#include "model/descriptors.h"
#include "model/object_law.h"

#include <stdlib.h>
#include <string.h>

/* The poles are fitted from this long after the onset: the contact itself is no sum of modes. */
#define CONTACT_S 0.0005
#define CONTACT_SAMPLES 12 /* or as long as a converter's filter rings, at a low rate */
#define ROUNDS 7
#define RUMBLE_HZ 75
#define LAW_CORNER_HZ 8000

/* Restores the recording's level. The engine takes the level of its noise from the modes, so a
 * sound that is all noise gets one faint mode. */
static void set_levels(st_fit *fit, const st_fitted_noise noise[ST_NOISE_LAYERS], double peak)
{
    st_noise_balance *balance = &fit->balance;
    st_noise_levels levels = {.tonal = 1};
    int loudest = 0;
    for (int band = 0; band < ST_BANDS; band++) {
        levels.band_rms[band] = peak * noise[ST_SLOW].rms[band];
        levels.knock_rms[band] = peak * noise[ST_KNOCK].rms[band];
        balance->band_decay_per_s[band] = noise[ST_SLOW].decay_per_s[band];
        balance->knock.decay_per_s[band] = noise[ST_KNOCK].decay_per_s[band];
        if (levels.band_rms[band] > levels.band_rms[loudest])
            loudest = band;
    }
    for (int k = 0; k < fit->count; k++)
        fit->mode[k].amplitude *= peak;
    if (fit->count == 0)
        fit->mode[fit->count++] =
            (st_mode){st_bark_centre_hz(loudest), 0.1 * levels.band_rms[loudest],
                      balance->band_decay_per_s[loudest]};
    const st_modes modes = st_fit_modes(fit);
    st_noise_balance_for(&levels, &modes, balance);
}

/* Modes weigh by their energy's root, so that the faint and brief ones, which differ from take to
 * take, do not move the law. Nor does the top octave, which has great leverage and is
 * the first thing that a codec or a low rate loses. */
static void fit_law(st_fit *fit)
{
    double weight[ST_MAX_FIT_MODES];
    for (int k = 0; k < fit->count; k++)
        weight[k] = fabs(fit->mode[k].amplitude) / sqrt(1 + fit->mode[k].decay_per_s) /
                    (1 + pow(fit->mode[k].freq_hz / LAW_CORNER_HZ, 4));
    const st_modes modes = st_fit_modes(fit);
    st_object_law(&modes, weight, &fit->damping);
}

static bool fit_take(st_task *task, const st_take *take, int most_modes, st_fit *fit)
{
    const int start = st_max_int((int)(CONTACT_S * take->rate_hz), CONTACT_SAMPLES);
    const int room = 3 * st_max_int(most_modes, ST_DEFAULT_FIT_MODES) / 2; /* to choose from */
    st_pursuit pursuit;
    st_signal signal;
    st_target target;
    if (!st_pursue(task, &pursuit, take->sample + start, take->length - start, take->rate_hz,
                   (st_pursuit_limits){room, ROUNDS}) ||
        !st_signal_init(task, &signal, take->sample, take->length) ||
        !st_remove_hum(task, &pursuit.poles, take, start, &signal) ||
        !st_target_init(task, &target, &signal, fit->steady ? NULL : &pursuit.residual,
                        take->rate_hz) ||
        !st_keep_heard(&pursuit, &target, most_modes))
        return false;
    st_pursuit_settle(&pursuit);

    st_fitted_noise noise[ST_NOISE_LAYERS];
    if (!st_pursue_tail(&pursuit, &target, most_modes / 2) ||
        !st_keep_heard(&pursuit, &target, most_modes) ||
        !st_target_limit_noise(task, &target, &pursuit.residual))
        return false;
    st_modes modes = {fit->mode, 0, ST_MAX_FIT_MODES};
    st_align_swells(&pursuit.poles, pursuit.residual.length);
    if (!st_match(task, &target, &pursuit.poles, start, &modes, noise))
        return false;
    fit->count = modes.count;
    set_levels(fit, noise, take->peak);
    if (fit->mode[0].amplitude == 0)
        return st_task_fail(task, "nothing in it stands out from the noise");
    modes = st_fit_modes(fit);
    st_modes_sort(&modes);
    return st_timbre_of(task, &signal, &target, &fit->timbre);
}

static void remove_rumble(st_fit *fit, double below_hz)
{
    st_modes modes = st_fit_modes(fit);
    st_noise_levels levels = st_noise_levels_of(&fit->balance, &modes);
    int rumbling = 0;
    while (rumbling < fit->count - 1 && fit->mode[rumbling].freq_hz < below_hz)
        rumbling++;
    fit->count -= rumbling;
    memmove(fit->mode, fit->mode + rumbling, fit->count * sizeof *fit->mode);
    if (below_hz >= RUMBLE_HZ)
        levels.band_rms[0] = levels.knock_rms[0] = 0;
    modes = st_fit_modes(fit);
    st_noise_balance_for(&levels, &modes, &fit->balance);
}

static void describe_modes(st_fit *fit)
{
    const st_modes modes = st_fit_modes(fit);
    fit_law(fit);
    fit->roughness = st_describe(&modes).roughness;
}

void st_fit_take_key(st_fit *fit, double key_hz)
{
    const st_modes modes = st_fit_modes(fit);
    fit->pitch_hz = st_tuning_hz(&modes, key_hz);
    if (st_has_partial_at(&modes, key_hz)) {
        remove_rumble(fit, fmin(RUMBLE_HZ, 0.4 * key_hz));
        describe_modes(fit);
    }
}

static bool analyse(st_task *task, st_source *source, st_fit_options options, st_fit *fit)
{
    st_strikes strikes;
    st_take take;
    if (!st_strikes_find(task, source, options.strike, &strikes) || !st_task_reach(task, 5) ||
        !st_take_cut(task, source, &strikes, &take) ||
        (options.unglide && !st_unglide(task, &take, &(st_glide){0})))
        return false;
    *fit = (st_fit){.strikes = strikes.count,
                    .onset_ms = 1000 * take.onset_s,
                    .clipped = take.clipped,
                    .steady = strikes.steady};
    if (!fit_take(task, &take, options.most_modes, fit))
        return false;
    const st_modes modes = st_fit_modes(fit);
    fit->pitch_hz = st_pitch_hz(&modes);
    describe_modes(fit);
    if (options.key_hz > 0)
        st_fit_take_key(fit, options.key_hz);
    return st_task_reach(task, 100);
}

bool st_analyse(st_task *task, st_source *source, st_fit_options options, st_fit *fit)
{
    const uint64_t host_mode = st_denormals_off();
    const bool fitted = analyse(task, source, options, fit);
    st_denormals_restore(host_mode);
    return fitted;
}
