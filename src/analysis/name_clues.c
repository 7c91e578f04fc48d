#include "analysis/name_clues.h"

#include "base/ascii.h"
#include "base/maths.h"

#include <stdio.h>
#include <string.h>

#define LARGEST 99999

/* Each list has a space on both sides of every word. */
#define KEY_WORDS " midi note key pitch n "
#define LAYER_WORDS " v vl vel velo velocity l layer lvl level dyn dynamic "
#define TAKE_WORDS " rr r take tk seq alt var round robin "
#define OTHER_WORDS " mic ch channel rec recording zoom img track audio memo untitled mp "

static const char *const marks[] = {" pppp ", " ppp ",     " pp pianissimo ", " p ",   " mp ",
                                    " mf ",   " f forte ", " ff fortissimo ", " fff ", " ffff "};
static const char *const forces[] = {" softest ", " soft quiet light gentle ",
                                     " medium med mid normal ", " hard loud heavy strong ",
                                     " hardest loudest "};

static const struct {
    const char *text;
    int semitones;
} accidentals[] = {{"#", 1},     {"\xE2\x99\xAF", 1},  {"sharp", 1}, {"s", 1},
                   {"flat", -1}, {"\xE2\x99\xAD", -1}, {"b", -1},    {"", 0}};

static const char *after(const char *text, const char *start)
{
    for (; *start; start++)
        if (st_lower(*text++) != st_lower(*start))
            return NULL;
    return text;
}

const char *st_read_note(const char *text, int *key)
{
    static const int from_c[] = {9, 11, 0, 2, 4, 5, 7};
    const int letter = st_lower(text[0]) - 'a';
    if (letter < 0 || letter >= ST_COUNT_OF(from_c))
        return NULL;
    for (int i = 0; i < ST_COUNT_OF(accidentals); i++) {
        const char *octave = after(text + 1, accidentals[i].text);
        const bool below = octave && (after(octave, "-1") || after(octave, "-2"));
        if (octave && st_is_digit(octave[below]) && !st_is_digit(octave[below + 1])) {
            const int number = below ? '0' - octave[1] : octave[0] - '0';
            *key = 12 * (number + 1) + from_c[letter] + accidentals[i].semitones;
            return octave + below + 1;
        }
    }
    return NULL;
}

static bool among(const char *word, const char *list)
{
    return word[0] && strstr(list, word);
}

static int rank_of(const char *word, const char *const *lists, int count, int otherwise)
{
    for (int rank = 0; rank < count; rank++)
        if (among(word, lists[rank]))
            return rank;
    return otherwise;
}

static void add(st_clues *clues, int value, long at)
{
    if (clues->count < ST_MOST_CLUES)
        clues->clue[clues->count++] = (st_clue){value, (int)at};
}

/* A word ends where a capital follows a small letter. It is stored as the lists have it. */
static const char *read_word(const char *text, char *word, size_t size)
{
    int length = 1;
    while (st_is_letter(text[length]) &&
           !(st_is_capital(text[length]) && !st_is_capital(text[length - 1])))
        length++;
    snprintf(word, size, " %.*s ", length, text);
    for (char *c = word; *c; c++)
        *c = st_lower(*c);
    return text + length;
}

/* `word` is the one before it, if any. "mp3" is explained, and "mp 3" is not. */
static void take_number(st_name_clues *clues, const char *word, bool joined, int number, long at)
{
    const bool labels = joined || strlen(word) > strlen(" mp ") || among(word, " v rr ");
    if (labels && among(word, KEY_WORDS))
        clues->key = (st_clue){number, (int)at};
    else if (labels && among(word, LAYER_WORDS))
        clues->layer = number;
    else if (labels && among(word, TAKE_WORDS))
        clues->take = number;
    else if (!labels || !among(word, OTHER_WORDS))
        add(&clues->numbers, number, at);
}

st_name_clues st_clues_of(const char *file_name)
{
    st_name_clues clues = {.key.value = ST_NO_CLUE,
                           .layer = ST_NO_CLUE,
                           .take = ST_NO_CLUE,
                           .mark = ST_NO_CLUE,
                           .force = ST_NO_CLUE};
    st_clues small_notes = {0};
    const char *dot = strrchr(file_name, '.');
    const char *end = dot ? dot : file_name + strlen(file_name);
    char word[16] = "";
    for (const char *c = file_name; c < end;) {
        const long at = c - file_name;
        int value = 0;
        const char *rest = st_read_note(c, &value);
        /* After a note, "f2" is the second take of a forte. */
        const bool is_forte =
            *c == 'f' && st_is_digit(c[1]) && clues.notes.count + small_notes.count > 0;
        if (rest && !is_forte) {
            add(st_is_capital(*c) ? &clues.notes : &small_notes, value, at);
            word[0] = '\0';
            c = rest;
        } else if (st_is_letter(*c)) {
            c = read_word(c, word, sizeof word);
            if (!(among(word, " mp ") && *c == '3'))
                clues.mark = rank_of(word, marks, ST_COUNT_OF(marks), clues.mark);
            clues.force = rank_of(word, forces, ST_COUNT_OF(forces), clues.force);
        } else if (st_is_digit(*c)) {
            for (value = 0; st_is_digit(*c); c++)
                value = st_min_int(10 * value + (*c - '0'), LARGEST);
            take_number(&clues, word, at > 0 && st_is_letter(file_name[at - 1]), value, at);
            word[0] = '\0';
        } else {
            c++;
        }
    }
    if (clues.notes.count == 0)
        clues.notes = small_notes;
    return clues;
}
