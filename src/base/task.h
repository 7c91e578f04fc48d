/* What every step of one long piece of work shares: its memory, its progress and the reason it
 * stopped. */
#ifndef STRUCK_BASE_TASK_H
#define STRUCK_BASE_TASK_H

#include "base/message.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* All zeros is a new task. Another thread may touch only the two atomic members. */
typedef struct st_task {
    atomic_bool cancelled;
    atomic_int percent;
    char failure[256]; /* the first cause, or empty */
    union st_allocation *memory;
    /* A task can be part of another, on the same thread. It has its own memory and failure, stops
     * when the whole does, and its progress is this stretch of the whole's. */
    struct st_task *whole;
    int from_percent, to_percent;
} st_task;

/* Records the cause, and returns false. */
bool st_task_fail(st_task *task, const char *format, ...) ST_PRINTF(2);
/* False once the task has failed or been cancelled. Every long loop asks. */
bool st_task_goes_on(st_task *task);
/* Notes the progress, and answers as st_task_goes_on does. */
bool st_task_reach(st_task *task, int percent);

/* Zeroed memory that lasts until st_task_release. Without any, the task fails and this is NULL. */
void *st_task_alloc(st_task *task, size_t count, size_t size);
void *st_task_copy(st_task *task, const void *items, size_t count, size_t size);
/* Room for one more item in such memory, where `items` holds `count` and has only ever grown by
 * this call. Returns the list, which may have moved, or NULL. */
void *st_task_grow(st_task *task, void *items, int count, size_t size);
/* A text in the task's memory, of less than ST_MAX_TEXT bytes. It is empty if the task fails. */
const char *st_task_text(st_task *task, const char *format, ...) ST_PRINTF(2);
void st_task_release(st_task *task);
/* Releases a part and hands its failure to the whole. Answers as st_task_goes_on does for that. */
bool st_task_end_part(st_task *part);

#endif
