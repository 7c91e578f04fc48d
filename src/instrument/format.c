#include "instrument/format.h"

/* What format 1 has. These lists never change. */
static const char settings_of_1[] =
    " angle attack band banded bandgains bandlaw bands blur brightness cavity chord damp damping "
    "dilation drive fitted force friction gain grain hardness index kernel law layout level map "
    "material modes noise off pads partials pitch polar position power radius rate ratios rayleigh "
    "recording reference release roughness seed shape size slope spread strategy t60 tilt tuned "
    "type volume window x xy y ";
static const char choices_of_1[] =
    " am auto avx2 avx512 bar bell center centre clamped even fm glass impulse loudness marimba "
    "membrane metal neon paper peak piano pipe plate portable pressure raw sse2 steady string tube "
    "velocity wood ";

static bool is_listed(const char *list, const char *word)
{
    const size_t length = strlen(word);
    for (const char *at = list; length > 0 && (at = strstr(at + 1, word));)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

static void check_words(void *is_old, const st_message *message)
{
    const bool maps = st_same_text(message->name, "map");
    bool old = is_listed(settings_of_1, message->name);
    for (int i = 0; old && i < message->count; i++) {
        const char *word = message->atom[i].text;
        old = !word || is_listed(settings_of_1, word) ||
              (is_listed(choices_of_1, word) && !(maps && i == 1));
    }
    *(bool *)is_old &= old;
}

static bool is_of_format_1(const st_patch *patch, const st_entry *entry)
{
    bool old = is_listed(settings_of_1, entry->row->name);
    if (old && !entry->row->is_list)
        st_patch_send(patch, entry, (st_sink){check_words, &old});
    return old;
}

/* One that chooses among others, or ends them, says more than its values. */
static bool is_at_default(const st_patch *patch, const st_entry *entry)
{
    const st_row *row = entry->row;
    st_atom atoms[ST_MAX_VALUES];
    if (entry->stage->prefix || row->is_list || row->stride || row->group || row->ends ||
        row->selector.size || entry->count > ST_MAX_VALUES)
        return false;
    st_row_read(row, (const char *)patch + entry->stage->offset, 0, entry->count, atoms);
    for (int i = 0; i < entry->count; i++) {
        const st_argument *argument = st_row_argument(row, i);
        if (atoms[i].text ? atoms[i].text != argument->choices[(int)argument->initial]
                          : (float)atoms[i].number != (float)argument->initial)
            return false;
    }
    return !row->counter.size || entry->count == 0;
}

int st_format_of_state(const st_patch *patch, const st_mappings *mappings)
{
    bool old = true;
    for (const st_entry *entry = patch->entry; old && entry < patch->entry + patch->entries;
         entry++)
        old = is_of_format_1(patch, entry) ||
              (!is_listed(settings_of_1, entry->row->name) && is_at_default(patch, entry));
    for (int i = 0; old && i < mappings->count; i++)
        st_mapping_send(&mappings->item[i], (st_sink){check_words, &old});
    return old ? 1 : 2;
}

bool st_format_holds(int format, const st_patch *patch, const st_entry *entry)
{
    return format > 1 || is_of_format_1(patch, entry);
}
