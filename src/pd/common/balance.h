/* The four messages that follow `modes` to give a model its noise. */
#ifndef STRUCK_PD_BALANCE_H
#define STRUCK_PD_BALANCE_H

#include "model/noise_balance.h"
#include "pd/common/send.h"

static inline void st_send_balance(t_outlet *outlet, const st_noise_balance *balance)
{
    st_send_numbers(outlet, "bands", ST_BANDS, balance->band_decay_per_s);
    st_send_numbers(outlet, "bandgains", ST_BANDS, balance->band_gain);
    st_send_number(outlet, "noise", balance->noise);
    st_send_number(outlet, "gain", balance->gain);
}

#endif
