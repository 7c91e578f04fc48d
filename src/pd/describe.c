/* [describe]: the descriptors of the modes that pass through it. */
#include "model/descriptors.h"
#include "pd/common/chain.h"
#include "pd/common/send.h"

static t_class *describe_class;

typedef struct {
    st_link link;
    t_outlet *info;
    st_modes modes;
    bool has_modes;
    st_descriptors descriptors;
} t_describe;

static void describe_send(void *object)
{
    t_describe *x = object;
    if (!x->has_modes)
        return;
    st_send_number(x->info, "roughness", x->descriptors.roughness);
    st_send_number(x->info, "centroid", x->descriptors.centroid_hz);
    st_send_number(x->info, "bandwidth", x->descriptors.bandwidth_hz);
    st_send_number(x->info, "decay", x->descriptors.decay_per_s);
    st_send_number(x->info, "audible", x->descriptors.audible);
    st_send_modes(x->link.outlet, &x->modes);
}

static bool describe_modes(void *object, const st_message *message)
{
    t_describe *x = object;
    if (!st_read_modes(message, &x->modes))
        return false;
    x->has_modes = true;
    x->descriptors = st_describe(&x->modes);
    return st_link_changed(x);
}

static void describe_print(void *object)
{
    const t_describe *x = object;
    const st_descriptors *d = &x->descriptors;
    post("describe: %d of %d modes can be heard", d->audible, x->modes.count);
    post("describe: roughness %g, centroid %g Hz, bandwidth %g Hz, decay %g per second",
         d->roughness, d->centroid_hz, d->bandwidth_hz, d->decay_per_s);
}

static const st_method methods[] = {
    {"modes", describe_modes, ST_TAKES_MODES},
    {"bang", st_link_bang, ST_TAKES_NOTHING},
    {"print", st_link_print, ST_TAKES_NOTHING},
    {"seed", st_link_seed, ST_TAKES_SEED},
    {NULL, NULL, NULL},
};

static const st_interface describe_interface = {"describe", methods, st_link_pass};

static void *describe_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_describe *x = st_object_new(describe_class, &describe_interface);
    x->link.outlet = outlet_new(&x->link.object.pd, NULL);
    x->info = outlet_new(&x->link.object.pd, NULL);
    x->link.send = describe_send;
    x->link.print = describe_print;
    st_object_read_flags(&x->link.object, argc, argv);
    return x;
}

static void describe_free(void *object)
{
    st_modes_free(&((t_describe *)object)->modes);
}

ST_EXPORT void describe_setup(void);
void describe_setup(void)
{
    describe_class =
        st_class_new(&describe_interface, describe_new, describe_free, sizeof(t_describe));
}
