#include "instrument/preset_text.h"

#include "base/ascii.h"
#include "base/modes.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The longest message is `fitted modes …`. */
#define MAX_WORDS (3 * ST_MAX_MODES + 2)

typedef struct {
    st_preset_taker take;
    void *context;
    st_text_fault *fault;
    bool single;
    st_atom *word; /* of the message being gathered, its name first */
    int count;
    int first_line; /* of that message */
    int last_line;
    int messages;
} parser;

static bool fail(parser *p, int line, const char *word, const char *reason)
{
    p->fault->line = line;
    snprintf(p->fault->text, sizeof p->fault->text, "%s%.32s%s%s", word ? "'" : "",
             word ? word : "", word ? "' " : "", reason);
    return false;
}

static bool check_version(parser *p, const st_message *line)
{
    if (p->messages > 1)
        return fail(p, p->first_line, line->name, "gives the version, and must come first");
    if (line->count != 1 || line->atom[0].text || line->atom[0].number < 1)
        return fail(p, p->first_line, line->name, "takes the version of the format: 1 or 2");
    return line->atom[0].number == 1 || line->atom[0].number == ST_PRESET_VERSION ||
           fail(p, p->first_line, NULL, "this format needs a newer struck: this one reads 1 and 2");
}

static bool end_message(parser *p)
{
    if (p->count == 0)
        return true;
    const st_message line = {p->word[0].text, p->count - 1, p->word + 1};
    p->count = 0;
    p->messages++;
    if (st_same_text(line.name, "struck"))
        return check_version(p, &line);
    p->fault->line = p->first_line;
    return p->take(p->context, &line, p->fault);
}

static bool add_word(parser *p, const char *text, size_t length, int line)
{
    st_atom word = {NULL, 0};
    const bool too_long = length > ST_MAX_WORD_CHARS;
    if (too_long || st_read_number(text, &word.number) != text + length)
        word = (st_atom){text, 0};
    else if (p->single)
        word.number = fabs(word.number) <= FLT_MAX ? (float)word.number : INFINITY;
    const char *comma = word.text ? strchr(text, ',') : NULL;
    const bool numeric = !word.text || (comma && st_is_digit(text[strspn(text, "+-,")]));
    if (!numeric && line != p->last_line && !end_message(p))
        return false;
    if (comma && numeric && st_is_digit(comma[1]))
        return fail(p, line, text, "has a decimal comma: write a point, as in 0.5");
    if (comma)
        return fail(p, line, text, "has a comma: put spaces between values, one message a line");
    if (too_long || !isfinite(word.number))
        return fail(p, line, text, too_long ? "is too long for a word" : "is too large");
    if (p->count == 0 && !word.text)
        return fail(p, line, text, "is a number, but a line starts with the name of a setting");
    if (p->count == MAX_WORDS)
        return fail(p, p->first_line, p->word[0].text, "has too many values");
    if (p->count == 0)
        p->first_line = line;
    p->last_line = line;
    p->word[p->count++] = word;
    return true;
}

static bool starts_comment(const char *text)
{
    return text[0] == '#' || (text[0] == '/' && text[1] == '/');
}

/* A sentence ends in a point, and a setting does not. */
static bool offer_comment(parser *p, const char *comment, size_t length, int line)
{
    char text[ST_MAX_TEXT];
    while (comment[length - 1] == ' ')
        length--;
    if (comment[length - 1] != ';' || comment[length - 2] == '.')
        return true;
    snprintf(text, sizeof text, "%.*s", (int)length, comment);
    p->fault->line = line;
    return p->take(p->context, &(st_message){ST_COMMENT, 1, &(st_atom){text, 0}}, p->fault);
}

static bool parse(parser *p, char *text)
{
    for (int line = 1;; text++) {
        char *word = text;
        while (*text > ' ' && *text != ';' && !starts_comment(text))
            text++;
        char *word_end = text;
        if (starts_comment(text))
            text += strcspn(text, "\n");
        if (text > word_end && !offer_comment(p, word_end, (size_t)(text - word_end), line))
            return false;
        const char after = *text;
        *word_end = '\0';
        if (*word && !add_word(p, word, (size_t)(word_end - word), line))
            return false;
        if ((after == ';' || !after) && !end_message(p))
            return false;
        if (!after)
            return p->messages > 0 || fail(p, 0, NULL, "it holds no settings");
        line += after == '\n';
    }
}

size_t st_preset_limit(const void *bytes, size_t size)
{
    const size_t first_bytes = 64;
    char *start = st_plain_text(bytes, size < first_bytes ? size : first_bytes);
    const bool is_format_2 = start && strstr(start, "struck 2");
    free(start);
    return is_format_2 ? ST_MAX_SET_BYTES : ST_MAX_PRESET_BYTES;
}

bool st_preset_parse(const void *bytes, size_t size, bool single, st_preset_taker take,
                     void *context, st_text_fault *fault)
{
    parser p = {.take = take, .context = context, .fault = fault, .single = single};
    if (size > st_preset_limit(bytes, size))
        return fail(&p, 0, NULL,
                    "it is too large: a preset has at most 1 MB, or 32 MB in format 2");
    char *text = st_plain_text(bytes, size);
    p.word = malloc((size / 2 < MAX_WORDS ? size / 2 + 1 : MAX_WORDS) * sizeof *p.word);
    bool read = text && p.word;
    if (read)
        read = parse(&p, text);
    else
        fail(&p, 0, NULL, "out of memory");
    free(p.word);
    free(text);
    return read;
}
