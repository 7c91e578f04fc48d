/* From a recording to a model that the engine plays. */
#ifndef STRUCK_ANALYSIS_ANALYSIS_H
#define STRUCK_ANALYSIS_ANALYSIS_H

#include "analysis/source.h"
#include "analysis/timbre.h"
#include "model/damping.h"
#include "model/noise_balance.h"

#define ST_DEFAULT_FIT_MODES 96
#define ST_MAX_FIT_MODES 512

typedef struct {
    int strike; /* from 1 */
    int most_modes;
    double key_hz; /* the note that it is known to sound, or 0 to have it detected */
    bool unglide;
} st_fit_options;

/* A partial can be several modes, which beat or decay in two stages. One that swells is a pair of
 * opposite signs at one frequency, or nearly: the faster of the two cancels the other at first. */
typedef struct {
    st_mode mode[ST_MAX_FIT_MODES]; /* by frequency, with their true amplitudes */
    int count;
    st_noise_balance balance;
    st_damping damping;
    double pitch_hz; /* the note as it is tuned; a bell has no mode there */
    double roughness;
    st_timbre timbre;
    int strikes;
    double onset_ms;
    bool clipped;
    bool steady; /* nothing stood out as a strike, so the sound was taken as it is */
} st_fit;

static inline st_modes st_fit_modes(st_fit *fit)
{
    return (st_modes){fit->mode, fit->count, fit->count};
}

/* For a fit that is known to sound a key. Sets its pitch near the key, and takes out any rumble far
 * under it, which is the stand's or the room's and should not move with the note. */
void st_fit_take_key(st_fit *fit, double key_hz);

/* The same source and options always give the same fit. On false, the task has the cause. */
bool st_analyse(st_task *task, st_source *source, st_fit_options options, st_fit *fit);

#endif
