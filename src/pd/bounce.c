/* [bounce]: the strikes of a dropped object. */
#include "exciters/tables.h"
#include "pd/common/chain.h"

typedef struct {
    st_link link;
    st_sink info;
    t_clock *clock;
    st_bounce bounce;
    bool flying; /* the clock is set for a strike, not for `done` */
    st_rebound next;
} t_bounce;

/* `done` waits for the clock too, so that a patch can answer it with a new drop for ever. */
static void land(t_bounce *x, double force)
{
    x->flying = st_bounce_next(&x->bounce, &x->next);
    clock_delay(x->clock, x->flying ? x->next.gap_ms : ST_MIN_BOUNCE_GAP_MS);
    st_send_number(x->link.out, "strike", force);
}

static void tick(t_bounce *x)
{
    if (x->flying)
        land(x, x->next.force);
    else
        st_send(x->info, &(st_message){"done", 0, NULL});
}

static bool drop(void *object, const st_call *call)
{
    st_bounce_drop(&((t_bounce *)object)->bounce, call->value[0]);
    land(object, call->value[0]);
    return true;
}

static bool stop(void *object, const st_call *call)
{
    (void)call;
    clock_unset(((t_bounce *)object)->clock);
    return true;
}

static bool seed(void *object, const st_call *call)
{
    ((t_bounce *)object)->bounce.random.state = (uint64_t)call->value[0];
    return st_link_seed(object, call);
}

static bool init(void *object)
{
    t_bounce *x = object;
    st_link_init(x, NULL);
    x->info = st_outlet_new(x);
    x->clock = clock_new(x, (t_method)tick);
    x->bounce.random.state = st_fresh_seed(x);
    return true;
}

static void destroy(void *object)
{
    clock_free(((t_bounce *)object)->clock);
}

static const st_row actions[] = {
    {"drop", ST_TAKES_FORCE, .act = drop},
    {"bang", ST_TAKES_FORCE, .act = drop},
    {"stop", .act = stop},
    {"seed", {{ST_A_SEED}}, .act = seed},
    {NULL},
};

ST_CLASS(bounce_setup, "bounce", NULL, sizeof(t_bounce), init, destroy, ST_GESTURE(actions),
         .table = &st_bounce_table, .settings = offsetof(t_bounce, bounce), .number = {"drop"},
         .arguments = {"interval"})
