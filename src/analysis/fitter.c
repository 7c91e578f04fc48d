#include "analysis/fitter.h"

#include "model/balance_messages.h"
#include "model/borders.h"
#include "model/damping_table.h"

/* An array is copied this far inside the message, and then this far each ms. */
#define FIRST_SAMPLES (1 << 19)
#define LATER_SAMPLES (1 << 16)

static void open_file(const st_fitter *x, st_fit_job *job)
{
    char path[ST_MAX_TEXT];
    FILE *stream = NULL;
    if (st_host_find(x->worker.host, x->name, true, path))
        st_file_open(path, &stream);
    st_source_open(&job->job.task, &job->source, stream);
}

/* The array can be deleted or resized between one call and the next. */
static int read_array(const st_fitter *x, st_fit_job *job, int first, int count)
{
    const st_host *host = x->worker.host;
    float *samples = count > 0 ? job->source.samples + first : NULL;
    const int length =
        host->read_array ? host->read_array(host->context, x->name, first, count, samples) : -1;
    if (length < 0)
        st_task_fail(&job->job.task, "no such array");
    return length;
}

static void open_array(st_fitter *x, st_fit_job *job)
{
    const int length = read_array(x, job, 0, 0);
    if (length >= 0 && st_source_reserve(&job->job.task, &job->source, length, x->rate_hz))
        x->uncopied = length;
}

static void copy_array(st_fitter *x, st_fit_job *job, int most)
{
    const int frames = job->source.frames, count = st_min_int(most, x->uncopied);
    if (read_array(x, job, frames - x->uncopied, count) != frames)
        st_task_fail(&job->job.task, "it was resized while it was being copied");
    x->uncopied -= count;
}

static bool prepare(void *owner, st_job *started, int round)
{
    st_fitter *x = owner;
    st_fit_job *job = (st_fit_job *)started;
    if (round == 0) {
        job->options = x->options;
        x->uncopied = 0;
        if (x->rate_hz > 0)
            open_array(x, job);
        else
            open_file(x, job);
    }
    if (x->uncopied > 0)
        copy_array(x, job, round == 0 ? FIRST_SAMPLES : LATER_SAMPLES);
    return x->uncopied == 0;
}

static void accept_fit(void *owner, st_job *job)
{
    st_fitter *x = owner;
    const st_sink sink = x->worker.sink;
    const int strike = ((st_fit_job *)job)->options.strike;
    x->fit = ((st_fit_job *)job)->fit;
    x->has_fit = true;
    if (x->fit.clipped)
        st_send_text(sink, "post",
                     "warning: %s is clipped, which adds false partials: record it more quietly",
                     x->name);
    if (x->fit.steady)
        st_send_text(sink, "post", "warning: %s hardly dies away: it may hold no strike", x->name);
    if (x->fit.strikes > 1)
        st_send_text(sink, "post",
                     "%s has %d strikes, and this is strike %d: 'pick' chooses another", x->name,
                     x->fit.strikes, strike);
}

static const char *name_input(const void *owner, char text[ST_MAX_TEXT])
{
    const st_fitter *x = owner;
    st_append(text, "%s", x->name);
    return x->rate_hz > 0 ? "array" : "open";
}

static const st_worker_hooks hooks = {&st_fit_job_kind, prepare, accept_fit, name_input};

/* Analyses the recording last asked for, if there is one. */
static bool analyse(void *target, const st_call *call)
{
    (void)call;
    st_fitter *x = target;
    if (x->name[0])
        st_worker_request(&x->worker);
    return true;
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

static bool reset(void *target, const st_call *call)
{
    st_fitter *x = target;
    x->options = (st_fit_options){1, ST_DEFAULT_FIT_MODES};
    x->name[0] = '\0';
    x->has_fit = false;
    return st_worker_take_cancel(x, call);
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
    {"unglide", {{ST_A_SWITCH, AT(options.unglide)}}, .act = analyse},
    {"sync", ST_TAKES_SYNC},
    {"cancel", ST_TAKES_CANCEL},
    {"reset", .act = reset},
    {NULL},
};

const st_table st_fitter_table = {st_fitter_rows, sizeof(st_fitter), NULL};

void st_fitter_init(st_fitter *fitter, const st_host *host, st_sink sink)
{
    st_table_init(&st_fitter_table, fitter);
    st_worker_init(&fitter->worker, &hooks, host, sink);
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
