"""[struckmidi] through Pd's own MIDI objects, and the mappings of [struck~]."""
import csv
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from instrument import RATE, cents_from, cut, dumps, hz, level_db, play, told, voices_of
from measure import amplitude_at, db

PIECE = Path("/usr/share/games/openttd/baseset/openmsx/harp_harmony.mid")
SINE = "partials 1, t60 100 60000 1000 60000, spread 0"


def note(pitch, velocity=100, channel=1):
    return f"; #notein {pitch} {velocity} {channel}"


def control(number, value, channel=1):
    return f"; #ctlin {number} {value} {channel}"


def bend(value, channel=1):
    return f"; #bendin {value} {channel}"


def registered(parameter, value, channel=1):
    return [control(101, 0, channel), control(100, parameter, channel), control(6, value, channel)]


def pitches_heard(result, *pitches):
    return [amplitude_at(cut(result, 100, 300), hz(p), RATE) > 1e-3 for p in pitches]


@pytest.mark.parametrize("arguments, heard", [
    ("", [60, 64, 67]), ("-channel 2", [64]), ("18", [67])])
def test_any_channel_or_one(arguments, heard):
    result = play([note(60, 90, 1), note(64, 90, 2), note(67, 90, 18)], midi=arguments)
    assert [line[:2] for line in result.messages("out", "note")] == [[p, 90] for p in heard]


@pytest.mark.parametrize("steps, semitones", [
    ([bend(16383)], 2), ([bend(0)], -2), ([bend(8192)], 0), (["midi bendrange 12", bend(4096)], -6),
    ([*registered(0, 7), control(38, 50), bend(16383)], 7.5), ([bend(0), control(121, 0)], 0),
    ([*registered(0, 7), control(99, 1), control(6, 20), bend(0)], -7)])
def test_bend(steps, semitones):
    result = play([SINE, note(69), *((10, step) for step in steps)], 300, midi="")
    assert abs(cents_from(cut(result, 50, 300), 69 + semitones)) < 0.5


@pytest.mark.parametrize("lift, rings", [
    ([], True), ([control(64, 64)], True), ([control(64, 0, 2)], True), ([control(64, 8)], False),
    ([control(120, 0)], False), ([control(121, 0)], False), ([control(123, 0)], True),
    (["midi channel 5"], False), (["midi mpe 1"], False)])
def test_the_pedal_does_not_stick(lift, rings):
    result = play(["release 1", control(64, 127), note(60), (10, note(60, 0)),
                   *((20, step) for step in lift)], 200, midi="")
    assert (level_db(result, 150, 200) > -60) == rings


@pytest.mark.parametrize("arguments, start", [("-mpe 1", []), ("", registered(6, 15))])
def test_mpe_bends_and_presses_each_note(arguments, start):
    result = play([SINE, *start, bend(8192 - 512, 2), note(60, 100, 2), note(72, 100, 3),
                   note(84, 100, 4), (10, bend(8192 - 1024, 3)), (10, "; #touchin 127 4"),
                   (10, bend(0, 1))], 300, midi=arguments)
    assert pitches_heard(result, 55, 64, 82, 58, 70) == [True, True, False, False, False]
    assert abs(cents_from(cut(result, 100, 300), 64)) < 0.5


def test_key_pressure_reaches_its_own_note():
    result = play([SINE, note(60), note(72), (10, "; #polytouchin 72 127 1")], 300, midi="")
    assert pitches_heard(result, 60, 72) == [True, False]


def test_program_changes_count_round_the_presets_and_keep_the_mappings():
    result = play(["presets, map 1 size 0 1", "; #pgmin 2 1", "; #pgmin 127 1", "dump"], midi="")
    names = result.messages("out", "presets")[0]
    assert result.messages("out", "preset") == [[names[1]], [names[126 % len(names)]]]
    assert "map 1 size 0 1" in dumps(result)[0]


@pytest.mark.parametrize("mapping, value, setting", [
    ("hardness 1 0", 127, ["hardness", 0]), ("brightness 100 1370", 10, ["brightness", 200]),
    ("angle 0 254", 50, ["polar", 1, 100]), ("radius 0 1", 0, ["polar", 0, 120]),
    ("y -1 1", 0, ["xy", -0.5, -1]), ("damping 0 0.001 2", 127, ["damping", 0.6, 0.001]),
    ("partials 1 10", 60, ["partials", 5]), ("band 0 1 7", 127, ["band", 7, 1]),
    ("shape bar plate bell", 64, ["shape", "plate"]), ("volume 0 1", 0, ["volume", 0])])
def test_a_controller_sets_its_parameter(mapping, value, setting):
    result = play([f"map 21 {mapping}", control(21, value), control(22, 5)], midi="")
    assert result.messages("out", "param")[-1] == setting


