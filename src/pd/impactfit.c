/* [impactfit]: from a recording of one strike to a model that [impact~] plays. */
#include "analysis/job.h"
#include "model/borders.h"
#include "pd/common/balance.h"
#include "pd/common/chain.h"
#include "pd/common/material.h"
#include "pd/common/text.h"

#include <limits.h>

#define POLL_MS 10
/* An array is copied this far inside the message, and then this far each ms. */
#define FIRST_SAMPLES (1 << 19)
#define LATER_SAMPLES (1 << 16)
#define MAX_STRIKE 10000

static t_class *impactfit_class;

/* Where a recording is. It is looked up again for each analysis. */
typedef struct {
    t_symbol *name; /* NULL before the first request */
    bool is_array;
    double rate_hz; /* of an array */
} recording;

typedef struct {
    st_link link;
    t_outlet *info;
    t_canvas *canvas;
    t_clock *clock;
    bool sync;
    st_fit_options options;
    recording asked;
    st_job *job;
    bool working; /* the job's answer is awaited */
    int percent;  /* the last progress sent */
    int uncopied; /* samples of its array */
    st_fit fit;
    bool has_fit;
} t_impactfit;

static const st_fit_options default_options = {1, ST_DEFAULT_FIT_MODES};

static const char *verb(const t_impactfit *x)
{
    return x->asked.is_array ? "array" : "open";
}

static void send_descriptor(t_impactfit *x, const char *name, double value)
{
    t_atom atoms[2];
    SETSYMBOL(&atoms[0], gensym(name));
    SETFLOAT(&atoms[1], (t_float)value);
    outlet_anything(x->info, gensym("descriptor"), 2, atoms);
}

static void impactfit_send(void *object)
{
    t_impactfit *x = object;
    if (!x->has_fit)
        return;
    st_fit *fit = &x->fit;
    const st_timbre *timbre = &fit->timbre;
    st_send_number(x->info, "strikes", fit->strikes);
    st_send_number(x->info, "onset", fit->onset_ms);
    st_send_number(x->info, "clipped", fit->clipped);
    st_send_number(x->info, "pitch", fit->pitch_hz);
    st_send_damping(x->info, fit->damping);
    st_send_word(x->info, "material", st_material_name(st_classify(fit->damping).material));
    send_descriptor(x, "attack", timbre->attack_ms);
    send_descriptor(x, "centroid", timbre->centroid_hz);
    send_descriptor(x, "bandwidth", timbre->bandwidth_hz);
    send_descriptor(x, "roughness", fit->roughness);
    send_descriptor(x, "decay", timbre->decay_per_s);
    send_descriptor(x, "normdecay", timbre->decay_per_s / fmax(timbre->centroid_hz, 1));
    send_descriptor(x, "flux", timbre->flux);

    const st_modes modes = st_fit_modes(fit);
    st_send_modes(x->link.outlet, &modes);
    st_send_balance(x->link.outlet, &fit->balance);
}

static void stop_waiting(t_impactfit *x)
{
    x->working = false;
    clock_unset(x->clock);
    if (x->job)
        st_job_cancel(x->job);
}

static void fail(t_impactfit *x, const char *cause)
{
    stop_waiting(x);
    st_error(&x->link.object, verb(x), "%s: %s", x->asked.name->s_name, cause);
    outlet_anything(x->info, gensym("failed"), 0, NULL);
}

static void conclude(t_impactfit *x)
{
    if (x->job->task.failure[0]) {
        fail(x, x->job->task.failure);
        return;
    }
    stop_waiting(x);
    x->fit = x->job->fit;
    x->has_fit = true;
    if (x->fit.clipped)
        post("warning: impactfit: %s is clipped, which adds false partials: record it more quietly",
             x->asked.name->s_name);
    if (x->fit.steady)
        post("warning: impactfit: %s hardly dies away: it may hold no strike",
             x->asked.name->s_name);
    if (x->fit.strikes > 1)
        post("impactfit: %s has %d strikes, and this is strike %d: 'pick' chooses another",
             x->asked.name->s_name, x->fit.strikes, x->job->options.strike);
    st_send_number(x->info, "progress", 1);
    st_link_changed(x);
    outlet_anything(x->info, gensym("done"), 0, NULL);
}

