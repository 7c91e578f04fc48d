/* [impact~]: one vibrating object. */
#include "base/maths.h"
#include "base/samples.h"
#include "pd/common/links.h"
#include "pd/common/send.h"
#include "pd/common/timing.h"
#include "resonator/engine.h"

#include <string.h>

#define MAX_CAVITY_DB 40

static t_class *impact_class;

typedef struct {
    st_object object;
    t_float scalar_input;
    t_outlet *info;
    st_timing timing;
    st_modes incoming;
    st_engine engine;
} t_impact;

static const char *const level_names[] = {"peak", "raw", "loudness", NULL};
static const char *const drive_names[] = {"impulse", "steady", NULL};

static st_moment moment_of(const t_impact *x)
{
    return (st_moment){st_timing_now_ms(&x->timing), st_timing_stale_ms(&x->timing)};
}

static st_body_settings *change(t_impact *x)
{
    return st_engine_change(&x->engine, st_timing_now_ms(&x->timing));
}

/* A reader leaves a setting untouched when it refuses, so it can read straight into it. */
static bool changed_if(t_impact *x, bool accepted)
{
    if (accepted)
        change(x);
    return accepted;
}

static bool read_float(const st_message *message, double low, double high, float *value)
{
    double number = 0;
    if (!st_read_number(message, low, high, &number))
        return false;
    *value = (float)number;
    return true;
}

static bool impact_modes(void *object, const st_message *message)
{
    t_impact *x = object;
    return st_read_modes(message, &x->incoming) &&
           st_engine_swap_modes(&x->engine, &x->incoming, st_timing_now_ms(&x->timing));
}

static bool impact_strike(void *object, const st_message *message)
{
    t_impact *x = object;
    double force = 0;
    if (!st_read_force(message, &force))
        return false;
    const st_moment moment = moment_of(x);
    st_engine_strike(&x->engine, force, &moment);
    return true;
}

static bool impact_clear(void *object, const st_message *message)
{
    t_impact *x = object;
    if (message->argc > 0)
        return false;
    const st_moment moment = moment_of(x);
    st_engine_clear(&x->engine, &moment);
    return true;
}

static bool impact_level(void *object, const st_message *message)
{
    int level = 0;
    if (!st_read_choice(message, level_names, &level))
        return false;
    change(object)->level = (st_level)level;
    return true;
}

static bool impact_drive(void *object, const st_message *message)
{
    int drive = 0;
    if (!st_read_choice(message, drive_names, &drive))
        return false;
    change(object)->drive = (st_drive)drive;
    return true;
}

static bool impact_gain(void *object, const st_message *message)
{
    t_impact *x = object;
    return changed_if(x, st_read_number(message, 0, ST_MAX_GAIN, &x->engine.settings.gain));
}

static bool impact_damp(void *object, const st_message *message)
{
    t_impact *x = object;
    return changed_if(x, st_read_fader(message, &x->engine.settings.damp));
}

static bool impact_blur(void *object, const st_message *message)
{
    t_impact *x = object;
    return changed_if(x, st_read_fader(message, &x->engine.settings.blur));
}

static bool impact_noise(void *object, const st_message *message)
{
    t_impact *x = object;
    return changed_if(x, st_read_fader(message, &x->engine.settings.noise));
}

static bool impact_grain(void *object, const st_message *message)
{
    t_impact *x = object;
    return changed_if(x, st_read_fader(message, &x->engine.settings.grain));
}

static bool impact_bands(void *object, const st_message *message)
{
    t_impact *x = object;
    if (!st_read_numbers(message, ST_BANDS, 0, ST_MAX_DECAY_PER_S,
                         x->engine.settings.band_decay_per_s))
        return false;
    change(x)->has_bands = true;
    return true;
}

static bool impact_bandgains(void *object, const st_message *message)
{
    t_impact *x = object;
    return changed_if(
        x, st_read_numbers(message, ST_BANDS, 0, ST_MAX_AMPLITUDE, x->engine.settings.band_gain));
}

