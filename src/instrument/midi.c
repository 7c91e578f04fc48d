#include "instrument/midi.h"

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
    double value[2];
    int channel; /* 1 to 16 */
    int own;     /* the same if it is one note's channel under MPE, else 0 */
} event;

static void send_pedals(st_midi *x, unsigned pedals)
{
    x->pedals = pedals;
    st_send_number(x->sink, "sustain", pedals != 0);
}

static void send_note(st_midi *x, const event *e)
{
    st_send_numbers(x->sink, "note", e->own ? 3 : 2, (double[]){e->value[0], e->value[1], e->own});
}

static void send_bend(st_midi *x, const event *e)
{
    /* Both ends of the wheel reach the whole range, though there is one step fewer upward. */
    const double steps = e->value[0] - BEND_CENTRE;
    const double semitones =
        steps / (BEND_CENTRE - (steps > 0)) * (e->own ? x->mpe_bend_semitones : x->bend_semitones);
    st_send_numbers(x->sink, "bend", e->own ? 2 : 1, (double[]){semitones, e->own});
}

static void send_touch(st_midi *x, const event *e)
{
    st_send_numbers(x->sink, "pressure", e->own ? 2 : 1,
                    (double[]){e->value[0] / ST_MIDI_MAX, e->own});
}

static void send_polytouch(st_midi *x, const event *e)
{
    st_send_numbers(x->sink, "pressure", 3,
                    (double[]){e->value[1] / ST_MIDI_MAX, e->own, e->value[0]});
}

static void send_program(st_midi *x, const event *e)
{
    st_send_number(x->sink, "program", e->value[0]);
}

/* What was held or bent under the old rules would never hear its release. */
static void let_go(st_midi *x)
{
    if (!x->sink.take)
        return;
    send_pedals(x, 0);
    st_send_numbers(x->sink, "notesoff", 0, NULL);
    for (int channel = 0; channel <= (x->master ? ST_CHANNELS : 0); channel++)
        st_send_numbers(x->sink, "bend", channel ? 2 : 1, (double[]){0, channel});
}

static void set_master(st_midi *x, int master)
{
    if (master != x->master)
        let_go(x);
    x->master = master;
}

/* False if no parameter is selected, and data entry is a controller like any other. */
static bool enter_data(st_midi *x, const event *e, bool fine)
{
    const int parameter = x->parameter[e->channel];
    double *range = e->own ? &x->mpe_bend_semitones : &x->bend_semitones;
    if (parameter == BEND_RANGE)
        *range =
            fmin(fine ? floor(*range) + e->value[1] / 100 : e->value[1], ST_MAX_BEND_SEMITONES);
    else if (parameter == MPE_ZONE && !fine && (e->channel == 1 || e->channel == ST_CHANNELS) &&
             (e->value[1] > 0 || e->channel == x->master))
        set_master(x, e->value[1] > 0 ? e->channel : 0);
    return parameter != NO_PARAMETER;
}

static void send_control(st_midi *x, const event *e)
{
    const int controller = (int)e->value[0];
    const int value = (int)e->value[1];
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
        st_send_numbers(x->sink, "panic", 0, NULL);
    } else if (controller == RESET_CONTROLLERS) {
        *parameter = NO_PARAMETER;
        send_pedals(x, others);
        send_bend(x, &(event){{BEND_CENTRE}, e->channel, e->own});
        send_touch(x, &(event){{0}, e->channel, e->own});
    } else if (controller >= ALL_NOTES_OFF) {
        /* Players send this when something is stuck, and that may be the pedal. */
        send_pedals(x, 0);
        st_send_numbers(x->sink, "notesoff", 0, NULL);
    } else if ((controller != DATA_ENTRY && controller != DATA_ENTRY_FINE) ||
               !enter_data(x, e, controller == DATA_ENTRY_FINE)) {
        st_send_numbers(x->sink, "control", 2, e->value);
    }
}

void st_midi_take(st_midi *x, st_midi_kind kind, int channel, double first, double second)
{
    static void (*const send[])(st_midi *, const event *) = {
        send_note, send_control, send_bend, send_touch, send_polytouch, send_program};
    event e = {{first, second}, (channel - 1) % ST_CHANNELS + 1, 0};
    e.own = x->master && e.channel != x->master ? e.channel : 0;
    if (x->sink.take && (x->channel == 0 || channel == x->channel || x->master))
        send[kind](x, &e);
}

/* A real-time byte may come anywhere. Any other system byte ends the running status, and so the
 * data of system messages is passed over. */
void st_midi_take_byte(st_midi *x, unsigned char byte)
{
    enum { OFF = 8, ON, KEY_PRESSURE, CONTROL, PROGRAM, PRESSURE, BEND, SYSTEM, REAL_TIME = 0xF8 };
    const int kind = x->status >> 4, channel = x->status % ST_CHANNELS + 1;
    if (byte > ST_MIDI_MAX) {
        x->status = byte < REAL_TIME ? byte : x->status;
        x->has_data &= byte >= REAL_TIME;
    } else if (kind == PROGRAM || kind == PRESSURE) {
        st_midi_take(x, kind == PROGRAM ? ST_MIDI_PROGRAM : ST_MIDI_PRESSURE, channel,
                     byte + (kind == PROGRAM), 0);
    } else if ((x->has_data = !x->has_data)) {
        x->data = byte;
    } else if (kind == OFF || kind == ON) {
        st_midi_take(x, ST_MIDI_NOTE, channel, x->data, kind == ON ? byte : 0);
    } else if (kind == KEY_PRESSURE || kind == CONTROL) {
        st_midi_take(x, kind == CONTROL ? ST_MIDI_CONTROL : ST_MIDI_KEY_PRESSURE, channel, x->data,
                     byte);
    } else if (kind == BEND) {
        st_midi_take(x, ST_MIDI_BEND, channel, byte << 7 | x->data, 0);
    }
}

static bool set_channel(void *target, const st_call *call)
{
    (void)call;
    st_midi *x = target;
    const int before = x->listening;
    x->listening = x->channel;
    if (x->channel != before)
        let_go(x);
    return true;
}

static bool set_mpe(void *x, const st_call *call)
{
    set_master(x, (int)call->value[0]);
    return true;
}

#define AT(member) .field = ST_FIELD(st_midi, member)
#define A_RANGE(value)                                                                             \
    ST_A_NUMBER("a range", 0, ST_MAX_BEND_SEMITONES), .unit = "semitones", .initial = value

static const st_row rows[] = {
    {"channel",
     {{ST_A_WHOLE("a channel", 0, ST_LAST_CHANNEL), AT(channel)}},
     .rule = "0 is all",
     .act = set_channel},
    {"mpe", {{ST_A_SWITCH, AT(mpe)}}, .act = set_mpe},
    {"bendrange", {{A_RANGE(2), AT(bend_semitones)}}},
    {"mperange", {{A_RANGE(48), AT(mpe_bend_semitones)}}},
    {NULL},
};

static void start(void *midi)
{
    for (int channel = 1; channel <= ST_CHANNELS; channel++)
        ((st_midi *)midi)->parameter[channel] = NO_PARAMETER;
}

const st_table st_midi_table = {rows, sizeof(st_midi), start};
