/* What a thin body does when it is struck hard: its pitch glides, and its energy blooms into higher
 * modes. Both follow the energy, where a full strike counts as 1, and act between runs. */
#ifndef STRUCK_RESONATOR_GONG_H
#define STRUCK_RESONATOR_GONG_H

#include "base/samples.h"
#include "resonator/bank.h"

#define ST_MAX_GLIDE_CENTS 1200

typedef float st_run_samples[ST_RUN];

typedef struct {
    double glide_cents, bloom;
} st_gong_settings;

/* Starts as all zeros. */
typedef struct {
    bool measured;                  /* clear it when the model or the touch changes */
    double contact_s;               /* of the mallet of a full strike, or 0 for none */
    double full_energy, full_power; /* of a full strike: of its states, and of its sound */
    bool struck; /* last by a strike, and not by a signal or the bow, whose spectrum is unknown */
    double dullness; /* 0 if that strike gave every mode the same, and near 1 if it left most out */
    /* A light body takes less from a mallet than a rigid one. How much less is learnt from each
     * strike on a body at rest, while the mallet is there. */
    double shortfall;        /* the share of the power that is missing */
    double learning_force;   /* or 0 */
    double cents;            /* follows the setting */
    int unglided, unbloomed; /* samples */
} st_gong;

static inline bool st_gong_acts(const st_gong *gong, const st_gong_settings *settings)
{
    return settings->glide_cents != 0 || settings->bloom > 0 || gong->cents != 0;
}

/* Call it when a body at rest is set moving. */
void st_gong_start(st_gong *gong, const st_gong_settings *settings);
/* Call it for each strike, before the bank has it. `contact_s` is as above. */
void st_gong_strike(st_gong *gong, const st_bank *bank, double force, double contact_s);
/* Call it before each run. A full strike adds `unit` times its weight to a state. If it is true,
 * the states have jumped, and `lost` has for each pickup how the old ones would sound, less the
 * new. */
bool st_gong_advance(st_gong *gong, const st_gong_settings *settings, st_bank *bank, double unit,
                     int length, st_run_samples *lost);

/* Bloom has two parts. What a strike leaves out of the high modes climbs there from the low ones.
 * Of what it does give them, this share comes late. */
double st_bloom_late_share(double bloom, double force);

#endif
