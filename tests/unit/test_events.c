#include "base/events.h"

#include <criterion/criterion.h>

Test(events, each_comes_out_once_on_its_nearest_sample)
{
    static st_events events;
    const double samples[] = {0, 0.4, 0.6, 63.4, 63.5, 63.9, 64, 200};
    const int expected[] = {0, 0, 1, 63, 64, 64, 64, 200};
    for (int i = 0; i < 8; i++)
        cr_assert(st_events_push(&events, &(st_event){.time_ms = samples[i] / 32, .kind = i}, -1));
    int seen = 0;
    for (int start = 0; start < 256; start += 64) {
        st_event event;
        int offset = 0;
        while (st_events_pop(&events, &(st_block){start / 32.0, 32, 64}, &event, &offset)) {
            cr_assert_eq(event.kind, seen);
            cr_expect_eq(start + offset, expected[seen++]);
        }
    }
    cr_expect_eq(seen, 8);
}

Test(events, a_full_queue_takes_more_only_once_the_old_are_stale)
{
    static st_events events;
    for (int i = 0; i < ST_MAX_EVENTS; i++)
        cr_assert(st_events_push(&events, &(st_event){.time_ms = 1}, 0));
    cr_expect_not(st_events_push(&events, &(st_event){.time_ms = 2}, 0));
    cr_expect(st_events_push(&events, &(st_event){.time_ms = 9}, 5));
    cr_expect_eq(events.count, 1);
    cr_expect_eq(st_events_last(&events)->time_ms, 9);
}
