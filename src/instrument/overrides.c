#include "instrument/overrides.h"

#include <stdlib.h>

const st_patch *st_overlay_of(const st_patch *patch, const st_overrides *overrides,
                              st_overlay *overlay)
{
    if (overrides->count == 0)
        return patch;
    memcpy(&overlay->patch, patch,
           offsetof(st_patch, entry) + (size_t)patch->entries * sizeof(st_entry));
    for (const st_mapped *item = overrides->item; item < overrides->item + overrides->count;
         item++) {
        const st_message message = st_mapped_message(item);
        char takes[ST_MAX_TEXT];
        if (item->row->is_list)
            overlay->patch.spectrum.ratios = (st_modes){&overlay->only_ratio, 0, 1};
        st_patch_set(&overlay->patch, &message, takes);
    }
    overlay->patch.restart = patch->restart;
    return &overlay->patch;
}

unsigned st_overrides_stale(const st_overrides *overrides)
{
    unsigned stale = 0;
    for (int i = 0; i < overrides->count; i++)
        stale |= overrides->item[i].row->stale;
    return stale;
}

void st_overrides_put(st_overrides *overrides, const st_mapped *setting)
{
    const int before = overrides->count;
    const st_message message = st_mapped_message(setting);
    if (!st_row_check(setting->row, &message, &(st_call){0}) && !setting->atom[0].text)
        return;
    overrides->count = 0;
    for (int i = 0; i < before; i++) {
        const st_mapped *old = &overrides->item[i];
        if (old->row != setting->row ||
            (old->row->stride && old->atom[0].number != setting->atom[0].number))
            overrides->item[overrides->count++] = *old;
    }
    if (overrides->count == overrides->capacity) {
        st_mapped *item = realloc(overrides->item, (size_t)(before + 1) * sizeof *item);
        if (!item)
            return;
        overrides->item = item;
        overrides->capacity++;
    }
    overrides->item[overrides->count++] = *setting;
}

void st_overrides_add(st_overrides *overrides, const st_overrides *more)
{
    for (int i = 0; i < more->count; i++)
        st_overrides_put(overrides, &more->item[i]);
}

void st_overrides_free(st_overrides *overrides)
{
    free(overrides->item);
    *overrides = (st_overrides){0};
}

void st_overrides_map(st_overrides *overrides, const st_patch *patch, const st_mappings *mappings,
                      int source, double travel)
{
    for (int i = 0; i < mappings->count; i++) {
        if (mappings->item[i].source != source)
            continue;
        st_overlay overlay;
        const st_mapped setting =
            st_mapping_apply(&mappings->item[i], travel, st_overlay_of(patch, overrides, &overlay));
        st_overrides_put(overrides, &setting);
    }
}

void st_overrides_start(st_overrides *overrides, const st_patch *patch, const st_mappings *mappings,
                        st_note *note)
{
    const st_own_settings *own = &patch->own;
    overrides->count = 0;
    if (own->pads) {
        const double travel =
            (note->key - own->biggest_pad) / (own->smallest_pad - own->biggest_pad);
        const double size = st_patch_round(patch, st_clamp(1 - travel, 0, 1));
        st_overrides_put(overrides,
                         &(st_mapped){st_row_named(st_own_table.rows, "size"), 1, {{NULL, size}}});
        note->key = st_patch_root(patch);
    }
    st_overrides_map(overrides, patch, mappings, ST_FROM_VELOCITY, note->velocity / ST_MIDI_MAX);
    /* A mapping from velocity to force stands in for the usual curve. */
    for (int i = 0; i < overrides->count; i++)
        if (st_same_text(overrides->item[i].row->name, "force"))
            note->strength = ST_MIDI_MAX;
    st_overrides_map(overrides, patch, mappings, ST_FROM_PITCH, note->pitch / ST_MIDI_MAX);
}
