/* [impact~]: one vibrating object. */
#include "base/random.h"
#include "pd/common/links.h"
#include "pd/common/multichannel.h"
#include "pd/common/relay.h"
#include "resonator/engine_table.h"

#include <stdlib.h>

enum { FORCE, SPEED, PRESSURE, SIGNAL_INLETS };

typedef struct {
    st_object object;
    st_sink info;
    st_engine_settings settings;
    st_modes given;
    st_engine engine;
    int pickups;
    bool multichannel;
    t_inlet *inlet[SIGNAL_INLETS]; /* `bow` sets the numbers that stand in for their signals */
    const t_sample *in[SIGNAL_INLETS];
    t_sample *out[ST_MAX_PICKUPS];
} t_impact;

static double now_ms(t_impact *x)
{
    return st_timing_moment(&x->object.timing).now_ms;
}

static void changed(void *object, const st_row *row)
{
    t_impact *x = object;
    if (!st_engine_configure(&x->engine, &x->settings, row ? row->stale : ST_STALE_ALL, now_ms(x)))
        st_error(x, row ? row->name : "reset", "out of memory");
    if (row && row->group == ST_GROUP_SEED)
        st_engine_seed(&x->engine, (uint64_t)x->settings.seed, now_ms(x));
}

static bool modes(void *object, const st_call *call)
{
    (void)call;
    t_impact *x = object;
    return st_engine_set_modes(&x->engine, &x->given, now_ms(x));
}

static bool place(void *object, const st_call *call)
{
    t_impact *x = object;
    st_relay given = {0};
    const int point = st_relay_take(&given, x, call->message);
    bool taken = true;
    if (point == ST_HIT)
        taken =
            st_engine_set_inputs(&x->engine, given.weight[point], given.count[point], now_ms(x));
    else if (point > x->pickups && given.count[point] > 0)
        st_error(x, "outputs", "there is no pickup %d: create it with '-pickups %d'", point, point);
    else if (point > 0 && point <= x->engine.body.bank.pickups)
        taken = st_engine_set_outputs(&x->engine, point - 1, given.weight[point],
                                      given.count[point], now_ms(x));
    st_relay_free(&given);
    return taken;
}

static bool bow(void *object, const st_call *call)
{
    t_impact *x = object;
    for (int i = 0; i < call->message->count; i++)
        pd_float((t_pd *)x->inlet[SPEED + i], (t_float)call->value[i]);
    return true;
}

static bool strike(void *object, const st_call *call)
{
    t_impact *x = object;
    const st_moment moment = st_timing_moment(&x->object.timing);
    st_engine_strike(&x->engine, call->value[0], &moment);
    return true;
}

static bool clear(void *object, const st_call *call)
{
    (void)call;
    t_impact *x = object;
    const st_moment moment = st_timing_moment(&x->object.timing);
    st_engine_clear(&x->engine, &moment);
    pd_float((t_pd *)x->inlet[SPEED], 0);
    return true;
}

static bool reset(void *object, const st_call *call)
{
    (void)call;
    t_impact *x = object;
    const st_engine_settings before = x->settings;
    st_table_free(&st_engine_table, &x->settings);
    st_table_init(&st_engine_table, &x->settings);
    x->settings.seed = before.seed;
    x->settings.kernel = before.kernel;
    x->settings.body.kernel = before.body.kernel;
    changed(x, NULL);
    st_engine_set_inputs(&x->engine, NULL, 0, now_ms(x));
    for (int pickup = 0; pickup < x->pickups; pickup++)
        st_engine_set_outputs(&x->engine, pickup, NULL, 0, now_ms(x));
    pd_float((t_pd *)x->inlet[SPEED], 0);
    pd_float((t_pd *)x->inlet[PRESSURE], ST_BOW_PRESSURE);
    return true;
}

