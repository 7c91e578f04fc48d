#include "instrument/blend.h"

#include "instrument/blend_noise.h"
#include "instrument/matching.h"

#include <stdlib.h>

/* So near to a recorded key or velocity, a note is that one alone. */
#define KEY_MARGIN 0.1
#define VELOCITY_MARGIN 1.0
/* A note that is moved decays faster by this power of its frequency, for two octaves. */
#define DECAY_EXPONENT 0.7
#define MOST_SEMITONES 24
/* Under a key's softest layer, the spectrum tilts by up to this power of the frequency: 4 dB an
 * octave at velocity 0. */
#define SOFT_TILT 0.66
/* A partial that only some corners have fades by this power of their weight. */
#define FADE_EXPONENT 2.0
/* An outline's mode of less is left out. It is 70 dB under the common loudness. */
#define UNHEARD 1e-5

/* One partial of the blend. */
typedef struct {
    double presence; /* the weight of the corners that have it */
    double onset_weight;
    st_outline outline;
    double sign, sign_weight; /* that of the corner with the most say */
    double factor;            /* on the outline's modes */
} slot;

typedef struct {
    double key_hz;
    st_corner corner[ST_CORNERS];
    const int *slot_of[ST_CORNERS]; /* each track of the corner's key */
    int corners;
    int nearest;
    double detail; /* how much of the nearest corner's own modes is heard, from 0 to 1 */
    slot *slot;
    int slots;
} blend;

/* From 0 at `low` to 1 at `high`. */
static double rise_at(double value, double low, double high, double margin)
{
    margin = fmin(margin, (high - low) / 4);
    return high > low ? st_clamp((value - low - margin) / (high - low - 2 * margin), 0, 1) : 0;
}

static double detail_at(double weight)
{
    return fmax(0, 2 * weight - 1);
}

static void add_corners(blend *mix, const st_set_key *key, const int *slot_of, double weight,
                        double semitones, double velocity)
{
    const st_set_layer *upper = key->layer;
    while (upper < key->layer + key->layers - 1 && upper->velocity < velocity)
        upper++;
    const st_set_layer *lower = upper > key->layer ? upper - 1 : upper;
    const double rise = rise_at(velocity, lower->velocity, upper->velocity, VELOCITY_MARGIN);
    for (int side = 0; side < 2; side++) {
        const double share = side ? rise : 1 - rise;
        if (share * weight <= 0)
            continue;
        if (detail_at(weight) * detail_at(share) > 0) {
            mix->nearest = mix->corners;
            mix->detail = detail_at(weight) * detail_at(share);
        }
        mix->slot_of[mix->corners] = slot_of;
        mix->corner[mix->corners++] = (st_corner){
            .layer = side ? upper : lower,
            .weight = share * weight,
            .higher = exp2(semitones / 12),
            .log_faster =
                DECAY_EXPONENT * log(2) / 12 * st_clamp(semitones, -MOST_SEMITONES, MOST_SEMITONES),
            .tilt = SOFT_TILT * fmax(0, 1 - (velocity + VELOCITY_MARGIN) / key->layer->velocity)};
    }
}

/* Matched tracks of the two keys share a slot. `room` has two numbers for each track. */
static void assign_slots(blend *mix, const st_set_key *low, const st_set_key *high, int *room)
{
    int *of_low = room, *of_high = room + low->tracks;
    int *partner = of_high + high->tracks, *high_partner = partner + low->tracks;
    for (mix->slots = 0; mix->slots < low->tracks; mix->slots++)
        of_low[low->track[mix->slots].track] = mix->slots;
    if (high == low)
        return;
    st_match_partials((st_match_side){low->track, low->tracks, partner},
                      (st_match_side){high->track, high->tracks, high_partner},
                      (double)(high - low));
    for (int i = 0; i < high->tracks; i++)
        of_high[high->track[i].track] = high_partner[i] >= 0 ? high_partner[i] : mix->slots++;
}

static void add_outlines(blend *mix, int index)
{
    const st_corner *from = &mix->corner[index];
    const double weight = from->weight, log_faster = from->log_faster;
    const double say = index == mix->nearest ? 1 : weight;
    for (int i = 0; i < from->layer->partials; i++) {
        const st_set_partial *partial = &from->layer->partial[i];
        const st_outline *own = &partial->outline;
        slot *to = &mix->slot[mix->slot_of[index][partial->track]];
        const double onset_weight = weight * (fabs(own->onset) + 1e-9);
        to->presence += weight;
        to->onset_weight += onset_weight;
        to->outline.log_freq += weight * own->log_freq;
        to->outline.log_level += weight * (own->log_level - from->tilt * fmax(0, own->log_freq));
        to->outline.log_decay += weight * (own->log_decay + log_faster);
        to->outline.onset += weight * (own->onset > 0 ? log1p(own->onset) : own->onset);
        to->outline.log_onset_decay += onset_weight * (own->log_onset_decay + log_faster);
        if (say > to->sign_weight) {
            to->sign = copysign(1, partial->likeness);
            to->sign_weight = say;
        }
    }
}

