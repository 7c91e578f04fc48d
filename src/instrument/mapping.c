#include "instrument/mapping.h"

#include "instrument/in_force.h"

#include <stdlib.h>

#define NATURAL "natural"

enum { SOURCE, PARAMETER, LOW, HIGH, PLACE };

static const char *const note_sources[] = {"pitch", "velocity", "pressure"};

static const struct {
    const char *name;
    const char *target;
    int place;
} coordinates[] = {{"radius", "polar", 1}, {"angle", "polar", 2}, {"x", "xy", 1}, {"y", "xy", 2}};

static bool is_whole(const st_atom *atom, int low, int high)
{
    return !atom->text && st_is_whole(atom->number, low, high);
}

/* -1 if it is none. */
static int source_of(const st_atom *atom)
{
    for (int i = 0; i < ST_COUNT_OF(note_sources); i++)
        if (st_same_text(atom->text, note_sources[i]))
            return ST_FROM_PITCH + i;
    return is_whole(atom, 0, ST_MIDI_MAX) ? (int)atom->number : -1;
}

static st_atom source_atom(int source)
{
    return (st_atom){source > ST_MIDI_MAX ? note_sources[source - ST_FROM_PITCH] : NULL, source};
}

/* A row with parts has the part's number first, and the place then says which part. */
static int index_of_value(const st_mapping *mapping)
{
    return mapping->target.row->stride ? 1 : mapping->place - 1;
}

/* The other numbers of the setting are those in `mapped` already. It takes the form that ends with
 * the value if there is one, but leaves a row's repeats to its first number. */
static void put_value(const st_mapping *mapping, st_atom value, st_mapped *mapped)
{
    const st_row *row = mapped->row = mapping->target.row;
    const int index = index_of_value(mapping);
    const int shortest = st_row_argument(row, index)->repeats ? 1 : index + 1;
    const bool alone = value.text || row->is_list;
    mapped->count = alone ? 1 : (row->forms & ST_FORM(shortest) ? shortest : mapping->target.count);
    if (row->stride)
        mapped->atom[0] = (st_atom){NULL, mapping->place};
    mapped->atom[index] = value;
}

static bool target_takes(const st_mapping *mapping, st_atom value)
{
    const st_row *row = mapping->target.row;
    st_mapped mapped;
    for (int i = 0; i < ST_MAX_VALUES; i++)
        mapped.atom[i] = (st_atom){NULL, st_row_argument(row, i)->initial};
    put_value(mapping, value, &mapped);
    const st_message message = st_mapped_message(&mapped);
    return (row->stride || mapping->place <= mapped.count) &&
           st_row_check(row, &message, &(st_call){0});
}

/* The row's own copy of a word, which lasts. */
static const char *lasting_word(const st_mapping *mapping, const char *word)
{
    const st_row *row = mapping->target.row;
    for (const char *const *choice = row->argument[0].choices; choice && *choice; choice++)
        if (st_same_text(*choice, word) && target_takes(mapping, (st_atom){word, 0}))
            return *choice;
    return row->automatic && st_same_text(word, "auto") ? "auto" : NULL;
}

static bool read_target(const char *name, st_mapping *mapping)
{
    mapping->place = 1;
    for (int i = 0; i < ST_COUNT_OF(coordinates); i++) {
        if (st_same_text(name, coordinates[i].name)) {
            mapping->parameter = coordinates[i].name;
            mapping->place = coordinates[i].place;
            name = coordinates[i].target;
        }
    }
    if (!name || !st_patch_row_for(&(st_message){name, 0, NULL}, &mapping->target) ||
        !mapping->target.row || (mapping->target.row->is_list && !st_same_text(name, "ratios")))
        return false;
    if (!mapping->parameter)
        mapping->parameter = mapping->target.row->name;
    /* One note has no volume of its own. */
    return mapping->source <= ST_MIDI_MAX || mapping->target.row->lifetime != ST_OF_PLAYER;
}

bool st_mapping_read(const st_message *message, st_mapping *mapping)
{
    const st_atom *atom = message->atom;
    if (message->count <= HIGH || message->count > LOW + ST_MAX_VALUES)
        return false;
    *mapping = (st_mapping){.source = source_of(&atom[SOURCE])};
    if (mapping->source < 0 || !read_target(atom[PARAMETER].text, mapping))
        return false;
    if (atom[LOW].text) {
        for (int i = LOW; i < message->count; i++)
            if (!(mapping->choice[mapping->choices++] = lasting_word(mapping, atom[i].text)))
                return false;
        return true;
    }
    mapping->natural = st_same_text(atom[message->count - 1].text, NATURAL);
    const int count = message->count - mapping->natural;
    mapping->has_place = count > PLACE;
    if (mapping->has_place) {
        if (count > PLACE + 1 || mapping->parameter != mapping->target.row->name ||
            !is_whole(&atom[PLACE], 1, ST_MAX_VALUES))
            return false;
        mapping->place = (int)atom[PLACE].number;
    }
    mapping->low = atom[LOW].number;
    mapping->high = atom[HIGH].number;
    return !atom[HIGH].text && target_takes(mapping, atom[LOW]) &&
           target_takes(mapping, atom[HIGH]);
}

