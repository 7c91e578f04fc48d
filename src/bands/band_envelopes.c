#include "bands/band_envelopes.h"

#include "model/strike.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The time in which a level comes or goes without a click. */
#define EASE_S 0.002
/* While a strike eases in it decays no faster than this, or a fast band would never be heard. */
#define EASED_DECAY_PER_S 100.0
/* The envelopes end 140 dB below their peak. The checks count from the first strike, so the end
 * does not depend on where the blocks fall. */
#define SILENCE 1e-7F
#define CHECK_SAMPLES 512
/* A lane that dies before the others is zeroed here, short of the denormal numbers. */
#define TINY 1e-25F

static const st_band_layer steady = {.fade = 1, .growth = 1, .ease = 1, .remaining = INT_MAX};

static void derive_losses(st_band_envelopes *envelopes)
{
    for (int lane = 0; lane < ST_LANES; lane++)
        envelopes->loss[lane] =
            lane < ST_BANDS ? (float)-expm1(-envelopes->decay_per_s[lane] / envelopes->rate_hz)
                            : envelopes->loss[st_lane_band(lane)];
    const float most = (float)(EASED_DECAY_PER_S / envelopes->rate_hz);
    for (int lane = 0; lane < ST_LANES; lane++)
        envelopes->eased_loss[lane] = envelopes->loss[lane] < most ? envelopes->loss[lane] : most;
}

void st_band_envelopes_init(st_band_envelopes *envelopes, double rate_hz)
{
    *envelopes = (st_band_envelopes){.silence = SILENCE};
    for (int band = 0; band < ST_BANDS; band++)
        envelopes->decay_per_s[band] = ST_BAND_DECAY_PER_S;
    st_band_envelopes_set_rate(envelopes, rate_hz);
}

void st_band_envelopes_set_rate(st_band_envelopes *envelopes, double rate_hz)
{
    envelopes->rate_hz = rate_hz;
    derive_losses(envelopes);
}

void st_band_envelopes_set_decays(st_band_envelopes *envelopes, const double decay_per_s[ST_BANDS])
{
    memcpy(envelopes->decay_per_s, decay_per_s, sizeof envelopes->decay_per_s);
    derive_losses(envelopes);
}

static float curve_of(const st_band_layer *layer)
{
    return (float)(layer->fade * st_smoothstep(layer->ease));
}

static bool is_leaving(const st_band_layer *layer)
{
    return layer->ease_step < 0;
}

static const float *loss_of(const st_band_envelopes *envelopes, const st_band_layer *layer)
{
    return layer->only_eased ? envelopes->eased_loss : envelopes->loss;
}

static int ease_samples(const st_band_envelopes *envelopes)
{
    return st_band_samples(EASE_S, envelopes->rate_hz);
}

static void add_levels(float *to, const float *from, float factor)
{
    for (int lane = 0; lane < ST_LANES; lane++)
        to[lane] += factor * from[lane];
}

static float highest(const float *level)
{
    float most = 0;
    for (int lane = 0; lane < ST_LANES; lane++)
        most = level[lane] > most ? level[lane] : most;
    return most;
}

/* Makes ready for new levels. False if they are all 0. */
static bool wake(st_band_envelopes *envelopes, const float *level)
{
    const float peak = highest(level);
    if (peak < TINY)
        return false;
    if (envelopes->layers == 0) {
        envelopes->layer[envelopes->layers++] = steady;
        envelopes->peak = 0;
        envelopes->until_check = CHECK_SAMPLES;
    }
    envelopes->peak = fmaxf(envelopes->peak, peak);
    return true;
}

static void remove_layer(st_band_envelopes *envelopes, int index)
{
    envelopes->layer[index] = envelopes->layer[--envelopes->layers];
}

/* The layer that is left starts where the two stood together, and ends between them. */
static void merge_closest_attacks(st_band_envelopes *envelopes)
{
    st_band_layer *layer = envelopes->layer;
    int keep = 0, drop = 0, closest = INT_MAX;
    for (int a = 1; a < envelopes->layers; a++) {
        for (int b = a + 1; b < envelopes->layers; b++) {
            const int apart = abs(layer[a].remaining - layer[b].remaining);
            if (apart <= closest && !is_leaving(&layer[a]) && !is_leaving(&layer[b])) {
                closest = apart;
                keep = a;
                drop = b;
            }
        }
    }
    const double kept = highest(layer[keep].level) + TINY, dropped = highest(layer[drop].level);
    const double share = dropped / (kept + dropped);
    const double curve = st_lerp(curve_of(&layer[keep]), curve_of(&layer[drop]), share);
    st_band_layer *merged = &layer[keep];
    add_levels(merged->level, layer[drop].level, 1);
    merged->remaining = (int)ceil(st_lerp(merged->remaining, layer[drop].remaining, share));
    merged->fade = fmax(curve, ST_ATTACK_START);
    merged->growth = pow(merged->fade, -1.0 / merged->remaining);
    merged->ease = 1;
    merged->only_eased &= layer[drop].only_eased;
    remove_layer(envelopes, drop);
}

