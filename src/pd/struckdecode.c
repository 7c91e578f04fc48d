/* [struckdecode]: turns what Pd's MIDI objects give into the messages of [struck~]. */
#include "base/maths.h"
#include "pd/common/object.h"
#include "pd/common/send.h"
#include "pd/instrument/player.h"

/* Pd counts channels on through its ports: 17 is the first of the second. */
#define LAST_CHANNEL 256
#define BEND_CENTRE 8192
#define PEDAL_DOWN 64

enum {
    DATA_ENTRY = 6,
    DATA_ENTRY_FINE = 38,
    PEDAL = 64,
    UNREGISTERED_FINE = 98,
    UNREGISTERED = 99,
    REGISTERED_FINE = 100,
    REGISTERED = 101,
    ALL_SOUND_OFF = 120,
    RESET_CONTROLLERS = 121,
    ALL_NOTES_OFF = 123, /* and all above it */
};
enum { BEND_RANGE = 0, MPE_ZONE = 6, NO_PARAMETER = 0x3FFF };

typedef struct {
    st_object object;
    t_outlet *outlet;
    int channel; /* 0 for all */
    int master;  /* MPE's channel for all notes, or 0 without MPE */
    double bend_semitones;
    double mpe_bend_semitones;
    int parameter[ST_CHANNELS + 1]; /* the registered parameter that data entry would set */
    unsigned pedals;                /* one bit for each channel whose pedal is down */
} struckdecode;

typedef struct {
    double value[2];
    int channel; /* 1 to 16 */
    int own;     /* the same if it is one note's channel under MPE, else 0 */
} event;

static t_class *struckdecode_class;

static void send_pedals(struckdecode *x, unsigned pedals)
{
    x->pedals = pedals;
    st_send_number(x->outlet, "sustain", pedals != 0);
}

static void send_note(struckdecode *x, const event *e)
{
    st_send_numbers(x->outlet, "note", e->own ? 3 : 2,
                    (double[]){e->value[0], e->value[1], e->own});
}

static void send_bend(struckdecode *x, const event *e)
{
    /* Both ends of the wheel reach the whole range, though there is one step fewer upward. */
    const double steps = e->value[0] - BEND_CENTRE;
    const double semitones =
        steps / (BEND_CENTRE - (steps > 0)) * (e->own ? x->mpe_bend_semitones : x->bend_semitones);
    st_send_numbers(x->outlet, "bend", e->own ? 2 : 1, (double[]){semitones, e->own});
}

static void send_touch(struckdecode *x, const event *e)
{
    st_send_numbers(x->outlet, "pressure", e->own ? 2 : 1,
                    (double[]){e->value[0] / ST_MIDI_MAX, e->own});
}

static void send_polytouch(struckdecode *x, const event *e)
{
    st_send_numbers(x->outlet, "pressure", 3,
                    (double[]){e->value[0] / ST_MIDI_MAX, e->own, e->value[1]});
}

static void send_program(struckdecode *x, const event *e)
{
    st_send_number(x->outlet, "program", e->value[0]);
}

/* What was held or bent under the old rules would never hear its release. */
static void let_go(struckdecode *x)
{
    if (x->object.creating)
        return;
    send_pedals(x, 0);
    st_send_numbers(x->outlet, "notesoff", 0, NULL);
    for (int channel = 0; channel <= (x->master ? ST_CHANNELS : 0); channel++)
        st_send_numbers(x->outlet, "bend", channel ? 2 : 1, (double[]){0, channel});
}

static void set_master(struckdecode *x, int master)
{
    if (master != x->master)
        let_go(x);
    x->master = master;
}

/* False if no parameter is selected, and data entry is a controller like any other. */
static bool enter_data(struckdecode *x, const event *e, bool fine)
{
    const int parameter = x->parameter[e->channel];
    double *range = e->own ? &x->mpe_bend_semitones : &x->bend_semitones;
    if (parameter == BEND_RANGE)
        *range =
            fmin(fine ? floor(*range) + e->value[0] / 100 : e->value[0], ST_MAX_BEND_SEMITONES);
    else if (parameter == MPE_ZONE && !fine && (e->channel == 1 || e->channel == ST_CHANNELS) &&
             (e->value[0] > 0 || e->channel == x->master))
        set_master(x, e->value[0] > 0 ? e->channel : 0);
    return parameter != NO_PARAMETER;
}

static void send_control(struckdecode *x, const event *e)
{
    const int value = (int)e->value[0];
    const int controller = (int)e->value[1];
    const unsigned others = x->pedals & ~(1U << e->channel);
    int *parameter = &x->parameter[e->channel];
    if (controller == PEDAL) {
        send_pedals(x, others | (unsigned)(value >= PEDAL_DOWN) << e->channel);
    } else if (controller == REGISTERED) {
        *parameter = value << 7 | (*parameter & ST_MIDI_MAX);
    } else if (controller == REGISTERED_FINE) {
        *parameter = (*parameter & ~ST_MIDI_MAX) | value;
    } else if (controller == UNREGISTERED || controller == UNREGISTERED_FINE) {
        *parameter = NO_PARAMETER;
    } else if (controller == ALL_SOUND_OFF) {
        x->pedals = 0;
        st_send_numbers(x->outlet, "panic", 0, NULL);
    } else if (controller == RESET_CONTROLLERS) {
        *parameter = NO_PARAMETER;
        send_pedals(x, others);
        send_bend(x, &(event){{BEND_CENTRE}, e->channel, e->own});
        send_touch(x, &(event){{0}, e->channel, e->own});
    } else if (controller >= ALL_NOTES_OFF) {
        /* Players send this when something is stuck, and that may be the pedal. */
        send_pedals(x, 0);
        st_send_numbers(x->outlet, "notesoff", 0, NULL);
    } else if ((controller != DATA_ENTRY && controller != DATA_ENTRY_FINE) ||
               !enter_data(x, e, controller == DATA_ENTRY_FINE)) {
        st_send_numbers(x->outlet, "control", 2, (double[]){controller, e->value[0]});
    }
}

