/* Splits a signal into the Bark bands and gives each its own decay from every strike. */
#ifndef STRUCK_BANDS_BARK_ENV_H
#define STRUCK_BANDS_BARK_ENV_H

#include "bands/band_envelopes.h"
#include "base/events.h"

typedef struct {
    st_filter_bank bank;
    st_band_envelopes envelopes;
    st_events events;
    double band_gain[ST_BANDS];
    st_band_ramp gains;
    int ramp_samples; /* until `gains` has reached `band_gain` */
    bool has_gains;   /* other than 1 */
} st_bark_env;

/* Silent, and reset. */
void st_bark_env_init(st_bark_env *env, const st_kernel *kernel);
/* Gains of 1 and the first decay rates. What sounds goes on. */
void st_bark_env_reset(st_bark_env *env);
void st_bark_env_set_rate(st_bark_env *env, double rate_hz);
/* Reached in 10 ms, or at once in silence. */
void st_bark_env_set_gains(st_bark_env *env, const double band_gain[ST_BANDS]);

/* Raises every envelope that is below the force to it, so none ever passes 1. The times are those
 * of st_events_push. */
void st_bark_env_strike(st_bark_env *env, double force, double attack_ms, double time_ms,
                        double stale_ms);
void st_bark_env_clear(st_bark_env *env, double time_ms, double stale_ms);

/* Writes up to ST_RUN samples, which lie `offset` samples into the block. The input must be safe
 * (samples.h), and must not be the output. */
void st_bark_env_render(st_bark_env *env, const st_block *block, int offset, const float *in,
                        float *out, int length);

#endif
