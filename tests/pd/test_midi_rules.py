"""What belongs to a channel and what to a note, the pedals, and which controllers are knobs."""
import numpy as np
import pytest
from pytest import approx

from instrument import RATE, cents_from, cut, dumps, level_db, play, told, voices_of
from measure import error_db, peak_above
from test_struck_midi import SINE, bend, control, note, pitches_heard, registered

ZONE_OF_3 = registered(6, 3)


def semitones_after(steps, key=69, midi=""):
    """How far the one note that sounds lies from its key."""
    sound = cut(play([SINE, *steps], 300, midi=midi), 100, 300)
    spectrum = np.abs(np.fft.rfft(sound * np.hanning(len(sound))))
    rough = 69 + 12 * np.log2(np.argmax(spectrum) * RATE / len(sound) / 440)
    return rough + cents_from(sound, rough) / 100 - key


def settings_after(steps):
    return play(["map 1 size 0 1", *steps], midi="").messages("out", "param")


def test_released_notes_are_stolen_first_then_pedalled_then_held():
    result = play(["preset vibraphone, 48 30, sustain 0, 72 127, 72 0", (50, "sustain 1, 60 90"),
                   (60, "60 0"), (100, "64 100"), (200, "65 100"), (300, "67 100")], 310, "3")
    assert voices_of(result) == [1, 2, 3, 2, 3, 1]


@pytest.mark.parametrize("sound", [
    "preset vibraphone", "preset gong", "modes 440 1 2 440 -1 30 441.5 0.5 3"])
def test_an_equal_repeat_is_never_quieter_and_never_piles_up(sound):
    keys = range(40, 100, 1 if "vibraphone" in sound else 7)
    result = play([sound, *((270 * i + late, text) for i, key in enumerate(keys) for late, text in (
        (0, f"note {key} 100"), (125, f"note {key} 100"), (260, "panic")))], 270 * len(keys))
    rises = [level_db(result, 270 * i + 125, 270 * i + 250)
             - level_db(result, 270 * i, 270 * i + 125) for i in range(len(keys))]
    assert 0 < min(rises) and max(rises) < 4.5


def test_a_repeat_clicks_no_more_than_a_first_strike():
    result = play([SINE, "hardness 1, 57 100", (127.3, "57 100")], 250)
    assert peak_above(cut(result, 100, 200), 4000, RATE) <= 1.05 * peak_above(
        np.concatenate([np.zeros(500), cut(result, 0, 100)]), 4000, RATE)


def test_after_a_program_notes_ring_out_as_they_were_struck_but_still_obey_the_player():
    start = ["preset vibraphone, release 1", note(69)]
    plain = play(start, 200, midi="")
    changed = play([*start, (50, "; #pgmin 4 1"), (60, "material wood"), (200, bend(16383)),
                    (400, note(69, 0)), (600, note(69))], 700, midi="")
    assert error_db(cut(changed, 0, 200), cut(plain, 0, 200)) < -100
    assert abs(cents_from(cut(changed, 220, 400), 71)) < 1
    assert level_db(changed, 550, 600) < -100
    assert abs(cents_from(cut(changed, 600, 700), 95)) < 2


def test_a_released_note_keeps_its_bend_beside_a_new_one_of_its_key():
    result = play([SINE, note(69, 127, 2), bend(9387, 2), (20, note(69, 0, 2)),
                   (40, note(69, 60, 3))], 300, midi="-mpe 1")
    assert voices_of(result) == [1, 2] and pitches_heard(result, 69, 76) == [True, True]


@pytest.mark.parametrize("damps", [control(74, 127, 3), "; #touchin 127 3"])
@pytest.mark.parametrize("before", [False, True])
def test_what_a_member_channel_sends_is_its_notes_own_also_before_the_note(damps, before):
    notes = [note(60, 100, 2), note(72, 100, 3)]
    steps = [damps, *notes] if before else [*notes, damps]
    result = play([SINE, "map 74 damp 0 1", *steps], 300, midi="-mpe 1")
    assert pitches_heard(result, 60, 72) == [True, False]


@pytest.mark.parametrize("steps, semitones", [
    ([*registered(0, 48, 2), *ZONE_OF_3, note(69, 100, 2), bend(16383, 1)], 2),
    (["midi mperange 12", *ZONE_OF_3, note(69, 100, 4), bend(4096, 4)], -24),
    ([*ZONE_OF_3, note(69, 100, 5), bend(0, 5)], -2),
    ([*ZONE_OF_3, note(69, 100, 2), bend(0, 5), bend(0, 18)], 0),
    ([*ZONE_OF_3, *registered(0, 12, 3), note(69, 100, 2), bend(0, 2)], -12),
    ([*registered(6, 3, 16), note(69, 100, 13), bend(4096, 13), bend(16383, 16)], -22),
    ([*ZONE_OF_3, *registered(6, 13, 16), note(69, 100, 3), bend(4096, 3), bend(0, 2)], -24),
    ([*ZONE_OF_3, *registered(6, 0), note(69, 100, 2), bend(0, 3)], -2),
    (["midi mpe 1", note(69, 100, 18), bend(4096, 18), bend(0, 2)], -24),
    ([*registered(0, 12, 2), note(69), bend(0, 1)], -2),
    ([note(69), bend(0), *registered(0, 5)], -5),
    ([control(100, 0), control(101, 0), control(6, 3), control(96, 0), note(69), bend(0)], -3.01),
    ([*registered(1, 96), note(69)], 0.5),
    ([*registered(1, 64), control(38, 64), note(69)], 1 / 128),
    ([*registered(2, 57), note(69)], -7), ([*registered(2, 64), control(97, 0), note(69)], -1),
    ([*registered(2, 66), *registered(1, 32), control(121, 0), control(120, 0), note(69)], 1.5),
    ([bend(0), control(120, 0), note(69)], -2),
    ([*ZONE_OF_3, *registered(2, 65, 3), *registered(2, 66, 2), note(69, 100, 2)], 2)])
