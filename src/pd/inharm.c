/* [inharm]: where the partials lie. */
#include "model/spectrum_table.h"
#include "pd/common/chain.h"

typedef struct {
    st_link link;
    st_sink info;
    st_spectrum_settings settings;
    unsigned stale;
    st_spectrum spectrum;
} t_inharm;

static void send(void *object)
{
    t_inharm *x = object;
    const bool tells_power =
        st_spectrum_solves(&x->settings, x->link.sent ? x->stale : ST_STALE_ALL);
    if (!st_spectrum_update(&x->spectrum, &x->settings, x->stale)) {
        st_error(x, "modes", "out of memory");
        return;
    }
    x->stale = 0;
    if (tells_power)
        st_send_number(x->info, "power", x->spectrum.power);
    st_send_modes(x->link.out, &x->spectrum.result);
}

static void changed(void *object, const st_row *row)
{
    ((t_inharm *)object)->stale |= row->stale;
    st_link_changed(object, row);
}

static bool print(void *object, const st_call *call)
{
    const st_spectrum_settings *settings = &((t_inharm *)object)->settings;
    if (settings->base == ST_BASE_MODES)
        post("inharm: %d given modes", settings->modes.count);
    if (settings->base == ST_BASE_MODES && settings->own_pitch)
        post("inharm: they keep their own pitch");
    return st_link_print(object, call);
}

static bool reset(void *object, const st_call *call)
{
    ((t_inharm *)object)->stale = ST_STALE_ALL;
    return st_link_reset(object, call);
}

static bool init(void *object)
{
    t_inharm *x = object;
    st_link_init(x, send);
    x->info = st_outlet_new(x);
    x->stale = ST_STALE_ALL;
    return true;
}

static void destroy(void *object)
{
    st_spectrum_free(&((t_inharm *)object)->spectrum);
}

static const st_row actions[] = {{"reset", .act = reset}, {"print", .act = print}, {NULL}};

ST_CLASS(inharm_setup, "inharm", NULL, sizeof(t_inharm), init, destroy, ST_LINK(actions),
         .table = &st_spectrum_table, .settings = offsetof(t_inharm, settings), .changed = changed,
         .arguments = {"pitch", "shape"}, .inlets = {{"pitch"}})
