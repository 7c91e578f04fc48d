/* [scrape~]: the force of scraping, for the signal inlet of [impact~]. */
#include "pd/common/mover.h"

static t_class *scrape_class;

typedef struct {
    st_mover mover;
    double pressure;
} t_scrape;

static st_profile scrape_feel(const st_mover *mover)
{
    const t_scrape *x = (const t_scrape *)mover;
    return st_scraped_profile(mover->coarseness, x->pressure);
}

static bool scrape_pressure(void *object, const st_message *message)
{
    t_scrape *x = object;
    return st_mover_set(&x->mover, message, &x->pressure);
}

static void scrape_print(void *object)
{
    const t_scrape *x = object;
    post("scrape~: speed %g, pressure %g, surface %g", x->mover.speed_m_per_s, x->pressure,
         x->mover.coarseness);
}

static const st_method scrape_methods[] = {
    {"speed", st_mover_speed, ST_TAKES_SPEED},     {"pressure", scrape_pressure, ST_TAKES_FADER},
    {"surface", st_mover_surface, ST_TAKES_FADER}, {"seed", st_mover_seed, ST_TAKES_SEED},
    {"print", st_link_print, ST_TAKES_NOTHING},    {NULL, NULL, NULL},
};

static const st_interface scrape_interface = {"scrape~", scrape_methods, st_link_pass};

static void *scrape_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_scrape *x = st_object_new(scrape_class, &scrape_interface);
    x->pressure = 0.5;
    st_mover_init(&x->mover, scrape_feel, scrape_print, argc, argv);
    return x;
}

ST_EXPORT void scrape_tilde_setup(void);
void scrape_tilde_setup(void)
{
    scrape_class = st_mover_class_new(&scrape_interface, scrape_new, sizeof(t_scrape));
}
