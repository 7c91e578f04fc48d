#include "model/object_law.h"

#include "base/maths.h"

#include <stddef.h>

#define LEAST_SPREAD 0.02

bool st_object_law(const st_modes *modes, const double *weights, st_damping *damping)
{
    if (!st_damping_fit(modes, weights, damping))
        return false;
    double moment[3] = {0};
    for (int k = 0; k < modes->count; k++) {
        if (!st_counts_in_fit(&modes->mode[k]))
            continue;
        for (int p = 0; p < 3; p++)
            moment[p] += (weights ? weights[k] : 1) * pow(modes->mode[k].freq_hz, p);
    }
    const double mean_hz = moment[1] / moment[0];
    const double spread =
        (moment[2] / moment[0] - st_square(mean_hz)) / st_square(LEAST_SPREAD * mean_hz);
    const double lost = damping->relative_per_hz / (1 + pow(spread, 4));
    damping->relative_per_hz -= lost;
    damping->global += lost * mean_hz;
    return true;
}
