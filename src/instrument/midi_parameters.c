/* How MIDI is set up: by the settings, by registered parameters, and into MPE's zones. */
#include "base/maths.h"
#include "instrument/midi.h"

#define MASTER_RANGE 2
#define MEMBER_RANGE 48
#define COARSE_STEP 128
#define LARGEST_VALUE 0x3FFF

enum {
    DATA_ENTRY = 6,
    DATA_ENTRY_FINE = 38,
    INCREMENT = 96,
    DECREMENT,
    UNREGISTERED_FINE,
    UNREGISTERED,
    REGISTERED_FINE,
    REGISTERED,
};
enum { BEND_RANGE, FINE_TUNING, COARSE_TUNING, MPE_ZONE = 6, NO_PARAMETER = LARGEST_VALUE };

static const int masters[ST_ZONES] = {1, ST_CHANNELS};

static int number_on_port(int channel)
{
    return (channel - 1) % ST_CHANNELS + 1;
}

static bool is_on_zones_port(const st_midi *x, int channel)
{
    return x->port < 0 || x->port == (channel - 1) / ST_CHANNELS;
}

int st_midi_zone_of(const st_midi *x, int channel)
{
    const int number = number_on_port(channel);
    for (int zone = 0; zone < ST_ZONES && is_on_zones_port(x, channel); zone++) {
        const int distance = zone == ST_LOWER_ZONE ? number - 1 : ST_CHANNELS - number;
        if (distance > 0 && distance <= x->members[zone])
            return zone;
    }
    return -1;
}

static bool is_master(const st_midi *x, int channel, int zone)
{
    return x->members[zone] > 0 && is_on_zones_port(x, channel) &&
           number_on_port(channel) == masters[zone];
}

/* The channels outside the zones must not bend the notes inside. They share the number of a master,
 * which no member has. */
int st_midi_own_channel(const st_midi *x, int channel)
{
    if (!x->mpe || is_master(x, channel, ST_LOWER_ZONE) || is_master(x, channel, ST_UPPER_ZONE))
        return 0;
    if (st_midi_zone_of(x, channel) >= 0)
        return number_on_port(channel);
    return masters[x->members[ST_LOWER_ZONE] > 0 ? ST_LOWER_ZONE : ST_UPPER_ZONE];
}

static double range_semitones(const st_midi *x, int channel)
{
    const st_midi_channel *of = &x->of[channel];
    const int semitones = of->range / COARSE_STEP, cents = of->range % COARSE_STEP;
    if (of->has_range)
        return fmin(semitones + cents / 100.0, ST_MAX_BEND_SEMITONES);
    return st_midi_zone_of(x, channel) >= 0 ? x->mpe_bend_semitones : x->bend_semitones;
}

/* Both ends of the wheel reach the whole range, though there is one step fewer upward. */
void st_midi_send_bend(st_midi *x, int channel)
{
    const int steps = x->of[channel].controls.wheel, own = st_midi_own_channel(x, channel);
    const double semitones = range_semitones(x, channel) * steps / (ST_MIDI_CENTRE - (steps > 0));
    st_send_numbers(x->sink, "bend", own ? 2 : 1, (double[]){semitones, own});
}

static void send_tuning(st_midi *x, int channel)
{
    const st_midi_channel *of = &x->of[channel];
    const int own = st_midi_own_channel(x, channel);
    const double semitones =
        floor((double)of->coarse / COARSE_STEP) + (double)of->fine / ST_MIDI_CENTRE;
    st_send_numbers(x->sink, "detune", own ? 2 : 1, (double[]){semitones, own});
}

/* A range that is sent to one member is for all of its zone. */
static void set_range(st_midi *x, int channel, int range)
{
    const int zone = st_midi_zone_of(x, channel);
    for (int other = 1; other <= ST_LAST_CHANNEL; other++) {
        if (other != channel && (zone < 0 || st_midi_zone_of(x, other) != zone))
            continue;
        x->of[other].has_range = true;
        x->of[other].range = range;
        if (x->of[other].controls.wheel != 0)
            st_midi_send_bend(x, other);
    }
}

static void forget_ranges(st_midi *x, bool of_members)
{
    for (int channel = 1; channel <= ST_LAST_CHANNEL; channel++)
        x->of[channel].has_range &= (st_midi_zone_of(x, channel) >= 0) != of_members;
}

static void forget_tunings(st_midi *x)
{
    for (int channel = 1; channel <= ST_LAST_CHANNEL; channel++) {
        st_midi_channel *of = &x->of[channel];
        if (of->fine == 0 && of->coarse == 0)
            continue;
        of->fine = of->coarse = 0;
        if (x->sink.take)
            send_tuning(x, channel);
    }
}

static void set_zones(st_midi *x, int lower, int upper, int port)
{
    const bool moves = x->mpe && x->port >= 0 && port >= 0 && port != x->port;
    x->mpe = x->members[ST_LOWER_ZONE] + x->members[ST_UPPER_ZONE] > 0;
    if (lower != x->members[ST_LOWER_ZONE] || upper != x->members[ST_UPPER_ZONE] || moves) {
        st_midi_let_go(x);
        forget_tunings(x);
    }
    x->members[ST_LOWER_ZONE] = lower;
    x->members[ST_UPPER_ZONE] = upper;
    x->mpe = lower + upper > 0;
    x->port = port;
}

