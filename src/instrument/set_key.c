/* Prepares one key of a set: tunes and levels its layers, and follows each partial through them. */
#include "instrument/matching.h"
#include "instrument/set.h"
#include "model/level.h"

#include <stdlib.h>

#define MOST_RETUNING_SEMITONES 0.5

void st_set_key_forget(st_set_key *key)
{
    for (st_set_layer *layer = key->layer; layer < key->layer + key->layers; layer++) {
        free(layer->partial);
        free(layer->partial_of);
        layer->partial = NULL;
        layer->partial_of = NULL;
    }
    free(key->track);
    key->track = NULL;
    key->tracks = 0;
}

static double common_gain(const st_set_layer *layer)
{
    double power = st_strike_loudness_power(&layer->sound.modes, ST_HEARING_LIMIT_HZ, 0);
    for (int kind = 0; kind < ST_NOISES; kind++) {
        for (int band = 0; band < ST_BANDS; band++) {
            const st_band_noise *noise = &layer->sound.noise[kind][band];
            power += st_square(noise->rms) *
                     st_band_loudness_power(st_bark_centre_hz(band), noise->decay_per_s);
        }
    }
    return sqrt(st_lufs_to_power(ST_TARGET_LUFS) / fmax(power, 1e-30));
}

static bool find_partials(st_set_layer *layer, double key_hz)
{
    const size_t room = (size_t)layer->sound.modes.count;
    const double most = exp2(MOST_RETUNING_SEMITONES / 12);
    layer->partial = malloc(room * sizeof *layer->partial);
    layer->partial_of = malloc(room * sizeof *layer->partial_of);
    if (!layer->partial || !layer->partial_of)
        return false;
    layer->partials =
        st_find_partials(&layer->sound.modes, layer->pitch_hz, layer->partial, layer->partial_of);
    layer->tuning = st_clamp(key_hz / layer->pitch_hz, 1 / most, most) / key_hz;
    const double gain = common_gain(layer);
    layer->gain = copysign(gain, layer->partials > 0 ? layer->partial[0].likeness : 1);
    for (st_set_partial *one = layer->partial; one < layer->partial + layer->partials; one++) {
        one->outline.log_freq += log(layer->tuning);
        one->outline.log_level += log(gain);
        one->log_energy += 2 * log(gain);
        one->likeness *= copysign(1, layer->gain);
    }
    return layer->partials >= 0;
}

/* Each partial of a layer continues a track or starts one. A track is like its strongest partial.
 */
static bool add_to_tracks(st_set_key *key, st_set_layer *layer)
{
    const size_t room = (size_t)key->tracks + (size_t)layer->partials;
    st_set_partial *track = realloc(key->track, room * sizeof *track);
    key->track = track ? track : key->track;
    int *partner = track ? malloc(room * sizeof *partner) : NULL;
    if (!partner)
        return false;
    st_match_partials((st_match_side){layer->partial, layer->partials, partner},
                      (st_match_side){track, key->tracks, partner + layer->partials}, 0);
    for (int i = 0; i < layer->partials; i++) {
        st_set_partial *own = &layer->partial[i];
        own->track = partner[i] >= 0 ? partner[i] : key->tracks++;
        if (partner[i] < 0 || own->log_energy > track[own->track].log_energy)
            track[own->track] = *own;
    }
    free(partner);
    return true;
}

static int by_energy(const void *a, const void *b)
{
    const st_set_partial *first = a, *second = b;
    if (first->log_energy != second->log_energy)
        return first->log_energy < second->log_energy ? 1 : -1;
    return first->track - second->track;
}

bool st_set_key_prepare(st_set *set, int number)
{
    st_set_key *key = &set->key[number];
    if (key->track)
        return true;
    bool whole = true;
    for (int i = key->layers - 1; whole && i >= 0; i--)
        whole = find_partials(&key->layer[i], st_hz_of_pitch(number)) &&
                add_to_tracks(key, &key->layer[i]);
    if (whole && key->track)
        qsort(key->track, (size_t)key->tracks, sizeof *key->track, by_energy);
    else
        st_set_key_forget(key);
    return whole;
}