static bool impact_seed(void *object, const st_message *message)
{
    t_impact *x = object;
    uint64_t seed = 0;
    if (!st_read_seed(message, &seed))
        return false;
    st_engine_seed(&x->engine, seed, st_timing_now_ms(&x->timing));
    return true;
}

static bool impact_brightness(void *object, const st_message *message)
{
    t_impact *x = object;
    return read_float(message, 0, ST_MAX_FREQ_HZ, &x->engine.touch.brightness_hz);
}

static bool impact_attack(void *object, const st_message *message)
{
    t_impact *x = object;
    return read_float(message, 0, ST_MAX_ATTACK_MS, &x->engine.attack_ms);
}

static bool impact_position(void *object, const st_message *message)
{
    t_impact *x = object;
    double position = 0;
    if (!st_read_fader(message, &position))
        return false;
    x->engine.touch.position = (float)position;
    return true;
}

static bool impact_cavity(void *object, const st_message *message)
{
    t_impact *x = object;
    return read_float(message, -MAX_CAVITY_DB, MAX_CAVITY_DB, &x->engine.touch.cavity_db);
}

static bool impact_kernel(void *object, const st_message *message)
{
    const char *name = message->argc == 1 ? st_word_at(message, 0) : NULL;
    const st_kernel *kernel = name ? st_kernel_named(name) : NULL;
    if (!kernel)
        return false;
    change(object)->kernel = kernel;
    return true;
}

static bool impact_reset(void *object, const st_message *message)
{
    t_impact *x = object;
    if (message->argc > 0)
        return false;
    st_engine_reset(&x->engine, st_timing_now_ms(&x->timing));
    return true;
}

static bool impact_status(void *object, const st_message *message)
{
    t_impact *x = object;
    if (message->argc > 0)
        return false;
    const st_moment moment = moment_of(x);
    const double status[] = {st_engine_amplitude(&x->engine, &moment), x->engine.body.bank.live};
    st_send_numbers(x->info, "status", ST_COUNT_OF(status), status);
    return true;
}

static bool impact_print(void *object, const st_message *message)
{
    const st_engine *engine = &((const t_impact *)object)->engine;
    const st_body_settings *settings = &engine->settings;
    if (message->argc > 0)
        return false;
    int sounding = 0;
    for (int k = 0; k < engine->modes.count; k++)
        sounding += st_mode_sounds_below(&engine->modes.mode[k], settings->rate_hz / 2);
    post("impact~: %d modes, %d sounding at %g Hz, %d ringing", engine->modes.count, sounding,
         settings->rate_hz, engine->body.bank.live);
    post("impact~: level %s, gain %g, drive %s, damp %g", level_names[settings->level],
         settings->gain, drive_names[settings->drive], settings->damp);
    post("impact~: brightness %g, attack %g, position %g, cavity %g", engine->touch.brightness_hz,
         engine->attack_ms, engine->touch.position, engine->touch.cavity_db);
    post("impact~: blur %g, noise %g, grain %g", settings->blur, settings->noise, settings->grain);
    startpost("impact~: kernel %s, of", settings->kernel->name);
    for (int i = 0; st_kernel_at(i); i++)
        poststring(st_kernel_at(i)->name);
    endpost();
    return true;
}

