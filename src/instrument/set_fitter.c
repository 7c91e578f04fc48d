#include "instrument/set.h"

#if ST_HAS_ANALYSIS
#include "analysis/set_fit.h"
#include "instrument/set_fitter.h"

_Static_assert(ST_MAX_SET_NOTES <= ST_MAX_NOTES_IN_SET && ST_MAX_FIT_MODES <= ST_MAX_MODES_OF_NOTE,
               "a set must hold whatever is fitted");

/* Pd keeps six digits in a patch, and a set must come back from there as it was. Noise needs fewer.
 */
#define DIGITS 6
#define DIGITS_OF_NOISE 3

typedef struct {
    st_job job;
    char path[ST_MAX_TEXT];
    st_fit_options options;
    bool single;
    st_set *set;
    st_damping damping;
    st_queue report;
} set_job;

static double rounded(const set_job *job, double number, int digits)
{
    if (!(fabs(number) > 1e-15))
        return 0;
    const double scale = pow(10, digits - 1 - floor(log10(fabs(number))));
    number = round(number * scale) / scale;
    return job->single ? st_round_to_single(number) : number;
}

static st_band_noise rounded_noise(const set_job *job, double rms, double decay_per_s)
{
    if (rms <= 0)
        return (st_band_noise){0, 0};
    return (st_band_noise){rounded(job, fmin(rms, ST_MAX_AMPLITUDE), DIGITS_OF_NOISE),
                           rounded(job, fmin(decay_per_s, ST_MAX_DECAY_PER_S), DIGITS_OF_NOISE)};
}

static bool add_note(set_job *job, st_fitted_note *note)
{
    st_fit *fit = &note->fit;
    const st_noise_balance *balance = &fit->balance;
    st_set_layer layer = {rounded(job, note->velocity, DIGITS),
                          rounded(job, fit->pitch_hz, DIGITS),
                          {st_fit_modes(fit)}};
    const st_noise_levels levels = st_noise_levels_of(balance, &layer.sound.modes);
    for (int band = 0; band < ST_BANDS; band++) {
        layer.sound.noise[ST_SLOW_NOISE][band] =
            rounded_noise(job, levels.band_rms[band], balance->band_decay_per_s[band]);
        layer.sound.noise[ST_KNOCK_NOISE][band] =
            rounded_noise(job, levels.knock_rms[band], balance->knock.decay_per_s[band]);
    }
    for (st_mode *mode = fit->mode; mode < fit->mode + fit->count; mode++)
        *mode =
            (st_mode){rounded(job, mode->freq_hz, DIGITS), rounded(job, mode->amplitude, DIGITS),
                      rounded(job, mode->decay_per_s, DIGITS)};
    return st_set_add(&job->set, note->key, &layer);
}

/* One law for all the notes. Each weighs the same, and within it a mode by its energy's root. */
static void fit_law(set_job *job, const st_set_fit *fitted)
{
    size_t room = 0;
    for (int i = 0; i < fitted->count; i++)
        room += (size_t)fitted->note[i].fit.count;
    st_modes all = {st_task_alloc(&job->job.task, room, sizeof(st_mode))};
    double *weight = st_task_alloc(&job->job.task, room, sizeof *weight);
    for (int i = 0; all.mode && weight && i < fitted->count; i++) {
        const st_fit *fit = &fitted->note[i].fit;
        double sum = DBL_MIN, *own = weight + all.count;
        for (int k = 0; k < fit->count; k++) {
            all.mode[all.count++] = fit->mode[k];
            own[k] = fabs(fit->mode[k].amplitude) / sqrt(1 + fit->mode[k].decay_per_s);
            sum += own[k];
        }
        for (int k = 0; k < fit->count; k++)
            own[k] /= sum;
    }
    st_damping law = fitted->note[0].fit.damping;
    st_damping_fit(&all, weight, &law);
    job->damping =
        (st_damping){rounded(job, law.global, DIGITS), rounded(job, law.relative_per_hz, DIGITS)};
}

static void work(st_job *started)
{
    set_job *job = (set_job *)started;
    st_set_fit fitted = {0};
    bool whole = st_fit_set(&job->job.task, job->path, job->options, &fitted);
    for (int i = 0; i < fitted.lines; i++)
        st_send_word(st_queue_sink(&job->report), "post", fitted.report[i]);
    for (int i = 0; whole && i < fitted.count; i++)
        whole = add_note(job, &fitted.note[i]) || st_task_fail(&job->job.task, "out of memory");
    if (whole)
        fit_law(job, &fitted);
}

static void discard(st_job *job)
{
    st_set_release(((set_job *)job)->set);
    st_queue_flush(&((set_job *)job)->report, (st_sink){0});
}

static bool prepare(void *owner, st_job *started, int round)
{
    (void)round;
    const st_set_fitter *x = owner;
    set_job *job = (set_job *)started;
    job->options = x->options;
    job->single = x->single;
    if (!st_host_find(x->worker.host, x->name, true, job->path))
        st_task_fail(&started->task, "its path is too long");
    return true;
}

static void accept_set(void *owner, st_job *job)
{
    st_set_fitter *x = owner;
    x->set = ((set_job *)job)->set;
    x->damping = ((set_job *)job)->damping;
}

static const char *name_input(const void *owner, char text[ST_MAX_TEXT])
{
    st_append(text, "%s", ((const st_set_fitter *)owner)->name);
    return "analyse";
}

static void hear_worker(void *context, const st_message *message)
{
    const st_set_fitter *x = context;
    if ((st_same_text(message->name, "done") || st_same_text(message->name, "error")) &&
        x->worker.job && st_job_finished(x->worker.job))
        st_queue_flush(&((set_job *)x->worker.job)->report, x->sink);
    st_send(x->sink, message);
}

void st_set_fitter_init(st_set_fitter *fitter, const st_host *host, st_sink sink)
{
    static const st_job_kind kind = {sizeof(set_job), work, NULL, discard};
    static const st_worker_hooks hooks = {&kind, prepare, accept_set, name_input};
    fitter->sink = sink;
    st_worker_init(&fitter->worker, &hooks, host, (st_sink){hear_worker, fitter});
}
#endif
