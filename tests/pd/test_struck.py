"""[struck~]: tuning, voices, levels and layers."""
import numpy as np
import pytest

import tables
from instrument import (RATE, centroid_hz, cents_from, cut, dumps, hz, level_db, play, told,
                        voices_of)
from measure import amplitude_at, db, error_db, lufs, peak_above
from pdtest import Patch, talk

MATERIALS = ["wood", "metal", "glass", "centre"]
SHAPES = "string piano bar clamped marimba tube pipe membrane plate bell".split()
SINE = "partials 1, t60 100 60000 1000 60000, spread 0"


def one_after_another(messages, ms, **options):
    """The sound of each message alone."""
    result = play([(i * (ms + 20) + late, text) for i, message in enumerate(messages)
                   for late, text in ((0, message), (ms, "panic"))],
                  len(messages) * (ms + 20), **options)
    return [cut(result, i * (ms + 20), i * (ms + 20) + ms) for i in range(len(messages))]


def test_notes_are_in_tune_for_every_material_and_shape():
    random = np.random.default_rng(1)
    cases = [(material, shape, round(random.uniform(45, 90), 2))
             for material in MATERIALS for shape in SHAPES]
    sounds = one_after_another([f"material {m}, shape {s}, note {p} 100" for m, s, p in cases], 200)
    for case, sound in zip(cases, sounds):
        assert abs(cents_from(sound, case[2])) < 0.5, case


def test_untuned_the_material_moves_the_pitch_as_in_the_paper():
    result = play("tuned 0, material glass, pitch 500, strike")
    assert result.modes()[:3, 0] == pytest.approx([1314.5, 3219.9, 6024.0], abs=0.1)


@pytest.mark.parametrize("script, pitch", [
    ("size 0.75, note 69 100", 57), ("size 0, 60 100", 84), ("bend -1.5, note 69 100", 67.5),
    ("note 69 100, bend 7", 76), ("pitch 440, note 40 100", 69), ("bang", 60),
    ("pitch 440, size 0.5, note 50 100", 50), ("pitch 440, pitch auto, note 50 100", 50),
    ("chord 440 660, note 50 100", 69), ("chord 440 660, chord, note 50 100", 50),
    ("modes 300 1 2, note 69 100", 69), ("bend 5, panic, note 69 100", 69)])
def test_pitch(script, pitch):
    assert abs(cents_from(cut(play([SINE, script], 300), 50, 300), pitch)) < 0.5


def test_the_disk_changes_every_note_that_rings():
    chord = ", ".join(f"{pitch} 100" for pitch in range(60, 76))
    still, moved = (play([chord, (200, move)], 700) for move in ("size 0.5", "material wood"))
    assert level_db(moved, 100, 200) == level_db(still, 100, 200)
    assert level_db(moved, 600, 700) < level_db(still, 600, 700) - 60


def test_the_same_pitch_adds_its_energy_to_the_same_object():
    result = play([SINE, "pitch 500, 60 100", (100, "60 100")], 200)
    assert voices_of(result) == [1, 1]
    assert level_db(result, 120, 200) - level_db(result, 20, 100) == pytest.approx(3, abs=0.2)


def test_a_new_pitch_takes_a_silent_voice_and_else_the_quietest():
    result = play([SINE, "release 1, 60 120, 64 30, 67 120", (100, "60 0"), (400, "69 120"),
                   (500, "72 120")], 800, "3")
    assert voices_of(result) == [1, 2, 3, 1, 2]
    heard = [amplitude_at(cut(result, 550, 800), hz(p), RATE) > 1e-4 for p in (60, 64, 67, 69, 72)]
    assert heard == [False, False, True, True, True]


def test_a_stolen_voice_neither_clicks_nor_waits():
    stolen, fresh = (play([SINE, "spread 1", first, (101.3, "67 100")], 200, "1")
                     for first in ("48 127", "48 0"))
    assert error_db(cut(stolen, 108, 200), cut(fresh, 108, 200)) < -80
    assert np.flatnonzero(fresh.sound)[0] - 101.3 * RATE / 1000 < 2
    fading = cut(stolen, 50, 200) - cut(fresh, 50, 200)
    assert db(peak_above(fading, 4000, RATE) / np.abs(fading).max()) < -60