static void finish_outline(slot *one, double key_hz)
{
    st_outline *outline = &one->outline;
    const double onset = outline->onset / one->presence;
    outline->log_freq = outline->log_freq / one->presence + log(key_hz);
    outline->log_level = outline->log_level / one->presence + FADE_EXPONENT * log(one->presence);
    outline->log_decay /= one->presence;
    outline->onset = onset > 0 ? expm1(onset) : onset;
    outline->log_onset_decay /= one->onset_weight;
    one->factor = one->sign;
}

/* The nearest note's modes move with their partials. Stretching a partial's envelope in time keeps
 * its modes cancelling as they did. The outlines make up the rest of its power. */
static void add_detail(blend *mix, st_modes *modes)
{
    const st_set_layer *layer = mix->corner[mix->nearest].layer;
    const double higher = mix->corner[mix->nearest].higher;
    const double detail = mix->detail;
    for (int k = 0; k < layer->sound.modes.count; k++) {
        const st_mode *mode = &layer->sound.modes.mode[k];
        const st_set_partial *partial = &layer->partial[layer->partial_of[k]];
        slot *to = &mix->slot[mix->slot_of[mix->nearest][partial->track]];
        const double faster = exp(to->outline.log_decay - partial->outline.log_decay);
        const double centre_hz = exp(to->outline.log_freq);
        const double offset = mode->freq_hz * layer->tuning / exp(partial->outline.log_freq) - 1;
        const double scale =
            1 / sqrt(1 - 2 * detail * (1 - detail) * (1 - fabs(partial->likeness)));
        to->factor = to->sign * scale * (1 - detail);
        modes->mode[modes->count++] =
            (st_mode){centre_hz * (1 + offset * st_clamp(faster / higher, 0.25, 2)),
                      mode->amplitude * layer->gain * scale * detail *
                          exp(to->outline.log_level - partial->outline.log_level),
                      mode->decay_per_s * faster};
    }
}

static void blend_modes(blend *mix, st_modes *modes)
{
    for (int i = 0; i < mix->corners; i++)
        add_outlines(mix, i);
    for (slot *one = mix->slot; one < mix->slot + mix->slots; one++)
        if (one->presence > 0)
            finish_outline(one, mix->key_hz);
    modes->count = 0;
    if (mix->detail > 0)
        add_detail(mix, modes);
    for (const slot *one = mix->slot; one < mix->slot + mix->slots; one++) {
        st_mode made[2];
        const int count = one->factor != 0 ? st_outline_modes(&one->outline, one->factor, made) : 0;
        for (int i = 0; i < count; i++)
            if (fabs(made[i].amplitude) > UNHEARD && modes->count < modes->capacity - 1)
                modes->mode[modes->count++] = made[i];
    }
    for (st_mode *mode = modes->mode; mode < modes->mode + modes->count; mode++)
        *mode = st_mode_within_limits(mode);
    st_modes_sort(modes);
}

bool st_set_blend(st_set *set, double key, double velocity, st_sound *sound)
{
    const int under = st_set_next_key(set, (int)floor(key), -1);
    const int over = st_set_next_key(set, (int)ceil(key), 1);
    const int lower = under >= 0 ? under : over, upper = over >= 0 ? over : under;
    if (!st_set_key_prepare(set, lower) || !st_set_key_prepare(set, upper))
        return false;
    const st_set_key *low = &set->key[lower], *high = &set->key[upper];
    const int tracks = low->tracks + high->tracks;
    const int most = st_min_int(ST_MAX_MODES_OF_NOTE + 2 * tracks + 1, ST_MAX_MODES);
    const double rise = rise_at(key, lower, upper, KEY_MARGIN);
    blend mix = {
        .key_hz = st_hz_of_pitch(key), .nearest = -1, .slot = calloc((size_t)tracks, sizeof(slot))};
    int *room = malloc(2 * (size_t)tracks * sizeof *room);
    const bool whole = mix.slot && room && st_modes_reserve(&sound->modes, most);
    if (whole) {
        assign_slots(&mix, low, high, room);
        add_corners(&mix, low, room, 1 - rise, key - lower, velocity);
        add_corners(&mix, high, room + low->tracks, rise, key - upper, velocity);
        blend_modes(&mix, &sound->modes);
        st_blend_noise(mix.corner, mix.corners, mix.key_hz, sound);
    }
    free(room);
    free(mix.slot);
    return whole;
}
