/* [bark_env~]: a decay for each Bark band of any signal. */
#include "bands/bark_env.h"
#include "model/damping.h"
#include "model/strike.h"
#include "pd/common/bands.h"
#include "pd/common/links.h"
#include "pd/common/timing.h"

#define MAX_T60_MS 1e9

static t_class *bark_env_class;

typedef struct {
    st_object object;
    t_float scalar_input;
    st_timing timing;
    double attack_ms;
    st_bark_env env;
} t_bark_env;

static bool bark_env_strike(void *object, const st_message *message)
{
    t_bark_env *x = object;
    double force = 0;
    if (!st_read_force(message, &force))
        return false;
    st_bark_env_strike(&x->env, force, x->attack_ms, st_timing_now_ms(&x->timing),
                       st_timing_stale_ms(&x->timing));
    return true;
}

static bool bark_env_clear(void *object, const st_message *message)
{
    t_bark_env *x = object;
    if (message->argc > 0)
        return false;
    st_bark_env_clear(&x->env, st_timing_now_ms(&x->timing), st_timing_stale_ms(&x->timing));
    return true;
}

static bool bark_env_bands(void *object, const st_message *message)
{
    t_bark_env *x = object;
    double decay_per_s[ST_BANDS];
    if (!st_read_numbers(message, ST_BANDS, 0, ST_MAX_DECAY_PER_S, decay_per_s))
        return false;
    st_band_envelopes_set_decays(&x->env.envelopes, decay_per_s);
    return true;
}

static bool bark_env_bandt60(void *object, const st_message *message)
{
    t_bark_env *x = object;
    double t60_ms[ST_BANDS], decay_per_s[ST_BANDS];
    if (!st_read_numbers(message, ST_BANDS, 0, MAX_T60_MS, t60_ms))
        return false;
    const double shortest_ms = st_decay_to_t60_ms(ST_MAX_DECAY_PER_S);
    for (int band = 0; band < ST_BANDS; band++)
        decay_per_s[band] = st_t60_to_decay_per_s(fmax(t60_ms[band], shortest_ms));
    st_band_envelopes_set_decays(&x->env.envelopes, decay_per_s);
    return true;
}

static bool bark_env_bandgains(void *object, const st_message *message)
{
    t_bark_env *x = object;
    double gain[ST_BANDS];
    if (!st_read_numbers(message, ST_BANDS, 0, ST_MAX_GAIN, gain))
        return false;
    st_bark_env_set_gains(&x->env, gain);
    return true;
}

static bool bark_env_attack(void *object, const st_message *message)
{
    return st_read_number(message, 0, ST_MAX_ATTACK_MS, &((t_bark_env *)object)->attack_ms);
}

static bool bark_env_reset(void *object, const st_message *message)
{
    t_bark_env *x = object;
    if (message->argc > 0)
        return false;
    x->attack_ms = 0;
    st_bark_env_reset(&x->env);
    return true;
}

/* The chain sends modes beside its bands. They are meant for [impact~]. */
static bool bark_env_modes(void *object, const st_message *message)
{
    (void)object;
    st_modes modes = {0};
    const bool well_formed = st_read_modes(message, &modes);
    st_modes_free(&modes);
    return well_formed;
}

/* A seed reaches every link, also one with nothing to draw. */
static bool bark_env_seed(void *object, const st_message *message)
{
    (void)object;
    uint64_t seed = 0;
    return st_read_seed(message, &seed);
}

static bool bark_env_print(void *object, const st_message *message)
{
    const t_bark_env *x = object;
    if (message->argc > 0)
        return false;
    const st_filter_bank *bank = &x->env.bank;
    post("bark_env~: %d bands at %g Hz, attack %g", st_min_int(bank->lanes, ST_BANDS),
         bank->rate_hz, x->attack_ms);
    st_post_bands("bark_env~: bands", x->env.envelopes.decay_per_s);
    st_post_bands("bark_env~: bandgains", x->env.band_gain);
    return true;
}

static const st_method methods[] = {
    {"strike", bark_env_strike, ST_TAKES_FORCE},
    {"bang", bark_env_strike, ST_TAKES_FORCE},
    {"bands", bark_env_bands, ST_TAKES_BANDS},
    {"modes", bark_env_modes, ST_TAKES_MODES},
    {"bandt60", bark_env_bandt60, "24 times from 0 to 1e+09 ms"},
    {"bandgains", bark_env_bandgains, "24 factors from 0 to 1000"},
    {"attack", bark_env_attack, "one time from 0 to 10000 ms"},
    {"clear", bark_env_clear, ST_TAKES_NOTHING},
    {"reset", bark_env_reset, ST_TAKES_NOTHING},
    {"seed", bark_env_seed, ST_TAKES_SEED},
    {"print", bark_env_print, ST_TAKES_NOTHING},
    {NULL, NULL, NULL},
};

static const st_interface bark_env_interface = {"bark_env~", methods, st_end_of_chain};

static t_int *bark_env_perform(t_int *w)
{
    t_bark_env *x = (t_bark_env *)w[1];
    const t_sample *in = (const t_sample *)w[2];
    t_sample *out = (t_sample *)w[3];
    const int length = (int)w[4];
    const st_block *block = st_timing_next_block(&x->timing);
    for (int done = 0; done < length; done += ST_RUN) {
        const int run = st_min_int(ST_RUN, length - done);
        float safe[ST_RUN], sound[ST_RUN];
        for (int n = 0; n < run; n++)
            safe[n] = st_safe_sample((float)in[done + n]);
        st_bark_env_render(&x->env, block, done, safe, sound, run);
        for (int n = 0; n < run; n++)
            out[done + n] = sound[n];
    }
    return w + 5;
}

static void bark_env_dsp(t_bark_env *x, t_signal **signals)
{
    st_bark_env_set_rate(&x->env, st_timing_dsp(&x->timing, signals[0]));
    dsp_add(bark_env_perform, 4, x, signals[0]->s_vec, signals[1]->s_vec, (t_int)signals[0]->s_n);
}

static void *bark_env_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_bark_env *x = st_object_new(bark_env_class, &bark_env_interface);
    outlet_new(&x->object.pd, gensym("signal"));
    st_timing_init(&x->timing);
    st_bark_env_init(&x->env, st_kernel_default());
    st_object_read_flags(&x->object, argc, argv);
    return x;
}

ST_EXPORT void bark_env_tilde_setup(void);
void bark_env_tilde_setup(void)
{
    bark_env_class = st_class_new(&bark_env_interface, bark_env_new, NULL, sizeof(t_bark_env));
    CLASS_MAINSIGNALIN(bark_env_class, t_bark_env, scalar_input);
    class_addmethod(bark_env_class, (t_method)bark_env_dsp, gensym("dsp"), A_CANT, A_NULL);
}
