"""What shapes a strike of [impact~], and its levels."""
import numpy as np
import pytest

from measure import error_db, formula, lufs, rms, touch_weight
from pdtest import render, words

IMPACT = "struck/impact~ -level raw"
CHAIN = ["struck/materialspace", "struck/inharm", "struck/dampinglaw", "struck/impact~"]
RATE = 48000
MODES = np.array([(300 * k ** 1.1, 1 / k, 2 * k) for k in range(1, 21)])
TOUCHES = [dict(brightness=1500), dict(position=0.3), dict(cavity=12), dict(cavity=-9),
           dict(brightness=4000, position=0.13, cavity=6)]


def messages(touch):
    return ", ".join(f"{name} {value}" for name, value in touch.items())


def weighted(touch):
    modes = MODES.copy()
    modes[:, 1] *= touch_weight(modes[:, 0], modes[0, 0], **touch)
    return modes


def fade_in(length, attack_ms, start=0):
    return 10 ** (3 * np.minimum((np.arange(length) - start) / (48 * attack_ms) - 1, 0))


@pytest.mark.parametrize("touch", TOUCHES)
def test_a_touch_weights_a_strike_and_the_inlet_by_its_formula(touch):
    script = f"modes {words(MODES)}, {messages(touch)}"
    expected = formula(weighted(touch), RATE, 2400)
    assert error_db(render(IMPACT, script + ", strike", 50).sound, expected) < -100
    assert error_db(render(IMPACT, script + ", attack 20", 50, signal=[1]).sound, expected) < -100


def test_each_strike_keeps_its_own_touch_and_attack():
    plan = [(0, {}, 0), (20, TOUCHES[0], 30), (20.25, TOUCHES[1], 7), (31, TOUCHES[2], 30),
            (33, {}, 0), (70, TOUCHES[4], 0.5)]
    script, expected = [f"modes {words(MODES)}"], np.zeros(4800)
    for ms, touch, attack_ms in plan:
        settings = dict(brightness=0, position=0, cavity=0) | touch
        script.append((ms, f"{messages(settings)}, attack {attack_ms}, strike"))
        start = round(48 * ms)
        expected += formula(weighted(touch), RATE, 4800, -start) * (
            fade_in(4800, attack_ms, start) if attack_ms else 1)
    assert error_db(render(IMPACT, script, 100).sound, expected) < -100


def test_a_roll_of_overlapping_attacks_loses_no_strike():
    script = [f"modes {words(MODES)}, attack 40"] + [(2 * i, "strike") for i in range(12)]
    sound = render(IMPACT, script, 100).sound
    expected = sum(formula(MODES, RATE, 1000, 3800 - 96 * i) for i in range(12))
    assert error_db(sound[3800:], expected) < -100


@pytest.mark.parametrize("seed", range(8))
def test_one_strike_stays_under_the_knee_untouched(seed):
    random = np.random.default_rng(seed)
    count = random.integers(1, 200)
    modes = np.c_[random.uniform(20, 30000, count), 10 ** random.uniform(-6, 5) *
                  random.uniform(-1, 1, count), random.uniform(0, 50, count)]
    script = f"modes {words(modes)}, cavity {seed % 2 * 24}, strike"
    raw = render(IMPACT, script, 100).sound
    for level in ("peak", "loudness"):
        sound = render(f"struck/impact~ -level {level}", script, 100).sound
        assert 0.01 < np.abs(sound).max() <= 0.9
        assert error_db(sound, raw * rms(sound) / rms(raw)) < -100


@pytest.mark.parametrize("level", ["peak", "loudness"])
def test_the_ceiling_holds_piled_strikes_and_resonance(level):
    impact = f"struck/impact~ -level {level}"
    piled = render(impact, ["modes 500 1 0.1, gain 4"] + [(2 * i, "strike") for i in range(100)],
                   500).sound
    tone = np.sin(2 * np.pi * 500 * np.arange(9600) / RATE)
    resonant = render(impact, "modes 500 1 0.1", 500, signal=tone).sound
    for sound in (piled, resonant):
        assert 0.9 < np.abs(sound).max() <= 1
        # Turned down, not clipped: it is still a sine.
        assert rms(sound[-4800:]) == pytest.approx(np.abs(sound[-4800:]).max() / 2 ** 0.5, rel=0.02)


def test_the_ceiling_does_not_duck_a_strike_after_clear():
    script = ["gain 50, strike", (50, "clear, gain 1, strike")]
    sound = render("struck/impact~", script, 100).sound
    assert np.abs(sound).max() <= 1
    assert error_db(sound[2700:], render("struck/impact~", "strike", 50).sound[300:]) < -100


@pytest.mark.parametrize("faders", ["noise 0", "noise 0.5, blur 0.5"])
def test_loudness_is_even_round_the_disk(faders):
    places = [(1, angle) for angle in range(0, 360, 15)] + [(0.5, 60), (0.5, 200), (0, 0)]
    script = [f"seed 1, level loudness, {faders}"] + [
        (400 * i, f"clear, polar {r} {angle}, strike") for i, (r, angle) in enumerate(places)]
    sound = render(CHAIN, script, 400 * len(places)).sound
    levels = np.array([lufs(strike) for strike in sound.reshape(len(places), -1)])
    assert np.abs(sound).max() <= 1
    assert np.abs(levels + 30).max() < (2 if "blur" in faders else 1), levels


def test_a_plain_number_strikes_and_a_frequency_is_pointed_to_pitch():
    struck = render("struck/impact~", "strike 0.5", 20).sound
    result = render("struck/impact~", "440, 0.5", 20, errors=1)
    assert "pitch" in result.errors[0]
    assert struck.any() and np.array_equal(result.sound, struck)
