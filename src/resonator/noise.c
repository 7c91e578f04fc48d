#include "resonator/noise.h"

#include "base/random.h"

#include <stddef.h>

#define GAIN_RAMP_S 0.005
/* After this long the narrowest filters hold all but 0.1 dB of their power. */
#define WARM_UP_S 0.03
/* Impulses a second, at the least grain and at the most. */
#define DENSE_PER_S 48000.0
#define SPARSE_PER_S 50.0
/* A band's noise bandwidth over its width. Neighbours share a source and add to a little more
 * than their powers, so this lies midway between a band alone and a band among others. */
#define NOISE_BANDWIDTH 0.89
/* A band is hidden 20 dB under the same band of another noise, or 50 dB under all of that noise. At
 * twice as far under, it is so even if it falls more slowly. */
#define HIDDEN_BY_BAND 0.1
#define HIDDEN_BY_ALL 0.003
#define SAMPLES_BETWEEN_LOOKS 1024
#define MAX_UNHEARD_SAMPLES 4096
/* A noise is handed over no sooner after a strike, and only if no ceiling would notice it. */
#define SETTLED_S 0.02
#define MAX_HANDED_RMS 0.1
/* Before the gain. It keeps the sums of powers finite. */
#define MAX_HANDED_LEVEL 1e6F
/* Keeps the sum of any number of strikes finite. */
#define MAX_RMS 1e15

void st_noise_init(st_noise *noise, const st_kernel *kernel, uint64_t seed)
{
    *noise = (st_noise){.bank.kernel = kernel, .gain = 1, .target_gain = 1};
    st_band_envelopes_init(&noise->envelopes, ST_FIRST_RATE_HZ);
    st_noise_set_rate(noise, ST_FIRST_RATE_HZ);
    st_noise_set_grain(noise, 0);
    st_noise_seed(noise, seed);
}

static bool is_unheard(const st_noise *noise)
{
    return noise->gain == 0 && noise->target_gain == 0;
}

/* Brings the envelopes up to date. Needed before anything changes them. */
static void catch_up(st_noise *noise)
{
    st_band_envelopes_skip(&noise->envelopes, noise->unheard_samples);
    noise->unheard_samples = 0;
}

static void end_gain_ramp(st_noise *noise)
{
    noise->gain = noise->target_gain;
    noise->gain_samples = 0;
}

void st_noise_set_kernel(st_noise *noise, const st_kernel *kernel)
{
    noise->bank.kernel = kernel;
}

void st_noise_set_rate(st_noise *noise, double rate_hz)
{
    st_filter_bank *bank = &noise->bank;
    if (!st_filter_bank_set_rate(bank, rate_hz))
        return;
    /* The lanes above the last band stay out: at a high rate they would spend its power on
     * ultrasound. The others get an RMS of 1 from white noise of RMS 1. */
    bank->lanes = st_min_int(bank->lanes, ST_BANDS);
    for (int lane = 0; lane < bank->lanes; lane++) {
        const double share = 2 * (bank->edge_hz[lane + 1] - bank->edge_hz[lane]) / rate_hz;
        const float factor = (float)(1 / sqrt(NOISE_BANDWIDTH * share));
        bank->filters.gain.re[lane] *= factor;
        bank->filters.gain.im[lane] *= factor;
    }
    catch_up(noise);
    st_band_envelopes_set_rate(&noise->envelopes, rate_hz);
    noise->handover.keep_samples = 0;
    noise->cold = true;
}

void st_noise_seed(st_noise *noise, uint64_t seed)
{
    noise->seed = seed;
    noise->seed_waits = true;
}

void st_noise_set_decays(st_noise *noise, const double decay_per_s[ST_BANDS])
{
    catch_up(noise);
    st_band_envelopes_set_decays(&noise->envelopes, decay_per_s);
    noise->handover.keep_samples = 0;
}

void st_noise_set_grain(st_noise *noise, double grain)
{
    noise->impulses_per_s =
        grain > 0 ? DENSE_PER_S * pow(SPARSE_PER_S / DENSE_PER_S, grain) : HUGE_VAL;
    if (grain > 0 && noise->handover.sounds) { /* a pool has none */
        end_gain_ramp(noise);
        st_handover_give_back(&noise->handover, &noise->envelopes);
    }
}

