#include "resonator/body_level.h"

#include "base/maths.h"
#include "base/samples.h"

/* The most that a level or a steady drive lifts a faint model. It keeps the states finite. */
#define MAX_LIFT 1e12
/* The amplitude of a tone bowed at full speed. Under `peak` it leaves room for the overtones, and
 * under `loudness` it is about -20 LUFS. */
#define BOWED_PEAK 0.7
#define BOWED_LOUDNESS 0.15
/* A bow drives a faint mode no further than this many full strikes would. */
#define MAX_BOWED_STRIKES 30.0

static double ratio_or_most(double wanted, double present)
{
    return wanted < MAX_LIFT * present ? wanted / present : MAX_LIFT;
}

/* Shares the modes' power at the strike between the bands. */
static void load_bands(st_body *body, const st_loading *model)
{
    const st_body_settings *settings = model->settings;
    int bands = ST_BANDS;
    while (bands > 0 && !st_band_fits(bands - 1, settings->rate_hz))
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

static double loudness_level(const st_body *body, const st_loading *model)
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
    const double tonal_power =
        st_strike_loudness_power(model->modes, model->settings->rate_hz / 2, model->settings->blur);
    return ratio_or_most(sqrt(st_lufs_to_power(ST_TARGET_LUFS)),
                         sqrt(st_square(model->noise.left) * tonal_power +
                              st_square(model->noise.right) * noise_power + knock_power));
}

static void load_level(st_body *body, const st_loading *model)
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
        const double enough = ST_CEILING_KNEE / wanted - knock_peak(body);
        if (wanted > most)
            most = ratio_or_most(ST_CEILING_KNEE,
                                 st_bank_strike_peak(&body->bank, enough) + knock_peak(body));
        body->level = fmin(wanted, most);
    }
    body->headroom = most / body->level;
}

static void load_drive(st_body *body, const st_loading *model)
{
    body->drive = body->level;
    if (model->settings->drive == ST_DRIVE_STEADY) {
        double energy_s =
            st_square(model->noise.left) *
            st_strike_energy_s(model->modes, model->settings->rate_hz / 2, model->settings->blur);
        for (int band = 0; band < ST_BANDS; band++)
            energy_s += st_square(model->noise.right * body->band_rms[band]) *
                            st_band_energy_s(model->band_decay_per_s[band]) +
                        st_square(body->knock_rms[band]) *
                            st_band_energy_s(model->settings->knock[band].decay_per_s);
        body->drive = ratio_or_most(1, sqrt(ST_FORCE_RATE_HZ * energy_s));
    }
    body->drive *= ST_FORCE_RATE_HZ / model->settings->rate_hz;
}

static st_bow_level bow_level(const st_body *body, st_level law)
{
    if (law == ST_LEVEL_RAW)
        return (st_bow_level){INFINITY, 1};
    return (st_bow_level){law == ST_LEVEL_PEAK ? BOWED_PEAK : BOWED_LOUDNESS,
                          MAX_BOWED_STRIKES * body->level};
}

void st_body_set_levels(st_body *body, const st_loading *model)
{
    load_bands(body, model);
    load_level(body, model);
    load_drive(body, model);
    body->interaction.bow_level = bow_level(body, model->settings->level);
}
