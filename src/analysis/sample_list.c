#include "analysis/sample_list.h"

#include <stdarg.h>
#include <stdio.h>

st_sample *st_sample_add(st_task *task, st_sample_list *list, const char *name)
{
    if (list->count == ST_MAX_SET_FILES) {
        st_task_fail(task, "it has more than %d files or regions", ST_MAX_SET_FILES);
        return NULL;
    }
    if (list->count == list->room) {
        st_sample *more = st_task_alloc(task, 2 * list->room + 16, sizeof *more);
        if (!more)
            return NULL;
        for (int i = 0; i < list->count; i++)
            more[i] = list->sample[i];
        *list = (st_sample_list){more, list->count, 2 * list->room + 16};
    }
    st_sample *sample = &list->sample[list->count++];
    *sample = (st_sample){.name = st_task_text(task, "%s", name), .velocity = ST_TOP_VELOCITY};
    return st_task_goes_on(task) ? sample : NULL;
}

const char *st_task_text(st_task *task, const char *format, ...)
{
    char text[ST_MAX_TEXT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    char *copy = st_task_alloc(task, strlen(text) + 1, 1);
    return copy ? memcpy(copy, text, strlen(text) + 1) : "";
}
