/* Objects for the tests only, loaded with `pd -lib probes`. tests/pd/rig.py drives them.
 *
 * [script file] sends each line `receiver selector arguments…;` of a file, with the words nan, inf
 * and -inf as numbers. It takes the lines for the receiver `probe` itself.
 * [watch~ n] measures the signal and the messages that it gets, in slot n.
 * [fence~ 1] and [fence~ 0] count the calls to the heap by the perform routines between them.
 * [wasteful~] has the faults that the others must find. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): asks for RTLD_DEFAULT */

#include <dlfcn.h>
#include <limits.h>
#include <m_pd.h>
#include <math.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#if defined(__GLIBC__)
#include <malloc.h>
#endif

#define SLOTS 16

typedef struct {
    double samples, messages, not_finite, peak, energy, step_energy;
    double rises, first_rise, last_rise; /* through zero; the times are in samples */
} measures;

static struct {
    measures slot[SLOTS];
    bool echo;
    const t_atom *line; /* being sent: its selector, then its arguments */
    int line_length;
    long (*heap_calls)(void); /* NULL unless heap.c is preloaded */
    long heap_calls_at_fence, fenced_calls, fenced_blocks;
} seen;

static t_class *script_class, *watch_class, *fence_class, *wasteful_class;

/* [script] */

typedef struct {
    t_object pd;
    t_binbuf *lines;
    t_clock *clock;
    int next;
    bool waiting;
    double cpu_at_mark_ms;
} script;

static double cpu_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

static void script_send(t_atom *line, int length)
{
    t_pd *receiver = atom_getsymbol(line)->s_thing;
    seen.line = line + 1;
    seen.line_length = length - 1;
    if (receiver)
        pd_forwardmess(receiver, length - 1, line + 1);
    seen.line_length = 0;
}

static void script_go_on(script *x)
{
    t_atom *atoms = binbuf_getvec(x->lines);
    x->waiting = false;
    for (int end = x->next; !x->waiting && end < binbuf_getnatom(x->lines); end++) {
        const char *word = atoms[end].a_type == A_SYMBOL ? atoms[end].a_w.w_symbol->s_name : "";
        if (strcmp(word, "nan") == 0 || strcmp(word, "inf") == 0 || strcmp(word, "-inf") == 0)
            SETFLOAT(&atoms[end], (t_float)strtod(word, NULL));
        if (atoms[end].a_type == A_SEMI) {
            script_send(atoms + x->next, end - x->next);
            x->next = end + 1;
        }
    }
}

static void script_wait(script *x, t_floatarg ms)
{
    x->waiting = true;
    clock_delay(x->clock, ms);
}

/* With the processor time in ms since the last mark. */
static void script_mark(script *x, t_floatarg number)
{
    post("mark: %.0f %.3f", number, cpu_ms() - x->cpu_at_mark_ms);
    x->cpu_at_mark_ms = cpu_ms();
}

static void script_echo(script *x, t_floatarg on)
{
    (void)x;
    seen.echo = on != 0;
}

/* Posts what was measured since the last report. */
static void script_report(script *x, t_symbol *tag)
{
    (void)x;
    for (int i = 0; i < SLOTS; i++) {
        const measures *m = &seen.slot[i];
        const double samples = fmax(m->samples, 1);
        post("%s: %.0f %.0f %.0f %.9g %.9g %.9g %.9g", tag->s_name, m->samples, m->messages,
             m->not_finite, m->peak, sqrt(m->energy / samples), sqrt(m->step_energy / samples),
             m->rises > 1 ? (m->last_rise - m->first_rise) / (m->rises - 1) : 0);
    }
    memset(seen.slot, 0, sizeof seen.slot);
}

static void script_heap(script *x)
{
    (void)x;
    if (seen.heap_calls)
        post("fenced: %ld %ld", seen.fenced_calls, seen.fenced_blocks);
#if defined(__GLIBC__)
    const struct mallinfo2 heap = mallinfo2();
    post("heap: %zu %zu", heap.uordblks + heap.hblkhd, heap.arena + heap.hblkhd);
#endif
}

static void *script_new(t_symbol *file)
{
    script *x = (script *)pd_new(script_class);
    x->lines = binbuf_new();
    x->clock = clock_new(x, (t_method)script_go_on);
    binbuf_read_via_canvas(x->lines, file->s_name, canvas_getcurrent(), 0);
    pd_bind(&x->pd.ob_pd, gensym("probe"));
    clock_delay(x->clock, 0);
    return x;
}

static void script_free(script *x)
{
    pd_unbind(&x->pd.ob_pd, gensym("probe"));
    clock_free(x->clock);
    binbuf_free(x->lines);
}

/* [watch~] */

typedef struct {
    t_object pd;
    int slot;
    double last;
} watch;

/* An object answers for the numbers that it makes, not for those that it only passes on. */
static bool is_passed_on(int argc, const t_atom *argv)
{
    if (argc > seen.line_length)
        return false;
    const t_atom *sent = seen.line + seen.line_length - argc;
    for (int i = 0; i < argc; i++) {
        const t_float was = atom_getfloat(&sent[i]);
        const t_float is = atom_getfloat(&argv[i]);
        if (was != is && !(isnan(was) && isnan(is)))
            return false;
    }
    return true;
}

static void watch_anything(watch *x, t_symbol *selector, int argc, t_atom *argv)
{
    measures *m = &seen.slot[x->slot];
    bool made = false;
    for (int i = 0; i < argc; i++)
        made |= !isfinite(atom_getfloat(&argv[i]));
    made = made && !is_passed_on(argc, argv);
    m->messages++;
    m->not_finite += made;
    if (seen.echo || made) {
        startpost("%s: %d %s", made ? "not-finite" : "echo", x->slot,
                  selector ? selector->s_name : "list");
        postatom(argc, argv);
        endpost();
    }
}

