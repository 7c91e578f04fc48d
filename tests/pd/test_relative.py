"""The disk acting on the loaded object, and `decay`."""
import numpy as np
import pytest
from pytest import approx

from instrument import cut, dumps, level_db, play
from measure import error_db
from pdtest import ROOT, Patch

PRESETS = (ROOT / "abstractions/presets/programs.list").read_text().splitlines()[1:33]
LAWS = {"wood": (3, 4e-4), "metal": (0.6, 2e-4), "glass": (2.5, 1.5e-4)}
RECORDING = ("fitted modes 440 1 6 1250 -0.5 9 2900 0.2 11, fitted damping 2 0.00025, "
             "fitted noise 0.3, fitted bands " + "20 " * 24 + ", recording")


def last_modes(script):
    return np.reshape(play(script).messages("out", "modes")[-1], (-1, 3))


def law(material, freq_hz):
    return np.exp(LAWS[material][0] + LAWS[material][1] * freq_hz)


def notes_after(steps, ms=60):
    """The same note after each step."""
    result = play([(ms * i + late, text) for i, step in enumerate(steps) for late, text in (
        (0, f"{step}, seed 1, note 60 100"), (ms - 12, "panic"))], ms * len(steps), "1")
    return [cut(result, ms * i, ms * (i + 1) - 12) for i in range(len(steps))]


def test_every_preset_changes_away_from_home_and_comes_back_exactly():
    home_of = {}
    for name in PRESETS:
        text = (ROOT / f"abstractions/presets/{name}.txt").read_text()
        home_of[name] = next(line.rstrip(";") for line in text.splitlines()
                             if line.split()[0] in ("material", "polar", "xy"))
    notes = notes_after([step for name in PRESETS for step in (
        f"relative off, preset {name}", "relative all, polar 0.3 50", home_of[name])])
    for name, loaded, away, back in zip(PRESETS, notes[::3], notes[1::3], notes[2::3]):
        assert error_db(back, loaded) < -100 < -30 < error_db(away, loaded), name


def test_the_decay_follows_the_ratio_of_the_laws_and_the_tuning_stays():
    loaded = last_modes("preset marimba")
    moved = last_modes("relative damping, preset marimba, material glass")
    assert moved[:, :2] == approx(loaded[:, :2])
    assert moved[:, 2] == approx(
        loaded[:, 2] * law("glass", loaded[:, 0]) / law("wood", loaded[:, 0]), rel=1e-4)


def test_under_all_the_partials_follow_the_ratio_of_the_dilations():
    loaded = last_modes("preset marimba, tuned 0")[:3, 0]
    moved = last_modes("relative all, preset marimba, tuned 0, material metal")[:3, 0]
    square = (loaded / loaded[0]) ** 2
    assert moved == approx(
        loaded * 0.5 * np.sqrt(1 + 0.1 * square) / (0.85 * np.sqrt(1 + 0.05 * square)), rel=1e-4)


def test_a_sound_that_is_all_the_disks_own_moves_as_it_does_without_relative():
    script = "partials 6, xy 0.2 -0.5"
    assert last_modes(f"relative all, {script}") == approx(last_modes(script), rel=1e-4)


def test_one_pixel_changes_little():
    loaded = last_modes("preset marimba")[:3]
    moved = last_modes("relative all, preset marimba, polar 0.99 240")[:3]
    assert moved == approx(loaded, rel=0.03)


def test_a_recording_is_at_home_where_the_law_is_its_own():
    result = play(f"relative all, {RECORDING}")
    radius, degrees = result.messages("out", "home")[-1]
    assert result.messages("out", "polar")[-1] == [radius, degrees]
    x, y = result.messages("out", "xy")[-1]
    assert play(f"probe {x} {y}").messages("out", "probe")[0][-2:] == approx([2, 2.5e-4], rel=0.01)
    loaded, away, back = notes_after([RECORDING, "relative all, material metal",
                                      f"polar {radius} {degrees}"])
    assert error_db(back, loaded) < -100 < -20 < error_db(away, loaded)


@pytest.mark.parametrize("change, factor", [
    ("decay 2", 0.5), ("relative all, material glass", law("glass", 5850) / law("metal", 5850))])
def test_the_noise_follows(change, factor):
    result = play(f"noise 1, bandgains {'0 ' * 19} 1 {'0 ' * 4}, bands {'3 ' * 24}, seed 1, "
                  f"{change}, note 60 127", 700)
    fall_db = level_db(result, 0, 300) - level_db(result, 400, 700)
    assert fall_db == approx(3 * factor * 0.4 * 8.686, rel=0.05, abs=1.2)


@pytest.mark.parametrize("given", ["t60 200 900 2000 100", "dilation 1 0.02",
                                   "off, modes 261.626 1 3 700 1 8"])
def test_what_is_given_away_from_home_is_exact_there_and_moves_on_smoothly(given):
    start = "relative all, preset marimba, material metal"
    there = last_modes(f"{start}, {given}")[:3]
    column = 0 if "dilation" in given else 2
    plain = last_modes(f"preset marimba, {given}")[:3]
    if "t60" in given:
        plain[:, 2] = 6.9078 / 0.9 * 9 ** ((there[:, 0] - 200) / 1800)
    assert there[:, column] == approx(plain[:, column], rel=1e-3)
    assert last_modes(f"{start}, {given}, polar 0.99 120")[:3] == approx(there, rel=0.03)


@pytest.mark.parametrize("state", [
    "preset marimba", "relative all, preset marimba, material metal, friction 0.01, xy 0 0",
    f"relative damping, {RECORDING}, material wood"])
def test_a_saved_state_is_restored_whatever_relative_says(state):
    lines = dumps(play(f"{state}, dump"))[0]
    assert last_modes(["relative all", *lines]) == approx(last_modes(state), rel=1e-4)
    assert last_modes(f"{state}, write mine.txt, relative all, preset gong, material glass, "
                      "read mine.txt") == approx(last_modes(state))


def test_a_controller_moves_the_puck_from_where_it_stands():
    result = play("relative all, preset marimba, polar 0.5 240, map 1 angle 0 127, control 1 90")
    assert result.messages("out", "polar")[-1] == [0.5, 90]
    assert result.messages("out", "home")[-1] == [1, 240]


@pytest.mark.parametrize("sound", ["preset marimba", "material wood", RECORDING])
def test_decay_scales_every_t60_of_the_instrument(sound):
    plain, longer = last_modes(sound)[:3], last_modes(f"{sound}, decay 4")[:3]
    assert longer == approx(plain / [1, 1, 4], rel=1e-5)


@pytest.mark.parametrize("law_given, rate", [("off", 8), ("damping 1 0", np.e)])
def test_decay_works_in_dampinglaw_with_or_without_a_law(law_given, rate):
    patch = Patch()
    box = patch.obj("struck/dampinglaw")
    patch.at(0, box, f"bands {'8 ' * 24}, {law_given}, modes 440 1 8, decay 0.5")
    patch.listen(box, 0)
    result = patch.run(10)
    assert result.messages("out", "modes")[-1] == approx([440, 1, 2 * rate], rel=1e-5)
    assert result.messages("out", "bands")[-1] == approx([2 * rate] * 24, rel=1e-5)
