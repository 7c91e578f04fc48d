#include "base/events.h"

#include "base/maths.h"

#include <stddef.h>

static void drop_first(st_events *events)
{
    events->first = (events->first + 1) % ST_MAX_EVENTS;
    events->count--;
}

bool st_events_push(st_events *events, const st_event *event, double stale_ms)
{
    while (events->count > 0 && events->event[events->first].time_ms < stale_ms)
        drop_first(events);
    if (events->count == ST_MAX_EVENTS)
        return false;
    events->event[(events->first + events->count++) % ST_MAX_EVENTS] = *event;
    return true;
}

st_event *st_events_last(st_events *events)
{
    if (events->count == 0)
        return NULL;
    return &events->event[(events->first + events->count - 1) % ST_MAX_EVENTS];
}

int st_block_offset(const st_block *block, double time_ms)
{
    const double samples = (time_ms - block->start_ms) * block->samples_per_ms;
    /* Rounding can make one block pass on an event that the next would place just before itself,
     * so a whole sample of slack counts as the first sample. */
    if (samples < -1)
        return -1;
    return (int)st_clamp(samples + 0.5, 0, block->length);
}

bool st_events_pop(st_events *events, const st_block *block, st_event *event, int *offset)
{
    while (events->count > 0) {
        *event = events->event[events->first];
        *offset = st_block_offset(block, event->time_ms);
        if (*offset >= block->length)
            return false;
        drop_first(events);
        if (*offset >= 0)
            return true;
    }
    return false;
}
