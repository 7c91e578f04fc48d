/* The loops over plain samples, for any vector width. kernel.h says what each does. */
#include "kernels/vector.h"

#include <stdint.h>
#include <string.h>

/* Without their signs, floats are in the order of their bits, and NaN comes after infinity. */
INLINE int32_t highest_bits(const float *samples, int length)
{
    int32_t highest = 0;
    for (int i = 0; i < length; i++) {
        int32_t bits = 0;
        memcpy(&bits, &samples[i], sizeof bits);
        bits &= INT32_MAX;
        highest = bits > highest ? bits : highest;
    }
    return highest;
}

static TARGET float peak_of(const float *samples, int length)
{
    enum { USUAL = 64 };
    const int32_t bits =
        length == USUAL ? highest_bits(samples, USUAL) : highest_bits(samples, length);
    float peak = 0;
    memcpy(&peak, &bits, sizeof peak);
    return peak;
}
