/* [inharm]: where the partials lie. */
#include "model/power_law.h"
#include "model/spectrum.h"
#include "pd/common/chain.h"
#include "pd/common/material.h"
#include "pd/common/send.h"

#define MIN_PITCH_HZ 0.01
#define MAX_PITCH_HZ 100000.0
#define MAX_TILT_DB 24.0
#define MAX_EXPONENT 4.0
#define MAX_RATIO 1e6
#define MAX_ROUGHNESS 1e6

static t_class *inharm_class;

typedef struct {
    st_link link;
    t_outlet *info;
    st_spectrum spectrum;
} t_inharm;

static void inharm_send(void *object)
{
    t_inharm *x = object;
    st_spectrum *spectrum = &x->spectrum;
    const bool solves =
        spectrum->base == ST_BASE_ROUGHNESS && (spectrum->stale == ST_STEP_BASE || !x->link.sent);
    if (solves && st_spectrum_modes(spectrum))
        st_send_number(x->info, "power", spectrum->power);
    const st_modes *modes = st_spectrum_modes(spectrum);
    if (modes)
        st_send_modes(x->link.outlet, modes);
    else
        st_error(&x->link.object, "modes", "out of memory");
}

static bool changed(t_inharm *x, st_spectrum_step stage)
{
    st_spectrum_touch(&x->spectrum, stage);
    return st_link_changed(x);
}

static bool rebased(t_inharm *x, st_base base)
{
    x->spectrum.base = base;
    return changed(x, ST_STEP_BASE);
}

static bool inharm_modes(void *object, const st_message *message)
{
    t_inharm *x = object;
    if (!st_read_modes(message, &x->spectrum.source))
        return false;
    x->spectrum.own_pitch = true;
    return rebased(x, ST_BASE_MODES);
}

static bool inharm_shape(void *object, const st_message *message)
{
    t_inharm *x = object;
    int shape = 0;
    if (!st_read_choice(message, st_shape_names, &shape))
        return false;
    x->spectrum.shape = (st_shape)shape;
    return rebased(x, ST_BASE_SHAPE);
}

static bool inharm_power(void *object, const st_message *message)
{
    t_inharm *x = object;
    return st_read_number(message, ST_MIN_POWER, ST_MAX_POWER, &x->spectrum.power) &&
           rebased(x, ST_BASE_POWER);
}

static bool inharm_roughness(void *object, const st_message *message)
{
    t_inharm *x = object;
    return st_read_number(message, 0, MAX_ROUGHNESS, &x->spectrum.roughness) &&
           rebased(x, ST_BASE_ROUGHNESS);
}

static bool inharm_ratios(void *object, const st_message *message)
{
    t_inharm *x = object;
    double ratio = 0;
    for (int k = 0; k < message->argc; k++)
        if (!st_number_at(message, k, 0, MAX_RATIO, &ratio) || ratio == 0)
            return false;
    if (message->argc == 0 || !st_modes_resize(&x->spectrum.source, message->argc))
        return false;
    for (int k = 0; k < message->argc; k++)
        st_number_at(message, k, 0, MAX_RATIO, &x->spectrum.source.mode[k].freq_hz);
    return rebased(x, ST_BASE_RATIOS);
}

static bool inharm_partials(void *object, const st_message *message)
{
    t_inharm *x = object;
    return st_read_whole(message, 1, ST_MAX_MODES, &x->spectrum.partials) &&
           changed(x, ST_STEP_BASE);
}

static bool inharm_tilt(void *object, const st_message *message)
{
    t_inharm *x = object;
    return st_read_number(message, -MAX_TILT_DB, MAX_TILT_DB, &x->spectrum.tilt_db) &&
           changed(x, ST_STEP_TILT);
}

/* Without notes, the first one stays. */
static bool set_notes(t_inharm *x, const st_message *message, bool chord)
{
    st_spectrum *spectrum = &x->spectrum;
    if (!st_read_numbers(message, message->argc, MIN_PITCH_HZ, MAX_PITCH_HZ, spectrum->note_hz))
        return false;
    spectrum->notes = message->argc > 0 ? message->argc : 1;
    spectrum->chord = chord;
    spectrum->own_pitch = spectrum->own_pitch && message->argc == 0;
    return changed(x, ST_STEP_PITCH);
}

static bool inharm_pitch(void *object, const st_message *message)
{
    return message->argc == 1 && set_notes(object, message, false);
}

static bool inharm_chord(void *object, const st_message *message)
{
    return message->argc <= ST_MAX_NOTES && set_notes(object, message, message->argc > 0);
}

static bool inharm_law(void *object, const st_message *message)
{
    t_inharm *x = object;
    st_stretch law = {0};
    if (message->argc != 3 || !st_stretch_at(message, 0, &law.scale, &law.stiffness) ||
        !st_number_at(message, 2, -MAX_EXPONENT, MAX_EXPONENT, &law.exponent))
        return false;
    x->spectrum.law = law;
    return changed(x, ST_STEP_LAW);
}

static bool inharm_dilation(void *object, const st_message *message)
{
    t_inharm *x = object;
    st_stretch *dilation = &x->spectrum.dilation;
    return message->argc == 2 &&
           st_stretch_at(message, 0, &dilation->scale, &dilation->stiffness) &&
           changed(x, ST_STEP_DILATION);
}