static bool open_file(t_impactfit *x)
{
    char folder[MAXPDSTRING];
    char *name = NULL;
    FILE *stream = NULL;
    const int found =
        canvas_open(x->canvas, x->asked.name->s_name, "", folder, &name, MAXPDSTRING, 1);
    if (found >= 0) {
        sys_close(found);
        char path[2 * MAXPDSTRING];
        snprintf(path, sizeof path, "%s/%s", folder, name);
        stream = sys_fopen(path, "rb");
    }
    return st_source_open(&x->job->task, &x->job->source, stream);
}

/* The array's words, or NULL. It can be deleted or resized between one call and the next. */
static const t_word *find_array(t_impactfit *x, int *length)
{
    t_garray *array = (t_garray *)pd_findbyclass(x->asked.name, garray_class);
    t_word *words = NULL;
    if (array && garray_getfloatwords(array, length, &words))
        return words;
    st_task_fail(&x->job->task, "no such array");
    return NULL;
}

static bool open_array(t_impactfit *x)
{
    int length = 0;
    x->uncopied = find_array(x, &length) && st_source_reserve(&x->job->task, &x->job->source,
                                                              length, x->asked.rate_hz)
                      ? length
                      : 0;
    return x->uncopied > 0;
}

static bool copy_array(t_impactfit *x, int most)
{
    st_source *source = &x->job->source;
    int length = 0;
    const t_word *words = find_array(x, &length);
    if (!words || length != source->frames)
        return st_task_fail(&x->job->task, "it was resized while it was being copied");
    for (int n = length - x->uncopied; x->uncopied > 0 && most > 0; n++, most--, x->uncopied--)
        source->samples[n] = (float)words[n].w_float;
    return true;
}

static void start_when_copied(t_impactfit *x)
{
    if (x->uncopied == 0)
        st_job_start(x->job);
    clock_delay(x->clock, x->uncopied > 0 ? 1 : POLL_MS);
}

static void poll_job(t_impactfit *x)
{
    if (st_job_finished(x->job)) {
        conclude(x);
        return;
    }
    clock_delay(x->clock, POLL_MS);
    const int percent = atomic_load(&x->job->task.percent);
    if (percent > x->percent && percent < 100) {
        x->percent = percent;
        st_send_number(x->info, "progress", percent / 100.0);
    }
}