static const st_method methods[] = {
    {"modes", impact_modes, ST_TAKES_MODES},
    {"list", impact_modes, ST_TAKES_MODES},
    {"strike", impact_strike, ST_TAKES_FORCE},
    {"bang", impact_strike, ST_TAKES_FORCE},
    {"bands", impact_bands, ST_TAKES_BANDS},
    {"clear", impact_clear, ST_TAKES_NOTHING},
    {"level", impact_level, "peak, raw or loudness"},
    {"gain", impact_gain, "one factor from 0 to 1000"},
    {"drive", impact_drive, "impulse or steady"},
    {"damp", impact_damp, ST_TAKES_FADER},
    {"brightness", impact_brightness, "one frequency up to 1e+09 Hz, or 0 for off"},
    {"attack", impact_attack, "one time from 0 to 10000 ms"},
    {"position", impact_position, ST_TAKES_FADER},
    {"cavity", impact_cavity, "one gain from -40 to 40 dB"},
    {"blur", impact_blur, ST_TAKES_FADER},
    {"noise", impact_noise, ST_TAKES_FADER},
    {"grain", impact_grain, ST_TAKES_FADER},
    {"bandgains", impact_bandgains, "24 relative levels from 0 to 1e+06"},
    {"seed", impact_seed, ST_TAKES_SEED},
    {"kernel", impact_kernel, "one of the kernels that 'print' lists"},
    {"reset", impact_reset, ST_TAKES_NOTHING},
    {"status", impact_status, ST_TAKES_NOTHING},
    {"print", impact_print, ST_TAKES_NOTHING},
    {NULL, NULL, NULL},
};

static const st_interface impact_interface = {"impact~", methods, st_end_of_chain};

static void render_run(t_impact *x, int offset, const t_sample *in, t_sample *out, int length)
{
    static const t_sample zeros[ST_RUN];
    const size_t bytes = (size_t)length * sizeof *in;
    const bool driven = memcmp(in, zeros, bytes) != 0;
    if (!driven && x->engine.idle) {
        if (out != in)
            memset(out, 0, bytes);
        return;
    }
#if PD_FLOATSIZE == 32
    st_engine_render(&x->engine, &x->timing.block, offset, driven ? in : NULL, out, length);
#else
    float run[ST_RUN];
    for (int i = 0; i < length; i++)
        run[i] = (float)in[i];
    st_engine_render(&x->engine, &x->timing.block, offset, driven ? run : NULL, run, length);
    for (int i = 0; i < length; i++)
        out[i] = run[i];
#endif
}

static t_int *impact_perform(t_int *w)
{
    t_impact *x = (t_impact *)w[1];
    const t_sample *in = (const t_sample *)w[2];
    t_sample *out = (t_sample *)w[3];
    const int length = (int)w[4];
    if (st_engine_needs_time(&x->engine))
        st_timing_next_block(&x->timing);
    for (int done = 0; done < length; done += ST_RUN)
        render_run(x, done, in + done, out + done, st_min_int(ST_RUN, length - done));
    return w + 5;
}

static void impact_dsp(t_impact *x, t_signal **signals)
{
    st_engine_set_rate(&x->engine, st_timing_dsp(&x->timing, signals[0]));
    dsp_add(impact_perform, 4, x, signals[0]->s_vec, signals[1]->s_vec, (t_int)signals[0]->s_n);
}

static void *impact_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_impact *x = st_object_new(impact_class, &impact_interface);
    if (!st_engine_init(&x->engine, st_fresh_seed(&x->object))) {
        pd_free(&x->object.pd.ob_pd);
        return NULL;
    }
    outlet_new(&x->object.pd, gensym("signal"));
    x->info = outlet_new(&x->object.pd, NULL);
    st_timing_init(&x->timing);
    st_object_read_flags(&x->object, argc, argv);
    return x;
}

static void impact_free(void *object)
{
    t_impact *x = object;
    st_engine_free(&x->engine);
    st_modes_free(&x->incoming);
}

ST_EXPORT void impact_tilde_setup(void);
void impact_tilde_setup(void)
{
    impact_class = st_class_new(&impact_interface, impact_new, impact_free, sizeof(t_impact));
    CLASS_MAINSIGNALIN(impact_class, t_impact, scalar_input);
    class_addmethod(impact_class, (t_method)impact_dsp, gensym("dsp"), A_CANT, A_NULL);
}
