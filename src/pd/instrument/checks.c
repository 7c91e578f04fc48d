/* Whether a setting is allowed. Those of the lower layers are tried on a spare object of the kind
 * that takes them, so that their limits stand in one place. */
#include "base/maths.h"
#include "instrument/limiter.h"
#include "instrument/mapping.h"
#include "pd/instrument/player.h"
#include "pd/instrument/state.h"

#include <stdlib.h>

#define NO_MEMORY "less memory than there is left"
#define TAKES_MAP                                                                                  \
    "a source (a controller from 0 to 127, pitch, velocity or pressure), a parameter, and either " \
    "two values that it allows, with perhaps their place, or some of its words"

static const char *const link_names[ST_LINKS] = {"materialspace", "inharm", "roughmod~",
                                                 "dampinglaw", "impact~"};

void st_checks_init(st_state *x)
{
    for (int i = 0; i < ST_LINKS; i++)
        x->link[i] = st_private_new(x->canvas, link_names[i]);
}

void st_checks_free(st_state *x)
{
    for (int i = 0; i < ST_LINKS; i++)
        if (x->link[i])
            pd_free(&x->link[i]->pd.ob_pd);
}

static bool is_fader(void *unused, const st_message *message)
{
    (void)unused;
    return st_read_fader(message, &(double){0});
}

static bool is_volume(void *unused, const st_message *message)
{
    (void)unused;
    return st_read_number(message, 0, ST_MAX_VOLUME, &(double){0});
}

static bool is_pads(void *unused, const st_message *message)
{
    (void)unused;
    int low = 0;
    int high = 0;
    return st_whole_at(message, 0, 0, 1, &low) &&
           (message->argc == 1 ||
            (message->argc == 3 && st_whole_at(message, 1, 0, ST_MIDI_MAX, &low) &&
             st_whole_at(message, 2, 0, ST_MIDI_MAX, &high) && low != high));
}

static const st_method own_settings[] = {
    {"size", is_fader, ST_TAKES_FADER},
    {"hardness", is_fader, ST_TAKES_FADER},
    {"force", is_fader, ST_TAKES_FADER},
    {"release", is_fader, ST_TAKES_FADER},
    {"spread", is_fader, ST_TAKES_FADER},
    {"volume", is_volume, ST_TAKES_VOLUME},
    {"pads", is_pads, "0 or 1, and perhaps the keys of the biggest and the smallest size"},
    {NULL, NULL, NULL},
};

static const char *try_method(const st_method *method, void *object, const st_line *line)
{
    st_message message;
    t_atom *atoms = st_message_from(line, &message);
    const char *takes = !atoms ? NO_MEMORY : (method->act(object, &message) ? NULL : method->takes);
    free(atoms);
    return takes;
}

static const char *link_refusal(st_state *x, const st_line *line)
{
    for (int i = 0; i < ST_LINKS; i++) {
        st_object *link = x->link[i];
        const st_method *method =
            link ? st_method_named(link->interface->methods, line->name) : NULL;
        if (method)
            return try_method(method, link, line);
    }
    return "an object of the library that is missing";
}

static const char *mapping_refusal(st_state *x, const st_ledger *settings, const st_line *mapping)
{
    if (!st_mapping_is_sound(mapping))
        return TAKES_MAP;
    const st_term *term = st_term_named(st_mapping_target(mapping));
    /* One note has no volume of its own, and only a parameter has a value to move. */
    if (!term || term->naming_words > (strcmp(term->name, "band") == 0) ||
        strcmp(term->name, "unmap") == 0 ||
        (mapping->word[0].text && term->lifetime == ST_OF_PLAYER))
        return TAKES_MAP;
    for (int step = 0; step <= ST_MAPPED_WORDS; step++) {
        st_word words[ST_MAPPED_WORDS];
        st_line setting;
        const bool is_end = step % ST_MAPPED_WORDS == 0;
        if ((is_end || mapping->word[2].text) &&
            (!st_mapping_apply(mapping, (double)step / ST_MAPPED_WORDS, false, NULL, words,
                               &setting) ||
             st_refusal(x, settings, &setting)))
            return TAKES_MAP;
    }
    return NULL;
}

static const char *fitted_refusal(st_state *x, const st_line *line)
{
    if (line->count == 0 || !st_instrument_is_fitted_part(line->word[0].text))
        return "one of modes, damping, bands, bandgains and noise, with its values";
    const st_line part = st_line_rest(line);
    return link_refusal(x, &part);
}

static bool asks_for_auto(const st_line *line)
{
    return line->count == 1 && st_word_is(&line->word[0], "auto") &&
           (st_line_is(line, "pitch") || st_line_is(line, "brightness") ||
            st_line_is(line, "attack"));
}

const char *st_refusal(st_state *x, const st_ledger *settings, const st_line *line)
{
    const st_method *own = st_method_named(own_settings, line->name);
    if (own)
        return try_method(own, NULL, line);
    if (st_line_is(line, "map"))
        return mapping_refusal(x, settings, line);
    if (st_line_is(line, "unmap"))
        return line->count == 0 || (st_mapping_is_source(&line->word[0]) &&
                                    (line->count == 1 || (line->count == 2 && line->word[1].text)))
                   ? NULL
                   : "no arguments, or a source and perhaps a parameter";
    if (st_line_is(line, "fitted"))
        return fitted_refusal(x, line);
    if (st_line_is(line, "recording"))
        return line->count == 0 && st_instrument_fitted(settings, "modes", &(st_line){0})
                   ? NULL
                   : "no arguments, and needs a sound from 'analyse' first";
    return asks_for_auto(line) ? NULL : link_refusal(x, line);
}

const char *st_enter(st_state *x, st_ledger *settings, const st_line *line)
{
    st_line entry = *line;
    st_word words[3];
    if (st_line_is(line, "reference") && line->count == 2 &&
        st_word_is(&line->word[1], "recording")) {
        st_line law;
        if (!st_instrument_fitted(settings, "damping", &law))
            return "'recording' only after 'analyse'";
        memcpy(words, (st_word[]){line->word[0], law.word[0], law.word[1]}, sizeof words);
        entry = (st_line){line->name, 3, words};
    }
    const char *takes = st_refusal(x, settings, &entry);
    if (takes)
        return takes;
    const st_method *own = st_method_named(own_settings, line->name);
    if (own && own->act == is_fader) {
        words[0] = (st_word){NULL, st_clamp(line->word[0].number, 0, 1)};
        entry.word = words;
    }
    return st_instrument_set(settings, &entry) ? NULL : "room, but there are 512 settings already";
}
