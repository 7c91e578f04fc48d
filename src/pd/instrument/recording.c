/* `analyse`: runs a private [impactfit], and keeps its result as the settings `fitted …`. */
#include "pd/common/send.h"
#include "pd/common/text.h"
#include "pd/instrument/files.h"
#include "pd/instrument/state.h"

#include <math.h>
#include <stdlib.h>

static void play_result(st_state *x)
{
    st_ledger next = {0};
    const char *takes = st_ledger_copy(&next, &x->settings) ? NULL : "more memory";
    for (int i = 0; !takes && i < x->analysis.count; i++)
        takes = st_enter(x, &next, &x->analysis.item[i].line);
    st_ledger_free(&x->analysis);
    if (!takes)
        takes = st_enter(x, &next, &(st_line){"recording", 0, NULL});
    if (takes)
        st_error(&x->object, "analyse", "the result cannot be played: it needs %s", takes);
    else
        st_state_become(x, &next);
    st_ledger_free(&next);
    st_send_word(x->information, "analysis", takes ? "failed" : "done");
}

/* [inharm] tunes the first mode of a list, which must be the one that is heard as the note. */
static void put_pitch_first(st_word *triples, int count, double pitch_hz)
{
    int nearest = 0;
    for (int i = 0; i + 2 < count; i += 3)
        if (fabs(triples[i].number - pitch_hz) < fabs(triples[nearest].number - pitch_hz))
            nearest = i;
    if (nearest == 0)
        return;
    const st_word mode[] = {triples[nearest], triples[nearest + 1], triples[nearest + 2]};
    memmove(triples + 3, triples, (size_t)nearest * sizeof *triples);
    memcpy(triples, mode, sizeof mode);
}

static void keep_part(void *object, const st_message *message)
{
    st_state *x = object;
    st_line part;
    st_word *words = st_line_from(message, &part);
    if (words && st_line_is(&part, "modes"))
        put_pitch_first(words, part.count, x->analysed_pitch_hz);
    if (words && st_instrument_is_fitted_part(part.name)) {
        const st_line line = st_line_prefixed("fitted", (st_word){part.name, 0}, words, part.count);
        st_ledger_put(&x->analysis, &line);
    }
    free(words);
}

static void hear_information(void *object, const st_message *message)
{
    st_state *x = object;
    st_line line;
    st_word *words = st_line_from(message, &line);
    keep_part(x, message);
    if (st_line_is(&line, "pitch"))
        x->analysed_pitch_hz = atom_getfloatarg(0, message->argc, message->argv);
    if (st_line_is(&line, "done"))
        play_result(x);
    else if (words)
        st_send_line(x->information, "analysis", &line);
    free(words);
}

/* It is made only now, since the library may have been built without it. */
static bool has_analyser(st_state *x, const st_message *message)
{
    if (x->analyser)
        return true;
    x->analyser = st_private_new(x->canvas, "impactfit");
    if (!x->analyser) {
        st_error(&x->object, message->selector->s_name,
                 "needs [impactfit], which is built only with libsndfile and KISS FFT");
        st_send_word(x->information, "analysis", "failed");
        return false;
    }
    for (int outlet = 0; outlet < 2; outlet++) {
        x->from_analyser[outlet] = st_listener_new(outlet ? hear_information : keep_part, x);
        st_listener_connect(x->from_analyser[outlet], x->analyser, outlet);
    }
    return true;
}

static void tell_analyser(st_state *x, const char *word, int argc, t_atom *argv)
{
    pd_typedmess(&x->analyser->pd.ob_pd, gensym(word), argc, argv);
}

static bool has_flag_at(const st_message *message, int index, const char *flag)
{
    const char *word = st_word_at(message, index);
    return word && strcmp(word, flag) == 0;
}

bool st_on_analyse(void *object, const st_message *message)
{
    st_state *x = object;
    const int sync = has_flag_at(message, 0, "-sync");
    char name[MAXPDSTRING];
    char path[MAXPDSTRING];
    if (!st_read_text(message, sync, name) || !st_user_path(x->canvas, name, true, path))
        return false;
    if (!has_analyser(x, message))
        return true;
    t_atom atom;
    SETFLOAT(&atom, (t_float)sync);
    tell_analyser(x, "reset", 0, NULL);
    tell_analyser(x, "sync", 1, &atom);
    if (has_flag_at(message, sync, "-array")) {
        tell_analyser(x, "array", message->argc - sync - 1, message->argv + sync + 1);
    } else {
        SETSYMBOL(&atom, gensym(path));
        tell_analyser(x, "open", 1, &atom);
    }
    return true;
}

bool st_on_analyser_option(void *object, const st_message *message)
{
    if (has_analyser(object, message))
        tell_analyser(object, message->selector->s_name, message->argc, message->argv);
    return true;
}

void st_recording_free(st_state *x)
{
    if (!x->analyser)
        return;
    pd_free(&x->analyser->pd.ob_pd);
    for (int outlet = 0; outlet < 2; outlet++)
        pd_free(&x->from_analyser[outlet]->pd.ob_pd);
    st_ledger_free(&x->analysis);
}
