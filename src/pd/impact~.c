/* [impact~]: one vibrating object. */
#include "base/random.h"
#include "pd/common/links.h"
#include "resonator/engine_table.h"

typedef struct {
    st_object object;
    st_sink info;
    st_engine_settings settings;
    st_modes given;
    st_engine engine;
} t_impact;

static void changed(void *object, const st_row *row)
{
    t_impact *x = object;
    const double now_ms = st_timing_moment(&x->object.timing).now_ms;
    st_engine_configure(&x->engine, &x->settings, row ? row->stale : ST_STALE_ALL, now_ms);
    if (row && row->group == ST_GROUP_SEED)
        st_engine_seed(&x->engine, (uint64_t)x->settings.seed, now_ms);
}

static bool modes(void *object, const st_call *call)
{
    (void)call;
    t_impact *x = object;
    return st_engine_set_modes(&x->engine, &x->given, st_timing_moment(&x->object.timing).now_ms);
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
    return true;
}

static bool reset(void *object, const st_call *call)
{
    (void)call;
    t_impact *x = object;
    const st_engine_settings before = x->settings;
    st_table_init(&st_engine_table, &x->settings);
    x->settings.seed = before.seed;
    x->settings.kernel = before.kernel;
    x->settings.body.kernel = before.body.kernel;
    changed(x, NULL);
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

static void render_run(t_impact *x, int offset, const t_sample *in, t_sample *out, int length)
{
    const st_block *block = &x->object.timing.block;
    const bool driven = !st_is_silent(in, length);
    if (!driven && x->engine.idle) {
        if (out != in)
            memset(out, 0, (size_t)length * sizeof *out);
        return;
    }
#if PD_FLOATSIZE == 32
    st_engine_render(&x->engine, block, offset, driven ? in : NULL, out, length);
#else
    float run[ST_RUN];
    for (int i = 0; i < length; i++)
        run[i] = (float)in[i];
    st_engine_render(&x->engine, block, offset, driven ? run : NULL, run, length);
    for (int i = 0; i < length; i++)
        out[i] = run[i];
#endif
}

static t_int *perform(t_int *w)
{
    t_impact *x = (t_impact *)w[1];
    t_sample *const *signal = x->object.signal;
    const int length = x->object.timing.block.length;
    st_timing_next_block(&x->object.timing);
    for (int done = 0; done < length; done += ST_RUN)
        render_run(x, done, signal[0] + done, signal[1] + done, st_min_int(ST_RUN, length - done));
    return w + 2;
}

static void set_rate(void *object, double rate_hz)
{
    st_engine_set_rate(&((t_impact *)object)->engine, rate_hz);
}

static bool init(void *object)
{
    t_impact *x = object;
    x->info = st_outlet_new(x);
    return st_engine_init(&x->engine, st_fresh_seed(x));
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
    {"clear", .act = clear},
    {"reset", .act = reset},
    {"status", .act = status},
    {"print", .act = print},
    {NULL},
};

ST_CLASS(impact_tilde_setup, "impact~", NULL, sizeof(t_impact), init, destroy, .actions = {actions},
         .table = &st_engine_table, .settings = offsetof(t_impact, settings), .changed = changed,
         .other = st_end_of_chain, ST_NUMBER_STRIKES, .signals_in = 1, .signals_out = 1,
         .set_rate = set_rate, .perform = perform)
