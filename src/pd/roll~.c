/* [roll~]: the force of a rolling ball, for the signal inlet of [impact~]. */
#include "pd/common/mover.h"

static t_class *roll_class;

typedef struct {
    st_mover mover;
    double size;
    double wobble;
} t_roll;

static st_profile roll_feel(const st_mover *mover)
{
    const t_roll *x = (const t_roll *)mover;
    return st_rolled_profile(mover->coarseness, x->size, x->wobble);
}

static bool roll_size(void *object, const st_message *message)
{
    t_roll *x = object;
    return st_mover_set(&x->mover, message, &x->size);
}

static bool roll_wobble(void *object, const st_message *message)
{
    t_roll *x = object;
    return st_mover_set(&x->mover, message, &x->wobble);
}

static void roll_print(void *object)
{
    const t_roll *x = object;
    post("roll~: speed %g, size %g, wobble %g, surface %g", x->mover.speed_m_per_s, x->size,
         x->wobble, x->mover.coarseness);
}

static const st_method roll_methods[] = {
    {"speed", st_mover_speed, ST_TAKES_SPEED},
    {"size", roll_size, ST_TAKES_FADER},
    {"wobble", roll_wobble, ST_TAKES_FADER},
    {"surface", st_mover_surface, ST_TAKES_FADER},
    {"seed", st_mover_seed, ST_TAKES_SEED},
    {"print", st_link_print, ST_TAKES_NOTHING},
    {NULL, NULL, NULL},
};

static const st_interface roll_interface = {"roll~", roll_methods, st_link_pass};

static void *roll_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_roll *x = st_object_new(roll_class, &roll_interface);
    x->size = 0.5;
    x->wobble = 0.4;
    st_mover_init(&x->mover, roll_feel, roll_print, argc, argv);
    return x;
}

ST_EXPORT void roll_tilde_setup(void);
void roll_tilde_setup(void)
{
    roll_class = st_mover_class_new(&roll_interface, roll_new, sizeof(t_roll));
}
