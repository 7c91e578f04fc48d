/* How loud a body is: the laws of `level` and `drive`. For body_load.c. */
#ifndef STRUCK_RESONATOR_BODY_LEVEL_H
#define STRUCK_RESONATOR_BODY_LEVEL_H

#include "model/level.h"
#include "model/noise_balance.h"
#include "resonator/body.h"

/* What st_body_load knows of the model that it is loading. */
typedef struct {
    const st_modes *modes;
    const st_body_settings *settings;
    st_strength strength;
    st_sides noise;
    double band_decay_per_s[ST_BANDS];
} st_loading;

/* Needs the bank loaded, and still at gain 1. */
void st_body_set_levels(st_body *body, const st_loading *model);

#endif
