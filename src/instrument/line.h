/* A message as the instrument keeps it: a name, then numbers and words. A line owns nothing. */
#ifndef STRUCK_INSTRUMENT_LINE_H
#define STRUCK_INSTRUMENT_LINE_H

#include <stdbool.h>
#include <string.h>

typedef struct {
    const char *text; /* NULL for a number */
    double number;
} st_word;

typedef struct {
    const char *name;
    int count;
    const st_word *word;
} st_line;

static inline bool st_line_is(const st_line *line, const char *name)
{
    return strcmp(line->name, name) == 0;
}

/* The names end with NULL. */
static inline bool st_name_is_among(const char *name, const char *const *names)
{
    while (*names && strcmp(name, *names) != 0)
        names++;
    return *names != NULL;
}

static inline bool st_word_is(const st_word *word, const char *text)
{
    return word->text && strcmp(word->text, text) == 0;
}

static inline bool st_words_equal(const st_word *a, const st_word *b, int count)
{
    for (int i = 0; i < count; i++)
        if (a[i].text ? !st_word_is(&b[i], a[i].text) : b[i].text || a[i].number != b[i].number)
            return false;
    return true;
}

static inline bool st_lines_equal(const st_line *a, const st_line *b)
{
    return a->count == b->count && st_line_is(a, b->name) &&
           st_words_equal(a->word, b->word, a->count);
}

/* The line that starts at the first argument, which must be a word. */
static inline st_line st_line_rest(const st_line *line)
{
    return (st_line){line->word[0].text, line->count - 1, line->word + 1};
}

/* A line with a new name, and a new first argument before the old ones. `words` holds those, and
 * has room for one more. */
static inline st_line st_line_prefixed(const char *name, st_word first, st_word *words, int count)
{
    memmove(words + 1, words, (size_t)count * sizeof *words);
    words[0] = first;
    return (st_line){name, count + 1, words};
}

#endif
