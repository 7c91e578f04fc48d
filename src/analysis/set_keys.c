#include "analysis/set_keys.h"

#include "analysis/pitch.h"

#include <stdlib.h>

#define MOST_OCTAVES 3
#define IN_TUNE 0.7    /* semitones */
#define FEWEST_NOTES 3 /* that can show a set to be wrong */

/* What the notes whose keys have one origin sound like. */
typedef struct {
    int notes;
    int pitched;
    int with_partial;                 /* at the key as it is written */
    int octave[2 * MOST_OCTAVES + 1]; /* how many sound so far from it, from the lowest up */
    int agreed;                       /* the octaves that most of them do, or 0 */
    int lowest, highest;
} tally;

static double heard_key(st_fit *fit)
{
    const st_modes modes = st_fit_modes(fit);
    return st_pitch_of_hz(st_pitch_hz(&modes));
}

static tally tally_of(const st_candidate *all, int count, st_key_origin origin)
{
    tally found = {.lowest = ST_MIDI_MAX};
    for (const st_candidate *one = all; one < all + count; one++) {
        if (!one->fit || one->sample->origin != origin)
            continue;
        const st_modes modes = st_fit_modes(one->fit);
        const int key = one->sample->key;
        found.notes++;
        found.lowest = st_min_int(found.lowest, key);
        found.highest = st_max_int(found.highest, key);
        if (!st_is_pitched(&modes))
            continue;
        const double above = heard_key(one->fit) - key;
        const int octaves = (int)lround(above / 12);
        found.pitched++;
        found.with_partial += st_has_partial_at(&modes, st_hz_of_pitch(key));
        if (abs(octaves) <= MOST_OCTAVES && fabs(above - 12 * octaves) < IN_TUNE)
            found.octave[MOST_OCTAVES + octaves]++;
    }
    /* An overtone can be taken for the note, so names stand if there is a partial where they say.
     */
    for (int octaves = -MOST_OCTAVES; octaves <= MOST_OCTAVES; octaves++)
        if (2 * found.octave[MOST_OCTAVES + octaves] > found.notes &&
            (octaves < 0 || 2 * found.with_partial <= found.notes))
            found.agreed = octaves;
    return found;
}

static bool disagrees(const tally *keys)
{
    return keys->notes >= FEWEST_NOTES && 2 * keys->pitched > keys->notes &&
           3 * st_max_int(keys->with_partial, keys->octave[MOST_OCTAVES]) <= keys->notes;
}

/* As in "glass 21", "glass 22" and "glass 23", when these are not the notes that they sound. */
static bool only_counts(const tally *numbers)
{
    return numbers->notes == numbers->highest - numbers->lowest + 1 && disagrees(numbers) &&
           numbers->agreed == 0;
}

const char *st_settle_keys(st_task *task, st_candidate *all, int count)
{
    const tally names = tally_of(all, count, ST_KEY_NAMED);
    const tally numbers = tally_of(all, count, ST_KEY_GUESSED);
    const tally given = tally_of(all, count, ST_KEY_GIVEN);
    const bool counted = only_counts(&numbers);
    for (st_candidate *one = all; one < all + count && st_task_goes_on(task); one++) {
        st_sample *sample = one->sample;
        if (!one->fit)
            continue;
        if (counted && sample->origin == ST_KEY_GUESSED)
            sample->origin = ST_KEY_UNKNOWN;
        if (sample->origin == ST_KEY_UNKNOWN)
            sample->key = (int)lround(heard_key(one->fit));
        if (sample->origin == ST_KEY_NAMED)
            sample->key += 12 * names.agreed;
        st_fit_take_key(one->fit, st_hz_of_pitch(sample->key));
    }
    if (names.agreed != 0)
        return st_task_text(task, "the notes sound %d octave%s %s their names, so C%d is key 60",
                            abs(names.agreed), abs(names.agreed) > 1 ? "s" : "",
                            names.agreed > 0 ? "above" : "below", 4 - names.agreed);
    if (counted)
        return "the numbers in the names are not the notes that sound, so the sound gave the keys";
    if (disagrees(&names) || disagrees(&numbers) || disagrees(&given) || numbers.agreed != 0 ||
        given.agreed != 0)
        return "warning: most notes do not seem to sound at their keys, which were kept as given";
    return NULL;
}