static bool status(void *object, const st_call *call)
{
    (void)call;
    t_impact *x = object;
    const st_moment moment = st_timing_moment(&x->object.timing);
    st_send_numbers(x->info, "status", 2,
                    (double[]){st_engine_amplitude(&x->engine, &moment), x->engine.body.bank.live});
    return true;
}

static bool print(void *object, const st_call *call)
{
    (void)call;
    t_impact *x = object;
    const st_engine *engine = &x->engine;
    int sounding = 0;
    for (int k = 0; k < engine->modes.count; k++)
        sounding += st_mode_sounds_below(&engine->modes.mode[k], engine->settings.rate_hz / 2);
    post("impact~: %d modes, %d sounding at %g Hz, %d ringing", engine->modes.count, sounding,
         engine->settings.rate_hz, engine->body.bank.live);
    st_table_print(&st_engine_table, &x->settings, st_console(x));
    startpost("impact~: kernel %s, of", engine->settings.kernel->name);
    for (int i = 0; st_kernel_at(i); i++)
        poststring(st_kernel_at(i)->name);
    endpost();
    return true;
}

/* An outlet may share its memory with any inlet. */
static void render_run(t_impact *x, const st_block *block, int offset, int length)
{
    const int pickups = x->engine.body.bank.pickups;
    const t_sample *in = x->in[FORCE] + offset;
    const bool driven = !st_is_silent(in, length);
    if (x->in[SPEED][offset] != 0 || st_engine_is_bowed(&x->engine))
        st_engine_bow(&x->engine, x->in[SPEED][offset], x->in[PRESSURE][offset]);
    if (!driven && x->engine.idle) {
        for (int pickup = 0; pickup < pickups; pickup++)
            if (x->out[pickup] != x->in[FORCE])
                memset(x->out[pickup] + offset, 0, (size_t)length * sizeof(t_sample));
        return;
    }
    float *out[ST_MAX_PICKUPS];
#if PD_FLOATSIZE == 32
    for (int pickup = 0; pickup < pickups; pickup++)
        out[pickup] = x->out[pickup] + offset;
    st_engine_render_pickups(&x->engine, block, offset, driven ? in : NULL, out, length);
#else
    float run[ST_MAX_PICKUPS][ST_RUN];
    for (int pickup = 0; pickup < pickups; pickup++)
        out[pickup] = run[pickup];
    for (int i = 0; i < length; i++)
        run[0][i] = (float)in[i];
    st_engine_render_pickups(&x->engine, block, offset, driven ? run[0] : NULL, out, length);
    for (int pickup = 0; pickup < pickups; pickup++)
        for (int i = 0; i < length; i++)
            x->out[pickup][offset + i] = run[pickup][i];
#endif
}

static t_int *perform(t_int *w)
{
    t_impact *x = (t_impact *)w[1];
    const st_block *block = st_timing_next_block(&x->object.timing);
    for (int done = 0; done < block->length; done += ST_RUN)
        render_run(x, block, done, st_min_int(ST_RUN, block->length - done));
    return w + 2;
}

static void dsp(void *object, t_signal **signals)
{
    t_impact *x = object;
    const int pickups = x->engine.body.bank.pickups;
    t_signal **outlet = signals + SIGNAL_INLETS;
    for (int i = 0; i < SIGNAL_INLETS; i++)
        x->in[i] = signals[i]->s_vec;
    x->out[0] = st_make_output(outlet, x->multichannel ? pickups : 1);
    for (int pickup = 1; pickup < pickups; pickup++)
        x->out[pickup] = x->multichannel ? x->out[0] + pickup * signals[0]->s_n
                                         : st_make_output(outlet + pickup, 1);
    st_engine_set_rate(&x->engine, st_timing_dsp(&x->object.timing, signals[0]));
    dsp_add(perform, 1, x);
}

static void destroy(void *object)
{
    st_engine_free(&((t_impact *)object)->engine);
    st_modes_free(&((t_impact *)object)->given);
}

