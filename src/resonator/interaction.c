/* The forces of interaction.h, sample by sample. */
#include "resonator/interaction.h"

#include <string.h>

/* A hard mallet on a light body touches again and again, for a few samples each. It needs steps at
 * about this rate. */
#define MALLET_RATE_HZ 176400.0
#define MAX_SUBSTEPS 16

/* The stiffness at full coupling over that of the first mode. Half of the fader splits two equal
 * modes of 440 Hz by 20 Hz. */
#define FULL_STIFFNESS 0.186
#define COUPLING_FOLLOWS_S 0.03
#define SLACK_RAD_PER_S 1e-3

/* What holds for one run of samples. */
typedef struct {
    st_bank *bank;
    st_step step;
    int substeps;
    double step_s;
    bool bowed;
    double hiss_gain;
    double spring_turn, spring_keep; /* in one step */
    double tube_cos, tube_sin;
} run;

static int substeps_for(const st_bank *bank)
{
    return (int)st_clamp(ceil(MALLET_RATE_HZ / bank->rate_hz), 1, MAX_SUBSTEPS);
}

/* A sample of [mallet~] holds the force of the time that follows it, which puts its contact half a
 * sample early. So is this one. */
void st_interaction_strike(st_interaction *x, const st_bank *bank, const st_mallet_head *head,
                           double force, double impulse)
{
    if (x->mallets == ST_MAX_MALLETS)
        memmove(x->mallet, x->mallet + 1, (size_t)--x->mallets * sizeof *x->mallet);
    x->mallet[x->mallets++] =
        st_collision_launch(head, force, impulse, x->settings.weight_kg, substeps_for(bank) / 2);
}

void st_interaction_scale(st_interaction *x, double factor)
{
    x->spring *= factor;
    for (int i = 0; i < x->mallets; i++)
        x->mallet[i].units_per_newton_s *= factor;
}

void st_interaction_rest(st_interaction *x)
{
    x->spring = x->spring_rad_per_s = 0;
    x->joined = false;
}

void st_interaction_clear(st_interaction *x)
{
    st_interaction_rest(x);
    st_bow_drop(&x->bow);
    x->mallets = 0;
    x->orbit_turns = 0;
}

/* The spring gives way as fast as the first mode decays. Otherwise a strain that is left in it
 * would hold the sound away from zero long after the ringing. */
static void prepare_spring(st_interaction *x, run *at, bool starts, int length)
{
    const st_bank *bank = at->bank;
    const st_mode *first = &bank->model[bank->main_mode];
    const double target =
        st_bank_part(bank, ST_PARTNER_PART).count == 0
            ? 0
            : x->settings.coupling * sqrt(FULL_STIFFNESS) * ST_TWO_PI * first->freq_hz;
    const double share = starts ? 1 : length / (length + COUPLING_FOLLOWS_S * bank->rate_hz);
    x->spring_rad_per_s = st_lerp(x->spring_rad_per_s, target, share);
    if (target == 0 &&
        (x->spring_rad_per_s < SLACK_RAD_PER_S || st_bank_part(bank, ST_PARTNER_PART).count == 0))
        x->spring = x->spring_rad_per_s = 0;
    at->spring_turn = x->spring_rad_per_s * at->step_s;
    at->spring_keep = 1 / (1 + (first->decay_per_s + bank->extra_decay_per_s) * at->step_s);
}

static void prepare_bow(st_interaction *x, run *at, int length)
{
    const st_bank *bank = at->bank;
    at->bowed = x->bowed_slot >= 0 && x->admittance[ST_BOW_PORT][ST_BOW_PORT] > 1e-9;
    if (!at->bowed) {
        st_bow_drop(&x->bow);
        return;
    }
    st_bow_prepare(&x->bow, &x->bowed, bank->rate_hz);
    at->hiss_gain = ST_SLOT(bank->groups, amplitude, x->bowed_slot);
    x->orbit_turns += x->settings.orbit_per_s * length / bank->rate_hz;
    x->orbit_turns -= floor(x->orbit_turns);
}

static run prepare(st_interaction *x, st_bank *bank, bool driven, int length)
{
    run at = {.bank = bank, .substeps = x->mallets > 0 ? substeps_for(bank) : 1};
    at.step_s = 1 / (bank->rate_hz * at.substeps);
    at.step.is_substep = at.substeps > 1;
    prepare_spring(x, &at, !x->joined, length);
    x->joined = true;
    at.step.in_use = (driven || x->mallets > 0 ? ST_PORT(ST_TOUCH_PORT) : 0) |
                     (st_bow_touches(&x->bow) ? ST_PORT(ST_BOW_PORT) : 0) |
                     (at.spring_turn > 0 ? ST_PORT(ST_SPRING_PORT) : 0);
    bank->live = bank->sounding;
    st_ports_update(x, bank, at.step.in_use, at.substeps);
    if (at.step.in_use & ST_PORT(ST_BOW_PORT))
        prepare_bow(x, &at, length);
    if (x->tube_slot >= 0) {
        /* It acts on the real parts alone, which halves its effect. */
        const double angle =
            2 * st_tube_exchange_per_s(&x->settings, st_bank_mode(bank, x->tube_slot)) * at.step_s;
        at.tube_cos = cos(angle);
        at.tube_sin = sin(angle);
    }
    for (int port = 0; port < ST_PORTS; port++)
        for (int slot = 0; at.step.in_use & ST_PORT(port) && slot < bank->live; slot++)
            at.step.velocity[port] +=
                ST_SLOT(bank->ports, shape[port], slot) * ST_SLOT(bank->layer[0].states, re, slot);
    return at;
}

