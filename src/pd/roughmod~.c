/* [roughmod~]: roughness by modulation, on modes and on a signal. */
#include "bands/band_modulator.h"
#include "model/modulation_table.h"
#include "pd/common/relay.h"

typedef struct {
    st_link link;
    st_modulation_settings settings;
    int has_modes;
    st_modes given, result;
    int orders;  /* of sidebands in the list */
    bool warned; /* that sidebands are lost, and they still are */
    int parents; /* how many modes were given for that list */
    st_relay given_weights;
    st_weights_out weights;
    st_band_modulator modulator;
} t_roughmod;

/* A sideband has its parent's weight. Without sidebands, the weights pass as they came. */
static int weigh(void *object, int point, float weight[ST_MAX_MODES])
{
    const t_roughmod *x = object;
    const int given = x->given_weights.count[point];
    const int parents = x->orders > 0 && x->parents > 0 ? x->parents : 0;
    const int count = given > 0 && parents > 0 ? x->result.count : given;
    for (int k = 0; k < count; k++)
        weight[k] =
            st_relay_weight(&x->given_weights, point, parents ? st_sideband_parent(k, parents) : k);
    return count;
}

static void send_modes(t_roughmod *x)
{
    const int count = x->result.count;
    int lost = 0;
    x->orders = st_orders_needed(&x->settings, x->orders);
    if (!st_add_sidebands(&x->settings.modulation, x->orders, &x->given, &x->result, &lost)) {
        st_error(x, "modes", "out of memory");
        return;
    }
    if (x->result.count != count || x->given.count != x->parents)
        st_weights_all_due(&x->weights);
    x->parents = x->given.count;
    st_warn_of_lost_sidebands(st_console(x), lost, &x->warned);
    st_send_modes(x->link.out, &x->result);
}

static void send(void *object)
{
    t_roughmod *x = object;
    if (x->has_modes)
        send_modes(x);
    st_send_due_weights(&x->weights, &x->link, weigh);
}

static void other(void *object, const st_message *message)
{
    t_roughmod *x = object;
    if (!st_relay_knows(message)) {
        st_link_pass(x, message);
        return;
    }
    const int point = st_relay_take(&x->given_weights, x, message);
    if (point >= 0)
        st_send_point_weights(&x->weights, &x->link, weigh, point);
}

static void changed(void *object, const st_row *row)
{
    t_roughmod *x = object;
    st_band_modulator_set(&x->modulator, &x->settings.modulation);
    st_link_changed(x, row);
}

static bool reset(void *object, const st_call *call)
{
    t_roughmod *x = object;
    x->has_modes = x->orders = x->warned = 0;
    x->weights = (st_weights_out){0};
    st_relay_free(&x->given_weights);
    st_band_modulator_set(&x->modulator, &ST_NO_MODULATION);
    return st_link_reset(x, call);
}

static void render_run(st_band_modulator *modulator, const t_sample *in, t_sample *out, int length)
{
    if (!modulator->running && st_is_silent(in, length)) {
        if (out != in)
            memset(out, 0, (size_t)length * sizeof *out);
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

static t_int *perform(t_int *w)
{
    t_roughmod *x = (t_roughmod *)w[1];
    t_sample *const *signal = x->link.object.signal;
    const int length = x->link.object.timing.block.length;
    for (int done = 0; done < length; done += ST_RUN)
        render_run(&x->modulator, signal[0] + done, signal[1] + done,
                   st_min_int(ST_RUN, length - done));
    return w + 2;
}

static void set_rate(void *object, double rate_hz)
{
    st_band_modulator_set_rate(&((t_roughmod *)object)->modulator, rate_hz);
}

static bool init(void *object)
{
    st_link_init(object, send);
    st_band_modulator_init(&((t_roughmod *)object)->modulator, st_kernel_default());
    return true;
}

static void destroy(void *object)
{
    st_modes_free(&((t_roughmod *)object)->given);
    st_modes_free(&((t_roughmod *)object)->result);
    st_relay_free(&((t_roughmod *)object)->given_weights);
}

static const st_row actions[] = {{ST_GIVEN_MODES(t_roughmod)}, {"reset", .act = reset}, {NULL}};

ST_CLASS(roughmod_tilde_setup, "roughmod~", NULL, sizeof(t_roughmod), init, destroy,
         .actions = {actions, st_link_actions}, .other = other, .table = &st_modulation_table,
         .settings = offsetof(t_roughmod, settings), .changed = changed,
         .arguments = {"index", "type"}, .inlets = {{"index"}}, .signals_in = 1, .signals_out = 1,
         .set_rate = set_rate, .perform = perform)
