#include "analysis/fitter.h"

#include "model/balance_messages.h"
#include "model/borders.h"
#include "model/damping_table.h"

#include <limits.h>

#define POLL_MS 10
/* An array is copied this far inside the message, and then this far each ms. */
#define FIRST_SAMPLES (1 << 19)
#define LATER_SAMPLES (1 << 16)

static void wake(const st_fitter *x, double delay_ms)
{
    if (x->host->wake)
        x->host->wake(x->host->context, delay_ms);
}

static void stop_waiting(st_fitter *x)
{
    x->working = x->requested = false;
    if (x->job)
        st_job_cancel(x->job);
}

static void fail(st_fitter *x, const char *cause)
{
    char text[2 * ST_MAX_TEXT];
    snprintf(text, sizeof text, "%s: %s", x->name, cause);
    stop_waiting(x);
    st_send_tagged(x->sink, "error",
                   &(st_message){x->rate_hz > 0 ? "array" : "open", 1, &(st_atom){text, 0}});
    st_send(x->sink, &(st_message){"failed", 0, NULL});
}

static void conclude(st_fitter *x)
{
    if (x->job->task.failure[0]) {
        fail(x, x->job->task.failure);
        return;
    }
    stop_waiting(x);
    x->fit = x->job->fit;
    x->has_fit = true;
    if (x->fit.clipped)
        st_send_text(x->sink, "post",
                     "warning: %s is clipped, which adds false partials: record it more quietly",
                     x->name);
    if (x->fit.steady)
        st_send_text(x->sink, "post", "warning: %s hardly dies away: it may hold no strike",
                     x->name);
    if (x->fit.strikes > 1)
        st_send_text(x->sink, "post",
                     "%s has %d strikes, and this is strike %d: 'pick' chooses another", x->name,
                     x->fit.strikes, x->job->options.strike);
    st_send_number(x->sink, "progress", 1);
    st_send(x->sink, &(st_message){"done", 0, NULL});
}

static bool open_file(st_fitter *x)
{
    char path[ST_MAX_TEXT];
    FILE *stream = NULL;
    if (st_host_find(x->host, x->name, true, path))
        st_file_open(path, &stream);
    return st_source_open(&x->job->task, &x->job->source, stream);
}

/* The array can be deleted or resized between one call and the next. */
static int read_array(st_fitter *x, int first, int count)
{
    const st_host *host = x->host;
    float *samples = count > 0 ? x->job->source.samples + first : NULL;
    const int length =
        host->read_array ? host->read_array(host->context, x->name, first, count, samples) : -1;
    if (length < 0)
        st_task_fail(&x->job->task, "no such array");
    return length;
}

static bool open_array(st_fitter *x)
{
    const int length = read_array(x, 0, 0);
    if (length >= 0 && st_source_reserve(&x->job->task, &x->job->source, length, x->rate_hz))
        x->uncopied = length;
    return x->uncopied > 0;
}

static bool copy_array(st_fitter *x, int most)
{
    const int frames = x->job->source.frames, count = st_min_int(most, x->uncopied);
    if (read_array(x, frames - x->uncopied, count) != frames)
        return st_task_fail(&x->job->task, "it was resized while it was being copied");
    x->uncopied -= count;
    return true;
}

static void start_when_copied(st_fitter *x)
{
    if (x->uncopied == 0)
        st_job_start(x->job);
    wake(x, x->uncopied > 0 ? 1 : POLL_MS);
}

/* Analyses the recording last asked for, if there is one. */
static bool analyse(void *target, const st_call *call)
{
    (void)call;
    st_fitter *x = target;
    x->requested = x->name[0] && x->deferred;
    if (x->requested)
        wake(x, 0);
    if (!x->name[0] || x->deferred)
        return true;
    st_job *job = st_job_new(x->options, x->job);
    if (!job) {
        fail(x, "out of memory");
        return true;
    }
    x->job = job;
    x->uncopied = 0;
    if (!(x->rate_hz > 0 ? open_array(x) && copy_array(x, x->sync ? INT_MAX : FIRST_SAMPLES)
                         : open_file(x))) {
        st_source_close(&job->source);
        conclude(x);
    } else if (x->sync) {
        st_job_run(job);
        conclude(x);
    } else {
        x->working = true;
        x->percent = 0;
        start_when_copied(x);
        st_send_number(x->sink, "progress", 0);
    }
    return true;
}

static void poll_job(st_fitter *x)
{
    const int percent = atomic_load(&x->job->task.percent);
    wake(x, POLL_MS);
    if (percent > x->percent && percent < 100) {
        x->percent = percent;
        st_send_number(x->sink, "progress", percent / 100.0);
    }
}