static st_band_layer *new_layer(st_band_envelopes *envelopes, const float *level)
{
    if (envelopes->layers == ST_BAND_LAYERS)
        merge_closest_attacks(envelopes);
    st_band_layer *layer = &envelopes->layer[envelopes->layers++];
    *layer = steady;
    memcpy(layer->level, level, sizeof layer->level);
    return layer;
}

static void add_layer(st_band_envelopes *envelopes, const float *level, int attack_samples,
                      bool eased)
{
    if (!wake(envelopes, level))
        return;
    if (attack_samples <= 0 && !eased) {
        add_levels(envelopes->layer[0].level, level, 1);
        return;
    }
    st_band_layer *layer = new_layer(envelopes, level);
    layer->remaining = st_max_int(attack_samples, eased ? ease_samples(envelopes) : 0);
    if (attack_samples > 0) {
        layer->fade = ST_ATTACK_START;
        layer->growth = pow(ST_ATTACK_START, -1.0 / attack_samples);
    }
    if (eased) {
        layer->only_eased = attack_samples <= ease_samples(envelopes);
        layer->ease = 0;
        layer->ease_step = 1.0 / ease_samples(envelopes);
    }
}

void st_band_envelopes_add(st_band_envelopes *envelopes, const float level[ST_LANES],
                           int attack_samples)
{
    add_layer(envelopes, level, attack_samples, false);
}

void st_band_envelopes_swell(st_band_envelopes *envelopes, const float level[ST_LANES], int samples)
{
    if (!wake(envelopes, level))
        return;
    st_band_layer *layer = new_layer(envelopes, level);
    layer->remaining = samples;
    layer->ease = 0;
    layer->ease_step = 1.0 / samples;
}

void st_band_envelopes_raise(st_band_envelopes *envelopes, float target, int attack_samples)
{
    const int samples = st_max_int(attack_samples, ease_samples(envelopes));
    st_band_layer *layer = envelopes->layer;
    float level[ST_LANES];
    for (int lane = 0; lane < ST_LANES; lane++) {
        float missing = target;
        for (int i = 0; i < envelopes->layers; i++)
            if (i == 0 || (layer[i].remaining <= samples && !is_leaving(&layer[i])))
                missing -= layer[i].level[lane];
        level[lane] = missing = fmaxf(missing, 0);
        /* It takes over from slower attacks, but for the part of them that already sounds. */
        for (int i = 1; i < envelopes->layers; i++) {
            if (layer[i].remaining <= samples)
                continue;
            const float taken = fminf(layer[i].level[lane], missing);
            const float sounding = taken * curve_of(&layer[i]);
            missing -= taken;
            layer[i].level[lane] -= taken;
            layer[0].level[lane] += sounding;
            level[lane] -= sounding;
        }
    }
    add_layer(envelopes, level, attack_samples, true);
}

void st_band_envelopes_add_power(st_band_envelopes *envelopes, const float level[ST_LANES])
{
    if (!wake(envelopes, level))
        return;
    float *sum = envelopes->layer[0].level;
    for (int lane = 0; lane < ST_LANES; lane++)
        sum[lane] = (float)sqrt(st_square(sum[lane]) + st_square(level[lane]));
}

void st_band_envelopes_fade_out(st_band_envelopes *envelopes, int samples)
{
    if (envelopes->layers == 0)
        return;
    st_band_layer leaving = steady;
    st_band_envelopes_present(envelopes, leaving.level);
    leaving.remaining = samples;
    leaving.ease_step = -1.0 / leaving.remaining;
    envelopes->layer[0] = steady;
    envelopes->layer[1] = leaving;
    envelopes->layers = 2;
    envelopes->peak = 0;
    envelopes->until_check = leaving.remaining;
}

void st_band_envelopes_clear(st_band_envelopes *envelopes)
{
    st_band_envelopes_fade_out(envelopes, ease_samples(envelopes));
}