static bool inharm_window(void *object, const st_message *message)
{
    t_inharm *x = object;
    st_window window = {.on = message->argc > 0};
    if (window.on &&
        (message->argc != 3 || !st_number_at(message, 0, 0, ST_MAX_FREQ_HZ, &window.low_hz) ||
         !st_number_at(message, 1, 0, ST_MAX_FREQ_HZ, &window.high_hz) ||
         !st_fader_at(message, 2, &window.taper) || window.low_hz >= window.high_hz))
        return false;
    x->spectrum.window = window;
    return changed(x, ST_STEP_DILATION);
}

static bool inharm_tuned(void *object, const st_message *message)
{
    t_inharm *x = object;
    return st_read_switch(message, &x->spectrum.tuned) && changed(x, ST_STEP_DILATION);
}

static bool inharm_slope(void *object, const st_message *message)
{
    t_inharm *x = object;
    return st_read_number(message, -ST_MAX_RELATIVE_PER_HZ, ST_MAX_RELATIVE_PER_HZ,
                          &x->spectrum.slope_per_hz) &&
           changed(x, ST_STEP_DILATION);
}

static bool inharm_reset(void *object, const st_message *message)
{
    t_inharm *x = object;
    if (message->argc != 0)
        return false;
    st_spectrum_reset(&x->spectrum);
    return st_link_reset(x, message);
}

static void print_base(const st_spectrum *s)
{
    if (s->base == ST_BASE_SHAPE)
        post("inharm: shape %s, partials %d", st_shape_names[s->shape], s->partials);
    else if (s->base == ST_BASE_POWER)
        post("inharm: power %g, partials %d", s->power, s->partials);
    else if (s->base == ST_BASE_ROUGHNESS)
        post("inharm: roughness %g (power %g), partials %d", s->roughness, s->power, s->partials);
    else
        post("inharm: %d given %s", s->source.count, s->base == ST_BASE_MODES ? "modes" : "ratios");
}

static void inharm_print(void *object)
{
    st_spectrum *s = &((t_inharm *)object)->spectrum;
    st_spectrum_modes(s);
    print_base(s);
    if (s->base == ST_BASE_MODES && s->own_pitch) {
        startpost("inharm: their own pitch of %g", s->first);
    } else {
        startpost("inharm: %s", s->chord ? "chord" : "pitch");
        for (int note = 0; note < s->notes; note++)
            postfloat((t_float)s->note_hz[note]);
    }
    endpost();
    post("inharm: tilt %g, law %g %g %g, dilation %g %g, tuned %d, slope %g", s->tilt_db,
         s->law.scale, s->law.stiffness, s->law.exponent, s->dilation.scale, s->dilation.stiffness,
         s->tuned, s->slope_per_hz);
    if (s->window.on)
        post("inharm: window %g %g %g", s->window.low_hz, s->window.high_hz, s->window.taper);
}

static const st_method methods[] = {
    {"dilation", inharm_dilation, "two numbers: " ST_TAKES_STRETCH("SG", "SR")},
    {"pitch", inharm_pitch, "one frequency from 0.01 to 100000 Hz"},
    {"modes", inharm_modes, ST_TAKES_MODES},
    {"shape", inharm_shape,
     "string, piano, bar, clamped, marimba, tube, pipe, membrane, plate or bell"},
    {"power", inharm_power, "one number from 0.1 to 2"},
    {"roughness", inharm_roughness, "one number from 0 to 1e+06"},
    {"ratios", inharm_ratios, "1 to 4096 numbers above 0 and up to 1e+06"},
    {"partials", inharm_partials, "one whole number from 1 to 4096"},
    {"tilt", inharm_tilt, "one number from -24 to 24, in dB for each partial"},
    {"chord", inharm_chord, "up to 4 frequencies from 0.01 to 100000 Hz"},
    {"law", inharm_law, "three numbers: " ST_TAKES_STRETCH("a", "b") ", c from -4 to 4"},
    {"window", inharm_window,
     "a lower and a higher frequency (0 to 1e+09 Hz) and a taper from 0 to 1, or no arguments"},
    {"tuned", inharm_tuned, "0 or 1"},
    {"slope", inharm_slope, "one relative damping from -1 to 1 per Hz"},
    {"reset", inharm_reset, ST_TAKES_NOTHING},
    {"bang", st_link_bang, ST_TAKES_NOTHING},
    {"print", st_link_print, ST_TAKES_NOTHING},
    {"seed", st_link_seed, ST_TAKES_SEED},
    {NULL, NULL, NULL},
};

static const st_interface inharm_interface = {"inharm", methods, st_link_pass};

static void *inharm_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_inharm *x = st_object_new(inharm_class, &inharm_interface);
    x->link.outlet = outlet_new(&x->link.object.pd, NULL);
    x->info = outlet_new(&x->link.object.pd, NULL);
    x->link.send = inharm_send;
    x->link.print = inharm_print;
    st_spectrum_reset(&x->spectrum);
    st_object_read_flags(&x->link.object, argc, argv);
    return x;
}

static void inharm_free(void *object)
{
    st_spectrum_free(&((t_inharm *)object)->spectrum);
}

ST_EXPORT void inharm_setup(void);
void inharm_setup(void)
{
    inharm_class = st_class_new(&inharm_interface, inharm_new, inharm_free, sizeof(t_inharm));
}
