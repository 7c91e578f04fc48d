/* [crumple]: a random train of small strikes. */
#include "exciters/tables.h"
#include "pd/common/chain.h"

typedef struct {
    st_link link;
    t_clock *clock;
    st_crumple crumple;
} t_crumple;

static double now_ms(const t_crumple *x)
{
    return clock_gettimesince(x->link.object.timing.origin);
}

static void schedule(void *object, const st_row *row)
{
    (void)row;
    t_crumple *x = object;
    st_crumple_set_density(&x->crumple, x->crumple.density_per_s, now_ms(x));
    if (x->crumple.density_per_s > 0)
        clock_delay(x->clock, st_crumple_wait_ms(&x->crumple));
    else
        clock_unset(x->clock);
}

static void tick(t_crumple *x)
{
    const double force = st_crumple_strike(&x->crumple, now_ms(x));
    schedule(x, NULL);
    st_send_number(x->link.out, "strike", force);
}

static bool stop(void *object, const st_call *call)
{
    ((t_crumple *)object)->crumple.density_per_s = 0;
    schedule(object, call->row);
    return true;
}

static bool seed(void *object, const st_call *call)
{
    t_crumple *x = object;
    st_crumple_seed(&x->crumple, (uint64_t)call->value[0], now_ms(x));
    schedule(x, call->row);
    return st_link_seed(x, call);
}

static bool init(void *object)
{
    t_crumple *x = object;
    st_link_init(x, NULL);
    x->clock = clock_new(x, (t_method)tick);
    st_crumple_seed(&x->crumple, st_fresh_seed(x), 0);
    return true;
}

static void destroy(void *object)
{
    clock_free(((t_crumple *)object)->clock);
}

static const st_row actions[] = {
    {"stop", .act = stop}, {"seed", {{ST_A_SEED}}, .act = seed}, {NULL}};

ST_CLASS(crumple_setup, "crumple", NULL, sizeof(t_crumple), init, destroy, ST_GESTURE(actions),
         .table = &st_crumple_table, .settings = offsetof(t_crumple, crumple), .changed = schedule,
         .arguments = {"density"})
