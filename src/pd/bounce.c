/* [bounce]: the strikes of a dropped object. */
#include "exciters/trains.h"
#include "pd/common/gesture.h"
#include "pd/common/send.h"

static t_class *bounce_class;

typedef struct {
    st_link link;
    t_outlet *info;
    t_clock *clock;
    st_bounce bounce;
    bool flying; /* the clock is set for a strike, not for `done` */
    st_rebound next;
} t_bounce;

/* `done` waits for the clock too, so that a patch can answer it with a new drop for ever. */
static void bounce_land(t_bounce *x, double force)
{
    x->flying = st_bounce_next(&x->bounce, &x->next);
    clock_delay(x->clock, x->flying ? x->next.gap_ms : ST_MIN_BOUNCE_GAP_MS);
    st_send_number(x->link.outlet, "strike", force);
}

static void bounce_tick(t_bounce *x)
{
    if (x->flying)
        bounce_land(x, x->next.force);
    else
        outlet_anything(x->info, gensym("done"), 0, NULL);
}

static bool bounce_drop(void *object, const st_message *message)
{
    t_bounce *x = object;
    double force = 0;
    if (!st_read_force(message, &force))
        return false;
    st_bounce_drop(&x->bounce, force);
    bounce_land(x, force);
    return true;
}

static bool bounce_stop(void *object, const st_message *message)
{
    t_bounce *x = object;
    if (message->argc != 0)
        return false;
    clock_unset(x->clock);
    return true;
}

static bool bounce_interval(void *object, const st_message *message)
{
    t_bounce *x = object;
    return st_read_number(message, ST_MIN_BOUNCE_GAP_MS, ST_MAX_BOUNCE_GAP_MS,
                          &x->bounce.interval_ms);
}

static bool bounce_restitution(void *object, const st_message *message)
{
    t_bounce *x = object;
    return st_read_fader(message, &x->bounce.restitution);
}

static bool bounce_irregularity(void *object, const st_message *message)
{
    t_bounce *x = object;
    return st_read_fader(message, &x->bounce.irregularity);
}

static bool bounce_seed(void *object, const st_message *message)
{
    t_bounce *x = object;
    if (!st_read_seed(message, &x->bounce.random.state))
        return false;
    return st_link_seed(x, message);
}

static void bounce_print(void *object)
{
    const t_bounce *x = object;
    post("bounce: interval %g, restitution %g, irregularity %g", x->bounce.interval_ms,
         x->bounce.restitution, x->bounce.irregularity);
}

static const st_method bounce_methods[] = {
    {"drop", bounce_drop, ST_TAKES_FORCE},
    {"bang", bounce_drop, ST_TAKES_FORCE},
    {"stop", bounce_stop, ST_TAKES_NOTHING},
    {"interval", bounce_interval, "one time from 1 to 60000 ms"},
    {"restitution", bounce_restitution, ST_TAKES_FADER},
    {"irregularity", bounce_irregularity, ST_TAKES_FADER},
    {"seed", bounce_seed, ST_TAKES_SEED},
    {"print", st_link_print, ST_TAKES_NOTHING},
    {NULL, NULL, NULL},
};

static const st_interface bounce_interface = {"bounce", bounce_methods, st_link_pass};

static void *bounce_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_bounce *x = st_object_new(bounce_class, &bounce_interface);
    st_object *object = &x->link.object;
    st_gesture_init(&x->link, bounce_print);
    x->info = outlet_new(&object->pd, NULL);
    x->clock = clock_new(x, (t_method)bounce_tick);
    x->bounce =
        (st_bounce){.interval_ms = 400, .restitution = 0.75, .random = {st_fresh_seed(object)}};
    st_object_read_flags(object, argc, argv);
    return x;
}

static void bounce_free(void *object)
{
    t_bounce *x = object;
    clock_free(x->clock);
}

ST_EXPORT void bounce_setup(void);
void bounce_setup(void)
{
    bounce_class = st_class_new(&bounce_interface, bounce_new, bounce_free, sizeof(t_bounce));
}
