#include "instrument/midi.h"

#include "base/maths.h"

#define SWITCH_ON 64
/* Pedals seldom reach their ends. The dampers move between these two values. */
#define DAMPERS_DOWN 8
#define DAMPERS_CLEAR 104

enum {
    BANK = 0,
    BANK_FINE = 32,
    DAMPER = 64,
    ALL_SOUND_OFF = 120,
    RESET_CONTROLLERS,
    LOCAL_CONTROL,
    ALL_NOTES_OFF, /* and all above it */
};

typedef struct {
    double value[2];
    int channel;
    int own; /* the instrument's channel for it */
    st_midi_controls *controls;
} event;

/* The channel is the last argument, and is left out where it is 0. */
static void send_to_channel(st_midi *x, const char *name, int count, const double *numbers)
{
    st_send_numbers(x->sink, name, count - (numbers[count - 1] == 0), numbers);
}

/* Each pedal is as far down as any channel has it. */
static int depth_of(const st_midi *x, st_pedal pedal)
{
    int depth = 0;
    for (int channel = 1; channel <= ST_LAST_CHANNEL; channel++)
        depth = st_max_int(depth, x->of[channel].controls.pedal[pedal]);
    return depth;
}

static void send_pedal(st_midi *x, st_pedal pedal)
{
    const int depth = depth_of(x, pedal);
    if (pedal == ST_SOFT_PEDAL)
        st_send_number(x->sink, "soft", (double)depth / ST_MIDI_MAX);
    else if (pedal == ST_SOSTENUTO_PEDAL)
        st_send_number(x->sink, "sostenuto", depth >= SWITCH_ON);
    else
        st_send_number(x->sink, "sustain", depth >= SWITCH_ON);
    if (pedal == ST_DAMPER_PEDAL && depth > DAMPERS_DOWN && depth < DAMPERS_CLEAR)
        st_send_number(x->sink, "pedal",
                       (double)(depth - DAMPERS_DOWN) / (DAMPERS_CLEAR - DAMPERS_DOWN));
}

static void lift_pedals(st_midi *x, int first_channel, int last_channel)
{
    for (st_pedal pedal = 0; pedal < ST_PEDALS; pedal++) {
        const bool was_down = depth_of(x, pedal) > 0;
        for (int channel = first_channel; channel <= last_channel; channel++)
            x->of[channel].controls.pedal[pedal] = 0;
        if (was_down || pedal == ST_DAMPER_PEDAL)
            send_pedal(x, pedal);
    }
}

/* Channels that share a channel of the instrument also share its keys. */
static bool is_held_elsewhere(const st_midi *x, const event *e, int key)
{
    for (int channel = 1; channel <= ST_LAST_CHANNEL; channel++)
        if (x->of[channel].controls.held[key] && st_midi_own_channel(x, channel) == e->own)
            return true;
    return false;
}

static void send_note(st_midi *x, const event *e)
{
    const int key = (int)e->value[0];
    const bool was_held = e->controls->held[key], strikes = e->value[1] > 0;
    e->controls->held[key] = strikes;
    if (!strikes && was_held && is_held_elsewhere(x, e, key))
        return;
    send_to_channel(x, "note", 3, (double[]){e->value[0], e->value[1], e->own});
    if (strikes && !e->own && e->controls->pressure > 0)
        st_send_numbers(x->sink, "pressure", 3, (double[]){e->controls->pressure, 0, e->value[0]});
}

static void send_bend(st_midi *x, const event *e)
{
    e->controls->wheel = (int)lround(e->value[0]) - ST_MIDI_CENTRE;
    st_midi_send_bend(x, e->channel);
}

static void send_touch(st_midi *x, const event *e)
{
    e->controls->pressure = e->value[0] / ST_MIDI_MAX;
    send_to_channel(x, "pressure", 2, (double[]){e->controls->pressure, e->own});
}

static void send_polytouch(st_midi *x, const event *e)
{
    st_send_numbers(x->sink, "pressure", 3,
                    (double[]){e->value[1] / ST_MIDI_MAX, e->own, e->value[0]});
}

/* A bank counts from the next program change. Some keyboards number their banks by the coarse half
 * alone, and some by the fine one. */
static void send_program(st_midi *x, const event *e)
{
    const int *bank = x->of[e->channel].bank;
    if (st_midi_zone_of(x, e->channel) >= 0)
        return;
    if (x->selects_banks)
        st_send_number(x->sink, "bank", bank[1] ? bank[0] * (ST_MIDI_MAX + 1) + bank[1] : bank[0]);
    st_send_number(x->sink, "program", e->value[0]);
}

