/* [inharm]: where the partials lie, and how much each is touched and heard. */
#include "model/points.h"
#include "model/spectrum_table.h"
#include "pd/common/relay.h"

typedef struct {
    st_link link;
    st_sink info;
    st_spectrum_settings settings;
    unsigned stale;
    st_spectrum spectrum;
    int partials, count; /* of each note and of all, in the list that was last made */
    double hit_degrees;
    st_relay given; /* each list takes over from its point, until that is placed again */
    st_weights_out weights;
} t_inharm;

static int weigh(void *object, int point, float weight[ST_MAX_MODES])
{
    const t_inharm *x = object;
    if (x->stale) /* out of memory */
        return 0;
    if (x->given.count[point] == 0)
        return st_spectrum_weights(&x->spectrum, &x->settings, point, weight);
    for (int k = 0; k < x->partials; k++)
        weight[k] = st_relay_weight(&x->given, point, k);
    return st_repeat_for_notes(&x->settings, weight);
}

static bool update(t_inharm *x)
{
    const int partials = st_partials_of_a_note(&x->settings);
    if (!st_spectrum_update(&x->spectrum, &x->settings, x->stale))
        return false;
    if ((x->stale & ST_STALE_BASE) || partials != x->partials ||
        x->spectrum.result.count != x->count)
        st_weights_all_due(&x->weights);
    x->partials = partials;
    x->count = x->spectrum.result.count;
    x->stale = 0;
    return true;
}

static void send(void *object)
{
    t_inharm *x = object;
    const unsigned stale = x->link.sent ? x->stale : ST_STALE_ALL;
    const bool tells_power = st_spectrum_solves(&x->settings, stale);
    if (stale && !update(x)) {
        st_error(x, "modes", "out of memory");
        return;
    }
    if (tells_power)
        st_send_number(x->info, "power", x->spectrum.power);
    if (stale)
        st_send_modes(x->link.out, &x->spectrum.result);
    st_send_due_weights(&x->weights, &x->link, weigh);
}

/* The pickups' angles count from the hit's, so they move when it turns. */
static void move_point(t_inharm *x, int point)
{
    const double degrees = st_point_degrees(&x->settings, ST_HIT);
    if (degrees != x->hit_degrees)
        st_weights_all_due(&x->weights);
    x->weights.due[point] = true;
    x->hit_degrees = degrees;
}

static void changed(void *object, const st_row *row)
{
    t_inharm *x = object;
    if (row->stale != ST_STALE_POINTS) {
        x->stale |= row->stale;
    } else if (st_same_text(row->name, "nodes")) {
        st_weights_all_due(&x->weights);
    } else {
        const int point = row->stride ? (int)atom_getfloat(x->link.object.incoming.argv) : ST_HIT;
        st_relay_forget(&x->given, point);
        move_point(x, point);
    }
    st_link_changed(x, row);
}

static void other(void *object, const st_message *message)
{
    t_inharm *x = object;
    if (!st_relay_knows(message)) {
        st_link_pass(x, message);
        return;
    }
    const int point = st_relay_take(&x->given, x, message);
    if (point < 0)
        return;
    x->settings.point[point].values = 0;
    move_point(x, point);
    st_send_point_weights(&x->weights, &x->link, weigh, point);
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
    t_inharm *x = object;
    x->stale = ST_STALE_ALL;
    x->hit_degrees = 0;
    x->weights = (st_weights_out){0};
    st_relay_free(&x->given);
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
    st_relay_free(&((t_inharm *)object)->given);
}

static const st_row actions[] = {{"reset", .act = reset}, {"print", .act = print}, {NULL}};

ST_CLASS(inharm_setup, "inharm", NULL, sizeof(t_inharm), init, destroy,
         .actions = {actions, st_link_actions}, .other = other, .table = &st_spectrum_table,
         .settings = offsetof(t_inharm, settings), .changed = changed,
         .arguments = {"pitch", "shape"}, .inlets = {{"pitch"}})
