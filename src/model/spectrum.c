#include "model/spectrum.h"

#include "base/table.h"
#include "model/damping.h"
#include "model/power_law.h"

#include <stdlib.h>

/* Bounds that keep every product finite and clear of denormals, far beyond what can be heard. */
#define TINY 1e-30
#define HUGE_FACTOR 1e30

void st_spectrum_free(st_spectrum *spectrum)
{
    st_modes_free(&spectrum->source);
    st_modes_free(&spectrum->bent);
    st_modes_free(&spectrum->result);
    free(spectrum->diameters);
    spectrum->diameters = NULL;
}

static bool reserve_source(st_spectrum *spectrum, int count)
{
    if (count <= spectrum->source.capacity)
        return true;
    uint8_t *grown = calloc((size_t)count, sizeof *grown);
    if (!grown)
        return false;
    if (spectrum->diameters)
        memcpy(grown, spectrum->diameters, (size_t)spectrum->source.count);
    free(spectrum->diameters);
    spectrum->diameters = grown;
    return st_modes_reserve(&spectrum->source, count);
}

bool st_spectrum_copy(st_spectrum *to, const st_spectrum *from)
{
    if (!reserve_source(to, from->source.count))
        return false;
    if (from->source.count > 0)
        memcpy(to->diameters, from->diameters, (size_t)from->source.count);
    to->power = from->power;
    to->first = from->first;
    return st_modes_copy(&to->source, &from->source) && st_modes_copy(&to->bent, &from->bent) &&
           st_modes_copy(&to->result, &from->result);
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

static bool is_pitched(const st_spectrum_settings *settings)
{
    return settings->base != ST_BASE_MODES || !settings->own_pitch;
}

static int base_count(const st_spectrum_settings *settings)
{
    if (settings->base == ST_BASE_MODES)
        return settings->modes.count;
    return settings->base == ST_BASE_RATIOS ? settings->ratios.count : settings->partials;
}

int st_partials_of_a_note(const st_spectrum_settings *settings)
{
    const int count = base_count(settings);
    return settings->chord && is_pitched(settings) ? st_min_int(count, ST_CHORD_PARTIALS) : count;
}

int st_spectrum_count(const st_spectrum_settings *settings)
{
    return (is_pitched(settings) ? settings->notes : 1) * st_partials_of_a_note(settings);
}

bool st_spectrum_reserve(st_spectrum *spectrum, const st_spectrum_settings *settings)
{
    return reserve_source(spectrum, base_count(settings)) &&
           st_modes_reserve(&spectrum->bent, base_count(settings)) &&
           st_modes_reserve(&spectrum->result, st_spectrum_count(settings));
}

bool st_spectrum_solves(const st_spectrum_settings *settings, unsigned stale)
{
    return settings->base == ST_BASE_ROUGHNESS &&
           (stale & (ST_STALE_BASE | ST_STALE_TILT | ST_STALE_PITCH));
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

static void bend(st_spectrum *spectrum, st_stretch law)
{
    for (int k = 0; k < spectrum->source.count; k++) {
        const double freq = spectrum->source.mode[k].freq_hz;
        spectrum->bent.mode[k].freq_hz = freq * stretch_factor(law, freq / spectrum->first);
    }
}

/* A partial that either dilation would silence stays where it is. */
static double shift_factor(const st_spectrum_settings *settings, double ratio)
{
    if (!settings->shifted)
        return 1;
    const double to = stretch_factor(settings->shift_to, ratio);
    const double from = stretch_factor(settings->shift_from, ratio);
    return to > 0 && from > 0 ? to / from : 1;
}

/* The frequency of partial k after the laws and the window, or 0 if it is silent. */
static double place(const st_spectrum *spectrum, const st_spectrum_settings *settings, int k,
                    double unit_hz)
{
    const double base_hz = spectrum->source.mode[k].freq_hz * unit_hz;
    const double weight = window_weight(&settings->window, base_hz);
    if (weight == 0)
        return base_hz;
    const double bent = spectrum->bent.mode[k].freq_hz;
    const double ratio = bent / spectrum->first;
    const double moved_hz =
        bent * unit_hz * stretch_factor(settings->dilation, ratio) * shift_factor(settings, ratio);
    return moved_hz > 0 ? weight * moved_hz + (1 - weight) * base_hz : 0;
}

static void render_note(const st_spectrum *spectrum, const st_spectrum_settings *settings,
                        double pitch_hz, st_mode *modes)
{
    const bool given = settings->base == ST_BASE_MODES;
    const double unit_hz = given ? pitch_hz / spectrum->first : pitch_hz;
    const int first = first_sounding(&spectrum->source), count = st_partials_of_a_note(settings);
    const double first_hz = settings->tuned && first < spectrum->source.count
                                ? place(spectrum, settings, first, unit_hz)
                                : 0;
    const double tuning = first_hz > TINY ? pitch_hz / first_hz : 1;
    for (int k = 0; k < count; k++) {
        const st_mode *source = &spectrum->source.mode[k];
        const double placed_hz = place(spectrum, settings, k, unit_hz);
        /* A silenced partial waits at its place in the base. */
        const double freq_hz = placed_hz > 0 ? placed_hz * tuning : source->freq_hz * unit_hz;
        modes[k] =
            (st_mode){st_clamp(freq_hz, 0, ST_MAX_FREQ_HZ),
                      placed_hz > 0 ? spectrum->bent.mode[k].amplitude : 0, source->decay_per_s};
        if (given && settings->slope_per_hz != 0 && source->decay_per_s > 0)
            modes[k].decay_per_s = st_damping_decay_per_s(
                (st_damping){log(source->decay_per_s), settings->slope_per_hz},
                modes[k].freq_hz - source->freq_hz);
    }
}

static void build_base(st_spectrum *spectrum, const st_spectrum_settings *settings)
{
    st_modes *source = &spectrum->source;
    if (settings->base == ST_BASE_MODES) {
        st_modes_copy(source, &settings->modes);
        return;
    }
    st_modes_resize(source, base_count(settings));
    for (int k = 0; k < source->count; k++)
        source->mode[k] =
            (st_mode){settings->base == ST_BASE_RATIOS ? settings->ratios.mode[k].freq_hz : 0, 1,
                      ST_BASE_DECAY_PER_S};
    if (settings->base == ST_BASE_SHAPE)
        st_shape_ratios(settings->shape, source, spectrum->diameters);
    if (settings->base == ST_BASE_POWER)
        st_power_partials(settings->power, 1, source->count, source->mode);
}

/* The result serves as the solver's scratch. */
static void solve_power(st_spectrum *spectrum, const st_spectrum_settings *settings)
{
    st_modes *result = &spectrum->result;
    const int partials = st_partials_of_a_note(settings);
    for (int k = 0; k < result->count; k++)
        result->mode[k].amplitude = spectrum->bent.mode[k % partials].amplitude;
    spectrum->power =
        st_power_for_roughness(settings->roughness, settings->note_hz, settings->notes, result);
    st_power_partials(spectrum->power, 1, spectrum->source.count, spectrum->source.mode);
}

bool st_spectrum_update(st_spectrum *spectrum, const st_spectrum_settings *settings, unsigned stale)
{
    st_modes *source = &spectrum->source;
    if (!st_spectrum_reserve(spectrum, settings))
        return false;
    if (stale & ST_STALE_BASE)
        build_base(spectrum, settings);
    st_modes_resize(&spectrum->bent, source->count);
    st_modes_resize(&spectrum->result, st_spectrum_count(settings));
    if (stale & (ST_STALE_BASE | ST_STALE_TILT))
        tilt(source, settings->tilt_db, &spectrum->bent);
    const bool solves = st_spectrum_solves(settings, stale);
    if (solves)
        solve_power(spectrum, settings);
    if (solves || (stale & (ST_STALE_BASE | ST_STALE_STRETCH))) {
        const int first = first_sounding(source);
        spectrum->first = first < source->count ? source->mode[first].freq_hz : 1;
        bend(spectrum, settings->law);
    }
    const int partials = st_partials_of_a_note(settings);
    for (int note = 0; note * partials < spectrum->result.count; note++)
        render_note(spectrum, settings,
                    is_pitched(settings) ? settings->note_hz[note] : spectrum->first,
                    &spectrum->result.mode[note * partials]);
    return true;
}
