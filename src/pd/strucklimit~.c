/* [strucklimit~]: the instrument's volume, and the ceiling that keeps it within ±1. */
#include "base/maths.h"
#include "base/samples.h"
#include "instrument/limiter.h"
#include "pd/common/object.h"
#include "pd/instrument/player.h"

#include <stddef.h>

typedef struct {
    st_object object;
    t_float scalar;
    st_limiter limiter;
    bool has_run;
} strucklimit;

static t_class *strucklimit_class;

static bool on_volume(void *object, const st_message *message)
{
    strucklimit *x = object;
    return st_read_number(message, 0, ST_MAX_VOLUME, &x->limiter.volume);
}

static const st_method methods[] = {
    {"volume", on_volume, ST_TAKES_VOLUME},
    {NULL, NULL, NULL},
};

static const st_interface description = {"strucklimit~", methods, NULL};

static t_int *strucklimit_perform(t_int *w)
{
    strucklimit *x = (strucklimit *)w[1];
    const t_sample *in[] = {(t_sample *)w[2], (t_sample *)w[3]};
    t_sample *out[] = {(t_sample *)w[4], (t_sample *)w[5]};
    const int length = (int)w[6];
    if (!x->has_run)
        x->limiter.volume_now = x->limiter.volume;
    x->has_run = true;
    for (int start = 0; start < length; start += ST_RUN) {
        const int count = st_min_int(ST_RUN, length - start);
        float run[2][ST_RUN];
        for (int side = 0; side < 2; side++)
            for (int i = 0; i < count; i++)
                run[side][i] = (float)in[side][start + i];
        st_limiter_run(&x->limiter, run[0], run[1], count);
        for (int side = 0; side < 2; side++)
            for (int i = 0; i < count; i++)
                out[side][start + i] = run[side][i];
    }
    return w + 7;
}

static void strucklimit_dsp(strucklimit *x, t_signal **signals)
{
    st_limiter_set_rate(&x->limiter, signals[0]->s_sr);
    dsp_add(strucklimit_perform, 6, x, signals[0]->s_vec, signals[1]->s_vec, signals[2]->s_vec,
            signals[3]->s_vec, (t_int)signals[0]->s_n);
}

static void *strucklimit_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    strucklimit *x = st_object_new(strucklimit_class, &description);
    x->limiter.volume = 1;
    signalinlet_new(&x->object.pd, 0);
    outlet_new(&x->object.pd, gensym("signal"));
    outlet_new(&x->object.pd, gensym("signal"));
    st_object_read_flags(&x->object, argc, argv);
    return x;
}

ST_EXPORT void strucklimit_tilde_setup(void);
void strucklimit_tilde_setup(void)
{
    strucklimit_class = st_class_new(&description, strucklimit_new, NULL, sizeof(strucklimit));
    class_domainsignalin(strucklimit_class, (int)offsetof(strucklimit, scalar));
    class_addmethod(strucklimit_class, (t_method)strucklimit_dsp, gensym("dsp"), A_CANT, A_NULL);
}
