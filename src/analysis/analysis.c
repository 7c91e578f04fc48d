#include "analysis/analysis.h"

#include "analysis/match.h"
#include "analysis/pitch.h"
#include "analysis/selection.h"
#include "core/descriptors.h"
#include "core/samples.h"

#include <stdlib.h>

/* The poles are fitted from this long after the onset: the contact itself is no sum of modes. */
#define CONTACT_S 0.0005
#define CONTACT_SAMPLES 12 /* or as long as a converter's filter rings, at a low rate */
#define LAW_CORNER_HZ 8000

static int by_frequency(const void *a, const void *b)
{
    const double difference = ((const st_mode *)a)->freq_hz - ((const st_mode *)b)->freq_hz;
    return (difference > 0) - (difference < 0);
}

/* The engine gives its noise the modes' power and then crossfades, so the fader sets their ratio.
 * A sound that is all noise needs one faint mode to take its level from. */
static void set_fader(st_fit *fit, const double *band_rms)
{
    double noise_power = 0;
    int loudest = 0;
    for (int band = 0; band < ST_BANDS; band++) {
        noise_power += st_square(band_rms[band]);
        loudest = band_rms[band] > band_rms[loudest] ? band : loudest;
    }
    for (int band = 0; band < ST_BANDS; band++)
        fit->band_gain[band] = noise_power > 0 ? band_rms[band] / band_rms[loudest] : 1;
    if (fit->count == 0)
        fit->mode[fit->count++] = (st_mode){st_bark_centre_hz(loudest), 0.03 * band_rms[loudest],
                                            fit->band_decay_per_s[loudest]};
    double tonal_power = 0;
    for (int k = 0; k < fit->count; k++)
        tonal_power += 0.5 * st_square(fit->mode[k].amplitude);
    const double angle = fmin(atan2(sqrt(noise_power), sqrt(tonal_power)), 0.495 * ST_PI);
    fit->noise = angle / (0.5 * ST_PI);
    fit->gain = 1 / cos(angle);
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
    st_damping_fit(&modes, weight, &fit->damping);
}

static bool fit_take(st_task *task, const st_take *take, int most_modes, st_fit *fit)
{
    const int start = st_max_int((int)(CONTACT_S * take->rate_hz), CONTACT_SAMPLES);
    const int room = 3 * st_max_int(most_modes, ST_DEFAULT_FIT_MODES) / 2; /* to choose from */
    st_pursuit pursuit;
    st_signal signal;
    st_target target;
    if (!st_pursue(task, &pursuit, take->sample + start, take->length - start, take->rate_hz,
                   room) ||
        !st_signal_init(task, &signal, take->sample, take->length) ||
        !st_remove_hum(task, &pursuit.poles, take, start, &signal) ||
        !st_target_init(task, &target, &signal, &pursuit.residual, take->rate_hz) ||
        !st_keep_heard(&pursuit, &target, most_modes))
        return false;
    st_pursuit_settle(&pursuit);

    double band_rms[ST_BANDS];
    if (!st_match(task, &target, &pursuit.poles, start, fit->mode, band_rms, fit->band_decay_per_s))
        return false;
    fit->count = pursuit.poles.count;
    set_fader(fit, band_rms);
    if (fit->mode[0].amplitude == 0)
        return st_task_fail(task, "it has no strike, only steady noise");
    for (int k = 0; k < fit->count; k++)
        fit->mode[k].amplitude *= take->peak;
    qsort(fit->mode, fit->count, sizeof *fit->mode, by_frequency);
    return st_timbre_of(task, &signal, &target, &fit->timbre);
}

static bool analyse(st_task *task, st_source *source, st_fit_options options, st_fit *fit)
{
    st_strikes strikes;
    st_take take;
    if (!st_strikes_find(task, source, options.strike, &strikes) || !st_task_reach(task, 5) ||
        !st_take_cut(task, source, &strikes, &take))
        return false;
    *fit = (st_fit){
        .strikes = strikes.count, .onset_ms = 1000 * take.onset_s, .clipped = take.clipped};
    if (!fit_take(task, &take, options.most_modes, fit))
        return false;
    const st_modes modes = st_fit_modes(fit);
    fit_law(fit);
    fit->pitch_hz = st_pitch_hz(&modes);
    fit->roughness = st_describe(&modes).roughness;
    return st_task_reach(task, 100);
}

bool st_analyse(st_task *task, st_source *source, st_fit_options options, st_fit *fit)
{
    const uint64_t host_mode = st_denormals_off();
    const bool fitted = analyse(task, source, options, fit);
    st_denormals_restore(host_mode);
    return fitted;
}