static bool is_silent(const st_noise *noise)
{
    return noise->envelopes.layers == 0;
}

void st_noise_set_gain(st_noise *noise, double gain)
{
    if ((float)gain == noise->target_gain)
        return;
    catch_up(noise);
    noise->target_gain = (float)gain;
    noise->gain_samples = st_band_samples(GAIN_RAMP_S, noise->bank.rate_hz);
    noise->gain_step = (noise->target_gain - noise->gain) / (float)noise->gain_samples;
}

static void take_seed(st_noise *noise)
{
    if (!noise->seed_waits)
        return;
    const uint64_t bits = st_random_bits(&(st_random){noise->seed});
    noise->source = (st_white_source){(uint32_t)bits, (uint32_t)(bits >> 32)};
    noise->seed_waits = false;
    noise->cold = true;
}

static void levels_of(const st_noise *noise, const double *rms, float *level)
{
    for (int lane = 0; lane < ST_LANES; lane++)
        level[lane] = lane < noise->bank.lanes ? (float)st_clamp(fabs(rms[lane]), 0, MAX_RMS) : 0;
}

void st_noise_strike(st_noise *noise, const double rms[ST_BANDS], int attack_samples)
{
    catch_up(noise);
    if (is_silent(noise) || noise->gain == 0)
        end_gain_ramp(noise);
    take_seed(noise);
    noise->unfed_samples = 0;
    float level[ST_LANES];
    levels_of(noise, rms, level);
    st_band_envelopes_add(&noise->envelopes, level, attack_samples);
}

void st_noise_swell(st_noise *noise, const double rms[ST_BANDS], double seconds)
{
    float level[ST_LANES];
    levels_of(noise, rms, level);
    st_band_envelopes_swell(&noise->envelopes, level,
                            st_band_samples(seconds, noise->bank.rate_hz));
}

void st_noise_feed(st_noise *noise, const double rms[ST_BANDS])
{
    catch_up(noise);
    if (is_silent(noise)) {
        end_gain_ramp(noise);
        take_seed(noise);
    }
    noise->unfed_samples = 0;
    float level[ST_LANES];
    levels_of(noise, rms, level);
    st_band_envelopes_add_power(&noise->envelopes, level);
}

void st_noise_clear(st_noise *noise)
{
    st_noise_end_if_unheard(noise);
    st_band_envelopes_clear(&noise->envelopes);
    noise->handover = (st_handover){0};
}

void st_noise_end_if_unheard(st_noise *noise)
{
    if (is_unheard(noise))
        noise->envelopes.layers = 0;
    if (noise->target_gain == 0 && noise->handover.sounds)
        noise->handover = (st_handover){0};
}

void st_noise_end_if_hidden(st_noise *noise, const st_noise *cover, int length)
{
    const st_band_envelopes *own = &noise->envelopes, *over = &cover->envelopes;
    noise->unhidden_samples = own->layers == 1 && over->layers == 1 && cover->gain != 0
                                  ? noise->unhidden_samples + length
                                  : 0;
    if (noise->unhidden_samples < SAMPLES_BETWEEN_LOOKS)
        return;
    noise->unhidden_samples = 0;
    const double under_all = HIDDEN_BY_ALL * st_noise_rms(cover);
    for (int lane = 0; lane < noise->bank.lanes; lane++) {
        const double level = fabsf(noise->gain * own->layer[0].level[lane]);
        const double under_band = HIDDEN_BY_BAND * fabsf(cover->gain * over->layer[0].level[lane]);
        if (level > 0 &&
            (level > fmax(under_band, under_all) || own->loss[lane] < over->loss[lane]) &&
            level > HIDDEN_BY_ALL * under_all)
            return;
    }
    st_noise_end_if_unheard(noise);
    st_band_envelopes_clear(&noise->envelopes);
}

