#include "analysis/file_names.h"

#include "analysis/name_clues.h"
#include "base/ascii.h"

#include <stdint.h>

#define LOWEST_KEY 12  /* that a bare number is taken for */
#define MOST_NUMBERS 4 /* in a name that is not a date and a time */
#define MOST_LAYERS 32 /* numbers beyond this are velocities */

typedef struct {
    st_sample *sample;
    st_name_clues clues;
    int key_at; /* where its name gives the key, or -1 */
} file;

typedef struct {
    file *file;
    int count;
} files;

/* One way to find the key in a name: so many notes or numbers into it. */
typedef struct {
    st_key_origin origin;
    int index;
} reading;

typedef struct {
    int files, keys;
} key_count;

/* The last five cannot be read, and are listed so that the user is told what to do about them. */
static const char *why_no_sound(const char *name)
{
    static const char *const endings[] = {"wav",  "wave", "bwf", "w64", "rf64", "aif", "aiff",
                                          "aifc", "flac", "ogg", "oga", "opus", "mp3", "caf",
                                          "au",   "snd",  "m4a", "mp4", "aac",  "wma", "wv"};
    if (name[0] == '.')
        return "it is hidden";
    for (int i = 0; i < ST_COUNT_OF(endings); i++)
        if (st_has_ending(name, endings[i]))
            return NULL;
    return st_has_ending(name, "sfz") ? "an SFZ file is read only when it is named itself"
                                      : "it is not a sound file";
}

static bool read_key(const st_name_clues *clues, reading how, st_clue *key)
{
    const st_clues *from = how.origin == ST_KEY_NAMED ? &clues->notes : &clues->numbers;
    if (how.origin == ST_KEY_GIVEN) {
        *key = clues->key;
        return key->value != ST_NO_CLUE && key->value <= ST_MIDI_MAX;
    }
    if (how.index >= from->count || from->count > MOST_NUMBERS)
        return false;
    *key = from->clue[how.index];
    return how.origin == ST_KEY_NAMED || (key->value >= LOWEST_KEY && key->value <= ST_MIDI_MAX);
}

static key_count count_keys(files all, reading how)
{
    bool seen[UINT8_MAX + 1] = {false};
    key_count found = {0};
    int counting = 0; /* a bit for each of 1, 2 and 3 */
    for (const file *one = all.file; one < all.file + all.count; one++) {
        st_clue key = {0};
        if (read_key(&one->clues, how, &key)) {
            found.files++;
            found.keys += !seen[(uint8_t)key.value];
            seen[(uint8_t)key.value] = true;
        } else if (key.value >= 1 && key.value <= 3) {
            counting |= 1 << (key.value - 1);
        }
    }
    return counting == 7 ? (key_count){0} : found;
}

/* The first that at least half of the names allow. One that gives them all the same key, like the
 * "A1" of a microphone, gives way to one that does not, unless it is a number that starts them. */
static reading best_reading(files all)
{
    static const st_key_origin origins[] = {ST_KEY_GIVEN, ST_KEY_NAMED, ST_KEY_GUESSED};
    reading best = {ST_KEY_UNKNOWN, 0};
    for (int i = 0; i < ST_COUNT_OF(origins) && best.origin == ST_KEY_UNKNOWN; i++) {
        for (reading how = {origins[i], 0}; how.index < MOST_NUMBERS; how.index++) {
            const key_count found = count_keys(all, how);
            if (2 * found.files < all.count)
                continue;
            if (found.keys > 1 || (how.index == 0 && st_is_digit(all.file->sample->name[0])))
                return how;
            if (best.origin == ST_KEY_UNKNOWN)
                best = how;
        }
    }
    return best;
}

/* Keeps only the files that have a key, if the set has keys. A set may mix notes and numbers. */
static void give_keys(files *all)
{
    const reading best = best_reading(*all);
    const reading ways[] = {best, {ST_KEY_GIVEN, 0}, {ST_KEY_NAMED, 0}, {ST_KEY_GUESSED, 0}};
    int kept = 0;
    for (file *one = all->file; one < all->file + all->count; one++) {
        st_clue key = {0, -1};
        for (int i = 0; i < ST_COUNT_OF(ways) && !one->sample->origin; i++)
            if ((best.origin || ways[i].origin == ST_KEY_GIVEN || ways[i].origin == ST_KEY_NAMED) &&
                read_key(&one->clues, ways[i], &key))
                one->sample->origin = ways[i].origin;
        one->sample->key = one->sample->origin ? key.value : 0;
        one->key_at = one->sample->origin ? key.at : -1;
        if (best.origin && !one->sample->origin)
            one->sample->passed_over = "its name gives no key, though the others' do";
        else
            all->file[kept++] = *one;
    }
    all->count = kept;
}

