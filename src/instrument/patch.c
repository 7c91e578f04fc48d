#include "instrument/patch.h"

#define NUMBER(value) ((const st_atom[]){{NULL, value}})

static const st_stage stages[] = {
    {&st_own_table, offsetof(st_patch, own), NULL},
    {&st_home_table, offsetof(st_patch, home), NULL},
    {&st_tuning_table, offsetof(st_patch, tuning), NULL},
    {&st_disk_table, offsetof(st_patch, disk), NULL},
    {&st_spectrum_table, offsetof(st_patch, spectrum), NULL},
    {&st_modulation_table, offsetof(st_patch, modulation), NULL},
    {&st_damping_table, offsetof(st_patch, damping), NULL},
    {&st_engine_table, offsetof(st_patch, engine), NULL},
    {&st_bounce_table, offsetof(st_patch, bounce), NULL},
    {&st_recording_table, offsetof(st_patch, recording), "fitted"},
};

/* The settings that a patch always has, in their order. Those without a value here have their row's
 * default. */
static const struct {
    const char *name;
    st_atom value;
} first_settings[] = {
    {"volume", {0}},      {"release", {0}},           {"spread", {0}},
    {"pads", {0}},        {"material", {"metal", 0}}, {"shape", {0}},
    {"tuned", {NULL, 1}}, {"level", {"loudness", 0}}, {"size", {0}},
    {"cavity", {0}},      {"hardness", {0}},          {"force", {0}},
    {"position", {0}},
};

static void *settings_of(st_patch *patch, const st_stage *stage)
{
    return (char *)patch + stage->offset;
}

bool st_patch_row_at(int index, st_entry *entry)
{
    for (const st_stage *stage = stages; stage < stages + ST_COUNT_OF(stages); stage++) {
        for (const st_row *row = stage->table->rows; row->name; row++) {
            *entry = (st_entry){stage, row, .count = st_row_width(row)};
            if (index-- == 0)
                return true;
        }
    }
    return false;
}

bool st_patch_row_for(const st_message *message, st_entry *entry)
{
    *entry = (st_entry){0};
    for (const st_stage *stage = stages; stage < stages + ST_COUNT_OF(stages); stage++) {
        if (stage->prefix && !st_same_text(stage->prefix, message->name))
            continue;
        const st_row *row = st_row_named(stage->table->rows,
                                         stage->prefix ? st_word_at(message, 0) : message->name);
        if (row || stage->prefix) {
            *entry = (st_entry){stage, row, .count = row ? st_row_width(row) : 0};
            return true;
        }
    }
    return false;
}

void st_patch_init(st_patch *patch, bool single)
{
    for (int i = 0; i < ST_COUNT_OF(stages); i++)
        st_table_init(stages[i].table, settings_of(patch, &stages[i]));
    patch->single = single;
    patch->stamp = patch->restart = 0;
    patch->entries = 0;
}

void st_patch_free(st_patch *patch)
{
    st_set_release(patch->recording.set);
    patch->recording.set = NULL;
    for (int i = 0; i < ST_COUNT_OF(stages); i++)
        st_table_free(stages[i].table, settings_of(patch, &stages[i]));
}

const st_entry *st_patch_find(const st_patch *patch, const st_row *row, int part)
{
    for (const st_entry *entry = patch->entry; entry < patch->entry + patch->entries; entry++)
        if (entry->row == row && entry->part == part)
            return entry;
    return NULL;
}

void st_patch_latest(const st_patch *patch, const st_entry *latest[ST_GROUPS])
{
    for (int group = 0; group < ST_GROUPS; group++)
        latest[group] = NULL;
    for (const st_entry *entry = patch->entry; entry < patch->entry + patch->entries; entry++)
        latest[entry->row->group] = entry;
}

static bool is_fitted(const st_entry *entry, const char *name)
{
    return entry->stage->prefix && st_same_text(entry->row->name, name);
}

