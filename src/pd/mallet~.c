/* [mallet~]: the force of a strike, for the signal inlet of [impact~]. */
#include "base/maths.h"
#include "base/samples.h"
#include "exciters/mallet.h"
#include "pd/common/gesture.h"
#include "pd/common/timing.h"

static t_class *mallet_class;

typedef struct {
    st_link link;
    st_timing timing;
    st_mallet mallet;
} t_mallet;

static bool mallet_strike(void *object, const st_message *message)
{
    t_mallet *x = object;
    double force = 0;
    if (!st_read_force(message, &force))
        return false;
    st_mallet_strike(&x->mallet, force, st_timing_now_ms(&x->timing),
                     st_timing_stale_ms(&x->timing));
    return true;
}

static bool mallet_named(void *object, const st_message *message)
{
    st_stroke *stroke = &((t_mallet *)object)->mallet.stroke;
    int choice = 0;
    if (!st_read_choice(message, st_mallet_names, &choice))
        return false;
    stroke->head = st_named_mallets[choice];
    stroke->duration_ms = 0;
    return true;
}

static bool mallet_duration(void *object, const st_message *message)
{
    t_mallet *x = object;
    return st_read_number(message, 0, ST_MAX_CONTACT_MS, &x->mallet.stroke.duration_ms);
}

/* Setting any part of the head's contact ends the raised cosine. */
static bool mallet_set(t_mallet *x, const st_message *message, double low, double high,
                       double *part)
{
    if (!st_read_number(message, low, high, part))
        return false;
    x->mallet.stroke.duration_ms = 0;
    return true;
}

static bool mallet_mass(void *object, const st_message *message)
{
    t_mallet *x = object;
    return mallet_set(x, message, ST_MIN_MASS_KG, ST_MAX_MASS_KG, &x->mallet.stroke.head.mass_kg);
}

static bool mallet_stiffness(void *object, const st_message *message)
{
    t_mallet *x = object;
    return mallet_set(x, message, ST_MIN_STIFFNESS, ST_MAX_STIFFNESS,
                      &x->mallet.stroke.head.stiffness);
}

static bool mallet_loss(void *object, const st_message *message)
{
    t_mallet *x = object;
    return mallet_set(x, message, 0, ST_MAX_LOSS_S_PER_M, &x->mallet.stroke.head.loss_s_per_m);
}

static bool mallet_exponent(void *object, const st_message *message)
{
    t_mallet *x = object;
    return mallet_set(x, message, ST_MIN_EXPONENT, ST_MAX_EXPONENT,
                      &x->mallet.stroke.head.exponent);
}

static bool mallet_speed(void *object, const st_message *message)
{
    t_mallet *x = object;
    return mallet_set(x, message, ST_MIN_MALLET_SPEED_M_PER_S, ST_MAX_MALLET_SPEED_M_PER_S,
                      &x->mallet.stroke.speed_m_per_s);
}

static bool mallet_click(void *object, const st_message *message)
{
    t_mallet *x = object;
    return st_read_fader(message, &x->mallet.click);
}

static void mallet_print(void *object)
{
    const t_mallet *x = object;
    const st_stroke *stroke = &x->mallet.stroke;
    st_pulse pulse;
    st_stroke_pulse(stroke, 1, &pulse);
    post("mallet~: mass %g, stiffness %g, loss %g, exponent %g, speed %g, duration %g, click %g",
         stroke->head.mass_kg, stroke->head.stiffness, stroke->head.loss_s_per_m,
         stroke->head.exponent, stroke->speed_m_per_s, stroke->duration_ms, x->mallet.click);
    post("mallet~: a full strike is in contact for %.4g ms", st_pulse_duration_ms(&pulse));
}

static const st_method mallet_methods[] = {
    {"strike", mallet_strike, ST_TAKES_FORCE},
    {"bang", mallet_strike, ST_TAKES_FORCE},
    {"mallet", mallet_named, "felt, yarn, rubber, plastic, wood, glass or steel"},
    {"duration", mallet_duration, "one time up to 1000 ms, or 0 for the mallet's own contact"},
    {"mass", mallet_mass, "one number from 0.0001 to 100 kg"},
    {"stiffness", mallet_stiffness, "one number from 1000 to 1e+15"},
    {"loss", mallet_loss, "one number from 0 to 10 s/m"},
    {"exponent", mallet_exponent, "one number from 1 to 4"},
    {"speed", mallet_speed, "one number from 0.01 to 10 m/s"},
    {"click", mallet_click, ST_TAKES_FADER},
    {"print", st_link_print, ST_TAKES_NOTHING},
    {NULL, NULL, NULL},
};

static const st_interface mallet_interface = {"mallet~", mallet_methods, st_link_pass};

static t_int *mallet_perform(t_int *w)
{
    t_mallet *x = (t_mallet *)w[1];
    t_sample *force_out = (t_sample *)w[2], *click_out = (t_sample *)w[3];
    const st_block *block = st_timing_next_block(&x->timing);
    for (int done = 0; done < block->length; done += ST_RUN) {
        const st_block run = {block->start_ms + done / block->samples_per_ms, block->samples_per_ms,
                              st_min_int(block->length - done, ST_RUN)};
        float force[ST_RUN], click[ST_RUN];
        st_mallet_render(&x->mallet, &run, force, click);
        for (int i = 0; i < run.length; i++) {
            force_out[done + i] = force[i];
            click_out[done + i] = click[i];
        }
    }
    return w + 4;
}

static void mallet_dsp(t_mallet *x, t_signal **signals)
{
    st_mallet_set_rate(&x->mallet, st_timing_dsp(&x->timing, signals[0]));
    dsp_add(mallet_perform, 3, x, signals[0]->s_vec, signals[1]->s_vec);
}

static void *mallet_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_mallet *x = st_object_new(mallet_class, &mallet_interface);
    st_object *object = &x->link.object;
    outlet_new(&object->pd, gensym("signal"));
    outlet_new(&object->pd, gensym("signal"));
    st_gesture_init(&x->link, mallet_print);
    st_timing_init(&x->timing);
    x->mallet.stroke = (st_stroke){.head = st_named_mallets[ST_DEFAULT_MALLET], .speed_m_per_s = 1};
    x->mallet.click = 0.5;
    st_object_read_flags(object, argc, argv);
    return x;
}

ST_EXPORT void mallet_tilde_setup(void);
void mallet_tilde_setup(void)
{
    mallet_class = st_class_new(&mallet_interface, mallet_new, NULL, sizeof(t_mallet));
    class_addmethod(mallet_class, (t_method)mallet_dsp, gensym("dsp"), A_CANT, A_NULL);
}