/* Analyses the recording last asked for, if there is one. Flags wait until the cords are made. */
static bool analyse(t_impactfit *x)
{
    if (!x->asked.name || x->link.object.creating)
        return true;
    st_job *job = st_job_new(x->options, x->job);
    if (!job) {
        fail(x, "out of memory");
        return true;
    }
    x->job = job;
    x->uncopied = 0;
    if (!(x->asked.is_array ? open_array(x) && copy_array(x, x->sync ? INT_MAX : FIRST_SAMPLES)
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
        st_send_number(x->info, "progress", 0);
    }
    return true;
}

static bool impactfit_open(void *object, const st_message *message)
{
    t_impactfit *x = object;
    char path[MAXPDSTRING];
    if (!st_read_text(message, 0, path))
        return false;
    x->asked = (recording){gensym(path), false, 0};
    return analyse(x);
}

static bool impactfit_array(void *object, const st_message *message)
{
    t_impactfit *x = object;
    const char *name = st_word_at(message, 0);
    double rate_hz = sys_getsr();
    if (!name || message->argc > 2 ||
        (message->argc == 2 &&
         !st_number_at(message, 1, ST_MIN_RECORDING_RATE_HZ, ST_MAX_RECORDING_RATE_HZ, &rate_hz)))
        return false;
    x->asked = (recording){gensym(name), true, rate_hz};
    return analyse(x);
}

static bool impactfit_pick(void *object, const st_message *message)
{
    t_impactfit *x = object;
    return st_read_whole(message, 1, MAX_STRIKE, &x->options.strike) && analyse(x);
}

static bool impactfit_maxmodes(void *object, const st_message *message)
{
    t_impactfit *x = object;
    return st_read_whole(message, 1, ST_MAX_FIT_MODES, &x->options.most_modes) && analyse(x);
}

static bool impactfit_sync(void *object, const st_message *message)
{
    t_impactfit *x = object;
    if (message->argc > 0)
        return st_read_switch(message, &x->sync);
    x->sync = true;
    return true;
}

static bool impactfit_cancel(void *object, const st_message *message)
{
    if (message->argc == 0)
        stop_waiting(object);
    return message->argc == 0;
}

static bool impactfit_reset(void *object, const st_message *message)
{
    t_impactfit *x = object;
    if (!impactfit_cancel(x, message))
        return false;
    x->options = default_options;
    x->asked.name = NULL;
    x->has_fit = false;
    return st_link_reset(x, message);
}

static void impactfit_print(void *object)
{
    const t_impactfit *x = object;
    post("impactfit: strike %d, at most %d modes, %s%s", x->options.strike, x->options.most_modes,
         x->sync ? "inside the message" : "on a thread", x->working ? ", at work" : "");
    if (x->has_fit)
        post("impactfit: %d modes, pitch %g Hz, noise %g, damping %g %g", x->fit.count,
             x->fit.pitch_hz, x->fit.balance.noise, x->fit.damping.global,
             x->fit.damping.relative_per_hz);
    else
        post("impactfit: no model yet");
}

static const st_method methods[] = {
    {"open", impactfit_open, "the name of a sound file"},
    {"array", impactfit_array, "an array's name, then its rate from 4000 to 768000 Hz if not Pd's"},
    {"pick", impactfit_pick, "the number of a strike, from 1 to 10000"},
    {"maxmodes", impactfit_maxmodes, "one whole number from 1 to 512"},
    {"sync", impactfit_sync, "0, 1 or no arguments"},
    {"cancel", impactfit_cancel, ST_TAKES_NOTHING},
    {"reset", impactfit_reset, ST_TAKES_NOTHING},
    {"bang", st_link_bang, ST_TAKES_NOTHING},
    {"print", st_link_print, ST_TAKES_NOTHING},
    {"seed", st_link_seed, ST_TAKES_SEED},
    {NULL, NULL, NULL},
};

static const st_interface impactfit_interface = {"impactfit", methods, st_link_pass};

/* The clock's first tick serves a recording named in the flags. */
static void impactfit_tick(t_impactfit *x)
{
    if (!x->working)
        analyse(x);
    else if (x->uncopied == 0)
        poll_job(x);
    else if (copy_array(x, LATER_SAMPLES))
        start_when_copied(x);
    else
        conclude(x);
}

static void *impactfit_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_impactfit *x = st_object_new(impactfit_class, &impactfit_interface);
    x->link.outlet = outlet_new(&x->link.object.pd, NULL);
    x->info = outlet_new(&x->link.object.pd, NULL);
    x->link.send = impactfit_send;
    x->link.print = impactfit_print;
    x->canvas = canvas_getcurrent();
    x->clock = clock_new(x, (t_method)impactfit_tick);
    x->options = default_options;
    st_load_libraries_early();
    st_object_read_flags(&x->link.object, argc, argv);
    if (x->asked.name)
        clock_delay(x->clock, 0);
    return x;
}

static void impactfit_free(void *object)
{
    t_impactfit *x = object;
    clock_free(x->clock);
    st_job_free(x->job);
}

ST_EXPORT void impactfit_setup(void);
void impactfit_setup(void)
{
    impactfit_class =
        st_class_new(&impactfit_interface, impactfit_new, impactfit_free, sizeof(t_impactfit));
}