static const st_row actions[] = {
    {"modes", ST_TAKES_MODES, .list = ST_FIELD(t_impact, given), .act = modes},
    {"list", ST_TAKES_MODES, .list = ST_FIELD(t_impact, given), .act = modes},
    {"strike", ST_TAKES_FORCE, .act = strike},
    {"bang", ST_TAKES_FORCE, .act = strike},
    {"inputs", {{ST_THE_REST("a weight for each mode")}}, .forms = ST_FORM(0), .act = place},
    {"outputs",
     {{ST_A_WHOLE("a pickup", 1, ST_MAX_PICKUPS)}, {ST_THE_REST("a weight for each mode")}},
     .forms = ST_FORM(1),
     .act = place},
    {"bow", ST_TAKES_BOW, .act = bow},
    {"clear", .act = clear},
    {"reset", .act = reset},
    {"status", .act = status},
    {"print", .act = print},
    {NULL},
};

static const st_interface description = {"impact~",
                                         NULL,
                                         sizeof(t_impact),
                                         NULL,
                                         destroy,
                                         .actions = {actions},
                                         .table = &st_engine_table,
                                         .settings = offsetof(t_impact, settings),
                                         .changed = changed,
                                         .other = st_end_of_chain,
                                         ST_NUMBER_STRIKES,
                                         .signals_in = 1,
                                         .dsp = dsp,
                                         .class_flags = ST_CLASS_MULTICHANNEL};

static t_class *own_class;

static bool is_word(const t_atom *atom, const char *word)
{
    return atom->a_type == A_SYMBOL && st_same_text(atom->a_w.w_symbol->s_name, word);
}

/* These two flags shape the box, so they are no messages. Copies the other atoms to `rest`, and
 * returns how many they are. */
static int read_outlet_flags(t_impact *x, int argc, t_atom *argv, t_atom *rest)
{
    int count = 0;
    x->pickups = 1;
    for (int i = 0; i < argc; i++) {
        if (is_word(&argv[i], "-multichannel")) {
            x->multichannel = true;
        } else if (!is_word(&argv[i], "-pickups")) {
            rest[count++] = argv[i];
        } else {
            const t_float number =
                i + 1 < argc && argv[i + 1].a_type == A_FLOAT ? argv[++i].a_w.w_float : 0;
            if (number >= 1 && number <= ST_MAX_PICKUPS && number == (t_float)(int)number)
                x->pickups = (int)number;
            else
                st_error(x, "-pickups", "takes a whole number from 1 to %d", ST_MAX_PICKUPS);
        }
    }
    return count;
}

/* In a Pd with no such cords, the outlets stay where the patch expects them. */
static bool make_box(t_impact *x)
{
    const bool cut_short = x->multichannel && !st_has_multichannel();
    if (cut_short)
        st_error(x, "-multichannel", "needs Pd 0.54 or later, so the outlet has pickup 1 alone");
    x->inlet[SPEED] = signalinlet_new(&x->object.pd, 0);
    x->inlet[PRESSURE] = signalinlet_new(&x->object.pd, ST_BOW_PRESSURE);
    for (int i = 0; i < (x->multichannel ? 1 : x->pickups); i++)
        outlet_new(&x->object.pd, gensym("signal"));
    x->info = st_outlet_new(x);
    return st_engine_init_pickups(&x->engine, st_fresh_seed(x), cut_short ? 1 : x->pickups);
}

static void *create(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_atom *rest = malloc((size_t)(argc + 1) * sizeof *rest);
    t_impact *x = rest ? st_object_new(own_class, &description, 0, NULL) : NULL;
    if (x)
        x->object.incoming =
            (struct st_incoming){NULL, read_outlet_flags(x, argc, argv, rest), rest};
    if (x && make_box(x)) {
        st_object_read_flags(&x->object, 0);
    } else if (x) {
        pd_free(&x->object.pd.ob_pd);
        x = NULL;
    }
    free(rest);
    return x;
}

ST_EXPORT void impact_tilde_setup(void);
void impact_tilde_setup(void)
{
    own_class = st_class_new(&description, create);
}