def test_bad_mappings_are_refused():
    bad = ["map 128 size 0 1", "map wheel size 0 1", "map 1 wibble 0 1", "map 1 size 0 9",
           "map 1 size 0", "map 1 size 0 1 2", "map 1 shape bar blob", "map 1 read a b", "map",
           "map 1 map 0 1", "map 1 unmap 0 1", "map pitch volume 0 1", "learn size", "unmap 1 2"]
    result = play(["dump", *bad, "dump"], errors=len(bad))
    assert dumps(result)[0] == dumps(result)[1]


def test_learn_takes_the_next_controller_in_place_of_the_last():
    result = play(["map 1 size 0 1, map 1 force 0 1, learn size 1 0", control(64, 127),
                   control(74, 127), control(75, 0), "dump, unmap 1, dump"], midi="")
    assert [[line for line in dump if line.startswith("map")] for dump in dumps(result)] == [
        ["map 1 force 0 1", "map 74 size 1 0"], ["map 74 size 1 0"]]
    assert told(result, "param", "size")[-1] == [0]
    assert result.messages("out", "learning") == [[1], [0]]


def test_what_a_note_maps_is_its_own_and_ends_with_the_mapping():
    result = play(["partials 1, map pitch material metal wood, 60 100, 72 100", (10, "tilt -1"),
                   (400, "unmap, 72 100")], 800, "2")
    assert [amplitude_at(cut(result, start, start + 100), hz(pitch), RATE) > 1e-3
            for start, pitch in ((300, 60), (300, 72), (700, 72))] == [True, False, True]


def test_velocity_mapped_to_force_replaces_the_usual_curve():
    result = play([SINE, "brightness 0, map velocity force 1 0.5, 60 1", (200, "panic, 60 127")],
                  400)
    assert level_db(result, 50, 200) - level_db(result, 250, 400) == pytest.approx(6, abs=0.2)


def test_mapped_pressure_does_not_damp():
    result = play([SINE, "map pressure size 0.5 0.75, 72 100 2, 79 100 3", (10, "pressure 1 2")],
                  300)
    assert pitches_heard(result, 60, 72, 79) == [True, False, True]


def test_pads_give_the_size_by_key_and_the_force_by_velocity():
    result = play([SINE, "pads 1 36 40, brightness 0", note(37, 127), note(39, 40)], 300, midi="")
    big, small = (amplitude_at(cut(result, 100, 300), hz(p), RATE) for p in (48, 72))
    assert db(small / big) == pytest.approx(db((40 / 127) ** 2), abs=2)


def events_of(piece, until_ms):
    rows = list(csv.reader(subprocess.check_output(["midicsv", piece], encoding="latin-1")
                           .splitlines(), skipinitialspace=True))
    ticks_a_beat, beat_us, tick, time_ms = int(rows[0][5]), 500000, 0, 0
    for _, at, kind, *values in sorted(rows, key=lambda row: int(row[1])):
        time_ms, tick = time_ms + (int(at) - tick) * beat_us / ticks_a_beat / 1000, int(at)
        if time_ms > until_ms:
            return
        if kind == "Tempo":
            beat_us = int(values[0])
        elif kind.endswith("_c"):
            channel, *data = map(int, values)
            name = {"Note_on_c": "notein", "Note_off_c": "notein", "Control_c": "ctlin",
                    "Program_c": "pgmin", "Pitch_bend_c": "bendin"}[kind]
            # Pd counts programs, like channels, from 1.
            data = {"Note_off_c": [data[0], 0], "Program_c": [data[0] + 1]}.get(kind, data)
            yield time_ms, name, [*data, channel + 1]


@pytest.mark.skipif(not (PIECE.exists() and shutil.which("midicsv")),
                    reason="needs openttd-openmsx and midicsv")
def test_a_real_piece_plays_every_note_and_ends_in_silence():
    events = list(events_of(PIECE, 30000))
    script = [(ms, f"; #{name} " + " ".join(map(str, data))) for ms, name, data in events]
    result = play(["release 0.8", *script, (30001, control(123, 0))], 31000, "32", midi="")
    struck = [data[:2] for _, name, data in events if name == "notein" and data[1] > 0]
    assert len(struck) > 100 and len(set(voices_of(result))) > 4
    assert [line[:2] for line in result.messages("out", "note")] == struck
    assert 0.05 < np.abs(result.audio).max() < 0.98
    assert not np.any(cut(result, 30900, 31000))


def test_a_mapping_follows_the_settings_own_scale_on_request():
    middles = {"pitch 100 10000": 1000, "decay 10 0.1": 1, "attack 0 80": 10, "hardness 0.2 1": 0.6,
               "t60 100 900 2": 500}
    for mapping, middle in middles.items():
        result = play(f"map 1 {mapping} natural, control 1 63.5, dump")
        assert result.messages("out", "param")[-1][1] == pytest.approx(middle, rel=1e-4)
        assert f"map 1 {mapping} natural" in dumps(result)[0]
    assert result.messages("out", "param")[-1][2] == pytest.approx(300)
