/* What the model should sound like, and what is no part of the object: the room's steady noise,
 * and all that is too faint to hear beside the strike. */
#ifndef STRUCK_ANALYSIS_TARGET_H
#define STRUCK_ANALYSIS_TARGET_H

#include "analysis/barkgram.h"

typedef struct {
    st_barkgram gram;
    st_frame *power;
    st_frame *noisy; /* the most that may be noise, once st_target_limit_noise has said */
    st_frame ending; /* the noise at the end, steady or not */
    st_frame room;   /* steady noise, which is added to the model before they are compared */
    st_frame faint;  /* added to both, so that differences below it count for little */
} st_target;

/* The room is found in `residual`, the end of the signal with its poles taken out. Without
 * one, all of the signal counts as the object's. */
bool st_target_init(st_task *task, st_target *target, const st_signal *signal,
                    const st_signal *residual, double rate_hz);

/* A band's power does not tell a line from noise. So noise costs more where it passes what the
 * poles leave of the signal. */
bool st_target_limit_noise(st_task *task, st_target *target, const st_signal *residual);

/* The cost of giving a band of a frame these powers: close to the gap in nepers. */
float st_target_cost(const st_target *target, int frame, int band, float tonal, float noise);
/* Its slopes by each of them. */
void st_target_slopes(const st_target *target, int frame, int band, float tonal, float noise,
                      float *by_tonal, float *by_noise);

#endif
