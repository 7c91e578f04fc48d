/* Forces that depend on how the body moves: mallets, the bow, the spring to a partner, and the air
 * in a tube. While any of them acts, the bank is stepped one sample at a time.
 *
 * Each force meets the modes at a port, where mode k has the shape φk. There the velocity is
 * u = Σ φ Re s, and an impulse P adds φP to each state. That changes the energy ½ Σ |s|² by exactly
 * P (u + WP/2), with the admittance W = Σ φ². Each force is passive against that midpoint velocity,
 * and they act in turn, so together they are passive too.
 *
 * ports.c finds the shapes, and interaction.c steps through the samples. */
#ifndef STRUCK_RESONATOR_INTERACTION_H
#define STRUCK_RESONATOR_INTERACTION_H

#include "exciters/bow.h"
#include "exciters/collision.h"
#include "resonator/bank.h"

/* A further mallet takes the place of the oldest. */
#define ST_MAX_MALLETS 4

enum { ST_TOUCH_PORT, ST_BOW_PORT, ST_SPRING_PORT };

typedef struct {
    double weight_kg;
    double tube, tube_semitones;
    double coupling;
    double orbit_per_s; /* turns of the bow round a body whose modes come in pairs */
} st_interaction_settings;

/* How loud a bow at full speed is. */
typedef struct {
    double amplitude;  /* of the tone, or infinity to leave it to `most_state` */
    double most_state; /* of the bowed mode */
} st_bow_level;

/* Starts as all zeros. */
typedef struct {
    st_interaction_settings settings;
    st_bow_level bow_level;
    st_bow bow;
    st_collision mallet[ST_MAX_MALLETS];
    int mallets;
    double spring;           /* its energy is half the square of this */
    double spring_rad_per_s; /* the root of its stiffness, which follows `coupling` */
    bool joined;             /* it has been stepped since the body was last at rest */
    double orbit_turns;

    /* From st_ports_update, for the bank's arrangement and tuning of these numbers. */
    unsigned shaped, arrangement, tuning;
    double admittance[ST_PORTS][ST_PORTS]; /* what an impulse at one port adds at another */
    int first_slot, tube_slot, bowed_slot; /* or -1 */
    st_bowed_mode bowed;
} st_interaction;

/* The mode of the air in a tube under that mode of a body. */
st_mode st_tube_mode(const st_interaction_settings *settings, const st_mode *first);
/* How fast the two exchange energy, in radians a second. */
double st_tube_exchange_per_s(const st_interaction_settings *settings, const st_mode *tube);
/* Brings the shapes of some ports up to date, and the poles for that many steps a sample. */
void st_ports_update(st_interaction *x, st_bank *bank, unsigned ports, int substeps);

/* Whether a bow or a mallet is at the body. */
static inline bool st_interaction_touches(const st_interaction *x)
{
    return x->mallets > 0 || st_bow_touches(&x->bow);
}

/* Whether the body is joined to a tube or a partner. */
static inline bool st_interaction_joins(const st_interaction *x, const st_bank *bank)
{
    return st_bank_part(bank, ST_TUBE_PART).count > 0 ||
           (st_bank_part(bank, ST_PARTNER_PART).count > 0 &&
            (x->settings.coupling > 0 || x->spring_rad_per_s > 0));
}

/* Launches a mallet that would give a rigid body that impulse, at the touch's weights. */
void st_interaction_strike(st_interaction *x, const st_bank *bank, const st_mallet_head *head,
                           double force, double impulse);
/* Follows st_bank_scale. */
void st_interaction_scale(st_interaction *x, double factor);
/* Relaxes the spring, for a body at rest. */
void st_interaction_rest(st_interaction *x);
/* Also takes the mallets and the bow away. */
void st_interaction_clear(st_interaction *x);

/* As st_bank_render. It also writes the impulses of the input and the mallets to `pushed`. */
void st_interaction_render(st_interaction *x, st_bank *bank, const float *input, double drive,
                           float *const *out, float *pushed, int length);

#endif