void st_patch_send(const st_patch *patch, const st_entry *entry, st_sink sink)
{
    st_tagged prefixed = {sink, entry->stage->prefix};
    if (entry->count == ST_AUTO)
        st_send_word(sink, entry->row->name, "auto");
    else if (is_fitted(entry, "note"))
        st_set_send(patch->recording.set, st_tagging(&prefixed));
    else
        st_row_send(entry->row, (const char *)patch + entry->stage->offset, entry->part,
                    entry->count, prefixed.tag ? st_tagging(&prefixed) : sink);
}

bool st_patch_plays_recording(const st_patch *patch)
{
    return st_patch_find(patch, st_row_named(st_own_table.rows, "recording"), 0) != NULL;
}

bool st_patch_plays_set(const st_patch *patch)
{
    return patch->recording.set && st_patch_plays_recording(patch);
}

double st_patch_root(const st_patch *patch)
{
    const st_modes *modes = &patch->recording.modes;
    const st_set *set = patch->recording.set;
    if (st_patch_plays_set(patch))
        return st_clamp(ST_MIDDLE_C, st_set_next_key(set, 0, 1), st_set_next_key(set, ST_KEYS, -1));
    if (!st_patch_plays_recording(patch) || modes->count == 0 || modes->mode[0].freq_hz <= 0)
        return ST_MIDDLE_C;
    return st_patch_round(patch, st_pitch_of_hz(modes->mode[0].freq_hz));
}

/* Whether an older setting has left traces that the new one does not cover. */
static bool restarts(const st_entry *older, const st_entry *newer)
{
    const st_group group = newer->row->group;
    if (group == ST_GROUP_BASE || newer->stage->prefix)
        return st_entry_is(older, "recording") || st_entry_is(older, "modes");
    return group == ST_GROUP_DISK_PLAN ||
           (group == ST_GROUP_PLACE && older->row->group == ST_GROUP_DILATION);
}

static bool ends(const st_entry *older, const st_entry *newer)
{
    return (newer->row->ends & 1U << older->row->group) ||
           (is_fitted(older, "note") && is_fitted(newer, "modes")) ||
           (is_fitted(older, "modes") && is_fitted(newer, "note"));
}

static const st_entry *append(st_patch *patch, st_entry newer)
{
    const int before = patch->entries;
    newer.stamp = ++patch->stamp;
    patch->entries = 0;
    for (const st_entry *older = patch->entry; older < patch->entry + before; older++) {
        const bool same = older->row == newer.row && older->part == newer.part;
        if (restarts(older, &newer))
            patch->restart = newer.stamp;
        /* A short form keeps the rest of a longer one, unless the count has a meaning. */
        if (same && !newer.row->counter.size && !newer.row->is_list && newer.count != ST_AUTO)
            newer.count = st_max_int(newer.count, older->count);
        if (!same && !ends(older, &newer))
            patch->entry[patch->entries++] = *older;
    }
    patch->entry[patch->entries++] = newer;
    st_home_follow(patch, newer.row);
    return st_patch_find(patch, newer.row, newer.part);
}

static void share_set(st_patch *patch, st_set *set)
{
    st_entry entry;
    patch->recording.set = st_set_share(set);
    if (st_patch_row_for(&(st_message){"fitted", 1, &(st_atom){"note", 0}}, &entry) && entry.row)
        append(patch, entry);
}

void st_patch_replace_recording(st_patch *patch, st_set *set)
{
    const int before = patch->entries;
    patch->entries = 0;
    for (int i = 0; i < before; i++)
        if (!patch->entry[i].stage->prefix)
            patch->entry[patch->entries++] = patch->entry[i];
    st_set_release(patch->recording.set);
    st_table_free(&st_recording_table, &patch->recording);
    st_table_init(&st_recording_table, &patch->recording);
    if (set)
        share_set(patch, set);
}

static const st_entry *refuse(const st_entry *entry, char *takes)
{
    takes[0] = '\0';
    if (entry->row) {
        st_row_describe(entry->row, takes);
        st_append(takes, "%s", entry->row->automatic ? ", or auto" : "");
        return NULL;
    }
    for (const st_row *row = entry->stage->table->rows; row->name; row++)
        st_append(takes, "%s, ", row->name);
    st_append(takes, "each with its values");
    return NULL;
}