static void forget_keys(st_midi *x, int own)
{
    for (int channel = 1; channel <= ST_LAST_CHANNEL; channel++)
        if (own == 0 || st_midi_own_channel(x, channel) == own)
            memset(x->of[channel].controls.held, 0, sizeof x->of[channel].controls.held);
}

static void rest_wheel_and_pressure(st_midi *x, int channel)
{
    const event at_rest = {{0}, channel, st_midi_own_channel(x, channel), &x->of[channel].controls};
    at_rest.controls->wheel = 0;
    st_midi_send_bend(x, channel);
    send_touch(x, &at_rest);
}

static bool is_moved(const st_midi_controls *controls)
{
    return controls->wheel != 0 || controls->pressure > 0;
}

void st_midi_let_go(st_midi *x)
{
    if (!x->sink.take)
        return;
    lift_pedals(x, 1, ST_LAST_CHANNEL);
    forget_keys(x, 0);
    st_send_numbers(x->sink, "notesoff", 0, NULL);
    st_send_number(x->sink, "bend", 0);
    for (int channel = 1; channel <= ST_LAST_CHANNEL; channel++)
        if (is_moved(&x->of[channel].controls))
            rest_wheel_and_pressure(x, channel);
}

/* On a master channel it is for the members too. */
static void reset_controllers(st_midi *x, const event *e)
{
    st_midi_forget_parameter(x, e->channel);
    lift_pedals(x, e->channel, e->channel);
    rest_wheel_and_pressure(x, e->channel);
    for (int channel = 1; !e->own && channel <= ST_LAST_CHANNEL; channel++)
        if (st_midi_zone_of(x, channel) >= 0 && is_moved(&x->of[channel].controls))
            rest_wheel_and_pressure(x, channel);
}

/* The pedals and the wheels are still where they were, which `panic` forgets. */
static void end_all_sound(st_midi *x, const event *e)
{
    forget_keys(x, e->own);
    if (e->own) {
        st_send_number(x->sink, "notesoff", e->own);
        st_send_number(x->sink, "clear", e->own);
        return;
    }
    st_send_numbers(x->sink, "panic", 0, NULL);
    for (st_pedal pedal = 0; pedal < ST_PEDALS; pedal++)
        if (depth_of(x, pedal) > 0)
            send_pedal(x, pedal);
    for (int channel = 1; channel <= ST_LAST_CHANNEL; channel++)
        if (x->of[channel].controls.wheel != 0)
            st_midi_send_bend(x, channel);
}

static void send_control(st_midi *x, const event *e)
{
    const int controller = (int)e->value[0], value = (int)e->value[1];
    const bool of_member = st_midi_zone_of(x, e->channel) >= 0;
    if (controller == DAMPER || controller == ST_SOSTENUTO_CONTROLLER ||
        controller == ST_SOFT_CONTROLLER) {
        const st_pedal pedal = (st_pedal)st_max_int(0, controller - DAMPER - 1);
        e->controls->pedal[pedal] = value;
        send_pedal(x, pedal);
    } else if (controller == BANK || controller == BANK_FINE) {
        x->of[e->channel].bank[controller == BANK_FINE] = value;
        x->selects_banks = true;
    } else if (controller == ALL_SOUND_OFF) {
        end_all_sound(x, e);
    } else if (controller == RESET_CONTROLLERS) {
        reset_controllers(x, e);
    } else if (controller >= ALL_NOTES_OFF) {
        forget_keys(x, e->own);
        send_to_channel(x, "notesoff", 1, (double[]){e->own});
    } else if (controller != LOCAL_CONTROL &&
               !st_midi_take_parameter(x, e->channel, controller, value)) {
        send_to_channel(x, "control", 3,
                        (double[]){controller, e->value[1], of_member ? e->own : 0});
    }
}

void st_midi_take(st_midi *x, st_midi_kind kind, int channel, double first, double second)
{
    static void (*const send[])(st_midi *, const event *) = {
        send_note, send_control, send_bend, send_touch, send_polytouch, send_program};
    if (!x->sink.take || !(x->channel == 0 || channel == x->channel || x->mpe))
        return;
    if (kind == ST_MIDI_NOTE && st_midi_zone_of(x, channel) >= 0)
        x->port = (channel - 1) / ST_CHANNELS;
    send[kind](x, &(event){{first, second},
                           channel,
                           st_midi_own_channel(x, channel),
                           &x->of[channel].controls});
}
