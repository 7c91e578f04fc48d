#include "instrument/ledger.h"

#include "instrument/mapping.h"

#include <stdlib.h>

static bool has_its_name(const st_entry *older, const void *context)
{
    const st_entry *newer = context;
    return st_line_is(&older->line, newer->line.name);
}

static bool is_ended_by(const st_entry *older, const void *context)
{
    const st_entry *newer = context;
    const st_line *line = &newer->line;
    if (!newer->term)
        return st_line_is(line, "reset") || has_its_name(older, newer);
    if (older->term != newer->term)
        return older->term && (older->term->set & newer->term->ends);
    const int naming = newer->term->naming_words;
    if (line->count < naming || older->line.count < naming)
        return line->count <= older->line.count;
    if (!st_words_equal(line->word, older->line.word, naming))
        return false;
    if (st_line_is(line, "map"))
        return st_mapping_place(line) == st_mapping_place(&older->line);
    /* A short `reference` keeps the rest of a longer one. */
    return !st_line_is(line, "reference") || line->count >= older->line.count;
}

int st_ledger_drop(st_ledger *settings, bool (*drops)(const st_entry *setting, const void *context),
                   const void *context)
{
    const int before = settings->count;
    settings->count = 0;
    for (int i = 0; i < before; i++) {
        const st_entry setting = settings->item[i];
        if (drops(&setting, context))
            free(setting.words);
        else
            settings->item[settings->count++] = setting;
    }
    return before - settings->count;
}

static bool make_room(st_ledger *settings)
{
    if (settings->count < settings->capacity)
        return true;
    const int capacity = 2 * settings->capacity + 8;
    st_entry *item = realloc(settings->item, (size_t)capacity * sizeof *item);
    if (!item)
        return false;
    settings->item = item;
    settings->capacity = capacity;
    return true;
}

static bool append(st_ledger *settings, const st_line *line,
                   bool (*ends)(const st_entry *older, const void *newer))
{
    st_word *words = make_room(settings) ? calloc((size_t)line->count + 1, sizeof *words) : NULL;
    if (!words)
        return false;
    for (int i = 0; i < line->count; i++)
        words[i] = line->word[i];
    const st_entry setting = {
        {line->name, line->count, words}, words, st_term_named(line->name), settings->serial + 1};
    if (ends)
        st_ledger_drop(settings, ends, &setting);
    if (settings->count == ST_MAX_SETTINGS) {
        free(words);
        return false;
    }
    settings->item[settings->count++] = setting;
    settings->serial++;
    return true;
}

bool st_ledger_put(st_ledger *settings, const st_line *line)
{
    return append(settings, line, is_ended_by);
}

bool st_ledger_replace(st_ledger *settings, const st_line *line)
{
    return append(settings, line, has_its_name);
}

const st_line *st_ledger_find(const st_ledger *settings, const char *name)
{
    for (int i = settings->count - 1; i >= 0; i--)
        if (st_line_is(&settings->item[i].line, name))
            return &settings->item[i].line;
    return NULL;
}

const st_line *st_ledger_find_in(const st_ledger *settings, unsigned set)
{
    for (int i = settings->count - 1; i >= 0; i--)
        if (settings->item[i].term && (settings->item[i].term->set & set))
            return &settings->item[i].line;
    return NULL;
}

const st_entry *st_ledger_after(const st_ledger *settings, uint64_t serial)
{
    for (int i = 0; i < settings->count; i++)
        if (settings->item[i].serial > serial)
            return &settings->item[i];
    return NULL;
}

double st_ledger_number(const st_ledger *settings, const char *name, double otherwise)
{
    const st_line *line = st_ledger_find(settings, name);
    return line && line->count > 0 && !line->word[0].text ? line->word[0].number : otherwise;
}

bool st_ledger_copy(st_ledger *to, const st_ledger *from)
{
    for (int i = 0; i < from->count; i++) {
        if (!append(to, &from->item[i].line, NULL)) {
            st_ledger_free(to);
            return false;
        }
    }
    return true;
}

void st_ledger_free(st_ledger *settings)
{
    for (int i = 0; i < settings->count; i++)
        free(settings->item[i].words);
    free(settings->item);
    *settings = (st_ledger){0};
}
