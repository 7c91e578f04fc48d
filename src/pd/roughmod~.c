/* [roughmod~]: roughness by modulation, on modes and on a signal. */
#include "bands/band_modulator.h"
#include "pd/common/bands.h"
#include "pd/common/chain.h"
#include "pd/common/send.h"

#include <string.h>

static t_class *roughmod_class;

typedef struct {
    st_link link;
    t_float scalar_input;
    st_modulation modulation;
    bool has_index; /* one has been given, if only 0 */
    int orders;     /* of sidebands in the list. It never falls, so that modes keep their places */
    st_modes given;
    bool has_modes;
    st_modes result;
    bool warned; /* that sidebands are lost, and they still are */
    st_band_modulator modulator;
} t_roughmod;

static const char *const type_names[] = {"am", "fm", NULL};

static void roughmod_send(void *object)
{
    t_roughmod *x = object;
    if (!x->has_modes)
        return;
    if (x->has_index)
        x->orders = st_max_int(x->orders, st_sideband_orders(x->modulation.type));
    int lost = 0;
    if (!st_add_sidebands(&x->modulation, x->orders, &x->given, &x->result, &lost)) {
        st_error(&x->link.object, "modes", "out of memory");
        return;
    }
    if (lost > 0 && !x->warned)
        logpost(x, PD_NORMAL, "roughmod~: warning: %d sidebands are past the limit of %d modes",
                lost, ST_MAX_MODES);
    x->warned = lost > 0;
    st_send_modes(x->link.outlet, &x->result);
}

static bool modulation_changed(t_roughmod *x)
{
    st_band_modulator_set(&x->modulator, &x->modulation);
    return st_link_changed(x);
}

static bool roughmod_modes(void *object, const st_message *message)
{
    t_roughmod *x = object;
    if (!st_read_modes(message, &x->given))
        return false;
    x->has_modes = true;
    return st_link_changed(x);
}

static bool roughmod_index(void *object, const st_message *message)
{
    t_roughmod *x = object;
    double index[ST_BANDS];
    if (message->argc != 1 && message->argc != ST_BANDS)
        return false;
    for (int band = 0; band < ST_BANDS; band++)
        if (!st_fader_at(message, message->argc == 1 ? 0 : band, &index[band]))
            return false;
    memcpy(x->modulation.index, index, sizeof index);
    x->has_index = true;
    return modulation_changed(x);
}

static bool roughmod_band(void *object, const st_message *message)
{
    t_roughmod *x = object;
    int band = 0;
    if (message->argc != 2 || !st_whole_at(message, 0, 1, ST_BANDS, &band) ||
        !st_fader_at(message, 1, &x->modulation.index[band - 1]))
        return false;
    x->has_index = true;
    return modulation_changed(x);
}

static bool roughmod_type(void *object, const st_message *message)
{
    t_roughmod *x = object;
    int type = 0;
    if (!st_read_choice(message, type_names, &type))
        return false;
    x->modulation.type = (st_modulation_type)type;
    return modulation_changed(x);
}

static bool roughmod_rate(void *object, const st_message *message)
{
    t_roughmod *x = object;
    return st_read_fader(message, &x->modulation.rate) && modulation_changed(x);
}

static bool roughmod_reset(void *object, const st_message *message)
{
    t_roughmod *x = object;
    if (message->argc != 0)
        return false;
    x->modulation = ST_NO_MODULATION;
    x->has_index = x->has_modes = x->warned = false;
    x->orders = 0;
    st_modes_free(&x->given);
    st_band_modulator_set(&x->modulator, &x->modulation);
    return st_link_reset(x, message);
}

static void roughmod_print(void *object)
{
    const t_roughmod *x = object;
    post("roughmod~: type %s, rate %g, %d given modes", type_names[x->modulation.type],
         x->modulation.rate, x->given.count);
    st_post_bands("roughmod~: index", x->modulation.index);
}

static const st_method methods[] = {
    {"modes", roughmod_modes, ST_TAKES_MODES},
    {"index", roughmod_index, "one number from 0 to 1, or 24 of them"},
    {"band", roughmod_band, "a band from 1 to 24 and its index from 0 to 1"},
    {"type", roughmod_type, "am or fm"},
    {"rate", roughmod_rate, "one fraction of the critical bandwidth, from 0 to 1"},
    {"reset", roughmod_reset, ST_TAKES_NOTHING},
    {"bang", st_link_bang, ST_TAKES_NOTHING},
    {"print", st_link_print, ST_TAKES_NOTHING},
    {"seed", st_link_seed, ST_TAKES_SEED},
    {NULL, NULL, NULL},
};

static const st_interface roughmod_interface = {"roughmod~", methods, st_link_pass};

static void render_run(st_band_modulator *modulator, const t_sample *in, t_sample *out, int length)
{
    static const t_sample zeros[ST_RUN];
    const size_t bytes = (size_t)length * sizeof *in;
    if (!modulator->running && memcmp(in, zeros, bytes) == 0) {
        if (out != in)
            memset(out, 0, bytes);
        return;
    }
    float safe[ST_RUN], added[ST_RUN];
    for (int n = 0; n < length; n++)
        safe[n] = st_safe_sample((float)in[n]);
    /* From the inlet itself, so that double precision passes whole. */
    for (int n = 0; n < length; n++) {
        const t_sample sample = in[n];
        out[n] = safe[n] == (float)sample ? sample : 0;
    }
    if (st_band_modulator_render(modulator, safe, added, length))
        for (int n = 0; n < length; n++)
            out[n] += added[n];
}

static t_int *roughmod_perform(t_int *w)
{
    st_band_modulator *modulator = (st_band_modulator *)w[1];
    const t_sample *in = (const t_sample *)w[2];
    t_sample *out = (t_sample *)w[3];
    const int length = (int)w[4];
    for (int done = 0; done < length; done += ST_RUN)
        render_run(modulator, in + done, out + done, st_min_int(ST_RUN, length - done));
    return w + 5;
}

static void roughmod_dsp(t_roughmod *x, t_signal **signals)
{
    if (signals[0]->s_sr > 0)
        st_band_modulator_set_rate(&x->modulator, signals[0]->s_sr);
    dsp_add(roughmod_perform, 4, &x->modulator, signals[0]->s_vec, signals[1]->s_vec,
            (t_int)signals[0]->s_n);
}

static void *roughmod_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_roughmod *x = st_object_new(roughmod_class, &roughmod_interface);
    outlet_new(&x->link.object.pd, gensym("signal"));
    x->link.outlet = outlet_new(&x->link.object.pd, NULL);
    x->link.send = roughmod_send;
    x->link.print = roughmod_print;
    x->modulation = ST_NO_MODULATION;
    st_band_modulator_init(&x->modulator, st_kernel_default());
    st_object_read_flags(&x->link.object, argc, argv);
    return x;
}

static void roughmod_free(void *object)
{
    t_roughmod *x = object;
    st_modes_free(&x->given);
    st_modes_free(&x->result);
}

ST_EXPORT void roughmod_tilde_setup(void);
void roughmod_tilde_setup(void)
{
    roughmod_class =
        st_class_new(&roughmod_interface, roughmod_new, roughmod_free, sizeof(t_roughmod));
    CLASS_MAINSIGNALIN(roughmod_class, t_roughmod, scalar_input);
    class_addmethod(roughmod_class, (t_method)roughmod_dsp, gensym("dsp"), A_CANT, A_NULL);
}
