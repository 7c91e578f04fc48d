/* `analyse`: fits a recording or a set, and keeps the result as the settings `fitted …`. */
#include "base/ascii.h"
#include "instrument/fitted_modes.h"
#include "instrument/instrument.h"

#if ST_HAS_ANALYSIS
#include "analysis/fitter.h"
#include "instrument/set_fitter.h"
#include "model/balance_messages.h"

#include <stdlib.h>

typedef struct {
    st_patch *patch;
    bool whole;
} result;

static void set_part(void *context, const st_message *message)
{
    result *to = context;
    char takes[ST_MAX_TEXT];
    st_entry entry;
    if (!st_patch_row_for(message, &entry) || entry.row)
        to->whole &= st_patch_set(to->patch, message, takes) != NULL;
}

/* The patch's own rounding makes the result what a saved preset would read back. */
static void round_part(void *context, const st_message *message)
{
    st_atom atoms[3 * (ST_MAX_FIT_MODES + 1)];
    bool knocks = false;
    for (int i = 0; i < message->count; i++) {
        atoms[i] =
            (st_atom){NULL, st_patch_round(((result *)context)->patch, message->atom[i].number)};
        knocks |= i % 2 == 0 && atoms[i].number > 0;
    }
    if (knocks || !st_same_text(message->name, "knock"))
        st_send_tagged((st_sink){set_part, context}, "fitted",
                       &(st_message){message->name, message->count, atoms});
}

static void send_fit(const st_fit *fit, st_sink sink)
{
    st_mode mode[ST_MAX_FIT_MODES + 1];
    st_modes modes = {mode, fit->count, fit->count + 1};
    memcpy(mode, fit->mode, (size_t)fit->count * sizeof *mode);
    st_put_pitch_first(&modes, fit->pitch_hz);
    st_send_damping(sink, fit->damping);
    st_send_modes(sink, &modes);
    st_send_balance(sink, &fit->balance);
}

/* Plays the set or, without one, the fitter's recording. */
static void play_result(struck *x, st_set *set)
{
    st_state next;
    result to = {&next.patch, st_state_start(&next, &x->state, ST_OF_OBJECT)};
    st_patch_replace_recording(&next.patch, set);
    if (set)
        st_send_damping((st_sink){round_part, &to}, x->set_fitter->damping);
    else
        send_fit(&x->fitter->fit, (st_sink){round_part, &to});
    set_part(&to, &(st_message){"recording", 0, NULL});
    if (to.whole) {
        st_instrument_become(x, &next, false);
    } else {
        st_state_free(&next);
        st_refuse(x, "analyse", "out of memory");
    }
    st_send_word(st_reports(x), "analysis", to.whole ? "done" : "failed");
}

/* Reports all that a fitter says but `done`, for which it is true. */
static bool hear(struck *x, const st_message *message)
{
    if (st_same_text(message->name, "error"))
        st_refuse(x, "analyse", "%s", message->atom[1].text);
    else if (st_same_text(message->name, "post"))
        st_send(st_reports(x), message);
    else if (!st_same_text(message->name, "done"))
        st_send_tagged(st_reports(x), "analysis", message);
    return st_same_text(message->name, "done");
}

static void hear_fitter(void *context, const st_message *message)
{
    struck *x = context;
    if (!hear(x, message))
        return;
    st_fit_send_findings(&x->fitter->fit, st_tagging(&(st_tagged){st_reports(x), "analysis"}));
    play_result(x, NULL);
}

static void hear_set_fitter(void *context, const st_message *message)
{
    struck *x = context;
    if (!hear(x, message))
        return;
    st_set *set = x->set_fitter->set;
    const st_sink tagged = st_tagging(&(st_tagged){st_reports(x), "analysis"});
    for (int key = 0; key < ST_KEYS; key++) {
        for (int i = 0; i < set->key[key].layers; i++) {
            const st_set_layer *layer = &set->key[key].layer[i];
            st_send_numbers(tagged, "note", 4,
                            (double[]){key, layer->velocity,
                                       1200 * log2(layer->pitch_hz / st_hz_of_pitch(key)),
                                       layer->sound.modes.count});
        }
    }
    st_send_number(tagged, "notes", set->notes);
    st_send_damping(tagged, x->set_fitter->damping);
    play_result(x, set);
}

