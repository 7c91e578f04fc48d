/* The four messages that follow `modes` to give a model its noise. */
#ifndef STRUCK_MODEL_BALANCE_MESSAGES_H
#define STRUCK_MODEL_BALANCE_MESSAGES_H

#include "base/message.h"
#include "model/noise_balance.h"

static inline void st_send_balance(st_sink sink, const st_noise_balance *balance)
{
    st_send_numbers(sink, "bands", ST_BANDS, balance->band_decay_per_s);
    st_send_numbers(sink, "bandgains", ST_BANDS, balance->band_gain);
    st_send_number(sink, "noise", balance->noise);
    st_send_number(sink, "gain", balance->gain);
}

#endif
