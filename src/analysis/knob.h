/* One parameter of a search by Rprop (Riedmiller and Braun 1993): it steps against the sign of its
 * slope, further while the sign holds and less far when it turns. Slopes need no common scale. */
#ifndef STRUCK_ANALYSIS_KNOB_H
#define STRUCK_ANALYSIS_KNOB_H

#include "base/maths.h"

typedef struct {
    double value, low, high;
    double step;
    double last_slope;
} st_knob;

static inline st_knob st_knob_within(double value, double low, double high, double step)
{
    return (st_knob){st_clamp(value, low, high), low, high, fmin(step, 0.25 * (high - low)), 0};
}

static inline void st_knob_turn(st_knob *knob, double slope)
{
    if (slope * knob->last_slope < 0) {
        knob->step *= 0.5;
    } else if (slope * knob->last_slope > 0) {
        knob->step = fmin(1.25 * knob->step, 0.25 * (knob->high - knob->low));
    }
    if (slope != 0)
        knob->value = st_clamp(knob->value - copysign(knob->step, slope), knob->low, knob->high);
    knob->last_slope = slope;
}

#endif
