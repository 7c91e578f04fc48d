/* One parameter of a search by Rprop (Riedmiller and Braun 1993): it steps against the sign of its
 * slope, further while the sign holds and less far when it turns. Slopes need no common scale. */
#ifndef STRUCK_ANALYSIS_RPROP_H
#define STRUCK_ANALYSIS_RPROP_H

#include "base/maths.h"

typedef struct {
    double value, low, high;
    double step;
    double last_slope;
} st_rprop;

static inline st_rprop st_rprop_within(double value, double low, double high, double step)
{
    return (st_rprop){st_clamp(value, low, high), low, high, fmin(step, 0.25 * (high - low)), 0};
}

static inline void st_rprop_step(st_rprop *rprop, double slope)
{
    if (slope * rprop->last_slope < 0) {
        rprop->step *= 0.5;
    } else if (slope * rprop->last_slope > 0) {
        rprop->step = fmin(1.25 * rprop->step, 0.25 * (rprop->high - rprop->low));
    }
    if (slope != 0)
        rprop->value =
            st_clamp(rprop->value - copysign(rprop->step, slope), rprop->low, rprop->high);
    rprop->last_slope = slope;
}

#endif
