#include "exciters/contact.h"

#include "base/maths.h"

#include <stddef.h>

#define COSINE_STEPS 64
/* The usual exponent, for which a square root does the work of pow in less time. */
#define HERTZ_EXPONENT 1.5
/* Steps in the time that the mallet, unhindered, would take to reach its deepest compression. */
#define STEPS_TO_DEPTH 20
/* A contact without loss is over in this many steps. A lossy one creeps back for up to a hundred
 * times as long, so later steps grow. */
#define EVEN_STEPS 66
#define STEP_GROWTH 1.1

const char *const st_mallet_names[] = {ST_MALLET_NAMES, NULL};

const st_mallet_head st_named_mallets[] = {
    {0.03, 4e9, 0.5, 2.5},     {0.025, 3e8, 0.4, 2},   {0.02, 1.5e7, 0.3, 1.5},
    {0.02, 1.5e8, 0.2, 1.5},   {0.02, 6e8, 0.15, 1.5}, {0.02, 6e9, 0.03, 1.5},
    {0.02, 1.5e10, 0.02, 1.5},
};

_Static_assert(ST_COUNT_OF(st_mallet_names) == ST_COUNT_OF(st_named_mallets) + 1,
               "each mallet has a name");

/* Takes nodes in any units to the duration given and an area of 1. */
static void scale(st_pulse *pulse, double duration_ms)
{
    double area = 0;
    for (int i = 1; i < pulse->count; i++)
        area += (pulse->time_ms[i] - pulse->time_ms[i - 1]) *
                (pulse->force_per_ms[i] + pulse->force_per_ms[i - 1]) / 2;
    const double stretch =
        st_clamp(duration_ms, ST_MIN_CONTACT_MS, ST_MAX_CONTACT_MS) / st_pulse_duration_ms(pulse);
    const double gain = 1 / (area * stretch);
    for (int i = 0; i < pulse->count; i++) {
        pulse->time_ms[i] *= stretch;
        pulse->force_per_ms[i] *= gain;
    }
}

static void add_node(st_pulse *pulse, double time, double force)
{
    pulse->time_ms[pulse->count] = time;
    pulse->force_per_ms[pulse->count++] = force;
}

void st_pulse_raised_cosine(st_pulse *pulse, double duration_ms)
{
    pulse->count = 0;
    for (int i = 0; i <= COSINE_STEPS; i++)
        add_node(pulse, i, 1 - cos(ST_TWO_PI * i / COSINE_STEPS));
    scale(pulse, duration_ms);
}

/* In units of the speed at impact and of the deepest compression without loss, the motion is
 * x'' = -(p + 1)/2 x^p (1 + loss x'), from x = 0 and x' = 1. Mass and stiffness then only stretch
 * time, so no value of theirs can upset the integration: a leapfrog, with the loss taken at the
 * midpoint of each kick. */
void st_pulse_hunt_crossley(st_pulse *pulse, const st_mallet_head *head, double speed_m_per_s)
{
    const double p = head->exponent;
    const double spring = (p + 1) / 2;
    const double loss = head->loss_s_per_m * speed_m_per_s;
    const double depth_m =
        pow(spring * head->mass_kg * st_square(speed_m_per_s) / head->stiffness, 1 / (p + 1));

    /* Loss makes the contact shallower, by about this root. */
    double step = pow(1 + loss / 2, -1 / (p + 1)) / STEPS_TO_DEPTH;
    double time = 0, x = 0, velocity = 1;
    pulse->count = 0;
    add_node(pulse, 0, 0);
    while (x + velocity * step > 0 && pulse->count < ST_PULSE_NODES - 1) {
        x += velocity * step;
        time += step;
        const double next_step = pulse->count < EVEN_STEPS ? step : step * STEP_GROWTH;
        const double span = (step + next_step) / 2;
        const double elastic = spring * (p == HERTZ_EXPONENT ? x * sqrt(x) : pow(x, p));
        const double force = elastic * (1 + loss * velocity) / (1 + loss * elastic * span / 2);
        velocity -= force * span;
        add_node(pulse, time, force);
        step = next_step;
    }
    /* The last step is cut short where the mallet leaves, but never to nothing. */
    time += fmax(x / fabs(velocity), step * 1e-6);
    add_node(pulse, time, 0);
    scale(pulse, 1000 * time * depth_m / speed_m_per_s);
}
