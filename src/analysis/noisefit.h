/* The noise in each Bark band that best makes up what the modes leave: a slow layer, and where one
 * decay rate will not do, a faster knock on top of it. */
#ifndef STRUCK_ANALYSIS_NOISEFIT_H
#define STRUCK_ANALYSIS_NOISEFIT_H

#include "analysis/rprop.h"
#include "analysis/target.h"

enum { ST_SLOW, ST_KNOCK, ST_NOISE_LAYERS };

typedef struct {
    bool on;
    st_rprop log_energy; /* of power over decay rate, which a change of the rate disturbs less */
    st_rprop log_decay;
    float *power; /* in each frame */
} st_noise_layer;

typedef struct {
    const st_target *target;
    st_noise_layer layer[ST_BANDS][ST_NOISE_LAYERS];
    st_frame *power; /* of both layers, with what each band spills into its neighbours */
    float *shape;    /* the frames of each rate that the search tries */
    float *scratch[3];
} st_noisefit;

/* A layer's RMS at the strike and its decay rate. A silent band takes a neighbour's rate. */
typedef struct {
    double rms[ST_BANDS];
    double decay_per_s[ST_BANDS];
} st_fitted_noise;

bool st_noisefit_init(st_task *task, st_noisefit *noise, const st_target *target);
/* Starts every band afresh, from a coarse search that includes silence. */
void st_noisefit_search(st_noisefit *noise, const st_frame *tonal);
/* One step, given the slope of the cost by the power in each band of each frame. */
void st_noisefit_step(st_noisefit *noise, const st_frame *slope);
st_fitted_noise st_noisefit_result(const st_noisefit *noise, int layer);

#endif
