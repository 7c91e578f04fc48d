#include "instrument/set.h"

#include <stdlib.h>

/* The values of `note`: key, velocity and pitch, then the noise, then the modes. */
#define FIRST_OF_NOISE 3
#define FIRST_OF_MODES (FIRST_OF_NOISE + 2 * ST_NOISES * ST_BANDS)

st_set *st_set_share(st_set *set)
{
    if (set)
        set->users++;
    return set;
}

void st_set_release(st_set *set)
{
    if (!set || --set->users > 0)
        return;
    for (st_set_key *key = set->key; key < set->key + ST_KEYS; key++) {
        st_set_key_forget(key);
        for (int i = 0; i < key->layers; i++)
            st_modes_free(&key->layer[i].sound.modes);
        free(key->layer);
    }
    free(set);
}

int st_set_next_key(const st_set *set, int key, int step)
{
    key = step > 0 ? st_max_int(key, 0) : st_min_int(key, ST_KEYS - 1);
    for (; key >= 0 && key < ST_KEYS; key += step)
        if (set->key[key].layers > 0)
            return key;
    return -1;
}

/* Copies a layer into its place. */
static bool put(st_set *set, int number, const st_set_layer *given)
{
    st_set_key *key = &set->key[number];
    int place = 0;
    while (place < key->layers && key->layer[place].velocity < given->velocity)
        place++;
    const bool is_new = place == key->layers || key->layer[place].velocity > given->velocity;
    st_set_layer copy = {given->velocity, given->pitch_hz, given->sound};
    st_set_layer *grown = realloc(key->layer, (size_t)(key->layers + 1) * sizeof *grown);
    key->layer = grown ? grown : key->layer;
    copy.sound.modes = (st_modes){0};
    if (!grown || (is_new && set->notes == ST_MAX_NOTES_IN_SET) ||
        !st_modes_copy(&copy.sound.modes, &given->sound.modes))
        return false;
    st_set_key_forget(key);
    if (is_new)
        memmove(grown + place + 1, grown + place, (size_t)(key->layers++ - place) * sizeof *grown);
    else
        st_modes_free(&grown[place].sound.modes);
    grown[place] = copy;
    set->notes += is_new;
    return true;
}

/* NULL without memory. */
static st_set *copy_of(const st_set *set)
{
    st_set *copy = st_set_share(calloc(1, sizeof *copy));
    bool whole = copy != NULL;
    for (int key = 0; set && key < ST_KEYS; key++)
        for (int i = 0; whole && i < set->key[key].layers; i++)
            whole = put(copy, key, &set->key[key].layer[i]);
    if (!whole)
        st_set_release(copy);
    return whole ? copy : NULL;
}

bool st_set_add(st_set **set, int key, const st_set_layer *layer)
{
    st_set *old = *set, *own = old && old->users == 1 ? old : copy_of(old);
    const bool added = own && put(own, key, layer);
    if (own != old) {
        *set = added ? own : old;
        st_set_release(added ? old : own);
    }
    return added;
}

/* Messages */

bool st_set_allows(const st_call *call)
{
    static const st_row modes = {"modes", ST_TAKES_MODES};
    const st_message *message = call->message;
    const int rest = message->count - FIRST_OF_MODES;
    bool good = rest > 0 && rest <= 3 * ST_MAX_MODES_OF_NOTE && call->value[1] > 0;
    for (int i = FIRST_OF_NOISE; good && i < FIRST_OF_MODES; i++)
        good = !message->atom[i].text && message->atom[i].number >= 0 &&
               message->atom[i].number <=
                   ((i - FIRST_OF_NOISE) % 2 ? ST_MAX_DECAY_PER_S : ST_MAX_AMPLITUDE);
    return good && st_row_check(&modes, &(st_message){"", rest, message->atom + FIRST_OF_MODES},
                                &(st_call){0});
}

bool st_set_take(st_set **set, const st_call *call)
{
    st_mode mode[ST_MAX_MODES_OF_NOTE];
    const int count = (call->message->count - FIRST_OF_MODES) / 3;
    st_set_layer layer = {call->value[1], call->value[2], {{mode, count, count}}};
    const st_atom *atom = call->message->atom + FIRST_OF_NOISE;
    for (int kind = 0; kind < ST_NOISES; kind++)
        for (int band = 0; band < ST_BANDS; band++, atom += 2)
            layer.sound.noise[kind][band] = (st_band_noise){atom[0].number, atom[1].number};
    for (int k = 0; k < count; k++, atom += 3)
        mode[k] = (st_mode){atom[0].number, atom[1].number, atom[2].number};
    return st_set_add(set, (int)call->value[0], &layer);
}

static void send_note(int key, const st_set_layer *layer, st_sink sink)
{
    double values[FIRST_OF_MODES + 3 * ST_MAX_MODES_OF_NOTE] = {key, layer->velocity,
                                                                layer->pitch_hz};
    double *next = values + FIRST_OF_NOISE;
    for (int kind = 0; kind < ST_NOISES; kind++) {
        for (int band = 0; band < ST_BANDS; band++) {
            *next++ = layer->sound.noise[kind][band].rms;
            *next++ = layer->sound.noise[kind][band].decay_per_s;
        }
    }
    for (int k = 0; k < layer->sound.modes.count; k++) {
        const st_mode mode = st_mode_within_limits(&layer->sound.modes.mode[k]);
        *next++ = mode.freq_hz;
        *next++ = mode.amplitude;
        *next++ = mode.decay_per_s;
    }
    st_send_numbers(sink, "note", (int)(next - values), values);
}

void st_set_send(const st_set *set, st_sink sink)
{
    for (int key = 0; set && key < ST_KEYS; key++)
        for (int i = 0; i < set->key[key].layers; i++)
            send_note(key, &set->key[key].layer[i], sink);
}
