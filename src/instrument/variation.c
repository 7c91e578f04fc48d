#include "instrument/variation.h"

/* Standard deviations with the fader at 1. */
#define FORCE_DB 1.0
#define PARTIAL_DB 4.0
/* Slow enough for the modes of one partial to move together, and in no simple ratio. */
static const double ripples_per_octave[ST_RIPPLES] = {0.31, 0.73, 1.37};

static double unit_deviation(st_random *random)
{
    return st_random_between(random, -sqrt(3), sqrt(3));
}

st_variation st_variation_draw(double amount, st_random *random)
{
    st_variation drawn = {0};
    drawn.depth_db = amount * PARTIAL_DB;
    drawn.force_db = amount * FORCE_DB * unit_deviation(random);
    drawn.tilt = unit_deviation(random);
    for (int i = 0; i < ST_RIPPLES; i++)
        drawn.phase[i] = st_random_between(random, 0, ST_TWO_PI);
    return drawn;
}

/* It is 0 at the first partial, and its deviation is about 1 from an octave away. */
static double curve_at(const st_variation *variation, double octaves)
{
    double sum = variation->tilt * st_clamp(octaves, -3, 3) / 4;
    for (int i = 0; i < ST_RIPPLES; i++)
        sum += sin(ST_TWO_PI * ripples_per_octave[i] * octaves + variation->phase[i]) *
               sqrt(1.5 / ST_RIPPLES);
    return sum * tanh(2 * fabs(octaves));
}

void st_variation_apply(const st_variation *variation, st_spectrum *spectrum, int notes)
{
    const int partials = spectrum->result.count / st_max_int(1, notes);
    for (int k = 0; variation->depth_db != 0 && k < notes * partials; k++) {
        const double ratio = spectrum->source.mode[k % partials].freq_hz / spectrum->first;
        if (ratio > 0)
            spectrum->result.mode[k].amplitude *=
                st_db_to_factor(variation->depth_db * curve_at(variation, log2(ratio)));
    }
}
