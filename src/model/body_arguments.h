/* The arguments of messages that describe a body, for the links that take them on their way to
 * [impact~]. */
#ifndef STRUCK_MODEL_BODY_ARGUMENTS_H
#define STRUCK_MODEL_BODY_ARGUMENTS_H

#include "base/table.h"

#define ST_MIN_WEIGHT_KG 0.001
#define ST_MAX_WEIGHT_KG 100000
#define ST_A_BODY_MASS ST_A_NUMBER("a mass", ST_MIN_WEIGHT_KG, ST_MAX_WEIGHT_KG), .unit = "kg"

#define ST_KNOCK_PAIRS                                                                             \
    ST_A_NUMBER("24 pairs of an RMS and a decay rate", 0, ST_MAX_AMPLITUDE), .repeats = 2 * ST_BANDS
#define ST_KNOCK_FORMS                                                                             \
    .forms = ST_FORM(0), .allows = st_knock_decays_fit, .rule = "a decay rate is at most 100000"

static inline bool st_knock_decays_fit(const st_call *call)
{
    bool fit = true;
    for (int band = 0; band < ST_BANDS; band++)
        fit = fit && call->value[2 * band + 1] <= ST_MAX_DECAY_PER_S;
    return fit;
}

#endif
