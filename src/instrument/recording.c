/* `analyse`: fits a recording, and keeps the result as the settings `fitted …`. */
#include "instrument/instrument.h"

#if ST_HAS_ANALYSIS
#include "analysis/fitter.h"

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

/* The first mode of a list is the one that is tuned, so it must be the one heard as the note. */
static void put_pitch_first(st_fit *fit)
{
    int nearest = 0;
    for (int k = 0; k < fit->count; k++)
        if (fabs(fit->mode[k].freq_hz - fit->pitch_hz) <
            fabs(fit->mode[nearest].freq_hz - fit->pitch_hz))
            nearest = k;
    const st_mode mode = fit->mode[nearest];
    memmove(fit->mode + 1, fit->mode, (size_t)nearest * sizeof mode);
    fit->mode[0] = mode;
}

/* The patch's own rounding makes the result what a saved preset would read back. */
static void round_part(void *context, const st_message *message)
{
    st_atom atoms[3 * ST_MAX_FIT_MODES];
    for (int i = 0; i < message->count; i++)
        atoms[i] =
            (st_atom){NULL, st_patch_round(((result *)context)->patch, message->atom[i].number)};
    st_send_tagged((st_sink){set_part, context}, "fitted",
                   &(st_message){message->name, message->count, atoms});
}

static bool play_result(struck *x)
{
    st_fit fit = x->fitter->fit;
    st_state next;
    result to = {&next.patch, st_state_start(&next, &x->state, ST_OF_OBJECT)};
    put_pitch_first(&fit);
    st_send_damping((st_sink){round_part, &to}, fit.damping);
    st_fit_send_model(&fit, (st_sink){round_part, &to});
    set_part(&to, &(st_message){"recording", 0, NULL});
    if (to.whole)
        st_instrument_become(x, &next);
    else
        st_state_free(&next);
    return to.whole || !st_refuse(x, "analyse", "out of memory");
}

static void hear_fitter(void *context, const st_message *message)
{
    struck *x = context;
    const st_sink tagged = st_tagging(&(st_tagged){st_reports(x), "analysis"});
    if (st_same_text(message->name, "error")) {
        st_refuse(x, "analyse", "%s", message->atom[1].text);
    } else if (st_same_text(message->name, "post")) {
        st_send(st_reports(x), message);
    } else if (st_same_text(message->name, "done")) {
        st_fit_send_findings(&x->fitter->fit, tagged);
        st_send_word(st_reports(x), "analysis", play_result(x) ? "done" : "failed");
    } else {
        st_send(tagged, message);
    }
}

static bool tell_fitter(struck *x, const st_message *message)
{
    if (!x->fitter && (x->fitter = calloc(1, sizeof *x->fitter)))
        st_fitter_init(x->fitter, &x->host, (st_sink){hear_fitter, x});
    if (!x->fitter)
        return st_refuse(x, message->name, "out of memory");
    const st_row *row = st_row_named(st_fitter_rows, message->name);
    x->fitter->array_rate_hz = x->rate_hz;
    return st_row_take(row, message, x->fitter) || st_refuse_row(x, row);
}

void st_recording_prepare(void)
{
    st_load_libraries_early();
}

void st_recording_free(struck *x)
{
    if (x->fitter)
        st_worker_free(&x->fitter->worker);
    free(x->fitter);
}

bool st_recording_poll(struck *x)
{
    return x->fitter && st_worker_poll(&x->fitter->worker);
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
    char name[ST_MAX_TEXT], path[ST_MAX_TEXT];
    if (!st_read_text(message, sync, name) || !st_host_find(&x->host, name, true, path))
        return false;
    tell_fitter(x, &(st_message){"reset", 0, NULL});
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
     {{ST_THE_REST("perhaps -sync, then -array and its name, or " ST_FILE_NAME)}},
     .act = analyse},
    {"pick", OF_THE_FITTER},
    {"maxmodes", OF_THE_FITTER},
    {"cancel", OF_THE_FITTER},
    {NULL},
};