typedef enum { LABELLED, MARK, FORCE, AFTER_KEY, LAYER_KINDS } layer_kind;

static int layer_of(const file *one, layer_kind kind)
{
    const st_name_clues *clues = &one->clues;
    if (kind != AFTER_KEY) {
        const int layer = kind == LABELLED ? clues->layer
                          : kind == MARK   ? clues->mark
                                           : clues->force;
        return layer <= ST_MIDI_MAX ? layer : ST_NO_CLUE;
    }
    for (int i = 0; one->sample->origin && i < clues->numbers.count; i++) {
        const st_clue *number = &clues->numbers.clue[i];
        if (number->at > one->key_at && number->value != one->sample->key &&
            number->value <= ST_MIDI_MAX)
            return number->value;
    }
    return ST_NO_CLUE;
}

/* Layers must differ. Bare numbers that never come again, one to a key, only count the files. */
static bool find_layers(files all, layer_kind kind, bool used[ST_MIDI_MAX + 1])
{
    int layers = 0;
    bool shared_key = false;
    bool has_key[UINT8_MAX + 1] = {false};
    memset(used, 0, (ST_MIDI_MAX + 1) * sizeof *used);
    for (const file *one = all.file; one < all.file + all.count; one++) {
        const int layer = layer_of(one, kind);
        if (layer == ST_NO_CLUE)
            continue;
        layers += !used[layer];
        shared_key |= has_key[(uint8_t)one->sample->key];
        used[layer] = has_key[(uint8_t)one->sample->key] = true;
    }
    return layers > 1 && (kind != AFTER_KEY || shared_key || layers < all.count || layers == 2);
}

/* Words count by their order among those that are used, and numbers by their value. */
static double velocity_of(int layer, layer_kind kind, const bool used[ST_MIDI_MAX + 1])
{
    const bool word = kind == MARK || kind == FORCE;
    int place = 0;
    int top = 0;
    for (int other = 0; other <= ST_MIDI_MAX; other++) {
        if (used[other])
            top = word ? top + 1 : other + used[0];
        if (other == layer)
            place = top;
    }
    return top > MOST_LAYERS ? st_max_int(layer, 1) : (double)ST_MIDI_MAX * place / top;
}

/* Each file goes by the first kind of layer that it has, of those in which the set's files differ.
 */
static void give_velocities(files all)
{
    bool used[LAYER_KINDS][ST_MIDI_MAX + 1];
    bool differs[LAYER_KINDS];
    bool layered = false;
    for (layer_kind kind = 0; kind < LAYER_KINDS; kind++) {
        differs[kind] = find_layers(all, kind, used[kind]);
        layered |= differs[kind];
    }
    for (const file *one = all.file; one < all.file + all.count; one++) {
        layer_kind kind = 0;
        while (kind < LAYER_KINDS && (!differs[kind] || layer_of(one, kind) == ST_NO_CLUE))
            kind++;
        one->sample->take = st_max_int(one->clues.take, 0);
        if (kind < LAYER_KINDS)
            one->sample->velocity = velocity_of(layer_of(one, kind), kind, used[kind]);
        else if (layered) /* it stands in only where the top layer is missing */
            one->sample->take = INFINITY;
    }
}

bool st_read_file_names(st_task *task, st_sample_list *list)
{
    files all = {st_task_alloc(task, list->count, sizeof(file)), 0};
    if (!all.file)
        return false;
    for (int i = 0; i < list->count; i++) {
        st_sample *sample = &list->sample[i];
        sample->passed_over = why_no_sound(sample->name);
        if (!sample->passed_over)
            all.file[all.count++] = (file){sample, st_clues_of(sample->name)};
    }
    if (all.count > 0) {
        give_keys(&all);
        give_velocities(all);
    }
    return true;
}
