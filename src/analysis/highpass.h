/* Keeps offset, rumble and most hum out of the search for strikes: two poles at 150 Hz. What is
 * fitted afterwards is the recording as it is. */
#ifndef STRUCK_ANALYSIS_HIGHPASS_H
#define STRUCK_ANALYSIS_HIGHPASS_H

#include "base/maths.h"

typedef struct {
    double step;
    double low[2];
} st_highpass;

/* `rest` is the value that the signal is taken to have had before it starts. */
static inline st_highpass st_highpass_at(double rate_hz, double rest)
{
    return (st_highpass){-expm1(-ST_TWO_PI * 150 / rate_hz), {rest, 0}};
}

static inline double st_highpass_run(st_highpass *filter, double sample)
{
    for (int i = 0; i < 2; i++) {
        sample -= filter->low[i];
        filter->low[i] += filter->step * sample;
    }
    return sample;
}

#endif
