#include "exciters/trains.h"

#define BOUNCE_FLOOR 1e-3
#define MIN_WAIT_MS 1e-4
/* Longer than anyone waits, and short enough for any clock. */
#define MAX_WAIT_MS 1e12

void st_bounce_drop(st_bounce *bounce, double force)
{
    bounce->first_force = force;
    bounce->first_gap_ms = bounce->interval_ms;
    bounce->shrunk = 1;
}

/* A flight's time and the strike that ends it both go with the speed at take-off. An irregular
 * object puts a random share of that speed into spin, and has it back at the next contact. */
bool st_bounce_next(st_bounce *bounce, st_rebound *next)
{
    const double gap_ms = bounce->first_gap_ms * bounce->shrunk;
    bounce->shrunk *= fmin(bounce->restitution, ST_MAX_RESTITUTION);
    if (bounce->shrunk < BOUNCE_FLOOR || gap_ms < ST_MIN_BOUNCE_GAP_MS)
        return false;
    const double upward = 1 - bounce->irregularity * st_random_unit(&bounce->random);
    next->gap_ms = fmax(gap_ms * upward, ST_MIN_BOUNCE_GAP_MS);
    next->force = bounce->first_force * bounce->shrunk * upward;
    return true;
}

static void draw_wait(st_crumple *crumple, double now_ms)
{
    crumple->due = -log(st_random_unit(&crumple->random));
    crumple->since_ms = now_ms;
    crumple->pace_per_s = crumple->density_per_s;
}

void st_crumple_seed(st_crumple *crumple, uint64_t seed, double now_ms)
{
    crumple->random.state = seed;
    draw_wait(crumple, now_ms);
}

void st_crumple_set_density(st_crumple *crumple, double density_per_s, double now_ms)
{
    crumple->due -= crumple->pace_per_s * (now_ms - crumple->since_ms) / 1000;
    crumple->since_ms = now_ms;
    crumple->pace_per_s = crumple->density_per_s = density_per_s;
}

double st_crumple_wait_ms(const st_crumple *crumple)
{
    return st_clamp(1000 * crumple->due / crumple->density_per_s, MIN_WAIT_MS, MAX_WAIT_MS);
}

/* The logarithm of a power law's variable is exponential, here cut off at both ends of the range.
 * `depth` inverts its distribution: 0 for the strongest strike, 1 for the weakest. */
double st_crumple_strike(st_crumple *crumple, double now_ms)
{
    const double ln_range = crumple->range_db * ST_LN_1000 / 30;
    const double tilt = (crumple->skew - 1) * ln_range;
    const double even = st_random_unit(&crumple->random);
    const double depth = fabs(tilt) < 1e-6 ? even : log(st_lerp(1, exp(tilt), even)) / tilt;
    draw_wait(crumple, now_ms);
    return crumple->strength * exp(-depth * ln_range / 2);
}