/* The new zone takes its channels from the other one, and the ranges start afresh. */
static void configure_zone(st_midi *x, int channel, int members)
{
    const int number = number_on_port(channel), zone = number == masters[ST_UPPER_ZONE];
    int sizes[ST_ZONES] = {0};
    if (number != masters[zone] || (members == 0 && !is_master(x, channel, zone)))
        return;
    sizes[zone] = st_min_int(members, ST_CHANNELS - 1);
    if (is_on_zones_port(x, channel))
        sizes[!zone] = st_min_int(x->members[!zone], st_max_int(0, ST_CHANNELS - 2 - sizes[zone]));
    set_zones(x, sizes[ST_LOWER_ZONE], sizes[ST_UPPER_ZONE], (channel - 1) / ST_CHANNELS);
    x->bend_semitones = MASTER_RANGE;
    x->mpe_bend_semitones = MEMBER_RANGE;
    for (int other = 1; other <= ST_LAST_CHANNEL; other++)
        x->of[other].has_range &=
            members > 0 && !is_master(x, other, zone) && st_midi_zone_of(x, other) != zone;
}

/* The 14 bits that a data controller makes of the present ones. The coarse half clears the fine. */
static int entered(int present, int controller, int value, int step)
{
    if (controller == DATA_ENTRY)
        return value * COARSE_STEP;
    if (controller == DATA_ENTRY_FINE)
        return present - present % COARSE_STEP + value;
    return st_max_int(
        0, st_min_int(present + (controller == INCREMENT ? step : -step), LARGEST_VALUE));
}

static void enter_data(st_midi *x, int channel, int controller, int value)
{
    st_midi_channel *of = &x->of[channel];
    if (of->parameter == BEND_RANGE) {
        const double range = range_semitones(x, channel);
        const int cents = (int)lround(100 * range) + (controller == INCREMENT) -
                          (controller == DECREMENT && range > 0);
        set_range(x, channel,
                  entered(cents / 100 * COARSE_STEP + cents % 100, controller, value, 0));
    } else if (of->parameter == FINE_TUNING || of->parameter == COARSE_TUNING) {
        const bool fine = of->parameter == FINE_TUNING;
        int *tuning = fine ? &of->fine : &of->coarse;
        *tuning = entered(*tuning + ST_MIDI_CENTRE, controller, value, fine ? 1 : COARSE_STEP) -
                  ST_MIDI_CENTRE;
        send_tuning(x, channel);
    } else if (of->parameter == MPE_ZONE && controller == DATA_ENTRY) {
        configure_zone(x, channel, value);
    }
}

/* Many keyboards have a plain knob on data entry. It is one until a parameter has been selected. */
bool st_midi_take_parameter(st_midi *x, int channel, int controller, int value)
{
    st_midi_channel *of = &x->of[channel];
    const bool is_entry = controller == DATA_ENTRY || controller == DATA_ENTRY_FINE;
    if (controller == REGISTERED || controller == REGISTERED_FINE) {
        const int fine = of->parameter % COARSE_STEP;
        of->selected = ST_REGISTERED;
        of->parameter =
            controller == REGISTERED ? value * COARSE_STEP + fine : of->parameter - fine + value;
    } else if (controller == UNREGISTERED || controller == UNREGISTERED_FINE) {
        of->selected = ST_UNREGISTERED;
    } else if (!is_entry && controller != INCREMENT && controller != DECREMENT) {
        return false;
    } else if (of->selected == ST_REGISTERED) {
        enter_data(x, channel, controller, value);
    }
    return !is_entry || of->selected != ST_NEVER_SELECTED;
}

void st_midi_forget_parameter(st_midi *x, int channel)
{
    x->of[channel].parameter = NO_PARAMETER;
}

static bool set_channel(void *target, const st_call *call)
{
    (void)call;
    st_midi *x = target;
    const int before = x->listening;
    x->listening = x->channel;
    if (x->channel != before) {
        st_midi_let_go(x);
        forget_tunings(x);
    }
    return true;
}

static bool set_mpe(void *x, const st_call *call)
{
    set_zones(x, call->value[0] > 0 ? ST_CHANNELS - 1 : 0, 0, -1);
    return true;
}

static bool set_ranges(void *x, const st_call *call)
{
    forget_ranges(x, call->row->tag);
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
    {"bendrange", {{A_RANGE(MASTER_RANGE), AT(bend_semitones)}}, .act = set_ranges},
    {"mperange", {{A_RANGE(MEMBER_RANGE), AT(mpe_bend_semitones)}}, .tag = true, .act = set_ranges},
    {NULL},
};

static void start(void *midi)
{
    ((st_midi *)midi)->port = -1;
    for (int channel = 1; channel <= ST_LAST_CHANNEL; channel++)
        st_midi_forget_parameter(midi, channel);
}

const st_table st_midi_table = {rows, sizeof(st_midi), start};
