/* Trains of strikes: a bouncing object, and the random crackle of crumpling. The host keeps the
 * time. */
#ifndef STRUCK_EXCITERS_TRAINS_H
#define STRUCK_EXCITERS_TRAINS_H

#include "base/random.h"

#include <stdbool.h>

#define ST_MIN_BOUNCE_GAP_MS 1.0
#define ST_MAX_BOUNCE_GAP_MS 60000.0
/* A higher restitution counts as this, so a drop has 688 strikes at most. */
#define ST_MAX_RESTITUTION 0.99

typedef struct {
    double interval_ms; /* the first gap of the next drop */
    double restitution;
    double irregularity;
    st_random random;
    /* The drop under way, as it would go without irregularity. */
    double first_force, first_gap_ms;
    double shrunk; /* the product of the restitutions so far */
} st_bounce;

typedef struct {
    double gap_ms;
    double force;
} st_rebound;

/* The first strike, of this force, is now. */
void st_bounce_drop(st_bounce *bounce, double force);

/* The strike after the one that is now. False if the object has come to rest: the force would be
 * 60 dB below the first, or the gap shorter than ST_MIN_BOUNCE_GAP_MS. */
bool st_bounce_next(st_bounce *bounce, st_rebound *next);

#define ST_MAX_DENSITY_PER_S 2000.0
#define ST_MAX_ENERGY_SKEW 4.0
#define ST_MAX_ENERGY_RANGE_DB 100.0

/* A Poisson train whose density may change at any time. Energies have the density E^-skew, from
 * that of a strike of `strength` down through `range_db`. */
typedef struct {
    double density_per_s;
    double strength, skew, range_db;
    st_random random;
    double due;        /* how many strikes are expected before the next one comes... */
    double since_ms;   /* ...counted from this time... */
    double pace_per_s; /* ...at this density */
} st_crumple;

/* Starts the train that the seed stands for. */
void st_crumple_seed(st_crumple *crumple, uint64_t seed, double now_ms);
void st_crumple_set_density(st_crumple *crumple, double density_per_s, double now_ms);

/* From the last of the calls here to the next strike. Never 0, so that time always moves on. The
 * density must be above 0. */
double st_crumple_wait_ms(const st_crumple *crumple);

/* The force of the strike that is due now. */
double st_crumple_strike(st_crumple *crumple, double now_ms);

#endif
