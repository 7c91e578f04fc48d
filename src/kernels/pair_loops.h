/* The roughness of pairs of partials, in plain C that compilers vectorise. */
#include "kernels/kernel.h"
#include "kernels/vector.h"

#define LN_2 0.69314718F

typedef union {
    float value;
    int32_t bits;
} float_bits;

/* Of a positive number: its exponent, and the series of artanh for a rest between √½ and √2. */
INLINE float logarithm(float x)
{
    const int32_t bits = (float_bits){x}.bits;
    const int32_t exponent = (bits - (float_bits){0.70710678F}.bits) >> 23;
    const float rest = (float_bits){.bits = bits - exponent * (1 << 23)}.value;
    const float t = (rest - 1) / (rest + 1), t2 = t * t;
    return LN_2 * (float)exponent + t * (2 + t2 * (2.0F / 3 + t2 * (2.0F / 5 + t2 * (2.0F / 7))));
}

/* Within 2e-7 of e^x near 0, and 0 below e^-87. */
INLINE float exponential(float x)
{
    const int32_t exponent = (int32_t)(x * 1.44269504F + 127.5F); /* with a float's bias */
    const float r = x - LN_2 * (float)(exponent - 127);
    const float series =
        1 + r * (1 + r * (0.5F +
                          r * (1.0F / 6 + r * (1.0F / 24 + r * (1.0F / 120 + r * (1.0F / 720))))));
    return series * (float_bits){.bits = (exponent > 0 ? exponent : 0) << 23}.value;
}

/* In several short loops, whose turns the processor can overlap. */
static TARGET void pair_roughness(st_pairs *pairs)
{
    const st_partial *lower = pairs->lower, *upper = pairs->upper;
    const int count = pairs->count;
    float distance[ST_PAIRS], depth[ST_PAIRS], product[ST_PAIRS], log_size[ST_PAIRS];
    for (int i = 0; i < count; i++) {
        const float a = lower[i].magnitude, b = upper[i].magnitude;
        depth[i] = 2 * (a < b ? a : b) / (a + b);
        distance[i] = st_scale_per_hz(lower[i].freq_hz) * (upper[i].freq_hz - lower[i].freq_hz);
        product[i] = (a * 0x1p24F) * (b * 0x1p24F);
        /* A product that no float can hold is silence. The scaling keeps the others normal. */
        pairs->weight[i] *= (product[i] > 0x1p-102F ? 0.5F : 0) * depth[i] * depth[i] * depth[i];
    }
    for (int i = 0; i < count; i++)
        log_size[i] = 0.1F * logarithm(product[i]) - 4.8F * LN_2 + 0.11F * logarithm(depth[i]);
    for (int i = 0; i < count; i++)
        pairs->weight[i] *=
            exponential(log_size[i] - 3.5F * distance[i]) * (1 - exponential(-2.25F * distance[i]));
}