/* A message is one or two values, then the channel. */
static bool decode(struckdecode *x, const st_message *message, int values, double low, double high,
                   void (*send)(struckdecode *x, const event *e))
{
    event e = {{0}, 0, 0};
    int channel = 0;
    if (message->argc != values + 1 || !st_whole_at(message, values, 1, LAST_CHANNEL, &channel))
        return false;
    for (int i = 0; i < values; i++)
        if (!st_number_at(message, i, low, high, &e.value[i]))
            return false;
    e.channel = (channel - 1) % ST_CHANNELS + 1;
    e.own = x->master && e.channel != x->master ? e.channel : 0;
    if (x->channel == 0 || channel == x->channel || x->master)
        send(x, &e);
    return true;
}

static bool on_notein(void *object, const st_message *message)
{
    return decode(object, message, 2, 0, ST_MIDI_MAX, send_note);
}

static bool on_ctlin(void *object, const st_message *message)
{
    return decode(object, message, 2, 0, ST_MIDI_MAX, send_control);
}

static bool on_bendin(void *object, const st_message *message)
{
    return decode(object, message, 1, 0, 2 * BEND_CENTRE - 1, send_bend);
}

static bool on_touchin(void *object, const st_message *message)
{
    return decode(object, message, 1, 0, ST_MIDI_MAX, send_touch);
}

static bool on_polytouchin(void *object, const st_message *message)
{
    return decode(object, message, 2, 0, ST_MIDI_MAX, send_polytouch);
}

static bool on_pgmin(void *object, const st_message *message)
{
    return decode(object, message, 1, 1, ST_MIDI_MAX + 1, send_program);
}

static bool on_channel(void *object, const st_message *message)
{
    struckdecode *x = object;
    const int before = x->channel;
    if (!st_read_whole(message, 0, LAST_CHANNEL, &x->channel))
        return false;
    if (x->channel != before)
        let_go(x);
    return true;
}

static bool on_mpe(void *object, const st_message *message)
{
    bool on = false;
    if (!st_read_switch(message, &on))
        return false;
    set_master(object, on);
    return true;
}

static bool on_bendrange(void *object, const st_message *message)
{
    struckdecode *x = object;
    return st_read_number(message, 0, ST_MAX_BEND_SEMITONES, &x->bend_semitones);
}

static bool on_mperange(void *object, const st_message *message)
{
    struckdecode *x = object;
    return st_read_number(message, 0, ST_MAX_BEND_SEMITONES, &x->mpe_bend_semitones);
}

/* The arguments of the abstraction: perhaps a channel, as for [notein], then flags. */
static bool on_flags(void *object, const st_message *message)
{
    struckdecode *x = object;
    const int first = message->argc > 0 && !st_word_at(message, 0);
    if (first && !st_whole_at(message, 0, 0, LAST_CHANNEL, &x->channel))
        return false;
    st_object_read_flags(object, message->argc - first, message->argv + first);
    return true;
}

#define TAKES_MIDI "the outputs of Pd's object of that name, with the channel last"
#define TAKES_RANGE "semitones from 0 to 96"

static const st_method methods[] = {
    {"notein", on_notein, TAKES_MIDI},
    {"ctlin", on_ctlin, TAKES_MIDI},
    {"bendin", on_bendin, TAKES_MIDI},
    {"touchin", on_touchin, TAKES_MIDI},
    {"polytouchin", on_polytouchin, TAKES_MIDI},
    {"pgmin", on_pgmin, TAKES_MIDI},
    {"channel", on_channel, "a channel from 1 to 256, or 0 for all"},
    {"mpe", on_mpe, "0 or 1"},
    {"bendrange", on_bendrange, TAKES_RANGE},
    {"mperange", on_mperange, TAKES_RANGE},
    {"flags", on_flags, "perhaps a channel from 0 to 256, then flags such as -mpe 1"},
    {NULL, NULL, NULL},
};

/* Users know the object by the name of the abstraction round it. */
static const st_interface to_pd = {"struckdecode", methods, NULL};
static const st_interface to_user = {"struckmidi", methods, NULL};

static void *struckdecode_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    struckdecode *x = st_object_new(struckdecode_class, &to_user);
    x->outlet = outlet_new(&x->object.pd, NULL);
    x->bend_semitones = 2;
    x->mpe_bend_semitones = 48;
    for (int channel = 1; channel <= ST_CHANNELS; channel++)
        x->parameter[channel] = NO_PARAMETER;
    st_object_read_flags(&x->object, argc, argv);
    return x;
}

ST_EXPORT void struckdecode_setup(void);
void struckdecode_setup(void)
{
    struckdecode_class = st_class_new(&to_pd, struckdecode_new, NULL, sizeof(struckdecode));
}