static t_int *watch_perform(t_int *w)
{
    watch *x = (watch *)w[1];
    const t_sample *in = (const t_sample *)w[2];
    measures *m = &seen.slot[x->slot];
    for (int n = 0; n < (int)w[3]; n++) {
        const double sample = isfinite(in[n]) ? in[n] : 0;
        m->not_finite += !isfinite(in[n]);
        m->peak = fabs(sample) > m->peak ? fabs(sample) : m->peak;
        m->energy += sample * sample;
        m->step_energy += (sample - x->last) * (sample - x->last);
        if (x->last < 0 && sample >= 0) {
            m->last_rise = m->samples + n - sample / (sample - x->last);
            m->first_rise = m->rises++ > 0 ? m->first_rise : m->last_rise;
        }
        x->last = sample;
    }
    m->samples += (double)w[3];
    return w + 4;
}

static void watch_dsp(watch *x, t_signal **signals)
{
    dsp_add(watch_perform, 3, x, signals[0]->s_vec, (t_int)signals[0]->s_n);
}

static void *watch_new(t_floatarg slot)
{
    watch *x = (watch *)pd_new(watch_class);
    x->slot = (int)slot % SLOTS;
    return x;
}

/* [fence~] */

typedef struct {
    t_object pd;
    t_float scalar;
    bool opens;
} fence;

static t_int *fence_perform(t_int *w)
{
    const long calls = seen.heap_calls ? seen.heap_calls() : 0;
    if (!((const fence *)w[1])->opens) {
        seen.fenced_calls += calls - seen.heap_calls_at_fence;
        seen.fenced_blocks++;
    }
    seen.heap_calls_at_fence = calls;
    return w + 2;
}

static void fence_dsp(fence *x, t_signal **signals)
{
    dsp_add(fence_perform, 1, x);
    dsp_add_zero(signals[1]->s_vec, signals[1]->s_n);
}

static void *fence_new(t_floatarg opens)
{
    fence *x = (fence *)pd_new(fence_class);
    x->opens = opens != 0;
    outlet_new(&x->pd, &s_signal);
    return x;
}

/* [wasteful~] */

static t_int *wasteful_perform(t_int *w)
{
    void *volatile scratch = malloc(1);
    free(scratch);
    *(t_sample *)w[1] = (t_sample)NAN;
    return w + 2;
}

static void wasteful_dsp(t_object *x, t_signal **signals)
{
    (void)x;
    dsp_add_zero(signals[0]->s_vec, signals[0]->s_n);
    dsp_add(wasteful_perform, 1, signals[0]->s_vec);
}

/* The faults below are made on purpose, for the sanitizers to find. */
static void *volatile block;

static void *count_up(void *number)
{
    ++*(volatile int *)number;
    return NULL;
}

static void wasteful_commit(t_object *x, t_symbol *fault)
{
    (void)x;
    volatile int number = fault == gensym("overflow") ? INT_MAX : 0;
    pthread_t thread;
    for (int i = 0; fault == gensym("leak") && i < 10; i++)
        block = malloc(1000);
    if (fault == gensym("overrun")) {
        block = calloc(1, 1);
        count_up(block);
    }
    const bool races = fault == gensym("race");
    static int shared;
    if (races && pthread_create(&thread, NULL, count_up, &shared) == 0) {
        count_up(&shared);
        pthread_join(thread, NULL);
    }
    number++;
}

static void *wasteful_new(void)
{
    t_object *x = (t_object *)pd_new(wasteful_class);
    outlet_new(x, &s_signal);
    return x;
}

static t_class *signal_class(const char *name, t_method create, size_t size, t_method dsp)
{
    t_class *made = class_new(gensym(name), (t_newmethod)create, NULL, size, 0, A_DEFFLOAT, A_NULL);
    class_addmethod(made, dsp, gensym("dsp"), A_CANT, A_NULL);
    return made;
}

void probes_setup(void)
{
    seen.heap_calls = (long (*)(void))dlsym(RTLD_DEFAULT, "probe_heap_calls");
    script_class = class_new(gensym("script"), (t_newmethod)(t_method)script_new,
                             (t_method)script_free, sizeof(script), 0, A_SYMBOL, A_NULL);
    class_addmethod(script_class, (t_method)script_wait, gensym("wait"), A_FLOAT, A_NULL);
    class_addmethod(script_class, (t_method)script_mark, gensym("mark"), A_FLOAT, A_NULL);
    class_addmethod(script_class, (t_method)script_echo, gensym("echo"), A_FLOAT, A_NULL);
    class_addmethod(script_class, (t_method)script_report, gensym("report"), A_SYMBOL, A_NULL);
    class_addmethod(script_class, (t_method)script_heap, gensym("heap"), A_NULL);

    watch_class = signal_class("watch~", (t_method)watch_new, sizeof(watch), (t_method)watch_dsp);
    /* The old way to take a signal, which leaves floats to be messages. */
    class_addmethod(watch_class, nullfn, &s_signal, A_NULL);
    class_addanything(watch_class, watch_anything);
    fence_class = signal_class("fence~", (t_method)fence_new, sizeof(fence), (t_method)fence_dsp);
    CLASS_MAINSIGNALIN(fence_class, fence, scalar);
    wasteful_class =
        signal_class("wasteful~", (t_method)wasteful_new, sizeof(t_object), (t_method)wasteful_dsp);
    class_addmethod(wasteful_class, (t_method)wasteful_commit, gensym("commit"), A_SYMBOL, A_NULL);
}
