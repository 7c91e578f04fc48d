#include "instrument/mapping.h"

#include "base/maths.h"

enum { SOURCE, PARAMETER, LOW, HIGH, PLACE };

typedef struct {
    const char *name;
    const char *target;
    int place;
} coordinate;

static const coordinate coordinates[] = {
    {"radius", "polar", 1}, {"angle", "polar", 2}, {"x", "xy", 1}, {"y", "xy", 2}};

/* What a setting of several numbers starts from. A list of bands repeats its first. */
static const struct {
    const char *name;
    int count;
    double number[4];
} neutral[] = {
    {"polar", 2, {1, 0}},
    {"xy", 2, {0, 0}},
    {"dilation", 2, {1, 0}},
    {"law", 3, {1, 0, 0.5}},
    {"window", 3, {0, 20000, 0}},
    {"damping", 2, {2, 2.5e-4}},
    {"t60", 4, {500, 1000, 4000, 300}},
    {"rayleigh", 2, {5, 1e-7}},
    {"bandlaw", ST_BANDS, {5}},
    {"bands", ST_BANDS, {5}},
    {"bandgains", ST_BANDS, {1}},
};

static const coordinate *coordinate_of(const st_line *mapping)
{
    for (int i = 0; i < ST_COUNT_OF(coordinates); i++)
        if (st_word_is(&mapping->word[PARAMETER], coordinates[i].name))
            return &coordinates[i];
    return NULL;
}

static bool is_whole(const st_word *word, int low, int high)
{
    return !word->text && word->number >= low && word->number <= high &&
           word->number == floor(word->number);
}

bool st_mapping_is_source(const st_word *word)
{
    return is_whole(word, 0, ST_MIDI_MAX) || st_word_is(word, "pitch") ||
           st_word_is(word, "velocity") || st_word_is(word, "pressure");
}

bool st_mapping_is_sound(const st_line *mapping)
{
    const st_word *word = mapping->word;
    if (mapping->count <= HIGH || !st_mapping_is_source(&word[SOURCE]) || !word[PARAMETER].text)
        return false;
    const bool chooses = word[LOW].text != NULL;
    for (int i = LOW; i < mapping->count; i++)
        if (chooses ? !word[i].text : word[i].text || !isfinite(word[i].number))
            return false;
    if (chooses)
        return mapping->count <= LOW + ST_MAPPED_WORDS;
    return mapping->count == PLACE || (mapping->count == PLACE + 1 && !coordinate_of(mapping) &&
                                       is_whole(&word[PLACE], 1, ST_MAPPED_WORDS));
}

int st_mapping_place(const st_line *mapping)
{
    const coordinate *named = coordinate_of(mapping);
    if (named)
        return named->place;
    return mapping->count > PLACE && is_whole(&mapping->word[PLACE], 1, ST_MAPPED_WORDS)
               ? (int)mapping->word[PLACE].number
               : 1;
}

const char *st_mapping_target(const st_line *mapping)
{
    const coordinate *named = coordinate_of(mapping);
    return named ? named->target : mapping->word[PARAMETER].text;
}

/* Fills in the numbers that the mapping leaves alone, and returns how many there are in all. */
static int fill(const char *name, const st_line *present, st_word *words)
{
    for (int i = 0; i < ST_COUNT_OF(neutral); i++) {
        if (strcmp(neutral[i].name, name) != 0)
            continue;
        const int count = neutral[i].count;
        for (int k = 0; k < count; k++)
            words[k] = present && present->count == count
                           ? present->word[k]
                           : (st_word){NULL, neutral[i].number[count == ST_BANDS ? 0 : k]};
        return count;
    }
    return 1;
}

bool st_mapping_apply(const st_line *mapping, double travel, bool whole, const st_line *present,
                      st_word words[ST_MAPPED_WORDS], st_line *setting)
{
    const st_word *word = mapping->word;
    *setting = (st_line){st_mapping_target(mapping), 1, words};
    if (word[LOW].text) {
        const int choices = mapping->count - LOW;
        words[0] = word[LOW + st_min_int((int)(travel * choices), choices - 1)];
        return true;
    }
    int place = st_mapping_place(mapping);
    if (st_line_is(setting, "band")) {
        words[0] = (st_word){NULL, place};
        setting->count = place = 2;
    } else {
        setting->count = fill(setting->name, present, words);
    }
    const double value = st_lerp(word[LOW].number, word[HIGH].number, travel);
    words[place - 1] = (st_word){NULL, whole ? round(value) : value};
    return place <= setting->count;
}
