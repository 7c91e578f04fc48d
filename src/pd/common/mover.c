#include "pd/common/mover.h"

#include "base/samples.h"
#include "pd/common/timing.h"

#include <stddef.h>

bool st_mover_set(st_mover *mover, const st_message *message, double *fader)
{
    if (!st_read_fader(message, fader))
        return false;
    mover->surface.profile = mover->feel(mover);
    return true;
}

bool st_mover_speed(void *object, const st_message *message)
{
    st_mover *mover = object;
    double speed_m_per_s = 0;
    if (!st_read_number(message, -ST_MAX_SURFACE_SPEED_M_PER_S, ST_MAX_SURFACE_SPEED_M_PER_S,
                        &speed_m_per_s))
        return false;
    mover->speed_m_per_s = (t_float)speed_m_per_s;
    return true;
}

bool st_mover_surface(void *object, const st_message *message)
{
    st_mover *mover = object;
    return st_mover_set(mover, message, &mover->coarseness);
}

bool st_mover_seed(void *object, const st_message *message)
{
    st_mover *mover = object;
    uint64_t seed = 0;
    if (!st_read_seed(message, &seed))
        return false;
    st_surface_seed(&mover->surface, seed);
    return st_link_seed(mover, message);
}

static t_int *mover_perform(t_int *w)
{
    st_mover *mover = (st_mover *)w[1];
    const t_sample *in = (t_sample *)w[2];
    t_sample *out = (t_sample *)w[3];
    const int length = (int)w[4];
    for (int done = 0; done < length; done += ST_RUN) {
        const int run = st_min_int(length - done, ST_RUN);
        float samples[ST_RUN];
        for (int i = 0; i < run; i++)
            samples[i] = (float)in[done + i];
        st_surface_render(&mover->surface, samples, samples, run);
        for (int i = 0; i < run; i++)
            out[done + i] = samples[i];
    }
    return w + 5;
}

static void mover_dsp(st_mover *mover, t_signal **signals)
{
    st_timing timing;
    st_timing_init(&timing);
    mover->surface.rate_hz = st_timing_dsp(&timing, signals[0]);
    dsp_add(mover_perform, 4, mover, signals[0]->s_vec, signals[1]->s_vec, (t_int)signals[0]->s_n);
}

void st_mover_init(st_mover *mover, st_profile (*feel)(const st_mover *), void (*print)(void *),
                   int argc, t_atom *argv)
{
    st_object *object = &mover->link.object;
    outlet_new(&object->pd, gensym("signal"));
    st_gesture_init(&mover->link, print);
    mover->coarseness = 0.5;
    mover->feel = feel;
    mover->surface.profile = feel(mover);
    st_surface_seed(&mover->surface, st_fresh_seed(object));
    st_object_read_flags(object, argc, argv);
}

t_class *st_mover_class_new(const st_interface *interface,
                            void *(*create)(t_symbol *, int, t_atom *), size_t size)
{
    t_class *pd_class = st_class_new(interface, create, NULL, size);
    class_domainsignalin(pd_class, (int)offsetof(st_mover, speed_m_per_s));
    class_addmethod(pd_class, (t_method)mover_dsp, gensym("dsp"), A_CANT, A_NULL);
    return pd_class;
}
