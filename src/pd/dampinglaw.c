/* [dampinglaw]: how fast each frequency dies away. */
#include "base/maths.h"
#include "pd/common/bands.h"
#include "pd/common/chain.h"
#include "pd/common/material.h"
#include "pd/common/send.h"

#include <string.h>

#define MIN_T60_MS 0.07 /* where the laws saturate */
#define MAX_T60_MS 1e9
/* What `at` answers for a mode that never dies. Pd's objects do not take infinity. */
#define ENDLESS_T60_MS 1e30

static t_class *dampinglaw_class;

typedef struct {
    st_link link;
    t_outlet *info;
    st_decay_law law;
    bool has_law;
    bool banded;
    st_modes given;
    bool has_modes;
    st_modes result;
    double given_bands[ST_BANDS]; /* the last `bands` that passed, for when the law goes off */
    bool has_bands;
    bool bands_due; /* the next link has other bands than ours */
} t_dampinglaw;

static void send_bands(t_dampinglaw *x)
{
    double band_per_s[ST_BANDS];
    x->bands_due = false;
    if (x->has_law)
        st_decay_law_bands(&x->law, band_per_s);
    if (x->has_law || x->has_bands)
        st_send_numbers(x->link.outlet, "bands", ST_BANDS,
                        x->has_law ? band_per_s : x->given_bands);
}

static void dampinglaw_send(void *object)
{
    t_dampinglaw *x = object;
    if (x->bands_due || !x->link.sent)
        send_bands(x);
    if (!x->has_modes)
        return;
    if (!st_modes_copy(&x->result, &x->given)) {
        st_error(&x->link.object, "modes", "out of memory");
        return;
    }
    if (x->has_law)
        st_decay_law_apply(&x->law, x->banded, &x->result);
    st_send_modes(x->link.outlet, &x->result);
}

/* Passes everything on, and notes the bands that go by. */
static void dampinglaw_other(void *object, const st_message *message)
{
    t_dampinglaw *x = object;
    st_link_flush(x);
    if (strcmp(message->selector->s_name, "bands") == 0 &&
        st_read_numbers(message, ST_BANDS, 0, ST_MAX_DECAY_PER_S, x->given_bands)) {
        x->has_bands = true;
        x->bands_due = x->has_law;
    }
    st_link_pass(x, message);
}

static bool set_law(t_dampinglaw *x, const st_decay_law *law)
{
    x->law = *law;
    x->has_law = x->bands_due = true;
    return st_link_changed(x);
}

static bool dampinglaw_modes(void *object, const st_message *message)
{
    t_dampinglaw *x = object;
    if (!st_read_modes(message, &x->given))
        return false;
    x->has_modes = true;
    return st_link_changed(x);
}

static bool dampinglaw_damping(void *object, const st_message *message)
{
    st_decay_law law = {.kind = ST_DECAY_EXPONENTIAL};
    return message->argc == 2 && st_damping_at(message, 0, &law.damping) && set_law(object, &law);
}

static bool dampinglaw_t60(void *object, const st_message *message)
{
    double freq_hz[2], t60_ms[2];
    for (int i = 0; i < 2; i++)
        if (!st_number_at(message, 2 * i, 0, ST_MAX_FREQ_HZ, &freq_hz[i]) ||
            !st_number_at(message, 2 * i + 1, MIN_T60_MS, MAX_T60_MS, &t60_ms[i]))
            return false;
    if (message->argc != 4 || fabs(freq_hz[0] - freq_hz[1]) < 1)
        return false;
    const st_decay_law law = {.kind = ST_DECAY_EXPONENTIAL,
                              .damping =
                                  st_damping_through(freq_hz[0], st_t60_to_decay_per_s(t60_ms[0]),
                                                     freq_hz[1], st_t60_to_decay_per_s(t60_ms[1]))};
    return set_law(object, &law);
}

static bool dampinglaw_friction(void *object, const st_message *message)
{
    st_decay_law law = {.kind = ST_DECAY_FRICTION};
    return st_read_number(message, 0, 10, &law.tan_phi) && set_law(object, &law);
}

static bool dampinglaw_rayleigh(void *object, const st_message *message)
{
    st_decay_law law = {.kind = ST_DECAY_RAYLEIGH};
    return message->argc == 2 &&
           st_number_at(message, 0, 0, 2 * ST_MAX_DECAY_PER_S, &law.rayleigh.mass_per_s) &&
           st_number_at(message, 1, 0, 1, &law.rayleigh.stiffness_s) && set_law(object, &law);
}

static bool dampinglaw_bandlaw(void *object, const st_message *message)
{
    st_decay_law law = {.kind = ST_DECAY_DRAWN};
    return st_read_numbers(message, ST_BANDS, 0, ST_MAX_DECAY_PER_S, law.band_per_s) &&
           set_law(object, &law);
}

static bool dampinglaw_banded(void *object, const st_message *message)
{
    t_dampinglaw *x = object;
    return st_read_switch(message, &x->banded) && st_link_changed(x);
}