def test_ranges_zones_and_tunings(steps, semitones):
    assert semitones_after(steps) == approx(semitones, abs=0.002)


@pytest.mark.parametrize("midi, steps, heard", [
    ("", [note(60, 100, 1), note(60, 100, 2), note(60, 0, 1)], [True, False]),
    ("", [note(60, 100, 1), note(60, 100, 2), note(60, 0, 1), note(60, 0, 2)], [False, False]),
    ("-mpe 1", [note(60, 100, 1), note(60, 100, 2), note(60, 0, 1)], [True, False]),
    ("-mpe 1", [note(60, 100, 2), note(72, 100, 3), control(123, 0, 3)], [True, False]),
    ("-mpe 1", [note(60, 100, 2), note(72, 100, 3), control(120, 0, 3)], [True, False]),
    ("", [note(60), control(66, 127), note(72), control(66, 100), note(60, 0), note(72, 0)],
     [True, False]),
    ("", [note(60), control(66, 127), note(60, 0), control(66, 0)], [False, False]),
    ("", [note(60), control(66, 127), note(60, 0), control(121, 0)], [False, False]),
    ("", [control(64, 127), control(120, 0), note(60), note(60, 0)], [True, False]),
    ("", ["; #touchin 127 1", note(60)], [False, False]),
    ("", ["choke 0", note(60), "; #touchin 127 1"], [True, False])])
def test_which_notes_go_on(midi, steps, heard):
    assert pitches_heard(play([SINE, "release 1", *steps], 300, midi=midi), 60, 72) == heard


def test_half_pedal_damps_by_degrees():
    depths = [0, 30, 50, 63, 64, 80, 127]
    result = play([SINE, "release 1", *((200 * i + late, step) for i, depth in enumerate(depths)
                                        for late, step in ((0, "clear"), (0, control(64, depth)),
                                                           (0, note(69)), (10, note(69, 0))))],
                  200 * len(depths), midi="")
    levels = [level_db(result, 200 * i + 80, 200 * i + 120) for i in range(len(depths))]
    assert np.all(np.diff(levels) > 0) and levels[4] - levels[3] < 1 < levels[6] - levels[4]


def test_the_soft_pedal_makes_later_notes_quieter_and_duller():
    result = play([note(60), (100, control(67, 127)), (200, "clear"), (200, note(60))], 300,
                  midi="")
    assert -8 < level_db(result, 220, 300) - level_db(result, 20, 100) < -3
    assert told(result, "middle", "brightness")[-1] < told(result, "middle", "brightness")[-2]


def test_a_pedal_that_is_mapped_does_what_it_is_mapped_to():
    result = play(["map 67 cavity 0 10", control(67, 127), note(60)], midi="")
    assert told(result, "param", "cavity")[-1] == [10]
    assert told(result, "middle", "attack")[-1] == [1.25]


@pytest.mark.parametrize("steps", [
    *([control(number, 5)] for number in (0, 32, 64, 66, 67, 96, 97, 98, 99, 100, 101, 122)),
    [control(99, 1), control(98, 2), control(6, 3), control(38, 4)],
    [control(101, 127), control(100, 127), control(6, 3)]])
def test_these_are_no_knobs(steps):
    result = play(["learn size 0 1", *steps, control(7, 1), "dump"], midi="")
    assert [line for line in dumps(result)[0] if line.startswith("map")] == ["map 7 size 0 1"]


def test_a_controller_has_14_bits_unless_its_fine_half_is_a_knob():
    steps = [control(1, 64), control(33, 1), control(33, 2), control(1, 127), control(33, 127)]
    sizes = [value for _, value in settings_after(steps)[-5:]]
    assert sizes == approx([64 / 127, 8193 / 16383, 8194 / 16383, 16256 / 16383, 1], rel=1e-5)
    assert settings_after(["map 33 force 0 1", *steps])[-2:] == [["size", 1], ["force", 1]]


def test_banks():
    result = play(["banks, presets, presets 0, presets 99, bank 99, program 2"])
    lists = result.messages("out", "presets")
    assert lists[0] == lists[1] == lists[2] and len(lists[0]) == 32
    assert result.messages("out", "preset") == [["xylophone"]]
    for bank in map(int, result.messages("out", "banks")[0]):
        result = play([f"presets {bank}", control(32, bank), "; #pgmin 1 1", control(32, 0),
                       control(0, bank), "; #pgmin 1 1", "; #pgmin 1 2"], midi="")
        first = result.messages("out", "presets")[0][0]
        assert result.messages("out", "preset") == [[first], [first], ["marimba"]]
        assert play(f"preset {first}").messages("out", "preset") == [[first]]
