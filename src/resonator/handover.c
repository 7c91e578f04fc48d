#include "resonator/handover.h"

/* Two periods of the lowest band, so that the change from one noise to another is no click. */
#define FADE_S 0.04

void st_handover_take(st_handover *handover, st_band_envelopes *envelopes)
{
    float level[ST_LANES];
    st_band_envelopes_present(envelopes, level);
    for (int band = 0; band < ST_BANDS; band++)
        handover->arriving[band] = level[band] * level[band];
    handover->floor = (float)fmax(handover->floor, st_square(envelopes->silence * envelopes->peak));
    handover->fade = handover->fade_left = st_band_samples(FADE_S, envelopes->rate_hz);
    handover->sounds = true;
    st_band_envelopes_fade_out(envelopes, handover->fade);
}

void st_handover_give_back(st_handover *handover, st_band_envelopes *envelopes)
{
    float level[ST_LANES] = {0};
    st_handover_add_power(handover, 1, level);
    for (int band = 0; band < ST_BANDS; band++)
        level[band] = sqrtf(level[band]);
    st_band_envelopes_swell(envelopes, level, ST_RUN);
    *handover = (st_handover){0};
}

static void find_keep(st_handover *handover, const st_band_envelopes *envelopes, int length)
{
    float keep[ST_LANES];
    for (int lane = 0; lane < ST_LANES; lane++)
        keep[lane] = 1;
    st_band_decay(keep, envelopes->loss, 2 * length);
    memcpy(handover->keep, keep, sizeof handover->keep);
    handover->keep_samples = length;
}

static void arrive(st_handover *handover, int length)
{
    handover->fade_left = st_max_int(0, handover->fade_left - length);
    for (int band = 0; band < ST_BANDS; band++)
        handover->arriving[band] *= handover->keep[band];
    for (int band = 0; band < ST_BANDS && handover->fade_left == 0; band++)
        handover->power[band] += handover->arriving[band];
}

void st_handover_age(st_handover *handover, const st_band_envelopes *envelopes, int length)
{
    const float floor = handover->floor;
    int any = handover->fade_left;
    if (handover->keep_samples != length)
        find_keep(handover, envelopes, length);
    for (int band = 0; band < ST_BANDS; band++) {
        const float power = handover->power[band] * handover->keep[band];
        handover->power[band] = power > floor ? power : 0;
        any |= power > floor;
    }
    if (handover->fade_left > 0)
        arrive(handover, length);
    if (!any)
        *handover = (st_handover){0};
}

void st_handover_add_power(const st_handover *handover, float factor, float power[ST_BANDS])
{
    for (int band = 0; band < ST_BANDS; band++)
        power[band] += factor * handover->power[band];
    if (handover->fade_left == 0)
        return;
    const double not_yet = st_square(st_smoothstep((double)handover->fade_left / handover->fade));
    for (int band = 0; band < ST_BANDS; band++)
        power[band] += factor * (float)(1 - not_yet) * handover->arriving[band];
}
