#include "base/task.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_ROOM 64

union st_allocation {
    union st_allocation *earlier;
    max_align_t alignment;
};

bool st_task_fail(st_task *task, const char *format, ...)
{
    if (task->failure[0])
        return false;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(task->failure, sizeof task->failure, format, arguments);
    va_end(arguments);
    return false;
}

bool st_task_goes_on(st_task *task)
{
    if (atomic_load(&task->cancelled) || (task->whole && !st_task_goes_on(task->whole)))
        st_task_fail(task, "cancelled");
    return !task->failure[0];
}

bool st_task_reach(st_task *task, int percent)
{
    atomic_store(&task->percent, percent);
    if (task->whole)
        st_task_reach(task->whole,
                      task->from_percent + (task->to_percent - task->from_percent) * percent / 100);
    return st_task_goes_on(task);
}

void *st_task_alloc(st_task *task, size_t count, size_t size)
{
    union st_allocation *block = calloc(1, sizeof *block + count * size);
    if (!block) {
        st_task_fail(task, "out of memory");
        return NULL;
    }
    block->earlier = task->memory;
    task->memory = block;
    return block + 1;
}

void *st_task_copy(st_task *task, const void *items, size_t count, size_t size)
{
    void *copy = st_task_alloc(task, count, size);
    return copy && count > 0 ? memcpy(copy, items, count * size) : copy;
}

void *st_task_grow(st_task *task, void *items, int count, size_t size)
{
    const bool full = count == 0 || (count >= FIRST_ROOM && (count & (count - 1)) == 0);
    if (!full)
        return items;
    if (count == 0)
        return st_task_alloc(task, FIRST_ROOM, size);
    union st_allocation **link = &task->memory;
    while (*link + 1 != items)
        link = &(*link)->earlier;
    union st_allocation *block = realloc(*link, sizeof *block + 2 * (size_t)count * size);
    if (!block) {
        st_task_fail(task, "out of memory");
        return NULL;
    }
    *link = block;
    return block + 1;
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

void st_task_release(st_task *task)
{
    while (task->memory) {
        union st_allocation *block = task->memory;
        task->memory = block->earlier;
        free(block);
    }
}

bool st_task_end_part(st_task *part)
{
    st_task_release(part);
    if (part->failure[0])
        st_task_fail(part->whole, "%s", part->failure);
    return st_task_goes_on(part->whole);
}
