#include "pd/common/material.h"

#include "base/maths.h"
#include "pd/common/send.h"

#define MAX_GLOBAL 1000.0
#define MAX_STRETCH 1000.0

bool st_damping_at(const st_message *message, int index, st_damping *damping)
{
    st_damping read = {0};
    if (!st_number_at(message, index, -MAX_GLOBAL, MAX_GLOBAL, &read.global) ||
        !st_number_at(message, index + 1, -ST_MAX_RELATIVE_PER_HZ, ST_MAX_RELATIVE_PER_HZ,
                      &read.relative_per_hz))
        return false;
    *damping = read;
    return true;
}

bool st_stretch_at(const st_message *message, int index, double *scale, double *stiffness)
{
    double read = 0;
    if (!st_number_at(message, index, 1 / MAX_STRETCH, MAX_STRETCH, &read) ||
        !st_number_at(message, index + 1, -MAX_STRETCH, MAX_STRETCH, stiffness))
        return false;
    *scale = read;
    return true;
}

void st_send_damping(t_outlet *outlet, st_damping damping)
{
    const double numbers[] = {
        st_clamp(damping.global, -MAX_GLOBAL, MAX_GLOBAL),
        st_clamp(damping.relative_per_hz, -ST_MAX_RELATIVE_PER_HZ, ST_MAX_RELATIVE_PER_HZ)};
    st_send_numbers(outlet, "damping", 2, numbers);
}
