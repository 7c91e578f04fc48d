/* The level and decay of the noise in each Bark band that best make up what the modes leave. */
#ifndef STRUCK_ANALYSIS_NOISEFIT_H
#define STRUCK_ANALYSIS_NOISEFIT_H

#include "analysis/rprop.h"
#include "analysis/target.h"

typedef struct {
    bool on;
    st_rprop log_energy; /* of power over decay rate, which a change of the rate disturbs less */
    st_rprop log_decay;
    float *power; /* in each frame */
} st_noise_band;

typedef struct {
    const st_target *target;
    st_noise_band band[ST_BANDS];
    float *scratch;
} st_noisefit;

bool st_noisefit_init(st_task *task, st_noisefit *noise, const st_target *target);
/* Starts every band afresh, from a coarse search that includes silence. */
void st_noisefit_search(st_noisefit *noise, const st_frame *tonal);
/* The noise's expected power in a band of a frame, with what its neighbours spill into it. */
float st_noisefit_power(const st_noisefit *noise, int frame, int band);
/* One step, given the slope of the cost by the power in each band of each frame. */
void st_noisefit_step(st_noisefit *noise, const st_frame *slope);
/* The RMS at the strike and the decay rate. A silent band takes a neighbour's rate. */
void st_noisefit_result(const st_noisefit *noise, double *rms, double *decay_per_s);

#endif
