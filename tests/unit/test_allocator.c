#include "instrument/allocator.h"

#include <criterion/criterion.h>

static int play(st_allocator *voices, double pitch, int channel, double now_ms, double level)
{
    const st_note note = st_note_of(pitch, 100, channel);
    const int index = st_allocator_choose(voices, &note, now_ms);
    st_allocator_strike(voices, index, &note, now_ms);
    voices->voice[index].level = level;
    return index;
}

Test(allocator, same_pitch_then_silent_then_quietest)
{
    st_allocator voices = {.count = 3};
    cr_assert_eq(play(&voices, 60, 0, 0, 0.5), 0);
    cr_assert_eq(play(&voices, 60.5, 0, 100, 0.1), 1);
    cr_assert_eq(play(&voices, 60, 0, 200, 0.5), 0);
    cr_assert_eq(play(&voices, 64, 0, 300, 0.3), 2);
    cr_assert_eq(play(&voices, 67, 0, 400, 0.9), 1);
    voices.voice[0].level = 0;
    cr_assert_eq(play(&voices, 69, 0, 500, 0.9), 0);
}

Test(allocator, a_soft_chord_does_not_steal_from_itself)
{
    st_allocator voices = {.count = 4};
    for (int i = 0; i < 4; i++)
        play(&voices, 40 + i, 0, 0, 1);
    unsigned taken = 0;
    for (int i = 0; i < 4; i++)
        taken |= 1U << play(&voices, 60 + i, 0, 1000 + 10 * i, 0.01);
    cr_assert_eq(taken, 0xF);
}

Test(allocator, a_pitch_is_one_object_unless_two_channels_hold_it)
{
    st_allocator voices = {.count = 4};
    cr_assert_eq(play(&voices, 60, 2, 0, 1), 0);
    cr_assert_eq(play(&voices, 60, 3, 100, 1), 1);
    st_allocator_lift(&voices, 2, 60);
    cr_assert(voices.voice[1].held);
    cr_assert_eq(play(&voices, 60, 4, 200, 1), 0);
}

Test(allocator, the_pedal_holds_only_what_has_not_been_stopped)
{
    st_allocator voices = {.count = 3};
    for (int i = 0; i < 3; i++)
        play(&voices, 60 + i, 0, 0, 1);
    st_allocator_lift(&voices, 0, 60);
    st_allocator_pedal(&voices, true);
    st_allocator_lift(&voices, 0, 61);
    cr_assert(voices.voice[0].stopped && !voices.voice[1].stopped);
    st_allocator_pedal(&voices, false);
    cr_assert(voices.voice[1].stopped && !voices.voice[2].stopped);
}

Test(allocator, a_released_note_keeps_its_bend_when_its_channel_moves_on)
{
    st_allocator voices = {.count = 2};
    st_allocator_bend(&voices, 1, 2);
    play(&voices, 60, 2, 0, 1);
    st_allocator_lift(&voices, 2, 60);
    play(&voices, 64, 2, 100, 1);
    st_allocator_bend(&voices, -3, 2);
    cr_assert_eq(voices.voice[0].bend_semitones, 1);
    cr_assert_eq(voices.voice[1].bend_semitones, -3);
}
