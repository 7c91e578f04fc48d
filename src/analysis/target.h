/* What the model should sound like, and what is no part of the object: the room's steady noise,
 * and all that is too faint to hear beside the strike. */
#ifndef STRUCK_ANALYSIS_TARGET_H
#define STRUCK_ANALYSIS_TARGET_H

#include "analysis/barkgram.h"

typedef struct {
    st_barkgram gram;
    st_frame *power;
    st_frame ending; /* the noise at the end, steady or not */
    st_frame room;   /* steady noise, which is added to the model before they are compared */
    st_frame faint;  /* added to both, so that differences below it count for little */
} st_target;

/* The room is found in `residual`, the end of the signal with its poles taken out. Without
 * one, all of the signal counts as the object's. */
bool st_target_init(st_task *task, st_target *target, const st_signal *signal,
                    const st_signal *residual, double rate_hz);

/* The cost of giving a band of a frame this power: close to the gap in nepers. */
float st_target_cost(const st_target *target, int frame, int band, float power);
/* Its slope by the power. */
float st_target_slope(const st_target *target, int frame, int band, float power);

#endif
