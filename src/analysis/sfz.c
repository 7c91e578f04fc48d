#include "analysis/sfz.h"

#include "analysis/name_clues.h"
#include "base/ascii.h"
#include "base/folders.h"
#include "base/number_text.h"

#include <stdio.h>

#define CONTROLLERS 128
#define LATE_TAKE 1000 /* for a region that waits for a controller to move */

/* Each header inherits from the one above it. */
typedef enum { GLOBAL, MASTER, GROUP, REGION, LEVELS, CONTROL, OTHER } header;
static const char *const header_names[] = {"global", "master", "group", "region", NULL, "control"};

enum {
    LOKEY,
    HIKEY,
    KEYCENTER,
    SW_LAST,
    SW_DEFAULT,
    LAST_KEY = SW_DEFAULT,
    KEYTRACK,
    TRANSPOSE,
    TUNE,
    HIVEL,
    XFOUT_LOVEL,
    SEQ_POSITION,
    LORAND,
    OFFSET,
    END,
    NOTE_OFFSET,
    OCTAVE_OFFSET,
    NUMBERS
};

static const struct {
    const char *name;
    double low, high;
} numbers[NUMBERS] = {
    [LOKEY] = {"lokey", -1, ST_MIDI_MAX},
    [HIKEY] = {"hikey", -1, ST_MIDI_MAX},
    [KEYCENTER] = {"pitch_keycenter", -1, ST_MIDI_MAX},
    [SW_LAST] = {"sw_last", -1, ST_MIDI_MAX},
    [SW_DEFAULT] = {"sw_default", -1, ST_MIDI_MAX},
    [KEYTRACK] = {"pitch_keytrack", -1200, 1200},
    [TRANSPOSE] = {"transpose", -127, 127},
    [TUNE] = {"tune", -9600, 9600},
    [HIVEL] = {"hivel", 0, ST_MIDI_MAX + 1},
    [XFOUT_LOVEL] = {"xfout_lovel", 0, ST_MIDI_MAX + 1},
    [SEQ_POSITION] = {"seq_position", 0, 100},
    [LORAND] = {"lorand", 0, 1},
    [OFFSET] = {"offset", 0, 2e9},
    [END] = {"end", -1, 2e9},
    [NOTE_OFFSET] = {"note_offset", -127, 127},
    [OCTAVE_OFFSET] = {"octave_offset", -10, 10},
};

typedef struct {
    char sample[ST_MAX_TEXT];
    double number[NUMBERS];
    bool given[NUMBERS];
    bool named[NUMBERS]; /* as a note */
    bool on_release, on_controller, needs_controller;
    char fault[160];
} scope;

typedef struct {
    st_task *task;
    st_sample_list *list;
    header header;
    scope scope[LEVELS];
    scope control;
    char default_path[ST_MAX_TEXT];
    double controller[CONTROLLERS];
    double articulation; /* the key switch that is taken, or NAN before the first */
} reader;

static double number_or(const scope *from, int which, double otherwise)
{
    return from->given[which] ? from->number[which] : otherwise;
}

static void set_number(scope *to, int which, const char *name, const char *value)
{
    int key = 0;
    double number = 0;
    const char *rest = which <= LAST_KEY ? st_read_note(value, &key) : NULL;
    to->named[which] = rest != NULL;
    if (rest)
        number = key;
    else
        rest = st_read_number(value + (*value == '+'), &number);
    to->given[which] = rest && (!*rest || *rest == ' ' || *rest == ';') &&
                       number >= numbers[which].low && number <= numbers[which].high;
    to->number[which] = number;
    if (!to->given[which])
        snprintf(to->fault, sizeof to->fault, "%.20s=%.40s is not a %s from %.0f to %.0f", name,
                 value, which <= LAST_KEY ? "note or a number" : "number", numbers[which].low,
                 numbers[which].high);
}

/* The controller of an opcode such as locc64, or -1. */
static int controller_of(const char *name, const char *start)
{
    double number = -1;
    if (strncmp(name, start, strlen(start)) == 0)
        st_read_number(name + strlen(start), &number);
    return number >= 0 && number < CONTROLLERS ? (int)number : -1;
}

static void take_controller(reader *sfz, scope *to, const char *name, const char *value)
{
    const int set = controller_of(name, "set_cc");
    const int low = controller_of(name, "locc");
    const int high = controller_of(name, "hicc");
    double number = 0;
    st_read_number(value, &number);
    if (set >= 0)
        sfz->controller[set] = number;
    to->on_controller |= controller_of(name, "on_locc") >= 0 && number >= 0;
    to->needs_controller |= (low >= 0 && sfz->controller[low] < number) ||
                            (high >= 0 && sfz->controller[high] > number);
}