static const st_entry *enter(st_patch *patch, st_entry entry, const st_message *message,
                             char *takes)
{
    st_call call;
    if (entry.row->automatic && message->count == 1 &&
        st_same_text(st_word_at(message, 0), "auto")) {
        entry.count = ST_AUTO;
        return append(patch, entry);
    }
    if (!st_row_check(entry.row, message, &call))
        return refuse(&entry, takes);
    if (entry.row->group == ST_GROUP_PLACE && st_moves_relatively(patch)) {
        st_home_move(patch, &call);
        return &patch->entry[patch->entries - 1];
    }
    if (!st_row_apply(&call, settings_of(patch, entry.stage)))
        return refuse(&entry, takes);
    entry.part = st_call_part(&call);
    entry.count = message->count;
    return append(patch, entry);
}

/* A recording starts neutral. It holds its own mallet, and the hardest one adds nothing to that. */
static const st_entry *play_recording(st_patch *patch, const st_entry *entry,
                                      const st_message *message, char *takes)
{
    st_patch next;
    if (message->count > 0 || !(patch->recording.has_modes || patch->recording.set))
        return refuse(entry, takes);
    const bool started = st_patch_start(&next, patch, ST_OF_OBJECT);
    st_patch_free(started ? patch : &next);
    if (!started)
        return refuse(entry, takes);
    next.home.homing = patch->home.homing;
    *patch = next;
    append(patch, *entry);
    return st_patch_set(patch, &(st_message){"hardness", 1, NUMBER(1)}, takes) - 1;
}

const st_entry *st_patch_set(st_patch *patch, const st_message *message, char takes[ST_MAX_TEXT])
{
    st_entry entry;
    takes[0] = '\0';
    if (!st_patch_row_for(message, &entry))
        return NULL;
    if (!entry.row)
        return refuse(&entry, takes);
    if (st_entry_is(&entry, "recording"))
        return play_recording(patch, &entry, message, takes);
    if (st_entry_is(&entry, "reference") && message->count == 2 &&
        st_same_text(st_word_at(message, 1), "recording")) {
        const st_damping law = patch->recording.damping;
        const st_atom atoms[] = {message->atom[0], {NULL, law.global}, {NULL, law.relative_per_hz}};
        if (patch->recording.has_damping)
            return enter(patch, entry, &(st_message){message->name, 3, atoms}, takes);
        st_append(takes, "'recording' only after 'analyse'");
        return NULL;
    }
    const st_message own = entry.stage->prefix ? st_message_rest(message) : *message;
    return enter(patch, entry, &own, takes);
}

static void take_setting(void *patch, const st_message *message)
{
    char takes[ST_MAX_TEXT];
    st_patch_set(patch, message, takes);
}

static void add_first_settings(st_patch *patch)
{
    for (int i = 0; i < ST_COUNT_OF(first_settings); i++) {
        const st_atom *value = &first_settings[i].value;
        const st_message message = {first_settings[i].name, 1, value};
        const st_entry *latest[ST_GROUPS];
        st_entry entry;
        st_patch_latest(patch, latest);
        if (!st_patch_row_for(&message, &entry) || !entry.row ||
            st_patch_find(patch, entry.row, 0) || (entry.row->group && latest[entry.row->group]))
            continue;
        if (value->text || value->number != 0)
            take_setting(patch, &message);
        else
            append(patch, entry);
    }
}

bool st_patch_start(st_patch *patch, const st_patch *old, st_lifetime ending)
{
    st_patch_init(patch, old->single);
    patch->home.homing = ST_LOADING;
    for (const st_entry *entry = old->entry; entry < old->entry + old->entries; entry++) {
        if (entry->row->lifetime <= ending)
            continue;
        patch->stamp = entry->stamp - 1;
        if (is_fitted(entry, "note"))
            share_set(patch, old->recording.set);
        else
            st_patch_send(old, entry, (st_sink){take_setting, patch});
        if (patch->stamp != entry->stamp)
            return false;
    }
    patch->stamp = old->stamp;
    patch->restart = ++patch->stamp;
    add_first_settings(patch);
    patch->home.homing = ST_PLAYING;
    return true;
}
