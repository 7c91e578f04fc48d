/* [crumple]: a random train of small strikes. */
#include "exciters/trains.h"
#include "pd/common/gesture.h"
#include "pd/common/send.h"

static t_class *crumple_class;

typedef struct {
    st_link link;
    t_clock *clock;
    double origin; /* Pd's logical time at creation */
    st_crumple crumple;
} t_crumple;

static void crumple_schedule(t_crumple *x)
{
    if (x->crumple.density_per_s > 0)
        clock_delay(x->clock, st_crumple_wait_ms(&x->crumple));
    else
        clock_unset(x->clock);
}

static void crumple_tick(t_crumple *x)
{
    const double force = st_crumple_strike(&x->crumple, clock_gettimesince(x->origin));
    crumple_schedule(x);
    st_send_number(x->link.outlet, "strike", force);
}

static void crumple_run(t_crumple *x, double density_per_s)
{
    st_crumple_set_density(&x->crumple, density_per_s, clock_gettimesince(x->origin));
    crumple_schedule(x);
}

static bool crumple_density(void *object, const st_message *message)
{
    double density_per_s = 0;
    if (!st_read_number(message, 0, ST_MAX_DENSITY_PER_S, &density_per_s))
        return false;
    crumple_run(object, density_per_s);
    return true;
}

static bool crumple_stop(void *object, const st_message *message)
{
    if (message->argc != 0)
        return false;
    crumple_run(object, 0);
    return true;
}

static bool crumple_strength(void *object, const st_message *message)
{
    t_crumple *x = object;
    return st_read_fader(message, &x->crumple.strength);
}

static bool crumple_skew(void *object, const st_message *message)
{
    t_crumple *x = object;
    return st_read_number(message, 0, ST_MAX_ENERGY_SKEW, &x->crumple.skew);
}

static bool crumple_range(void *object, const st_message *message)
{
    t_crumple *x = object;
    return st_read_number(message, 0, ST_MAX_ENERGY_RANGE_DB, &x->crumple.range_db);
}

static bool crumple_seed(void *object, const st_message *message)
{
    t_crumple *x = object;
    uint64_t seed = 0;
    if (!st_read_seed(message, &seed))
        return false;
    st_crumple_seed(&x->crumple, seed, clock_gettimesince(x->origin));
    crumple_schedule(x);
    return st_link_seed(x, message);
}

static void crumple_print(void *object)
{
    const t_crumple *x = object;
    post("crumple: density %g, strength %g, skew %g, range %g", x->crumple.density_per_s,
         x->crumple.strength, x->crumple.skew, x->crumple.range_db);
}

static const st_method crumple_methods[] = {
    {"density", crumple_density, "one number from 0 to 2000 strikes a second"},
    {"stop", crumple_stop, ST_TAKES_NOTHING},
    {"strength", crumple_strength, ST_TAKES_FADER},
    {"skew", crumple_skew, "one number from 0 to 4"},
    {"range", crumple_range, "one number from 0 to 100 dB"},
    {"seed", crumple_seed, ST_TAKES_SEED},
    {"print", st_link_print, ST_TAKES_NOTHING},
    {NULL, NULL, NULL},
};

static const st_interface crumple_interface = {"crumple", crumple_methods, st_link_pass};

static void *crumple_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_crumple *x = st_object_new(crumple_class, &crumple_interface);
    st_object *object = &x->link.object;
    st_gesture_init(&x->link, crumple_print);
    x->clock = clock_new(x, (t_method)crumple_tick);
    x->origin = clock_getlogicaltime();
    x->crumple = (st_crumple){.strength = 0.5, .skew = 1.5, .range_db = 30};
    st_crumple_seed(&x->crumple, st_fresh_seed(object), 0);
    st_object_read_flags(object, argc, argv);
    return x;
}

static void crumple_free(void *object)
{
    t_crumple *x = object;
    clock_free(x->clock);
}

ST_EXPORT void crumple_setup(void);
void crumple_setup(void)
{
    crumple_class = st_class_new(&crumple_interface, crumple_new, crumple_free, sizeof(t_crumple));
}
