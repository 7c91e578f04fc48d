/* The messages that follow `modes` to give a model its noise. */
#ifndef STRUCK_MODEL_BALANCE_MESSAGES_H
#define STRUCK_MODEL_BALANCE_MESSAGES_H

#include "base/message.h"
#include "model/noise_balance.h"

/* Without numbers, it ends an earlier model's knock. */
static inline void st_send_knock(st_sink sink, const st_knock_levels *knock)
{
    double pairs[2 * ST_BANDS];
    bool sounds = false;
    for (int b = 0; b < ST_BANDS; b++) {
        pairs[2 * b] = knock->rms[b];
        pairs[2 * b + 1] = knock->decay_per_s[b];
        sounds |= knock->rms[b] > 0;
    }
    st_send_numbers(sink, "knock", sounds ? ST_COUNT_OF(pairs) : 0, pairs);
}

static inline void st_send_balance(st_sink sink, const st_noise_balance *balance)
{
    st_send_numbers(sink, "bands", ST_BANDS, balance->band_decay_per_s);
    st_send_numbers(sink, "bandgains", ST_BANDS, balance->band_gain);
    st_send_number(sink, "noise", balance->noise);
    st_send_number(sink, "gain", balance->gain);
    st_send_knock(sink, &balance->knock);
}

#endif