/* The forces that act after this one see the velocities that it leaves. */
static void push(const st_interaction *x, st_step *step, int port, double impulse)
{
    step->impulse[port] += impulse;
    for (int other = 0; other < ST_PORTS; other++)
        step->velocity[other] += x->admittance[port][other] * impulse;
}

/* A gyrator: it turns the velocities of the first mode and of the air into each other. */
static void exchange_with_tube(const st_interaction *x, run *at)
{
    st_doubles *states = at->bank->layer[0].states;
    double *body = &ST_SLOT(states, re, x->first_slot), *air = &ST_SLOT(states, re, x->tube_slot);
    const double turned = at->tube_cos * *body - at->tube_sin * *air;
    for (int port = 0; port < ST_PORTS; port++)
        at->step.velocity[port] +=
            ST_SLOT(at->bank->ports, shape[port], x->first_slot) * (turned - *body);
    *air = at->tube_sin * *body + at->tube_cos * *air;
    *body = turned;
}

static double pull_of_spring(st_interaction *x, const run *at)
{
    const double turn = at->spring_turn, velocity = at->step.velocity[ST_SPRING_PORT];
    const double admittance = x->admittance[ST_SPRING_PORT][ST_SPRING_PORT];
    const double impulse =
        (x->spring + turn * velocity / 2) * (-turn / (1 + st_square(turn) * admittance / 4));
    x->spring = at->spring_keep * (x->spring + turn * (velocity + admittance * impulse / 2));
    return impulse;
}

/* Returns the impulse at the touch. */
static double take_step(st_interaction *x, run *at, double input)
{
    st_bank *bank = at->bank;
    st_step *step = &at->step;
    memset(step->impulse, 0, sizeof step->impulse);
    if (input != 0)
        push(x, step, ST_TOUCH_PORT, input);
    if (x->tube_slot >= 0)
        exchange_with_tube(x, at);
    if (at->spring_turn > 0)
        push(x, step, ST_SPRING_PORT, pull_of_spring(x, at));
    if (at->bowed)
        push(x, step, ST_BOW_PORT,
             st_bow_push(&x->bow, step->velocity[ST_BOW_PORT],
                         x->admittance[ST_BOW_PORT][ST_BOW_PORT], at->step_s));
    for (int i = 0; i < x->mallets; i++)
        push(x, step, ST_TOUCH_PORT,
             st_collision_push(&x->mallet[i], step->velocity[ST_TOUCH_PORT],
                               x->admittance[ST_TOUCH_PORT][ST_TOUCH_PORT], at->step_s));
    const double before = step->velocity[ST_TOUCH_PORT];
    bank->kernel->step(bank->groups, bank->ports, bank->layer[0].states, bank->live, step);
    for (int i = 0; i < x->mallets; i++)
        st_collision_move(&x->mallet[i], (before + step->velocity[ST_TOUCH_PORT]) / 2, at->step_s);
    return step->impulse[ST_TOUCH_PORT];
}

static void lift_mallets(st_interaction *x, const st_bank *bank)
{
    const st_doubles *states = bank->layer[0].states;
    double reach = 0;
    for (int slot = 0; slot < bank->live; slot++)
        reach += fabs(ST_SLOT(bank->ports, shape[ST_TOUCH_PORT], slot)) *
                 sqrt(st_square(ST_SLOT(states, re, slot)) + st_square(ST_SLOT(states, im, slot))) /
                 (ST_TWO_PI * st_bank_mode(bank, slot)->freq_hz);
    int kept = 0;
    for (int i = 0; i < x->mallets; i++)
        if (!st_collision_is_over(&x->mallet[i], reach))
            x->mallet[kept++] = x->mallet[i];
    x->mallets = kept;
}

void st_interaction_render(st_interaction *x, st_bank *bank, const float *input, double drive,
                           float *const *out, float *pushed, int length)
{
    run at = prepare(x, bank, input != NULL, length);
    for (int i = 0; i < length; i++) {
        const float hiss = at.bowed ? (float)(at.hiss_gain * st_bow_advance(&x->bow)) : 0;
        for (int pickup = 0; pickup < bank->heard; pickup++)
            out[pickup][i] = st_bank_listen(bank, pickup, i) + hiss;
        double impulse = 0;
        for (int substep = 0; substep < at.substeps; substep++)
            impulse += take_step(x, &at, input && substep == 0 ? drive * input[i] : 0);
        pushed[i] = (float)impulse;
    }
    if (x->mallets > 0)
        lift_mallets(x, bank);
    st_bank_render_attacks(bank, out, length);
}
