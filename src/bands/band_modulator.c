#include "bands/band_modulator.h"

#include <string.h>

/* Frequencies are followed, and ramps aimed, once a tick. */
#define TICK_S 0.0015
#define FOLLOW_S 0.008
#define INDEX_SLEW_S 0.02
/* A partial at an edge belongs half to each lane. This many half-widths inside, it is all in one.
 */
#define OVERLAP 0.2F

typedef struct {
    float re, im;
} point;

static inline point at(const st_complex_lanes *lanes, int lane)
{
    return (point){lanes->re[lane], lanes->im[lane]};
}

static inline void put(st_complex_lanes *lanes, int lane, point value)
{
    lanes->re[lane] = value.re;
    lanes->im[lane] = value.im;
}

static inline point times(point a, point b)
{
    return (point){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline point plus(point a, point b)
{
    return (point){a.re + b.re, a.im + b.im};
}

static inline point minus(point a, point b)
{
    return (point){a.re - b.re, a.im - b.im};
}

static inline point scaled(point a, float factor)
{
    return (point){a.re * factor, a.im * factor};
}

static inline point conjugate(point a)
{
    return (point){a.re, -a.im};
}

static inline float size_of(point a)
{
    return sqrtf(a.re * a.re + a.im * a.im);
}

/* Without a comparison, so that loops over it are vectorized. */
static inline float within(float x, float limit)
{
    return (fabsf(x + limit) - fabsf(x - limit)) / 2;
}

static point turn_at(double freq_hz, double rate_hz)
{
    const double angle = ST_TWO_PI * freq_hz / rate_hz;
    return (point){(float)cos(angle), (float)sin(angle)};
}

void st_band_modulator_init(st_band_modulator *modulator, const st_kernel *kernel)
{
    *modulator = (st_band_modulator){.bank.kernel = kernel, .modulation = ST_NO_MODULATION};
    st_band_modulator_set_rate(modulator, ST_FIRST_RATE_HZ);
}

void st_band_modulator_set_rate(st_band_modulator *modulator, double rate_hz)
{
    const st_filter_bank *bank = &modulator->bank;
    if (!st_filter_bank_set_rate(&modulator->bank, rate_hz))
        return;
    memset(&modulator->inverse_gain, 0, sizeof modulator->inverse_gain);
    for (int lane = 0; lane < bank->lanes; lane++) {
        const double low_hz = bank->edge_hz[lane], high_hz = bank->edge_hz[lane + 1];
        const point middle = turn_at((low_hz + high_hz) / 2, rate_hz);
        put(&modulator->middle, lane, middle);
        modulator->per_half_width[lane] = 1 / size_of(minus(turn_at(high_hz, rate_hz), middle));
        const point gain = at(&bank->filters.gain, lane);
        const float inverse = 1 / hypotf(gain.re, gain.im);
        /* Twice, since a lane holds only the positive frequencies. */
        put(&modulator->inverse_gain, lane, scaled(scaled(conjugate(gain), inverse), 2 * inverse));
    }
    modulator->tick_samples = st_min_int(st_band_samples(TICK_S, rate_hz), ST_RUN);
    const double tick_s = modulator->tick_samples / rate_hz;
    modulator->smoothing = (float)-expm1(-tick_s / FOLLOW_S);
    modulator->index_slew = (float)(tick_s / INDEX_SLEW_S);
    modulator->tuned_rate = -1;
    modulator->changed = true;
    modulator->running = false;
}

void st_band_modulator_set(st_band_modulator *modulator, const st_modulation *modulation)
{
    modulator->modulation = *modulation;
    modulator->changed = true;
    modulator->has_index = false;
    for (int band = 0; band < ST_BANDS; band++)
        modulator->has_index |= modulation->index[band] > 0;
}

static void derive(st_band_modulator *modulator)
{
    const st_modulation *modulation = &modulator->modulation;
    for (int lane = 0; lane < ST_LANES; lane++) {
        const int band = st_lane_band(lane);
        const float index = (float)modulation->index[band];
        modulator->am_target[lane] = modulation->type == ST_AM ? index : 0;
        modulator->fm_target[lane] = modulation->type == ST_FM ? index : 0;
        if (modulation->rate != modulator->tuned_rate)
            put(&modulator->lanes.turn, lane,
                turn_at(st_modulation_hz(modulation, st_bark_centre_hz(band)),
                        modulator->bank.rate_hz));
    }
    modulator->tuned_rate = modulation->rate;
    modulator->changed = false;
}

/* From rest, with every index at 0: a filter that starts in mid-sound rings at first. */
static void start(st_band_modulator *modulator)
{
    st_band_modulators *lanes = &modulator->lanes;
    *lanes = (st_band_modulators){.turn = lanes->turn};
    for (int lane = 0; lane < ST_LANES; lane++)
        lanes->phasor.re[lane] = 1;
    st_filter_bank_rest(&modulator->bank);
    memset(modulator->turn, 0, sizeof modulator->turn);
    modulator->until_tick = 0;
    modulator->running = true;
}

/* Aims each weight at the lane's share of what it holds, over the filter's response to that. */
static void follow(st_band_modulator *modulator)
{
    const st_band_filters *filters = &modulator->bank.filters;
    st_band_modulators *lanes = &modulator->lanes;
    const float per_sample = 1.0F / (float)modulator->tick_samples;
    const float smoothing = modulator->smoothing;
    const int last = ST_BAND_POLES - 1;
    for (int lane = 0; lane < ST_LANES; lane++) {
        const point now = at(&filters->state[last], lane);
        const point next =
            plus(times(at(&filters->pole[last], lane), now), at(&filters->state[last - 1], lane));
        point turn = times(next, conjugate(now));
        for (int pass = 0; pass < 2; pass++) {
            const point old = at(&modulator->turn[pass], lane);
            turn = plus(old, scaled(minus(turn, old), smoothing));
            put(&modulator->turn[pass], lane, turn);
        }
        turn = scaled(turn, 1 / (size_of(turn) + 1e-18F));
        const float off_middle =
            size_of(minus(turn, at(&modulator->middle, lane))) * modulator->per_half_width[lane];
        const float inside = (1 + OVERLAP - off_middle) * (1 / (2 * OVERLAP));
        const float not_below_0 = (inside + fabsf(inside)) / 2;
        const float share = 0.5F + within(not_below_0 - 0.5F, 0.5F);
        point weight = scaled(times(at(&modulator->inverse_gain, lane), conjugate(turn)), share);
        for (int k = 0; k < ST_BAND_POLES; k++)
            weight = times(weight, minus(turn, at(&filters->pole[k], lane)));
        lanes->weight_re.step[lane] = (weight.re - lanes->weight_re.value[lane]) * per_sample;
        lanes->weight_im.step[lane] = (weight.im - lanes->weight_im.value[lane]) * per_sample;
        /* One step of Newton's method keeps the modulator's amplitude at 1. */
        const point phasor = at(&lanes->phasor, lane);
        put(&lanes->phasor, lane, scaled(phasor, 1.5F - times(phasor, conjugate(phasor)).re / 2));
    }
}

/* False once every index is 0 and stays there. */
static bool aim_index(st_band_ramp *restrict index, const float *restrict target, float slew,
                      int samples)
{
    const float per_sample = 1.0F / (float)samples;
    int any = 0;
    for (int lane = 0; lane < ST_LANES; lane++) {
        index->step[lane] = within(target[lane] - index->value[lane], slew) * per_sample;
        any |= (target[lane] > 0) | (index->value[lane] > 1e-6F);
    }
    return any;
}

static void tick(st_band_modulator *modulator)
{
    if (modulator->changed)
        derive(modulator);
    follow(modulator);
    st_band_modulators *lanes = &modulator->lanes;
    const int samples = modulator->tick_samples;
    modulator->any_am =
        aim_index(&lanes->am_index, modulator->am_target, modulator->index_slew, samples);
    modulator->any_fm =
        aim_index(&lanes->fm_index, modulator->fm_target, modulator->index_slew, samples);
    modulator->until_tick = samples;
}

/* Renders up to the next tick. False, with nothing written, once there is nothing to add. */
static bool render_stretch(st_band_modulator *modulator, const float *in, float *added, int length)
{
    st_filter_bank *bank = &modulator->bank;
    st_band_frame re[ST_RUN], im[ST_RUN];
    if (!(modulator->any_am || modulator->any_fm) ||
        !st_filter_bank_split(bank, in, re, im, length))
        return false;
    bank->kernel->bands.modulate(&modulator->lanes, modulator->any_fm, bank->lanes, re, im, added,
                                 length);
    modulator->until_tick -= length;
    return true;
}

bool st_band_modulator_render(st_band_modulator *modulator, const float *in, float *added,
                              int length)
{
    if (!modulator->running && !modulator->has_index)
        return false;
    const uint64_t mode = st_denormals_off();
    for (int done = 0; done < length;) {
        if (!modulator->running)
            start(modulator);
        if (modulator->until_tick == 0)
            tick(modulator);
        const int stretch = st_min_int(length - done, modulator->until_tick);
        modulator->running = render_stretch(modulator, in + done, added + done, stretch);
        if (!modulator->running)
            memset(added + done, 0, (size_t)stretch * sizeof *added);
        done += stretch;
    }
    st_denormals_restore(mode);
    return true;
}
