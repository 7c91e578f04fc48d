#include "model/spectrum.h"

#include "base/maths.h"
#include "model/damping.h"
#include "model/power_law.h"

#include <stddef.h>

#define BASE_DECAY_PER_S 5.0
/* Bounds that keep every product finite and clear of denormals, far beyond what can be heard. */
#define TINY 1e-30
#define HUGE_FACTOR 1e30

static const st_stretch no_stretch = {1, 0, 0.5};

void st_spectrum_reset(st_spectrum *spectrum)
{
    st_spectrum_free(spectrum);
    *spectrum = (st_spectrum){.partials = 40,
                              .law = no_stretch,
                              .note_hz = {500},
                              .notes = 1,
                              .dilation = no_stretch,
                              .stale = ST_STEP_BASE};
}

void st_spectrum_free(st_spectrum *spectrum)
{
    st_modes_free(&spectrum->source);
    st_modes_free(&spectrum->bent);
    st_modes_free(&spectrum->result);
}

void st_spectrum_touch(st_spectrum *spectrum, st_spectrum_step step)
{
    if (spectrum->base == ST_BASE_ROUGHNESS && (step == ST_STEP_PITCH || step == ST_STEP_TILT))
        step = ST_STEP_BASE; /* roughness depends on both */
    if (step > spectrum->stale)
        spectrum->stale = step;
}

/* f'/f for a partial at a ratio to f1, or 0 if it is silent. */
static double stretch_factor(st_stretch stretch, double ratio)
{
    const double bracket = 1 + stretch.stiffness * ratio * ratio;
    if (bracket <= 0)
        return 0;
    const double power = stretch.exponent == 0.5 ? sqrt(bracket) : pow(bracket, stretch.exponent);
    return st_clamp(stretch.scale * power, TINY, HUGE_FACTOR);
}

static double window_weight(const st_window *window, double freq_hz)
{
    if (!window->on)
        return 1;
    const double inside_hz = fmin(freq_hz - window->low_hz, window->high_hz - freq_hz);
    const double taper_hz = window->taper * (window->high_hz - window->low_hz) / 2;
    if (inside_hz < 0)
        return 0;
    return inside_hz >= taper_hz ? 1 : (1 - cos(ST_PI * inside_hz / taper_hz)) / 2;
}

static bool is_pitched(const st_spectrum *spectrum)
{
    return spectrum->base != ST_BASE_MODES || !spectrum->own_pitch;
}

static int partials_of_a_note(const st_spectrum *spectrum)
{
    const int count = spectrum->source.count;
    return spectrum->chord && is_pitched(spectrum) ? st_min_int(count, ST_CHORD_PARTIALS) : count;
}

/* The place of f1 in the source, or its count if no mode sounds. */
static int first_sounding(const st_modes *source)
{
    int k = 0;
    while (k < source->count && (source->mode[k].amplitude == 0 || source->mode[k].freq_hz < TINY))
        k++;
    return k;
}

static void tilt(const st_modes *source, double tilt_db, st_modes *tilted)
{
    const double step = st_db_to_factor(tilt_db);
    double gain = 1;
    for (int k = 0; k < source->count; k++) {
        tilted->mode[k].amplitude =
            st_clamp(source->mode[k].amplitude * gain, -ST_MAX_AMPLITUDE, ST_MAX_AMPLITUDE);
        gain = gain * step < TINY ? 0 : st_clamp(gain * step, 0, HUGE_FACTOR);
    }
}

static void bend(st_spectrum *spectrum)
{
    for (int k = 0; k < spectrum->source.count; k++) {
        const double freq = spectrum->source.mode[k].freq_hz;
        spectrum->bent.mode[k].freq_hz =
            freq * stretch_factor(spectrum->law, freq / spectrum->first);
    }
}

/* The frequency of partial k after the laws and the window, or 0 if it is silent. */
static double place(const st_spectrum *spectrum, int k, double unit_hz)
{
    const double base_hz = spectrum->source.mode[k].freq_hz * unit_hz;
    const double weight = window_weight(&spectrum->window, base_hz);
    if (weight == 0)
        return base_hz;
    const double bent = spectrum->bent.mode[k].freq_hz;
    const double moved_hz =
        bent * unit_hz * stretch_factor(spectrum->dilation, bent / spectrum->first);
    return moved_hz > 0 ? weight * moved_hz + (1 - weight) * base_hz : 0;
}