def test_no_note_of_a_soft_chord_is_lost_among_loud_ones():
    loud, soft = range(48, 56), range(72, 88, 2)
    result = play([SINE, *(f"{p} 127" for p in loud),
                   *((100 + 3 * i, f"{p} 20") for i, p in enumerate(soft))], 400, "8")
    amplitudes = [amplitude_at(cut(result, 150, 400), hz(p), RATE) for p in soft]
    assert db(min(amplitudes) / max(amplitudes)) > -6


@pytest.mark.parametrize("arguments, count, errors", [
    ("", 16, 0), ("1", 1, 0), ("128", 128, 0), ("-size 0.5", 16, 0), ("500", 128, 1)])
def test_the_number_of_voices(arguments, count, errors):
    notes = ", ".join(f"{30 + i / 2} 60" for i in range(130))
    result = play([notes, (20, "status")], 30, arguments, errors=errors)
    assert result.messages("out", "status") == [[count, count]]


@pytest.mark.parametrize("steps, rings", [
    ("60 100, 60 0", True), ("release 1, 60 100", True), ("release 1, 60 100, 60 0", False),
    ("release 1, sustain 1, 60 100, 60 0", True),
    ("release 1, sustain 1, 60 100, 60 0, sustain 0", False),
    ("release 1, sustain 1, 60 100, sustain 0", True),
    ("release 1, 60 100, 60 100, 60 0", False), ("release 1, 60 100, 60 0, 60 100", True),
    ("release 1, 60 100, notesoff", False), ("release 1, sustain 1, panic, 60 100, 60 0", False),
    ("release 1, sustain 1, 60 100, 60 0, preset vibraphone, sustain 0", False),
    ("60 100, pressure 1", False), ("60 100, pressure 1 0 61", True), ("60 100, damp 1", False),
    ("60 100, clear", False)])
def test_keys_and_pedal(steps, rings):
    result = play([(5 * i, step) for i, step in enumerate(steps.split(", "))], 200)
    assert (level_db(result, 150, 200) > -60) == rings
    assert rings or level_db(result, 150, 200) < -120


@pytest.mark.parametrize("sound", ["material wood", "material metal", "material glass",
                                   "preset marimba", "preset anvil"])
def test_harder_is_louder_and_brighter(sound):
    for steps in ([f"note 60 {v}" for v in (1, 20, 50, 80, 110, 126, 127)],
                  [f"hardness {h}, note 60 100" for h in (0, 0.25, 0.5, 0.75, 1)]):
        sounds = one_after_another([f"{sound}, noise 0, {step}" for step in steps], 100)
        assert np.all(np.diff([np.sum(s ** 2) for s in sounds]) > 0)
        assert np.all(np.diff([centroid_hz(s * np.hanning(len(s))) for s in sounds]) > 0)


@pytest.mark.parametrize("pitch", [48, 60, 72, 84])
def test_materials_are_equally_loud(pitch):
    places = [f"polar 1 {angle}" for angle in range(0, 360, 60)] + ["polar 0 0"]
    sounds = one_after_another([f"spread 0, {place}, {pitch} 100" for place in places], 500)
    assert np.ptp([lufs(sound) for sound in sounds]) < 2


def test_a_thousand_notes_stay_within_one_and_panic_silences_them():
    random = np.random.default_rng(2)
    notes = [(2 * i, f"{random.integers(30, 100)} 127") for i in range(1000)]
    result = play(["hardness 1, cavity 20, volume 4, sustain 1", *notes, (2000, "panic")], 2100)
    assert 0.9 < np.abs(result.audio).max() <= 1
    assert not np.any(cut(result, 2010, 2100))


