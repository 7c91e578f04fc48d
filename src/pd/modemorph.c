/* [modemorph]: the continuum between two models. */
#include "base/maths.h"
#include "model/morph.h"
#include "pd/common/balance.h"
#include "pd/common/chain.h"
#include "pd/common/material.h"

#include <string.h>

static t_class *modemorph_class;
static t_class *right_inlet_class;

typedef struct {
    t_pd pd;
    struct modemorph *owner;
} right_inlet;

typedef struct modemorph {
    st_link link;
    t_outlet *info;
    right_inlet right;
    int side; /* the inlet of the message in hand; 0 again before anything is sent */
    st_morph_sound end[2];
    st_morph_sound result;
    double mix;
    bool has_modes;
} t_modemorph;

static void modemorph_send(void *object)
{
    t_modemorph *x = object;
    x->side = 0;
    if (!x->has_modes)
        return;
    if (!st_morph(x->end, x->mix, &x->result)) {
        st_error(&x->link.object, "modes", "out of memory");
        return;
    }
    st_send_damping(x->info, x->result.law);
    st_send_modes(x->link.outlet, &x->result.modes);
    if (x->end[0].has_noise || x->end[1].has_noise)
        st_send_balance(x->link.outlet, &x->result.balance);
}

static bool modemorph_modes(void *object, const st_message *message)
{
    t_modemorph *x = object;
    if (message->argc / 3 + x->end[!x->side].modes.count > ST_MAX_MODES ||
        !st_read_modes(message, &x->end[x->side].modes))
        return false;
    x->has_modes = true;
    return st_link_changed(x);
}

static bool noise_changed(t_modemorph *x)
{
    x->end[x->side].has_noise = true;
    return st_link_changed(x);
}

static bool modemorph_bands(void *object, const st_message *message)
{
    t_modemorph *x = object;
    st_morph_sound *sound = &x->end[x->side];
    if (!st_read_numbers(message, ST_BANDS, 0, ST_MAX_DECAY_PER_S, sound->balance.band_decay_per_s))
        return false;
    sound->has_bands = true;
    return noise_changed(x);
}

static bool modemorph_bandgains(void *object, const st_message *message)
{
    t_modemorph *x = object;
    double *band_gain = x->end[x->side].balance.band_gain;
    return st_read_numbers(message, ST_BANDS, 0, ST_MAX_AMPLITUDE, band_gain) && noise_changed(x);
}

static bool modemorph_noise(void *object, const st_message *message)
{
    t_modemorph *x = object;
    return st_read_fader(message, &x->end[x->side].balance.noise) && noise_changed(x);
}

static bool modemorph_gain(void *object, const st_message *message)
{
    t_modemorph *x = object;
    return st_read_number(message, 0, 1000, &x->end[x->side].balance.gain) && noise_changed(x);
}

static bool modemorph_mix(void *object, const st_message *message)
{
    t_modemorph *x = object;
    return st_read_fader(message, &x->mix) && st_link_changed(x);
}

static void forget(t_modemorph *x)
{
    for (int i = 0; i < 2; i++) {
        st_modes_free(&x->end[i].modes);
        st_morph_sound_init(&x->end[i]);
    }
    x->mix = 0;
    x->has_modes = false;
}

static bool modemorph_reset(void *object, const st_message *message)
{
    if (message->argc != 0)
        return false;
    forget(object);
    return st_link_reset(object, message);
}

static void modemorph_print(void *object)
{
    const t_modemorph *x = object;
    post("modemorph: mix %g, from %d modes to %d", x->mix, x->end[0].modes.count,
         x->end[1].modes.count);
}

/* Both inlets take the first MODEL_WORDS of these. */
#define MODEL_WORDS 5
static const st_method methods[] = {
    {"modes", modemorph_modes, ST_TAKES_MODES ", both models counted"},
    {"bands", modemorph_bands, ST_TAKES_BANDS},
    {"bandgains", modemorph_bandgains, "24 relative levels from 0 to 1e+06"},
    {"noise", modemorph_noise, ST_TAKES_FADER},
    {"gain", modemorph_gain, "one factor from 0 to 1000"},
    {"mix", modemorph_mix, ST_TAKES_FADER},
    {"reset", modemorph_reset, ST_TAKES_NOTHING},
    {"bang", st_link_bang, ST_TAKES_NOTHING},
    {"print", st_link_print, ST_TAKES_NOTHING},
    {"seed", st_link_seed, ST_TAKES_SEED},
    {NULL, NULL, NULL},
};

static const st_interface modemorph_interface = {"modemorph", methods, st_link_pass};

/* The right chain ends here. The words that reach every link, and a `strike` that made it send its
 * model, have done their work. */
static void right_inlet_receive(right_inlet *inlet, t_symbol *selector, int argc, t_atom *argv)
{
    static const char *const spent[] = {"strike", "print", "seed", "reset"};
    t_modemorph *x = inlet->owner;
    const char *word = selector ? selector->s_name : "list";
    for (int i = 0; i < MODEL_WORDS; i++) {
        if (strcmp(word, methods[i].name) == 0) {
            x->side = 1;
            st_object_receive(&x->link.object, selector, argc, argv);
            x->side = 0;
            return;
        }
    }
    for (int i = 0; i < ST_COUNT_OF(spent); i++)
        if (strcmp(word, spent[i]) == 0)
            return;
    st_error(&x->link.object, word,
             "the right inlet takes modes, bands, bandgains, noise and gain");
}

static void *modemorph_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_modemorph *x = st_object_new(modemorph_class, &modemorph_interface);
    x->right = (right_inlet){right_inlet_class, x};
    inlet_new(&x->link.object.pd, &x->right.pd, NULL, NULL);
    x->link.outlet = outlet_new(&x->link.object.pd, NULL);
    x->info = outlet_new(&x->link.object.pd, NULL);
    x->link.send = modemorph_send;
    x->link.print = modemorph_print;
    forget(x);
    st_object_read_flags(&x->link.object, argc, argv);
    return x;
}

static void modemorph_free(void *object)
{
    t_modemorph *x = object;
    forget(x);
    st_modes_free(&x->result.modes);
}

ST_EXPORT void modemorph_setup(void);
void modemorph_setup(void)
{
    modemorph_class =
        st_class_new(&modemorph_interface, modemorph_new, modemorph_free, sizeof(t_modemorph));
    right_inlet_class =
        class_new(gensym("modemorph inlet"), NULL, NULL, sizeof(right_inlet), CLASS_PD, A_NULL);
    class_addanything(right_inlet_class, right_inlet_receive);
}
