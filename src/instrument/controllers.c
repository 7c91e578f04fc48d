/* Controllers and pressure, on their way through the mappings. Those of channel 0 set the patch,
 * and those of another channel only its own notes. */
#include "instrument/instrument.h"

#define FINE_STEPS 128
#define WIDE_MAX 16383.0

static bool is_mapped(const struck *x, int source)
{
    for (int i = 0; i < x->state.mappings.count; i++)
        if (x->state.mappings.item[i].source == source)
            return true;
    return false;
}

/* One note cannot have a setting of the player for itself. */
static void set_patch(struck *x, int source, double travel, bool only_of_player)
{
    st_overrides made = {0};
    st_overrides_map(&made, &x->state.patch, &x->state.mappings, source, travel);
    for (int i = 0; i < made.count; i++) {
        const st_message setting = st_mapped_message(&made.item[i]);
        if (!only_of_player || made.item[i].row->lifetime == ST_OF_PLAYER)
            st_instrument_take(x, &setting);
    }
    st_overrides_free(&made);
}

/* Each note is mapped over what it has already, so that two sources can share one setting. */
static void set_notes(struck *x, int source, double travel, int channel, double pitch)
{
    x->mapped.count = 0;
    st_overrides_map(&x->mapped, &x->state.patch, &x->state.mappings, source, travel);
    for (int i = 0; i < x->allocator.count && x->mapped.count > 0; i++)
        if (st_note_is_addressed(&x->allocator.voice[i], channel, pitch))
            st_overrides_map(&x->voices[i].overrides, &x->state.patch, &x->state.mappings, source,
                             travel);
    x->monitor.chain.stale |= st_overrides_stale(&x->mapped);
    st_instrument_touch(x, st_overrides_stale(&x->mapped), channel, pitch);
    st_instrument_show(x, false, false);
}

static void note_travel(st_controllers *of_channel, int source, double travel)
{
    of_channel->moved[source] = true;
    of_channel->travel[source] = travel;
}

void st_controllers_reach(struck *x, st_note *note)
{
    const st_controllers *of_channel = &x->controllers[note->channel];
    for (int source = 0; note->channel > 0 && source < ST_SOURCES; source++)
        if (of_channel->moved[source])
            st_overrides_map(&x->mapped, &x->state.patch, &x->state.mappings, source,
                             of_channel->travel[source]);
    if (note->channel > 0 && !is_mapped(x, ST_FROM_PRESSURE))
        note->pressure = of_channel->travel[ST_FROM_PRESSURE];
}

bool st_controllers_take_pedal(struck *x, int controller, double travel)
{
    set_patch(x, controller, travel, false);
    return is_mapped(x, controller);
}

static bool pressure(void *target, const st_call *call)
{
    struck *x = target;
    const int channel = (int)call->value[1];
    const double travel = call->value[0], pitch = call->value[2];
    if (pitch == ST_ANY_PITCH)
        note_travel(&x->controllers[channel], ST_FROM_PRESSURE, travel);
    st_allocator_press(&x->allocator, is_mapped(x, ST_FROM_PRESSURE) ? 0 : travel, channel, pitch);
    set_notes(x, ST_FROM_PRESSURE, travel, channel, pitch);
    return true;
}

/* The controller takes the parameter over from any other. */
static void finish_learning(struck *x, int controller)
{
    st_mapping learnt = x->learning;
    const st_mappings *mappings = &x->state.mappings;
    learnt.source = controller;
    x->learning.parameter = NULL;
    for (int i = mappings->count - 1; i >= 0; i = st_min_int(i, mappings->count) - 1) {
        const st_mapping *old = &mappings->item[i];
        if (old->source <= ST_MIDI_MAX && old->parameter == learnt.parameter &&
            old->place == learnt.place)
            st_mapping_send_end(old, st_instrument_sink(x));
    }
    st_mapping_send(&learnt, st_instrument_sink(x));
    st_send_number(st_reports(x), "learning", 0);
}

/* Gives the controller that has moved, and its travel. Many keyboards have plain knobs on the
 * numbers of the fine halves, so one is a fine half only if it is not mapped itself, and once it
 * has come straight after its coarse one. */
static int resolve(const struck *x, st_controllers *of_channel, int number, double value,
                   double *travel)
{
    const int coarse = number % ST_FINE_CONTROLLERS, previous = of_channel->latest - 1;
    of_channel->latest = number + 1;
    *travel = value / ST_MIDI_MAX;
    if (number >= 2 * ST_FINE_CONTROLLERS || (number != coarse && is_mapped(x, number)))
        return number;
    if (number == coarse)
        of_channel->wide[coarse].coarse = (int)value;
    else
        of_channel->wide[coarse].is_paired |= previous == coarse;
    if (!of_channel->wide[coarse].is_paired)
        return number;
    *travel = (number == coarse ? value * FINE_STEPS
                                : of_channel->wide[coarse].coarse * FINE_STEPS + value) /
              WIDE_MAX;
    return coarse;
}

static bool control(void *target, const st_call *call)
{
    struck *x = target;
    const int channel = (int)call->value[2];
    double travel = 0;
    const int controller =
        resolve(x, &x->controllers[channel], (int)call->value[0], call->value[1], &travel);
    note_travel(&x->controllers[channel], controller, travel);
    if (x->learning.parameter)
        finish_learning(x, controller);
    set_patch(x, controller, travel, channel > 0);
    if (channel > 0 && is_mapped(x, controller))
        set_notes(x, controller, travel, channel, ST_ANY_PITCH);
    return true;
}

/* Controller 0 holds the source's place. */
static bool learn(void *target, const st_call *call)
{
    struck *x = target;
    const int count = call->message->count;
    st_atom atoms[ST_MAX_VALUES + 2] = {{0}};
    st_mapping mapping = {0};
    for (int i = 0; i < count && i <= ST_MAX_VALUES; i++)
        atoms[i + 1] = call->message->atom[i];
    if (count > 0 && !st_mapping_read(&(st_message){"map", count + 1, atoms}, &mapping))
        return false;
    x->learning = mapping;
    st_send_number(st_reports(x), "learning", count > 0);
    return true;
}

const st_row st_controller_rows[] = {
    {"control",
     {{ST_A_WHOLE("a controller", 0, ST_MIDI_MAX)},
      {ST_A_NUMBER("its value", 0, ST_MIDI_MAX)},
      {ST_A_CHANNEL}},
     .forms = ST_FORM(2),
     .act = control},
    {"pressure", ST_TAKES_PRESSURE, .act = pressure},
    {"learn",
     {{ST_THE_REST("what 'map' takes after its source")}},
     .forms = ST_FORM(0),
     .act = learn},
    {NULL},
};