void st_mapping_send(const st_mapping *mapping, st_sink sink)
{
    st_atom atoms[LOW + ST_MAX_VALUES] = {source_atom(mapping->source),
                                          {mapping->parameter, 0},
                                          {NULL, mapping->low},
                                          {NULL, mapping->high},
                                          {NULL, mapping->place}};
    for (int i = 0; i < mapping->choices; i++)
        atoms[LOW + i].text = mapping->choice[i];
    const int count = mapping->choices ? LOW + mapping->choices : PLACE + mapping->has_place;
    if (mapping->natural)
        atoms[count] = (st_atom){NATURAL, 0};
    st_send(sink, &(st_message){"map", count + mapping->natural, atoms});
}

void st_mapping_send_end(const st_mapping *mapping, st_sink sink)
{
    const st_atom atoms[] = {source_atom(mapping->source), {mapping->parameter, 0}};
    st_send(sink, &(st_message){"unmap", 2, atoms});
}

/* No ratio reaches 0, so a range that ends there follows a cube, which is much like one. */
static double value_at(const st_mapping *mapping, double travel)
{
    const st_row *row = mapping->target.row;
    const double low = mapping->low, high = mapping->high;
    if (!mapping->natural || travel <= 0 || travel >= 1 ||
        !st_row_argument(row, index_of_value(mapping))->by_ratio)
        return st_lerp(low, high, travel);
    if (low * high > 0)
        return low * pow(high / low, travel);
    return pow(st_lerp(cbrt(low), cbrt(high), travel), 3);
}

st_mapped st_mapping_apply(const st_mapping *mapping, double travel, const st_patch *patch)
{
    const st_row *row = mapping->target.row;
    st_mapped mapped = {0};
    st_atom value = {NULL, st_patch_round(patch, value_at(mapping, travel))};
    if (mapping->choices)
        value.text =
            mapping->choice[st_min_int((int)(travel * mapping->choices), mapping->choices - 1)];
    if (!row->stride && st_row_argument(row, mapping->place - 1)->kind == ST_WHOLE)
        value.number = round(value.number);
    st_entry target = mapping->target;
    target.part = row->stride ? mapping->place - 1 : 0;
    if (!row->is_list && target.count > 1)
        st_present_values(patch, &target, mapped.atom);
    put_value(mapping, value, &mapped);
    const st_entry *given = st_patch_find(patch, row, target.part);
    if (given && row->group == ST_GROUP_POINT) /* a place keeps its angle */
        mapped.count = st_max_int(mapped.count, given->count);
    return mapped;
}

static bool is_mapping(const st_call *call)
{
    return st_mapping_read(call->message, &(st_mapping){0});
}

static bool names_mappings(const st_call *call)
{
    const st_message *message = call->message;
    return message->count == 0 || (source_of(&message->atom[SOURCE]) >= 0 &&
                                   message->count == 1 + !!st_word_at(message, PARAMETER));
}

const st_row st_mapping_rows[] = {
    {"map",
     {{ST_THE_REST("a source (a controller from 0 to 127, pitch, velocity or pressure), a "
                   "parameter, and either two values that it allows, with perhaps their place and "
                   "the word natural, or "
                   "some of its words")}},
     .allows = is_mapping,
     .rule = "there can be 512 mappings",
     .lifetime = ST_OF_PLAYER},
    {"unmap",
     {{ST_THE_REST("a source and perhaps a parameter")}},
     .forms = ST_FORM(0),
     .allows = names_mappings,
     .lifetime = ST_OF_PLAYER},
    {NULL},
};

/* Drops those that a message names, at one place or, for 0, at all. */
static void drop(st_mappings *mappings, const st_message *message, int place)
{
    const int before = mappings->count;
    mappings->count = 0;
    for (int i = 0; i < before; i++) {
        const st_mapping *old = &mappings->item[i];
        if ((message->count > SOURCE && old->source != source_of(&message->atom[SOURCE])) ||
            (message->count > PARAMETER &&
             !st_same_text(old->parameter, message->atom[PARAMETER].text)) ||
            (place > 0 && old->place != place))
            mappings->item[mappings->count++] = *old;
    }
}

static bool make_room(st_mappings *mappings, int count)
{
    st_mapping *item = realloc(mappings->item, (size_t)(count + 1) * sizeof *item);
    if (item)
        mappings->item = item;
    return item != NULL;
}

bool st_mappings_take(st_mappings *mappings, const st_message *message, uint64_t stamp)
{
    st_mapping mapping;
    if (!st_row_check(st_row_named(st_mapping_rows, message->name), message, &(st_call){0}))
        return false;
    if (!st_mapping_read(message, &mapping)) {
        drop(mappings, message, 0);
        return true;
    }
    if (!make_room(mappings, mappings->count))
        return false;
    drop(mappings, message, mapping.place);
    if (mappings->count == ST_MAX_MAPPINGS)
        return false;
    mapping.stamp = stamp;
    mappings->item[mappings->count++] = mapping;
    return true;
}

bool st_mappings_copy(st_mappings *to, const st_mappings *from)
{
    if (!make_room(to, from->count))
        return false;
    for (to->count = 0; to->count < from->count; to->count++)
        to->item[to->count] = from->item[to->count];
    return true;
}

void st_mappings_free(st_mappings *mappings)
{
    free(mappings->item);
    *mappings = (st_mappings){0};
}
