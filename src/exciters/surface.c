#include "exciters/surface.h"

#include "base/samples.h"

#include <string.h>

/* Each fader goes from its first value to that times its span, evenly in the logarithm. */
#define FINE_SPACING_M 1e-5
#define SPACING_SPAN 200.0
#define FINE_LENGTH_M 5e-6
#define LENGTH_SPAN 10.0
#define SMALL_BALL_M 0.01
#define BALL_SPAN 30.0
/* A ball of this diameter would feel the surface as a scraper does. */
#define SCRAPER_M 0.001
#define SMALL_BALL_PRESSURE 0.4
#define FULL_PRESSURE_RMS 0.1
/* Slower than this is rest. */
#define MIN_SPEED_M_PER_S 1e-6
#define SILENCE 1e-20

/* A height is the cube of an even draw from -1 to 1: most are small, a few stand out. */
#define HEIGHT_VARIANCE (1.0 / 7)
/* The integral of the bump's square, for a height and a length of 1. */
#define BUMP_ENERGY 0.25

st_profile st_scraped_profile(double coarseness, double pressure)
{
    return (st_profile){.spacing_m = FINE_SPACING_M * pow(SPACING_SPAN, coarseness),
                        .length_m = FINE_LENGTH_M * pow(LENGTH_SPAN, coarseness),
                        .rms = FULL_PRESSURE_RMS * pressure};
}

/* A ball of diameter D rides over a bump of height h for a distance near sqrt(D h), and bridges
 * the lower bumps within it. */
st_profile st_rolled_profile(double coarseness, double size, double wobble)
{
    const double diameter_m = SMALL_BALL_M * pow(BALL_SPAN, size);
    const double bridging = sqrt(diameter_m / SCRAPER_M);
    st_profile profile = st_scraped_profile(coarseness, st_lerp(SMALL_BALL_PRESSURE, 1, size));
    profile.spacing_m *= bridging;
    profile.length_m *= bridging;
    profile.wobble = wobble;
    profile.turns_per_m = 1 / (ST_PI * diameter_m);
    return profile;
}

void st_surface_seed(st_surface *surface, uint64_t seed)
{
    *surface =
        (st_surface){.profile = surface->profile, .rate_hz = surface->rate_hz, .random = {seed}};
}

static void follow_speed(st_surface *surface, double speed_m_per_s)
{
    const st_profile *profile = &surface->profile;
    surface->gain = surface->target_gain;
    surface->target_gain = 0;
    surface->chance = 0;
    surface->keep = 1;
    if (speed_m_per_s >= MIN_SPEED_M_PER_S) {
        const double step_m = speed_m_per_s / surface->rate_hz;
        const double bumps = step_m / profile->spacing_m;
        const double lengths = step_m / profile->length_m;
        surface->keep = exp(-lengths);
        /* Several bumps in one sample are drawn as one with their joint variance. */
        surface->chance = (uint64_t)(0x1p32 * (bumps < 1 ? bumps : 1));
        surface->bump = (1 - surface->keep) / lengths *
                        sqrt((bumps < 1 ? 1 : bumps) * profile->spacing_m /
                             (profile->length_m * HEIGHT_VARIANCE * BUMP_ENERGY));
        surface->turn += ST_RUN * step_m * profile->turns_per_m;
        surface->turn -= floor(surface->turn);
        surface->target_gain = profile->rms * sqrt(speed_m_per_s) *
                               (1 + profile->wobble * sin(ST_TWO_PI * surface->turn));
    }
    surface->gain_step = (surface->target_gain - surface->gain) / ST_RUN;
    surface->samples_left = ST_RUN;
    if (fabs(surface->edge) + fabs(surface->height) < SILENCE)
        surface->edge = surface->height = 0;
}

static void read_profile(st_surface *surface, float *force, int length)
{
    st_random random = surface->random;
    const uint64_t chance = surface->chance;
    const double keep = surface->keep, gain_step = surface->gain_step;
    const double bump = surface->bump * 0x1p-93;
    double edge = surface->edge, height = surface->height, gain = surface->gain;
    for (int i = 0; i < length; i++) {
        const uint64_t bits = st_random_bits(&random);
        /* A product, not a branch, which could not be predicted. */
        const double draw =
            (double)(((int64_t)(bits >> 32) - INT32_MAX) * ((bits & UINT32_MAX) < chance));
        edge = keep * edge + bump * draw * draw * draw;
        height = keep * height + (1 - keep) * edge;
        gain += gain_step;
        force[i] = (float)(gain * height);
    }
    for (int i = 0; i < length; i++) {
        const float floored = force[i] > -1 ? force[i] : -1;
        force[i] = floored < 1 ? floored : 1;
    }
    surface->random = random;
    surface->edge = edge;
    surface->height = height;
    surface->gain = gain;
}

void st_surface_render(st_surface *surface, const float *speed_m_per_s, float *force, int length)
{
    for (int done = 0, run = 0; done < length; done += run) {
        if (surface->samples_left == 0)
            follow_speed(surface, st_clamp(fabsf(st_safe_sample(speed_m_per_s[done])), 0,
                                           ST_MAX_SURFACE_SPEED_M_PER_S));
        run = st_min_int(length - done, surface->samples_left);
        if (surface->gain == 0 && surface->target_gain == 0)
            memset(force + done, 0, (size_t)run * sizeof *force);
        else
            read_profile(surface, force + done, run);
        surface->samples_left -= run;
    }
}