@pytest.mark.parametrize("material", MATERIALS)
def test_ordinary_playing_is_not_distorted(material):
    chords = [(150 * i, ", ".join(f"{root + step} 100" for step in (-12, 0, 4, 7, 12)))
              for i, root in enumerate((60, 65, 67, 60))]
    full, quiet = (play([f"material {material}, gain {gain}", *chords], 700) for gain in (1, 0.125))
    assert error_db(full.sound, 8 * quiet.sound) < -100


def test_low_notes_lie_left_and_high_notes_right():
    result = play([SINE, "spread 1, 24 127, 96 127"], 500)
    low, high = ([amplitude_at(side, hz(p), RATE) for side in result.audio] for p in (24, 96))
    assert low[1] < low[0] / 100 and high[0] < high[1] / 100


def test_overrides_hold_until_the_control_above_moves():
    held = "brightness 700, attack 3, damping 1 0.0001, dilation 1 0, 72 50"
    names = ("brightness", "attack", "damping", "dilation")
    during, after, plain = ([told(play(script), "middle", name)[-1] for name in names]
                            for script in (held, held + ", hardness 0.5, material metal", "72 50"))
    assert during == [[700], [3], [1, 0.0001], [1, 0]]
    assert after == plain


def test_given_bands_hold_for_every_note_until_the_next_law():
    result = play([f"noise 1, bands {'200 ' * 24}, 60 100, 67 100",
                   (200, "material metal, 60 100")], 400)
    assert level_db(result, 100, 200) < level_db(result, 300, 400) - 60


@pytest.mark.parametrize("law", ["t60 500 900 4000 100", "friction 0.002", "modes 300 1 4 700 1 9"])
def test_any_law_is_reported_as_a_damping(law):
    result = play(law)
    freq_hz, _, decay = np.transpose([m for m in result.modes() if m[0] < 20000 and m[2] < 1e5])
    assert told(result, "middle", "damping")[-1] == pytest.approx(
        list(np.polyfit(freq_hz, np.log(decay), 1)[::-1]), rel=1e-3)


def test_it_reports_middle_c_before_any_note_and_then_each_change():
    result = play("size 2, hardness 1.2, material wood", errors=1)
    assert told(result, "middle", "pitch") == [[pytest.approx(hz(60), abs=0.01)]]
    assert result.messages("out", "param")[-2:] == [["hardness", 1], ["material", "wood"]]
    assert result.messages("out", "polar")[-1] == [1, 240]
    assert result.modes()[0, 2] == pytest.approx(np.exp(3 + 4e-4 * hz(60)), rel=1e-4)


def test_questions_are_answered_once():
    result = play("material wood, at 1000, at 1000")
    assert [answer[2] for answer in result.messages("out", "at")] == [pytest.approx(231, abs=1)] * 2


def test_every_message_of_the_lower_layers_is_known():
    names = {name for stage in ("materialspace", "inharm", "roughmod~", "dampinglaw", "impact~")
             for name in tables.rows(stage)} - {"bang", "list", "float"}
    result = play([f"{name} no-such-value" for name in sorted(names)], errors=len(names))
    assert len(names) > 40 and all("takes" in line for line in result.errors)


def test_bad_messages_get_one_error_each_and_change_nothing():
    bad = ["note 128 100", "note 60", "note 60 -1", "note 60 100 17", "128", "bend 97",
           "sustain on", "size big", "shape blob", "partials 0", "damping 1", "brightness -5",
           "pads 1 40 40",
           "volume 17", "preset ../presets/anvil", "program 0", "recording", "struck 3", "wibble",
           "reference wood recording", "fitted gain 1", "own size 1", "read", "pressure 3"]
    result = play(["dump", *bad, "dump"], 50, errors=len(bad))
    assert all(line.startswith("error: struck~: ") for line in result.errors)
    assert dumps(result)[0] == dumps(result)[1] and not np.any(result.sound)