static void take_opcode(reader *sfz, const char *name, const char *value)
{
    scope *to = sfz->header == CONTROL ? &sfz->control : &sfz->scope[sfz->header];
    if (st_same_text(name, "sample")) {
        snprintf(to->sample, sizeof to->sample, "%s", value);
    } else if (st_same_text(name, "default_path")) {
        snprintf(sfz->default_path, sizeof sfz->default_path, "%s", value);
    } else if (st_same_text(name, "trigger")) {
        to->on_release = st_same_name(value, "release") || st_same_name(value, "release_key");
    } else if (st_same_text(name, "key")) {
        for (int which = LOKEY; which <= KEYCENTER; which++)
            set_number(to, which, name, value);
    } else if (st_same_text(name, numbers[KEYCENTER].name) && st_same_name(value, "sample")) {
        to->given[KEYCENTER] = false;
    } else {
        take_controller(sfz, to, name, value);
        for (int which = 0; which < NUMBERS; which++)
            if (st_same_text(name, numbers[which].name))
                set_number(to, which, name, value);
    }
}

static const char *why_unplayed(reader *sfz, const scope *region)
{
    if (region->fault[0])
        return st_task_text(sfz->task, "%s", region->fault);
    if (!region->sample[0] || region->sample[0] == '*')
        return "it plays no sound file";
    if (region->on_release)
        return "it sounds when a key is released";
    if (region->on_controller || number_or(region, HIKEY, 0) < 0 || number_or(region, END, 0) < 0 ||
        number_or(region, HIVEL, 1) < 1)
        return "no key plays it";
    if (!region->given[SW_LAST])
        return NULL;
    if (isnan(sfz->articulation))
        sfz->articulation = number_or(region, SW_DEFAULT, region->number[SW_LAST]);
    return region->number[SW_LAST] == sfz->articulation ? NULL : "it belongs to another key switch";
}

/* The key at which the region plays its sample at the recorded pitch. */
static void give_key(const reader *sfz, const scope *region, st_sample *sample)
{
    const bool one_key = region->given[LOKEY] && region->given[HIKEY] &&
                         region->number[LOKEY] == region->number[HIKEY];
    const bool tracks = region->given[KEYCENTER] && number_or(region, KEYTRACK, 100) != 0;
    const int which = one_key && !tracks ? LOKEY : KEYCENTER;
    if (!region->given[which])
        return;
    sample->origin = region->named[which] ? ST_KEY_NAMED : ST_KEY_GIVEN;
    /* Up to half a semitone of `tune` only corrects the recording. */
    const double cents = number_or(region, TUNE, 0);
    sample->key =
        (int)lround(region->number[which] + number_or(&sfz->control, NOTE_OFFSET, 0) +
                    12 * number_or(&sfz->control, OCTAVE_OFFSET, 0) -
                    number_or(region, TRANSPOSE, 0) - (fabs(cents) > 50 ? cents / 100 : 0));
}

static void add_region(reader *sfz)
{
    const scope *region = &sfz->scope[REGION];
    const bool is_file = region->sample[0] && region->sample[0] != '*';
    const char *folder = is_file && !st_path_is_absolute(region->sample) ? sfz->default_path : "";
    const bool parted = !folder[0] || folder[strlen(folder) - 1] == '/';
    char name[ST_MAX_TEXT] = "";
    if (region->sample[0])
        st_append(name, "%s%s%s", folder, parted ? "" : "/", region->sample);
    else
        st_append(name, "region %d", sfz->list->count + 1);
    st_sample *sample = st_sample_add(sfz->task, sfz->list, name);
    if (!sample)
        return;
    sample->passed_over = why_unplayed(sfz, region);
    give_key(sfz, region, sample);
    sample->velocity = st_clamp(
        fmin(number_or(region, HIVEL, ST_MIDI_MAX), number_or(region, XFOUT_LOVEL, ST_MIDI_MAX)), 1,
        ST_MIDI_MAX);
    sample->take = number_or(region, SEQ_POSITION, 1) + number_or(region, LORAND, 0) +
                   LATE_TAKE * region->needs_controller;
    sample->first = (int)number_or(region, OFFSET, 0);
    sample->end = number_or(region, END, 0) > 0 ? (int)region->number[END] + 1 : 0;
}

static void take_header(reader *sfz, const char *name)
{
    if (sfz->header == REGION)
        add_region(sfz);
    for (int level = (int)sfz->header + 1; level < LEVELS; level++)
        sfz->scope[level] = sfz->scope[sfz->header];
    sfz->header = OTHER;
    for (int i = 0; i < ST_COUNT_OF(header_names); i++)
        if (st_same_text(name, header_names[i]))
            sfz->header = (header)i;
    if (sfz->header < LEVELS)
        sfz->scope[sfz->header] = sfz->header == GLOBAL ? (scope){0} : sfz->scope[sfz->header - 1];
}

static void take(void *context, const char *name, const char *value)
{
    reader *sfz = context;
    if (!value)
        take_header(sfz, name);
    else if (sfz->header != OTHER)
        take_opcode(sfz, name, value);
}

bool st_sfz_read(st_task *task, st_sfz_files files, const char *name, st_sample_list *list)
{
    reader sfz = {task, list, CONTROL, .articulation = NAN};
    if (!st_sfz_scan(task, files, name, take, &sfz))
        return false;
    take_header(&sfz, "");
    if (sfz.control.fault[0])
        return st_task_fail(task, "%s", sfz.control.fault);
    return list->count > 0 ? st_task_goes_on(task) : st_task_fail(task, "it has no <region>");
}