static bool dampinglaw_off(void *object, const st_message *message)
{
    t_dampinglaw *x = object;
    if (message->argc != 0)
        return false;
    x->has_law = false;
    x->bands_due = true;
    return st_link_changed(x);
}

/* Without a law of its own, it answers by the law that fits the given modes. */
static bool dampinglaw_at(void *object, const st_message *message)
{
    t_dampinglaw *x = object;
    st_mode mode = {0};
    st_modes one = {&mode, 1, 1};
    if (!st_read_number(message, 0, ST_MAX_FREQ_HZ, &mode.freq_hz))
        return false;
    st_decay_law law = x->has_law ? x->law : (st_decay_law){.kind = ST_DECAY_EXPONENTIAL};
    if (!x->has_law && !st_damping_fit(&x->given, NULL, &law.damping))
        return false;
    st_decay_law_apply(&law, x->has_law && x->banded, &one);
    const double t60_ms = mode.decay_per_s > 0 ? st_decay_to_t60_ms(mode.decay_per_s) : INFINITY;
    st_send_numbers(x->info, "at", 3,
                    (double[]){mode.freq_hz, mode.decay_per_s, fmin(t60_ms, ENDLESS_T60_MS)});
    return true;
}

static bool dampinglaw_fit(void *object, const st_message *message)
{
    t_dampinglaw *x = object;
    st_damping damping;
    if (message->argc != 0 || !st_damping_fit(&x->given, NULL, &damping))
        return false;
    st_send_damping(x->info, damping);
    return true;
}

static bool dampinglaw_reset(void *object, const st_message *message)
{
    t_dampinglaw *x = object;
    if (message->argc != 0)
        return false;
    x->has_law = x->banded = x->has_modes = x->has_bands = false;
    st_modes_free(&x->given);
    return st_link_reset(x, message);
}

static void print_law(const st_decay_law *law)
{
    if (law->kind == ST_DECAY_EXPONENTIAL) {
        post("dampinglaw: damping %g %g", law->damping.global, law->damping.relative_per_hz);
    } else if (law->kind == ST_DECAY_FRICTION) {
        post("dampinglaw: friction %g", law->tan_phi);
    } else if (law->kind == ST_DECAY_RAYLEIGH) {
        post("dampinglaw: rayleigh %g %g", law->rayleigh.mass_per_s, law->rayleigh.stiffness_s);
    } else {
        st_post_bands("dampinglaw: bandlaw", law->band_per_s);
    }
}

static void dampinglaw_print(void *object)
{
    const t_dampinglaw *x = object;
    if (x->has_law)
        print_law(&x->law);
    else
        post("dampinglaw: off");
    post("dampinglaw: banded %d, %d given modes", x->banded, x->given.count);
}

static const st_method methods[] = {
    {"modes", dampinglaw_modes, ST_TAKES_MODES},
    {"damping", dampinglaw_damping, "two numbers: " ST_TAKES_DAMPING},
    {"t60", dampinglaw_t60,
     "two pairs of a frequency and a time, at least 1 Hz apart and from 0.07 to 1e+09 ms"},
    {"friction", dampinglaw_friction, "one loss tangent from 0 to 10"},
    {"rayleigh", dampinglaw_rayleigh, "two numbers: a from 0 to 200000, b from 0 to 1"},
    {"bandlaw", dampinglaw_bandlaw, ST_TAKES_BANDS},
    {"banded", dampinglaw_banded, "0 or 1"},
    {"off", dampinglaw_off, ST_TAKES_NOTHING},
    {"at", dampinglaw_at, "one frequency from 0 to 1e+09 Hz, and needs a law or modes to fit"},
    {"fit", dampinglaw_fit, "no arguments, and needs modes that can be heard and that decay"},
    {"reset", dampinglaw_reset, ST_TAKES_NOTHING},
    {"bang", st_link_bang, ST_TAKES_NOTHING},
    {"print", st_link_print, ST_TAKES_NOTHING},
    {"seed", st_link_seed, ST_TAKES_SEED},
    {NULL, NULL, NULL},
};

static const st_interface dampinglaw_interface = {"dampinglaw", methods, dampinglaw_other};

static void *dampinglaw_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_dampinglaw *x = st_object_new(dampinglaw_class, &dampinglaw_interface);
    x->link.outlet = outlet_new(&x->link.object.pd, NULL);
    x->info = outlet_new(&x->link.object.pd, NULL);
    x->link.send = dampinglaw_send;
    x->link.print = dampinglaw_print;
    st_object_read_flags(&x->link.object, argc, argv);
    return x;
}

static void dampinglaw_free(void *object)
{
    t_dampinglaw *x = object;
    st_modes_free(&x->given);
    st_modes_free(&x->result);
}

ST_EXPORT void dampinglaw_setup(void);
void dampinglaw_setup(void)
{
    dampinglaw_class =
        st_class_new(&dampinglaw_interface, dampinglaw_new, dampinglaw_free, sizeof(t_dampinglaw));
}