/* An empty name only ends the work on a set. */
static bool request_set(struck *x, const char *name, bool sync)
{
    if (name[0] && !x->set_fitter && (x->set_fitter = calloc(1, sizeof *x->set_fitter)))
        st_set_fitter_init(x->set_fitter, &x->host, (st_sink){hear_set_fitter, x});
    st_set_fitter *fitter = x->set_fitter;
    if (!fitter)
        return !name[0] || st_refuse(x, "analyse", "out of memory");
    snprintf(fitter->name, sizeof fitter->name, "%s", name);
    fitter->options = (st_fit_options){1, ST_DEFAULT_FIT_MODES};
    fitter->single = x->state.patch.single;
    fitter->worker.sync = sync;
    if (name[0])
        st_worker_request(&fitter->worker);
    else
        st_worker_cancel(&fitter->worker);
    return true;
}

static bool tell_fitter(struck *x, const st_message *message)
{
    if (!x->fitter && (x->fitter = calloc(1, sizeof *x->fitter)))
        st_fitter_init(x->fitter, &x->host, (st_sink){hear_fitter, x});
    if (!x->fitter)
        return st_refuse(x, message->name, "out of memory");
    const st_row *row = st_row_named(st_fitter_rows, message->name);
    x->fitter->array_rate_hz = x->rate_hz;
    if (!st_row_take(row, message, x->fitter))
        return st_refuse_row(x, row);
    st_set_fitter *of_set = x->set_fitter;
    if (!of_set || !of_set->name[0])
        return true;
    if (st_same_text(row->name, "pick"))
        return st_refuse(x, row->name,
                         "is for one recording: a set takes each file's first strike");
    of_set->options = x->fitter->options;
    if (st_same_text(row->name, "cancel"))
        st_worker_cancel(&of_set->worker);
    else
        st_worker_request(&of_set->worker);
    return true;
}

void st_recording_prepare(void)
{
    st_load_libraries_early();
}

void st_recording_free(struck *x)
{
    if (x->fitter)
        st_worker_free(&x->fitter->worker);
    if (x->set_fitter)
        st_worker_free(&x->set_fitter->worker);
    free(x->fitter);
    free(x->set_fitter);
}

bool st_recording_poll(struck *x)
{
    const bool fits_set = x->set_fitter && st_worker_poll(&x->set_fitter->worker);
    return (x->fitter && st_worker_poll(&x->fitter->worker)) || fits_set;
}
#else
static bool tell_fitter(struck *x, const st_message *message)
{
    if (x->refused)
        return true;
    st_refuse(x, st_same_text(message->name, "reset") ? "analyse" : message->name,
              "needs [impactfit], which is built only with libsndfile and KISS FFT");
    st_send_word(st_reports(x), "analysis", "failed");
    return true;
}

static bool request_set(struck *x, const char *name, bool sync)
{
    (void)x;
    (void)name;
    (void)sync;
    return true;
}

void st_recording_prepare(void) {}

void st_recording_free(struck *x)
{
    (void)x;
}

bool st_recording_poll(struck *x)
{
    (void)x;
    return false;
}
#endif

static bool analyse(void *target, const st_call *call)
{
    struck *x = target;
    const st_message *message = call->message;
    const int sync = st_same_text(st_word_at(message, 0), "-sync");
    const int array = st_same_text(st_word_at(message, sync), "-array");
    const int folder = st_same_text(st_word_at(message, sync), "-folder");
    char name[ST_MAX_TEXT], path[ST_MAX_TEXT];
    if (!st_read_text(message, sync + folder, name) || !st_host_find(&x->host, name, true, path))
        return false;
    request_set(x, "", sync);
    tell_fitter(x, &(st_message){"reset", 0, NULL});
    if (folder || (!array && st_has_ending(name, "sfz")))
        return request_set(x, name, sync);
    tell_fitter(x, &(st_message){"sync", 1, &(st_atom){NULL, sync}});
    return tell_fitter(x, &(st_message){array ? "array" : "open", message->count - sync - array,
                                        message->atom + sync + array});
}

static bool pass_on(void *x, const st_call *call)
{
    return tell_fitter(x, call->message);
}

#define OF_THE_FITTER {{ST_THE_REST("what [impactfit] takes")}}, .forms = ST_FORM(0), .act = pass_on

const st_row st_recording_rows[] = {
    {"analyse",
     {{ST_THE_REST("perhaps -sync, then -array or -folder and its name, or " ST_FILE_NAME)}},
     .act = analyse},
    {"pick", OF_THE_FITTER},
    {"maxmodes", OF_THE_FITTER},
    {"unglide", OF_THE_FITTER},
    {"cancel", OF_THE_FITTER},
    {NULL},
};
