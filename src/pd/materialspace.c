/* [materialspace]: what an object is made of, as a place on a disk. */
#include "model/damping_table.h"
#include "model/disk_table.h"
#include "model/sidebands.h"
#include "pd/common/chain.h"

typedef struct {
    st_link link;
    st_sink info;
    st_disk_settings settings;
    int in_force; /* the strategy whose messages the chain has had, or -1 */
    st_substance here;
} t_materialspace;

/* Takes back what the other strategy has sent. The type goes out only here, so that a user's
 * `type fm` outlasts a move. */
static void switch_strategy(t_materialspace *x)
{
    const int from = x->in_force, to = (int)x->settings.strategy;
    x->in_force = to;
    if (from == ST_BY_DILATION && to == ST_BY_ROUGHNESS)
        st_send_numbers(x->link.out, "dilation", 2, (double[]){1, 0});
    if (from == ST_BY_ROUGHNESS && to == ST_BY_DILATION) {
        st_send_number(x->link.out, "index", 0);
        st_send_number(x->link.out, "rate", ST_USUAL_RATE);
    }
    if (from == ST_BY_ROUGHNESS || to == ST_BY_ROUGHNESS)
        st_send_word(x->link.out, "type", "am");
}

static void send(void *object)
{
    t_materialspace *x = object;
    x->here = st_disk_at(&x->settings.disk, x->settings.place);
    st_send_classification(x->info, x->here.damping);
    if (x->in_force != (int)x->settings.strategy || !x->link.sent)
        switch_strategy(x);
    if (x->settings.strategy == ST_BY_DILATION)
        st_send_numbers(x->link.out, "dilation", 2,
                        (double[]){x->here.dilation_global, x->here.dilation_relative});
    if (x->settings.strategy == ST_BY_ROUGHNESS)
        st_send_number(x->link.out, "rate", x->here.rate);
    if (x->settings.strategy == ST_BY_ROUGHNESS) /* still, after whatever the outlet led to */
        st_send_number(x->link.out, "index", x->here.index);
    st_send_damping(x->link.out, x->here.damping);
}

/* The inlets for radius and angle go on from the place, however it was given. The centre has no
 * angle, so it leaves both as they were. */
static void changed(void *object, const st_row *row)
{
    st_disk_settings *settings = &((t_materialspace *)object)->settings;
    const st_row *polar = st_row_named(st_disk_table.rows, "polar");
    if (settings->place.radius > 0 && !st_row_in_force(polar, settings)) {
        settings->polar[0] = settings->place.radius;
        settings->polar[1] = settings->place.degrees;
    }
    st_link_changed(object, row);
}

static bool ask(void *object, const st_row *row, const st_message *message)
{
    t_materialspace *x = object;
    return st_row_take(row, message, &(st_disk_inquiry){&x->settings, x->info});
}

static bool init(void *object)
{
    t_materialspace *x = object;
    st_link_init(x, send);
    x->info = st_outlet_new(x);
    x->in_force = -1;
    return true;
}

static const st_row actions[] = {{"reset", .act = st_link_reset}, {NULL}};

ST_CLASS(materialspace_setup, "materialspace", NULL, sizeof(t_materialspace), init,
         ST_LINK(actions), .table = &st_disk_table, .settings = offsetof(t_materialspace, settings),
         .changed = changed, .questions = st_disk_questions, .ask = ask,
         .arguments = {"polar", "material"}, .inlets = {{"polar", 0}, {"polar", 1}})
