#include "instrument/instrument.h"

#include "base/maths.h"
#include "instrument/mapping.h"

static const struct {
    const char *name;
    int count;
    st_word word[3];
} defaults[] = {
    {"volume", 1, {{NULL, 1}}},      {"release", 1, {{NULL, 0}}},
    {"spread", 1, {{NULL, 0.5}}},    {"pads", 3, {{NULL, 0}, {NULL, 35}, {NULL, 81}}},
    {"material", 1, {{"metal", 0}}}, {"shape", 1, {{"string", 0}}},
    {"tuned", 1, {{NULL, 1}}},       {"level", 1, {{"loudness", 0}}},
    {"size", 1, {{NULL, 0.5}}},      {"cavity", 1, {{NULL, 0}}},
    {"hardness", 1, {{NULL, 0.5}}},  {"force", 1, {{NULL, 1}}},
    {"position", 1, {{NULL, 0}}},
};

static bool add_missing_defaults(st_ledger *state)
{
    for (int i = 0; i < ST_COUNT_OF(defaults); i++) {
        const st_line line = {defaults[i].name, defaults[i].count, defaults[i].word};
        if (!st_ledger_find(state, line.name) &&
            !st_ledger_find_in(state, st_term_named(line.name)->set) &&
            !st_ledger_put(state, &line))
            return false;
    }
    return true;
}

static bool lasts_no_longer(const st_entry *setting, const void *lifetime)
{
    return setting->term->lifetime <= *(const st_lifetime *)lifetime;
}

static bool start_again(st_ledger *state, st_lifetime lifetime)
{
    st_ledger_drop(state, lasts_no_longer, &lifetime);
    return add_missing_defaults(state);
}

bool st_instrument_reset(st_ledger *state)
{
    return start_again(state, ST_OF_SOUND);
}

static bool is_unmapped(const st_entry *setting, const void *context)
{
    const st_line *unmap = context;
    return st_line_is(&setting->line, "map") &&
           st_words_equal(setting->line.word, unmap->word, unmap->count);
}

bool st_instrument_set(st_ledger *state, const st_line *line)
{
    if (st_line_is(line, "unmap")) {
        st_ledger_drop(state, is_unmapped, line);
        return true;
    }
    if (st_line_is(line, "pads") && line->count == 1) {
        const st_word *old = st_ledger_find(state, "pads")->word;
        return st_ledger_put(state,
                             &(st_line){"pads", 3, (st_word[]){*line->word, old[1], old[2]}});
    }
    /* A recording holds its own mallet, so the hardest one is the one that adds nothing. */
    if (st_line_is(line, "recording"))
        return start_again(state, ST_OF_OBJECT) && st_ledger_put(state, line) &&
               st_ledger_put(state, &(st_line){"hardness", 1, &(st_word){NULL, 1}});
    return st_ledger_put(state, line);
}

const char *const st_fitted_parts[] = {"modes", "damping", "bands", "bandgains", "noise", NULL};

bool st_instrument_is_fitted_part(const char *name)
{
    return name && st_name_is_among(name, st_fitted_parts);
}

bool st_instrument_fitted(const st_ledger *state, const char *name, st_line *part)
{
    for (int i = 0; i < state->count; i++) {
        const st_line *line = &state->item[i].line;
        if (st_line_is(line, "fitted") && st_word_is(&line->word[0], name)) {
            *part = st_line_rest(line);
            return true;
        }
    }
    return false;
}

double st_instrument_root(const st_ledger *state)
{
    st_line modes;
    if (!st_ledger_find(state, "recording") || !st_instrument_fitted(state, "modes", &modes) ||
        modes.count == 0 || modes.word[0].number <= 0)
        return ST_MIDDLE_C;
    return 69 + 12 * log2(modes.word[0].number / 440);
}
