#include "instrument/blend_noise.h"

/* Densities are averaged as their eighth roots. That is nearly a mean in dB, but an empty band does
 * not empty the result. */
static double eighth_root(double x)
{
    return sqrt(sqrt(sqrt(x)));
}

static double width_hz(int band)
{
    return st_bark_edge_hz(band + 1) - st_bark_edge_hz(band);
}

typedef struct {
    double level; /* the root of the power in one Hz */
    double decay; /* times the level, so that loud bands have more say */
} density;

static void add_noise(const st_corner *from, const st_band_noise *noise, double key_hz,
                      density sum[ST_BANDS])
{
    const double faster = exp(from->log_faster);
    density own[ST_BANDS];
    for (int band = 0; band < ST_BANDS; band++) {
        const double level = eighth_root(st_square(noise[band].rms * from->layer->gain) /
                                         (width_hz(band) * from->higher));
        own[band] = (density){level, level * noise[band].decay_per_s * faster};
    }
    for (int band = 0, below = 0; band < ST_BANDS; band++) {
        const double centre_hz = st_bark_centre_hz(band), source_hz = centre_hz / from->higher;
        while (below < ST_BANDS - 2 && st_bark_centre_hz(below + 1) <= source_hz)
            below++;
        const double place = (source_hz - st_bark_centre_hz(below)) /
                             (st_bark_centre_hz(below + 1) - st_bark_centre_hz(below));
        const double rise = st_clamp(place, 0, 1);
        /* Past the highest band, nothing is known, and the noise falls away. */
        double weight = from->weight / sqrt(fmax(1, place));
        if (from->tilt > 0 && centre_hz > key_hz)
            weight *= pow(centre_hz / key_hz, -from->tilt / 4);
        sum[band].level += weight * st_lerp(own[below].level, own[below + 1].level, rise);
        sum[band].decay += weight * st_lerp(own[below].decay, own[below + 1].decay, rise);
    }
}

void st_blend_noise(const st_corner *corners, int count, double key_hz, st_sound *sound)
{
    for (int kind = 0; kind < ST_NOISES; kind++) {
        density sum[ST_BANDS] = {{0}};
        for (const st_corner *from = corners; from < corners + count; from++)
            add_noise(from, from->layer->sound.noise[kind], key_hz, sum);
        for (int band = 0; band < ST_BANDS; band++) {
            const double level = sum[band].level;
            sound->noise[kind][band] = (st_band_noise){
                fmin(st_square(st_square(level)) * sqrt(width_hz(band)), ST_MAX_AMPLITUDE),
                level > 1e-9 ? fmin(sum[band].decay / level, ST_MAX_DECAY_PER_S) : 1};
        }
    }
}