void st_band_envelopes_present(const st_band_envelopes *envelopes, float level[ST_LANES])
{
    memset(level, 0, ST_LANES * sizeof *level);
    for (int i = 0; i < envelopes->layers; i++)
        add_levels(level, envelopes->layer[i].level, curve_of(&envelopes->layer[i]));
}

/* How many of the samples can pass before a layer ends or a check is due. */
static int stretch_of(const st_band_envelopes *envelopes, int length)
{
    length = st_min_int(length, envelopes->until_check);
    for (int i = 1; i < envelopes->layers; i++)
        length = st_min_int(length, envelopes->layer[i].remaining);
    return length;
}

static void check_for_silence(st_band_envelopes *envelopes)
{
    float *level = envelopes->layer[0].level;
    for (int lane = 0; lane < ST_LANES; lane++)
        level[lane] = level[lane] < TINY ? 0 : level[lane];
    if (envelopes->layers == 1 && highest(level) <= envelopes->silence * envelopes->peak)
        envelopes->layers = 0;
    envelopes->until_check = CHECK_SAMPLES;
}

static void end_stretch(st_band_envelopes *envelopes, int length)
{
    for (int i = envelopes->layers - 1; i > 0; i--) {
        st_band_layer *layer = &envelopes->layer[i];
        layer->remaining -= length;
        if (layer->remaining > 0)
            continue;
        if (!is_leaving(layer))
            add_levels(envelopes->layer[0].level, layer->level, 1);
        remove_layer(envelopes, i);
    }
    envelopes->until_check -= length;
    if (envelopes->until_check == 0)
        check_for_silence(envelopes);
}

static void move_curve(st_band_layer *layer, double growth, double ease_step)
{
    layer->fade = st_clamp(layer->fade * growth, 0, 1);
    layer->ease = st_clamp(layer->ease + ease_step, 0, 1);
}

void st_band_envelopes_apply(st_band_envelopes *envelopes, const st_kernel *kernel, int lanes,
                             const st_band_frame *frames, float *out, int length)
{
    for (int done = 0; done < length && envelopes->layers > 0;) {
        const int stretch = stretch_of(envelopes, length - done);
        float curve[ST_RUN];
        for (int n = 0; n < ST_RUN; n++)
            curve[n] = 1;
        for (int i = 0; i < envelopes->layers; i++) {
            st_band_layer *layer = &envelopes->layer[i];
            for (int n = 0; i > 0 && n < stretch; n++) {
                curve[n] = curve_of(layer);
                move_curve(layer, layer->growth, layer->ease_step);
            }
            kernel->bands.mix(layer->level, loss_of(envelopes, layer), lanes, frames + done, curve,
                              out + done, stretch);
        }
        end_stretch(envelopes, stretch);
        done += stretch;
    }
}

void st_band_envelopes_filter(st_band_envelopes *envelopes, st_filter_bank *bank, const float *in,
                              float *out, int length)
{
    const st_band_kernel *kernel = &bank->kernel->bands;
    if (envelopes->layers == 1 && stretch_of(envelopes, length) == length) {
        kernel->shape(&bank->filters, bank->lanes, in, envelopes->layer[0].level, envelopes->loss,
                      out, length);
        end_stretch(envelopes, length);
        return;
    }
    st_band_frame frames[ST_RUN];
    memset(out, 0, (size_t)length * sizeof *out);
    kernel->split(&bank->filters, bank->lanes, in, frames, NULL, length);
    st_band_envelopes_apply(envelopes, bank->kernel, bank->lanes, frames, out, length);
}

/* Decays by squaring: two samples that each lose the share x together lose x (2 - x). */
void st_band_decay(float *restrict level, const float *restrict loss_per_sample, int length)
{
    float loss[ST_LANES];
    memcpy(loss, loss_per_sample, sizeof loss);
    for (; length > 0; length /= 2) {
        for (int lane = 0; length % 2 && lane < ST_LANES; lane++)
            level[lane] -= level[lane] * loss[lane];
        for (int lane = 0; lane < ST_LANES; lane++)
            loss[lane] *= 2 - loss[lane];
    }
}

void st_band_envelopes_skip(st_band_envelopes *envelopes, int length)
{
    while (length > 0 && envelopes->layers > 0) {
        const int stretch = stretch_of(envelopes, length);
        for (int i = 0; i < envelopes->layers; i++) {
            st_band_layer *layer = &envelopes->layer[i];
            st_band_decay(layer->level, loss_of(envelopes, layer), stretch);
            if (i > 0)
                move_curve(layer, pow(layer->growth, stretch), layer->ease_step * stretch);
        }
        end_stretch(envelopes, stretch);
        length -= stretch;
    }
}
