"""The three layers as a patch of the separate externals give the samples of the instrument."""
import numpy as np
import pytest

from instrument import dumps, play
from measure import error_db
from pdtest import Patch, words

MS = 400


def draw_settings(random):
    """Some settings in a random order, each with random values."""
    def u(low, high):
        return float(f"{random.uniform(low, high):.4g}")

    def some(*names):
        return str(random.choice(names))

    material = some("wood", "metal", "glass")
    forms = [
        ("material", material), ("polar", u(0, 1), u(0, 360)), ("xy", u(-1, 1), u(-1, 1)),
        ("shape", some("piano", "bar", "marimba", "tube", "membrane", "plate", "bell")),
        ("power", u(0.5, 1.8)), ("roughness", u(0.1, 2)), ("ratios", 1, u(2, 3), u(4, 7)),
        ("modes", [[u(200, 3000), u(-1, 1), u(1, 30)] for _ in range(4)]),
        ("partials", random.integers(1, 90)), ("tilt", u(-4, 0.2)), ("pitch", u(100, 900)),
        ("chord", u(200, 300), u(300, 500)), ("law", u(0.8, 1.2), u(0, 0.01), u(0.3, 0.7)),
        ("dilation", u(0.7, 2), u(0, 0.1)), ("window", u(300, 900), u(2000, 9000), u(0, 1)),
        ("tuned", random.integers(2)), ("slope", u(0, 5e-4)), ("index", u(0, 1)),
        ("band", random.integers(1, 25), u(0, 1)), ("type", "fm"), ("rate", u(0, 1)),
        ("damping", u(0, 3), u(0, 5e-4)), ("t60", 200, u(500, 3000), 4000, u(100, 500)),
        ("friction", u(0, 0.01)), ("rayleigh", u(1, 9), u(0, 1e-7)), ("off",), ("banded", 1),
        ("bandlaw", [u(1, 40) for _ in range(24)]), ("size", u(0.2, 0.8)), ("hardness", u(0, 1)),
        ("force", u(0.2, 1)), ("brightness", u(500, 9000)), ("attack", u(0, 20)),
        ("position", u(0.05, 0.45)), ("cavity", u(-12, 12)), ("damp", u(0, 0.2)),
        ("gain", u(0.2, 1)), ("level", "peak")]
    plan = [("reference", material, u(0, 3), u(0, 4e-4), u(0.5, 2), u(0, 0.2)), ("layout", "even"),
            ("strategy", "roughness")]
    return ([words(*form) for form in plan if random.random() < 0.3],
            [words(*forms[i]) for i in random.permutation(len(forms))[:10]])


def in_the_patch(settings, key, velocity, bend=0, later=()):
    patch = Patch()
    voice = patch.obj("struck/struckvoice~")
    # The patch does not know that given modes keep their own partials and decay.
    lines = [line for setting in settings for line in (
        ["off"] * (not any(law in str(settings) for law in (
            "damping", "t60", "friction", "rayleigh", "bandlaw")))
        + ["dilation 1 0"] * ("dilation" not in str(settings)) + [setting]
        if setting.startswith("modes") else [setting])]
    patch.at(0, voice, ", ".join([*lines, f"key {key}, bend {bend}, velocity {velocity}",
                                  "pan 0 0, update, strike"]))
    for time_ms, text in later:
        patch.at(time_ms, voice, text + ", update")
    patch.record(voice)
    return patch.run(MS).sound


def sound_settings(result):
    players = ("struck", "unmap", "volume", "release", "spread", "pads")
    return [line for line in dumps(result)[0] if not line.startswith(players)]


@pytest.mark.parametrize("seed", range(40))
def test_random_settings(seed):
    random = np.random.default_rng(seed)
    plan, settings = draw_settings(random)
    key, velocity, bend = np.round(random.uniform((36, 20, -2), (84, 127, 2)), 2)
    result = play([*plan, *settings, f"spread 0, dump, bend {bend}, note {key} {velocity}"], MS)
    saved = sorted(sound_settings(result),
                   key=lambda line: not line.startswith(("reference", "layout", "strategy")))
    assert np.abs(result.sound).max() > 1e-6
    assert error_db(result.sound, in_the_patch(saved, key, velocity, bend)) < -100


def test_changes_while_it_rings():
    later = [(50.3, "bend 0.05"), (100, "bend 3"), (150.7, "polar 0.5 200"), (200, "size 0.4"),
             (250, "damp 0.2")]
    result = play(["spread 0, dump, note 60 100", *later], MS)
    assert error_db(result.sound, in_the_patch(sound_settings(result), 60, 100, 0, later)) < -100


def test_the_comparison_sees_a_hundredth_of_a_cent():
    result = play("spread 0, dump, note 60 100", MS)
    assert error_db(result.sound, in_the_patch(sound_settings(result), 60.0001, 100)) > -80


def test_the_instrument_can_be_cloned():
    patch = Patch()
    clone = patch.obj("clone struck/struck~ 2")
    patch.at(0, clone, "1 preset marimba, 1 note 60 100")
    patch.record(clone)
    assert error_db(patch.run(100).sound, play("preset marimba, note 60 100", 100).sound) < -100
