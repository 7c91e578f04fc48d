/* [describe]: the descriptors of the modes that pass through it. */
#include "model/descriptors.h"
#include "pd/common/chain.h"

typedef struct {
    st_link link;
    st_sink info;
    int has_modes;
    st_modes given;
    st_descriptors found;
} t_describe;

static void send(void *object)
{
    t_describe *x = object;
    if (!x->has_modes)
        return;
    x->found = st_describe(&x->given);
    st_send_number(x->info, "roughness", x->found.roughness);
    st_send_number(x->info, "centroid", x->found.centroid_hz);
    st_send_number(x->info, "bandwidth", x->found.bandwidth_hz);
    st_send_number(x->info, "decay", x->found.decay_per_s);
    st_send_number(x->info, "audible", x->found.audible);
    st_send_modes(x->link.out, &x->given);
}

static bool print(void *object, const st_call *call)
{
    const t_describe *x = object;
    const st_descriptors found = st_describe(&x->given);
    post("describe: %d of %d modes can be heard", found.audible, x->given.count);
    post("describe: roughness %g, centroid %g Hz, bandwidth %g Hz, decay %g per second",
         found.roughness, found.centroid_hz, found.bandwidth_hz, found.decay_per_s);
    return st_link_print(object, call);
}

static bool init(void *object)
{
    st_link_init(object, send);
    ((t_describe *)object)->info = st_outlet_new(object);
    return true;
}

static void destroy(void *object)
{
    st_modes_free(&((t_describe *)object)->given);
}

static const st_row actions[] = {{ST_GIVEN_MODES(t_describe)}, {"print", .act = print}, {NULL}};

ST_CLASS(describe_setup, "describe", NULL, sizeof(t_describe), init, destroy, ST_LINK(actions))
