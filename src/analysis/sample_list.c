#include "analysis/sample_list.h"

st_sample *st_sample_add(st_task *task, st_sample_list *list, const char *name)
{
    if (list->count == ST_MAX_SET_FILES) {
        st_task_fail(task, "it has more than %d files or regions", ST_MAX_SET_FILES);
        return NULL;
    }
    st_sample *grown = st_task_grow(task, list->sample, list->count, sizeof *grown);
    if (!grown)
        return NULL;
    list->sample = grown;
    st_sample *sample = &list->sample[list->count++];
    *sample = (st_sample){.name = st_task_text(task, "%s", name), .velocity = ST_MIDI_MAX};
    return st_task_goes_on(task) ? sample : NULL;
}
