/* The loops that step modes one sample at a time, for any vector width. mode_kernel.h says what
 * each does. */
#include "kernels/mode_vector.h"

/* Separate sums, so that no multiply-add waits for the one before. */
#define STEP_SUMS (ST_GROUP / DOUBLE_WIDTH < 4 ? ST_GROUP / DOUBLE_WIDTH : 4)

INLINE double add_up_doubles(const double_vec sums[STEP_SUMS])
{
    double_vec sum = sums[0] + sums[1];
    if (STEP_SUMS == 4)
        sum += sums[STEP_SUMS - 2] + sums[STEP_SUMS - 1];
    double lanes[DOUBLE_WIDTH];
    STORE_WIDE(lanes, sum);
    UNROLLED
    for (int half = DOUBLE_WIDTH / 2; half > 0; half /= 2) {
        UNROLLED
        for (int lane = 0; lane < half; lane++)
            lanes[lane] += lanes[lane + half];
    }
    return lanes[0];
}

INLINE void step_ports(const st_mode_group *groups, const st_port_group *ports, st_doubles *states,
                       int count, unsigned in_use, st_step *step)
{
    const st_step given = *step;
    double_vec sums[ST_PORTS][STEP_SUMS] = {0};
    for (; count > 0; groups++, ports++, states++, count -= ST_GROUP) {
        const st_doubles *pole = given.is_substep ? &ports->substep_pole : &groups->pole;
        UNROLLED
        for (int lane = 0; lane < ST_GROUP; lane += DOUBLE_WIDTH) {
            const double_vec im = LOAD_WIDE(states->im + lane);
            const double_vec by_re = LOAD_WIDE(pole->re + lane), by_im = LOAD_WIDE(pole->im + lane);
            double_vec re = LOAD_WIDE(states->re + lane), shape[ST_PORTS];
            UNROLLED
            for (int port = 0; port < ST_PORTS; port++) {
                shape[port] = LOAD_WIDE(ports->shape[port] + lane);
                if (in_use & ST_PORT(port))
                    re += shape[port] * given.impulse[port];
            }
            const double_vec turned = re * by_re - im * by_im;
            STORE_WIDE(states->re + lane, turned);
            STORE_WIDE(states->im + lane, re * by_im + im * by_re);
            UNROLLED
            for (int port = 0; port < ST_PORTS; port++)
                if (in_use & ST_PORT(port))
                    sums[port][lane / DOUBLE_WIDTH % STEP_SUMS] += shape[port] * turned;
        }
    }
    UNROLLED
    for (int port = 0; port < ST_PORTS; port++)
        if (in_use & ST_PORT(port))
            step->velocity[port] = add_up_doubles(sums[port]);
}

/* A port that is used alone has a loop of its own. */
static TARGET void step_modes(const st_mode_group *groups, const st_port_group *ports,
                              st_doubles *states, int count, st_step *step)
{
    _Static_assert(ST_PORTS == 3, "each port has a case");
    if (step->in_use == 0)
        step_ports(groups, ports, states, count, 0, step);
    else if (step->in_use == ST_PORT(0))
        step_ports(groups, ports, states, count, ST_PORT(0), step);
    else if (step->in_use == ST_PORT(1))
        step_ports(groups, ports, states, count, ST_PORT(1), step);
    else if (step->in_use == ST_PORT(2))
        step_ports(groups, ports, states, count, ST_PORT(2), step);
    else
        step_ports(groups, ports, states, count, ST_PORT(ST_PORTS) - 1, step);
}

INLINE float add_up_floats(const vec *sum)
{
    float lanes[WIDTH];
    STORE(lanes, *sum);
    UNROLLED
    for (int half = WIDTH / 2; half > 0; half /= 2) {
        UNROLLED
        for (int lane = 0; lane < half; lane++)
            lanes[lane] += lanes[lane + half];
    }
    return lanes[0];
}

static TARGET float listen_to_modes(const st_mode_group *groups, const st_doubles *states,
                                    const float *weights, int count)
{
    vec sums[2] = {0};
    for (; count > 0; groups++, states++, weights += ST_GROUP, count -= ST_GROUP) {
        UNROLLED
        for (int lane = 0; lane < ST_GROUP; lane += WIDTH)
            sums[lane / WIDTH % 2] += LOAD(groups->amplitude + lane) * LOAD(weights + lane) *
                                      LOAD_DOUBLES(states->im + lane);
    }
    sums[0] += sums[1];
    return add_up_floats(sums);
}

static TARGET float listen_to_blur(const st_mode_group *groups, const st_doubles *states,
                                   const float *weights, const st_blur_group *noise, float time,
                                   int count)
{
    const int knot = time < 1 ? 0 : 1;
    const float share = time - (float)knot;
    vec sum = {0};
    for (; count > 0; groups++, states++, noise++, weights += ST_GROUP, count -= ST_GROUP) {
        for (int lane = 0; lane < ST_GROUP; lane += WIDTH) {
            const complex_vec from = LOAD_COMPLEX(noise->knot[knot], lane);
            const complex_vec to = LOAD_COMPLEX(noise->knot[knot + 1], lane);
            sum += LOAD(groups->amplitude + lane) * LOAD(weights + lane) *
                   (LOAD_DOUBLES(states->re + lane) * (from.im + share * (to.im - from.im)) +
                    LOAD_DOUBLES(states->im + lane) * (from.re + share * (to.re - from.re)));
        }
    }
    return add_up_floats(&sum);
}
