/* Timed events that wait for the block of samples in which they fall. No allocation. */
#ifndef STRUCK_BASE_EVENTS_H
#define STRUCK_BASE_EVENTS_H

#include <stdbool.h>

#define ST_MAX_EVENTS 256
#define ST_EVENT_VALUES 6

typedef struct {
    double time_ms;
    float value[ST_EVENT_VALUES];
    int kind;
} st_event;

/* A queue in order of time. All zeros is the empty queue. */
typedef struct {
    st_event event[ST_MAX_EVENTS];
    int first;
    int count;
} st_events;

/* Where a block of samples lies on the events' clock. */
typedef struct {
    double start_ms;
    double samples_per_ms;
    int length;
} st_block;

/* Some of its samples. */
static inline st_block st_block_part(const st_block *block, int offset, int length)
{
    return (st_block){block->start_ms + offset / block->samples_per_ms, block->samples_per_ms,
                      length};
}

/* When a message arrives, and before when events can no longer be played. */
typedef struct {
    double now_ms;
    double stale_ms;
} st_moment;

/* Adds an event, no earlier than the last. Events from before `stale_ms` were never played,
 * because the sound was off, and go first. False if the queue is still full. */
bool st_events_push(st_events *events, const st_event *event, double stale_ms);

/* The newest event, or NULL. A full queue's owner can fold a further event into it. */
st_event *st_events_last(st_events *events);

/* Takes the next event whose nearest sample lies in the block, and gives that sample's offset.
 * Drops those from before the block. False when the block has no more. */
bool st_events_pop(st_events *events, const st_block *block, st_event *event, int *offset);

/* The offset of the sample nearest to a time: below 0 before the block, its length after it. */
int st_block_offset(const st_block *block, double time_ms);

#endif