static void filter_white(st_noise *noise, st_band_frame *frames, int length)
{
    st_filter_bank *bank = &noise->bank;
    float white[ST_RUN];
    bank->kernel->bands.white(&noise->source, 1, white, length);
    bank->kernel->bands.split(&bank->filters, bank->lanes, white, frames, NULL, length);
}

/* The filters stand still through a silence, so they need this only after a new seed or rate. */
static void warm_up(st_noise *noise)
{
    const int runs = (int)fmin(WARM_UP_S * noise->bank.rate_hz / ST_RUN, 2000) + 1;
    st_band_frame frames[ST_RUN];
    st_filter_bank_rest(&noise->bank);
    for (int run = 0; run < runs; run++)
        filter_white(noise, frames, ST_RUN);
    noise->cold = false;
}

void st_noise_bands(st_noise *noise, st_band_frame *frames, int length)
{
    take_seed(noise);
    if (noise->cold)
        warm_up(noise);
    filter_white(noise, frames, length);
}

static void add_with_gain(st_noise *noise, const float *sound, float *out, int length)
{
    const int ramped = st_min_int(length, noise->gain_samples);
    for (int n = 0; n < ramped; n++) {
        noise->gain = noise->target_gain - noise->gain_step * (float)--noise->gain_samples;
        out[n] += noise->gain * sound[n];
    }
    const float gain = noise->gain;
    for (int n = ramped; n < length; n++)
        out[n] += gain * sound[n];
}

static void add_noise(st_noise *noise, float *out, int length)
{
    const uint64_t mode = st_denormals_off();
    const double chance = noise->impulses_per_s < noise->bank.rate_hz
                              ? noise->impulses_per_s / noise->bank.rate_hz
                              : 1;
    float white[ST_RUN], sound[ST_RUN];
    if (noise->cold)
        warm_up(noise);
    noise->bank.kernel->bands.white(&noise->source, (float)chance, white, length);
    st_band_envelopes_filter(&noise->envelopes, &noise->bank, white, sound, length);
    add_with_gain(noise, sound, out, length);
    st_denormals_restore(mode);
}

void st_noise_render(st_noise *noise, float *out, int length)
{
    if (noise->handover.sounds)
        st_handover_age(&noise->handover, &noise->envelopes, length);
    if (is_silent(noise))
        return;
    if (noise->unfed_samples < SETTLED_S * noise->bank.rate_hz)
        noise->unfed_samples += length;
    if (!is_unheard(noise))
        add_noise(noise, out, length);
    else if ((noise->unheard_samples += length) > MAX_UNHEARD_SAMPLES)
        catch_up(noise);
}

static double own_rms(const st_noise *noise)
{
    if (is_silent(noise) || noise->gain == 0)
        return 0;
    float level[ST_LANES];
    st_band_envelopes_present(&noise->envelopes, level);
    double power = 0;
    for (int lane = 0; lane < noise->bank.lanes; lane++)
        power += st_square(level[lane]);
    return fabsf(noise->gain) * sqrt(power);
}

double st_noise_rms(const st_noise *noise)
{
    if (!noise->handover.sounds)
        return own_rms(noise);
    float handed[ST_BANDS] = {0};
    double power = st_square(own_rms(noise));
    st_handover_add_power(&noise->handover, 1, handed);
    for (int band = 0; band < ST_BANDS; band++)
        power += st_square(noise->target_gain) * handed[band];
    return sqrt(power);
}

bool st_noise_is_heard(const st_noise *noise)
{
    return (!is_silent(noise) || noise->handover.sounds) && noise->target_gain != 0;
}

void st_noise_hand_over(st_noise *noise)
{
    if (noise->envelopes.layers == 1 && noise->unfed_samples >= SETTLED_S * noise->bank.rate_hz &&
        noise->handover.fade_left == 0 && noise->impulses_per_s == HUGE_VAL &&
        noise->gain_samples == 0 && noise->gain != 0 && own_rms(noise) < MAX_HANDED_RMS &&
        noise->envelopes.peak < MAX_HANDED_LEVEL)
        st_handover_take(&noise->handover, &noise->envelopes);
}