static void render_note(const st_spectrum *spectrum, double pitch_hz, st_mode *modes)
{
    const bool given = spectrum->base == ST_BASE_MODES;
    const double unit_hz = given ? pitch_hz / spectrum->first : pitch_hz;
    const int first = first_sounding(&spectrum->source), count = partials_of_a_note(spectrum);
    const double first_hz =
        spectrum->tuned && first < spectrum->source.count ? place(spectrum, first, unit_hz) : 0;
    const double tuning = first_hz > TINY ? pitch_hz / first_hz : 1;
    for (int k = 0; k < count; k++) {
        const st_mode *source = &spectrum->source.mode[k];
        const double placed_hz = place(spectrum, k, unit_hz);
        /* A silenced partial waits at its place in the base. */
        const double freq_hz = placed_hz > 0 ? placed_hz * tuning : source->freq_hz * unit_hz;
        modes[k] =
            (st_mode){st_clamp(freq_hz, 0, ST_MAX_FREQ_HZ),
                      placed_hz > 0 ? spectrum->bent.mode[k].amplitude : 0, source->decay_per_s};
        if (given && spectrum->slope_per_hz != 0 && source->decay_per_s > 0)
            modes[k].decay_per_s = st_damping_decay_per_s(
                (st_damping){log(source->decay_per_s), spectrum->slope_per_hz},
                modes[k].freq_hz - source->freq_hz);
    }
}

static bool build_base(st_spectrum *spectrum)
{
    st_modes *source = &spectrum->source;
    const bool is_list = spectrum->base == ST_BASE_RATIOS || spectrum->base == ST_BASE_MODES;
    if (!is_list && !st_modes_resize(source, spectrum->partials))
        return false;
    for (int k = 0; k < source->count && spectrum->base != ST_BASE_MODES; k++)
        source->mode[k] = (st_mode){source->mode[k].freq_hz, 1, BASE_DECAY_PER_S};
    if (spectrum->base == ST_BASE_SHAPE)
        st_shape_ratios(spectrum->shape, source);
    return st_modes_resize(&spectrum->bent, source->count);
}

/* The result serves as the solver's scratch. */
static void solve_power(st_spectrum *spectrum)
{
    st_modes *result = &spectrum->result;
    const int partials = partials_of_a_note(spectrum);
    for (int k = 0; k < result->count; k++)
        result->mode[k].amplitude = spectrum->bent.mode[k % partials].amplitude;
    spectrum->power =
        st_power_for_roughness(spectrum->roughness, spectrum->note_hz, spectrum->notes, result);
}

const st_modes *st_spectrum_modes(st_spectrum *spectrum)
{
    const st_spectrum_step stale = spectrum->stale;
    st_modes *source = &spectrum->source;
    if (stale == ST_STEP_BASE && !build_base(spectrum))
        return NULL;
    const int notes = is_pitched(spectrum) ? spectrum->notes : 1;
    const int partials = partials_of_a_note(spectrum);
    if (!st_modes_resize(&spectrum->result, notes * partials))
        return NULL;
    if (stale >= ST_STEP_TILT)
        tilt(source, spectrum->tilt_db, &spectrum->bent);
    if (stale == ST_STEP_BASE) {
        if (spectrum->base == ST_BASE_ROUGHNESS)
            solve_power(spectrum);
        if (spectrum->base == ST_BASE_ROUGHNESS || spectrum->base == ST_BASE_POWER)
            st_power_partials(spectrum->power, 1, source->count, source->mode);
        const int first = first_sounding(source);
        spectrum->first = first < source->count ? source->mode[first].freq_hz : 1;
    }
    if (stale >= ST_STEP_LAW)
        bend(spectrum);
    for (int note = 0; note < notes && partials > 0; note++)
        render_note(spectrum, is_pitched(spectrum) ? spectrum->note_hz[note] : spectrum->first,
                    &spectrum->result.mode[note * partials]);
    spectrum->stale = ST_STEP_DILATION;
    return &spectrum->result;
}
