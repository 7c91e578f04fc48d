#include "model/morph.h"

#include "base/maths.h"
#include "model/body_arguments.h"
#include "model/level.h"
#include "model/object_law.h"

#include <stddef.h>

#define STEPS 22

void st_morph_sound_init(st_morph_sound *sound)
{
    *sound = (st_morph_sound){.balance.gain = 1, .weight_kg = 1};
    for (int b = 0; b < ST_BANDS; b++)
        sound->balance.band_gain[b] = 1;
}

/* A sound's gain at a distance from its own end, both from 0 to 1. */
static double fade(double distance)
{
    return 1 - log(1 + (STEPS - 1) * distance) / log(STEPS);
}

static double moved_decay(double decay_per_s, double freq_hz, st_damping from, st_damping to)
{
    const double shift =
        to.global - from.global + (to.relative_per_hz - from.relative_per_hz) * freq_hz;
    return fmin(decay_per_s * exp(fmin(shift, 100)), ST_MAX_DECAY_PER_S);
}

/* A band holds the power of both noises, and decays at their rates' mean by power. */
static void mix_noise(const st_morph_sound end[2], const st_damping law[2], double mix,
                      st_morph_sound *result)
{
    const double gain[2] = {fade(mix), fade(1 - mix)};
    const st_noise_levels own[2] = {st_noise_levels_of(&end[0].balance, &end[0].modes),
                                    st_noise_levels_of(&end[1].balance, &end[1].modes)};
    double mean_decay[2];
    for (int i = 0; i < 2; i++)
        mean_decay[i] = st_strength_of(&end[i].modes, ST_HEARING_LIMIT_HZ).mean_decay_per_s;
    st_noise_levels levels = {.tonal = st_lerp(own[0].tonal, own[1].tonal, mix)};
    for (int b = 0; b < ST_BANDS; b++) {
        const double freq_hz = st_bark_centre_hz(b);
        double power[2];
        double decay[2];
        for (int i = 0; i < 2; i++) {
            power[i] = st_square(gain[i] * own[i].band_rms[b]);
            decay[i] = end[i].has_bands ? end[i].balance.band_decay_per_s[b] : mean_decay[i];
            decay[i] = moved_decay(decay[i], freq_hz, law[i], result->law);
        }
        const double both = power[0] + power[1];
        levels.band_rms[b] = sqrt(both);
        result->balance.band_decay_per_s[b] =
            st_lerp(decay[0], decay[1], both > 0 ? power[1] / both : mix);
    }
    st_noise_balance_for(&levels, &result->modes, &result->balance);
}

/* Like the noise, but a knock is the blow's, and keeps its decay whatever the law. It is under the
 * gain, so the result's gain must be known. */
static void mix_knocks(const st_morph_sound end[2], double mix, st_noise_balance *result)
{
    const st_knock_levels *knock[2] = {&end[0].balance.knock, &end[1].balance.knock};
    const double gain[2] = {fade(mix) * end[0].balance.gain, fade(1 - mix) * end[1].balance.gain};
    for (int b = 0; b < ST_BANDS; b++) {
        const double second = st_square(gain[1] * knock[1]->rms[b]);
        const double both = st_square(gain[0] * knock[0]->rms[b]) + second;
        result->knock.rms[b] =
            result->gain > 0 ? fmin(sqrt(both) / result->gain, ST_MAX_AMPLITUDE) : 0;
        result->knock.decay_per_s[b] = st_lerp(knock[0]->decay_per_s[b], knock[1]->decay_per_s[b],
                                               both > 0 ? second / both : mix);
    }
}

bool st_morph(const st_morph_sound end[2], double mix, st_morph_sound *result)
{
    if (!st_modes_resize(&result->modes, end[0].modes.count + end[1].modes.count))
        return false;
    if (end[0].modes.count == 0 || end[1].modes.count == 0)
        mix = end[1].modes.count > 0;

    /* A sound with no law of its own, such as an undamped one, takes the other's. */
    st_damping law[2] = {{0, 0}, {0, 0}};
    const bool first_has_law = st_object_law(&end[0].modes, NULL, &law[0]);
    law[1] = law[0];
    if (st_object_law(&end[1].modes, NULL, &law[1]) && !first_has_law)
        law[0] = law[1];
    result->law = (st_damping){st_lerp(law[0].global, law[1].global, mix),
                               st_lerp(law[0].relative_per_hz, law[1].relative_per_hz, mix)};

    st_mode *out = result->modes.mode;
    for (int i = 0; i < 2; i++) {
        const double gain = fade(fabs(i - mix));
        for (int k = 0; k < end[i].modes.count; k++) {
            const st_mode *mode = &end[i].modes.mode[k];
            *out++ = (st_mode){mode->freq_hz, gain * mode->amplitude,
                               moved_decay(mode->decay_per_s, mode->freq_hz, law[i], result->law)};
        }
    }
    if (end[0].has_noise || end[1].has_noise) {
        mix_noise(end, law, mix, result);
        mix_knocks(end, mix, &result->balance);
    }
    result->weight_kg = st_clamp(pow(end[0].weight_kg, 1 - mix) * pow(end[1].weight_kg, mix),
                                 ST_MIN_WEIGHT_KG, ST_MAX_WEIGHT_KG);
    return true;
}