bool st_fitter_poll(st_fitter *x)
{
    if (x->requested)
        analyse(x, NULL);
    else if (x->working && x->uncopied == 0 && !st_job_finished(x->job))
        poll_job(x);
    else if (x->working && x->uncopied > 0 && copy_array(x, LATER_SAMPLES))
        start_when_copied(x);
    else if (x->working)
        conclude(x);
    return x->working;
}

static bool request(st_fitter *x, const st_message *named, double rate_hz)
{
    char name[ST_MAX_TEXT];
    if (!st_read_text(named, 0, name))
        return false;
    memcpy(x->name, name, sizeof name);
    x->rate_hz = rate_hz;
    return analyse(x, NULL);
}

static bool request_file(void *x, const st_call *call)
{
    return request(x, call->message, 0);
}

static bool request_array(void *target, const st_call *call)
{
    st_fitter *x = target;
    return request(x, &(st_message){"array", 1, call->message->atom},
                   call->message->count > 1 ? call->value[1] : x->array_rate_hz);
}

static bool set_sync(void *x, const st_call *call)
{
    ((st_fitter *)x)->sync = call->message->count == 0 || call->value[0] != 0;
    return true;
}

static bool cancel(void *x, const st_call *call)
{
    (void)call;
    stop_waiting(x);
    return true;
}

static bool reset(void *target, const st_call *call)
{
    st_fitter *x = target;
    x->options = (st_fit_options){1, ST_DEFAULT_FIT_MODES};
    x->name[0] = '\0';
    x->has_fit = false;
    return cancel(x, call);
}

#define AT(member) .field = ST_FIELD(st_fitter, member)

const st_row st_fitter_rows[] = {
    {"open", {{ST_THE_REST("the name of a sound file")}}, .act = request_file},
    {"array",
     {{.kind = ST_WORD, .label = "an array's name"},
      {ST_A_NUMBER("its rate", ST_MIN_RECORDING_RATE_HZ, ST_MAX_RECORDING_RATE_HZ), .unit = "Hz"}},
     .forms = ST_FORM(1),
     .act = request_array},
    {"pick",
     {{ST_A_WHOLE("the number of a strike,", 1, 10000), .initial = 1, AT(options.strike)}},
     .act = analyse},
    {"maxmodes",
     {{ST_A_WHOLE("a whole number", 1, ST_MAX_FIT_MODES), .initial = ST_DEFAULT_FIT_MODES,
       AT(options.most_modes)}},
     .act = analyse},
    {"sync", {{ST_A_SWITCH, AT(sync)}}, .forms = ST_FORM(0), .act = set_sync},
    {"cancel", .act = cancel},
    {"reset", .act = reset},
    {NULL},
};

const st_table st_fitter_table = {st_fitter_rows, sizeof(st_fitter), NULL};

void st_fitter_init(st_fitter *fitter, const st_host *host, st_sink sink)
{
    st_table_init(&st_fitter_table, fitter);
    fitter->host = host;
    fitter->sink = sink;
}

void st_fitter_free(st_fitter *fitter)
{
    st_job_free(fitter->job);
}

void st_fit_send_findings(const st_fit *fit, st_sink sink)
{
    const st_timbre *timbre = &fit->timbre;
    const st_sink descriptors = st_tagging(&(st_tagged){sink, "descriptor"});
    st_send_number(sink, "strikes", fit->strikes);
    st_send_number(sink, "onset", fit->onset_ms);
    st_send_number(sink, "clipped", fit->clipped);
    st_send_number(sink, "pitch", fit->pitch_hz);
    st_send_damping(sink, fit->damping);
    st_send_word(sink, "material", st_material_name(st_classify(fit->damping).material));
    st_send_number(descriptors, "attack", timbre->attack_ms);
    st_send_number(descriptors, "centroid", timbre->centroid_hz);
    st_send_number(descriptors, "bandwidth", timbre->bandwidth_hz);
    st_send_number(descriptors, "roughness", fit->roughness);
    st_send_number(descriptors, "decay", timbre->decay_per_s);
    st_send_number(descriptors, "normdecay", timbre->decay_per_s / fmax(timbre->centroid_hz, 1));
    st_send_number(descriptors, "flux", timbre->flux);
}

void st_fit_send_model(st_fit *fit, st_sink sink)
{
    const st_modes modes = st_fit_modes(fit);
    st_send_modes(sink, &modes);
    st_send_balance(sink, &fit->balance);
}