SETTINGS = ["material wood", "polar 0.5 100", "xy 0.2 -0.4", "strategy roughness", "layout even",
            "strategy dilation", "reference metal 1 0.0001 0.7 0.02", "reference metal 2 0.0002",
            "shape bar", "shape string", "power 1.3", "ratios 1 2.2 3.1", "modes 300 1 4 700 0.5 9",
            "partials 9", "tilt -2", "dilation 1.1 0.01", "law 1 0.001 0.5", "window 500 9000 0.5",
            "chord 300 400", "chord", "pitch 333", "tuned 0", "tuned 1", "index 0.5", "band 4 1",
            "type fm", "rate 0.2", "damping 1 0.0003", "friction 0.002", "off", "banded 1",
            "size 0.4", "hardness 0.9", "force 0.5", "brightness 900", "attack 4", "position 0.3",
            "cavity 6", "damp 0.1", "gain 0.5", "preset anvil", "reset"]


@pytest.mark.parametrize("seed", range(12))
def test_a_voice_that_followed_every_change_sounds_like_one_restored_from_the_dump(seed):
    history = np.random.default_rng(seed).choice(SETTINGS, 25)
    steps = [(3 * i, f"{setting}, 64 100") for i, setting in enumerate(history)]
    live = play([*steps, (80, "noise 0, panic, dump"), (100, "64 100")], 200, "1")
    restored = play([*dumps(live)[0], (100, "64 100")], 200, "1")
    assert error_db(cut(restored, 100, 200), cut(live, 100, 200)) < -80


def test_it_sounds_as_it_was_saved_when_the_patch_is_loaded_again():
    """[savestate] hands the lines back while the patch loads, before any loadbang."""
    first = play("preset claves, map 1 size 0 1, dump, 60 100", 100)
    patch = Patch()
    patch.files["keeper.pd"] = """#N canvas 0 0 99 99 12; #X obj 0 0 inlet; #X obj 0 0 savestate;
        #X obj 0 0 list trim; #X obj 0 0 struck/struck~; #X obj 0 0 outlet~; #X connect 0 0 3 0;
        #X connect 1 0 2 0; #X connect 2 0 3 0; #X connect 3 0 4 0;"""
    patch.files["song.pd"] = ("#N canvas 0 0 99 99 12; #X obj 0 0 inlet; #X obj 0 0 keeper;"
                              + "".join(f"#A saved {line};" for line in dumps(first)[0])
                              + "#X obj 0 0 outlet~; #X connect 0 0 1 0; #X connect 1 0 2 0;")
    song = patch.obj("song")
    patch.at(0, song, "seed 1, noise 0, 60 100")
    patch.record(song)
    assert error_db(patch.run(100).sound, first.sound) < -80


def test_it_plays_on_after_the_sound_was_off():
    result = play([(10, "; pd dsp 0"), (20, "60 100, 64 100"), (50, "; pd dsp 1"), (60, "60 100")],
                  150)
    assert level_db(result, 50, 100) > -50


def test_information_fed_back_does_not_hang_it():
    patch = Patch()
    box, route = patch.obj("struck/struck~"), patch.obj("route param state")
    patch.connect(box, route, 2)
    patch.connect(route, box, 0)
    patch.connect(route, box, 1)
    patch.at(0, box, "preset anvil, dump, size 0.3")
    assert all("break the loop" in line for line in patch.run(errors=None).errors)


@pytest.mark.parametrize("part, outlet, message", [
    ("struckmap", 0, "key 60, reset, strike"), ("struckvoices", 0, "size 1, note 60 100"),
    ("struckvoices", 1, "size 1, note 60 100")])
def test_a_part_fed_back_does_not_hang(part, outlet, message):
    patch = Patch()
    box, back = patch.obj(f"struck/{part}"), patch.obj("t a")
    patch.connect(box, back, outlet)
    patch.connect(back, box)
    patch.at(0, box, message)
    assert not any("overflow" in line for line in patch.run(errors=None, timeout=20).errors)


def test_the_mapping_alone_follows_its_formulas():
    result = talk("struck/struckmap", "key 69, size 0.75, hardness 0.5, velocity 63.5, strike",
                  outlets=("out",))
    last = {line[0]: line[1] for line in result.messages()}
    assert last == pytest.approx({"pitch": 220, "brightness": 220 + 3200 * 0.625, "attack": 1.25,
                                  "strike": 0.25}, rel=1e-4)
