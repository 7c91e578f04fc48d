"""`level loudness` and `drive steady` count how close modes add."""
import numpy as np
import pytest

from instrument import cut, play
from measure import db, lufs, rms
from pdtest import SHARED, render, words

IMPACT = "struck/impact~ -level loudness"
MODELS = {
    "a pair that cancels at first": "modes 440 1 2 440.5 -1 2",
    "a pair that helps": "modes 440 1 2 440.5 1 2",
    "a swelling partial": "modes 440 1 2 1200 0.01 5 440 -1 30",
    "a partial that hardly swells": "modes 900 1 30 900 -1 32",
    "an undamped unison": "modes 440 1 0 440 1 0 440 1 0",
    "a cluster in no order": words("modes", [(700 + 7 * k % 40, (-1) ** k, 20 + k)
                                             for k in range(40)]),
}


@pytest.mark.parametrize("blur", [0, 0.5, 1])
@pytest.mark.parametrize("name", MODELS)
def test_a_strike_measures_30_below(name, blur):
    script = f"{MODELS[name]}, blur {blur}, seed 1, strike"
    repeats = 8 if blur else 1
    strikes = [(400 * i, "clear, strike") for i in range(1, repeats)]
    sound = render(IMPACT, [script, *strikes], 400 * repeats).sound
    assert lufs(sound) == pytest.approx(-30, abs=1.5 if blur else 0.15)


@pytest.mark.parametrize("spacing_hz", [0, 0.01, 0.05])
def test_the_longest_list_in_one_place(spacing_hz):
    modes = [(1000 + spacing_hz * k, 1, 3) for k in range(4096)]
    sound = render(IMPACT, words("modes", modes, ", strike"), 400).sound
    assert lufs(sound) == pytest.approx(-30, abs=1)


@pytest.mark.parametrize("modes", ["72 1 73", "165 1 471", "40 1 100", "165 0.8 471 72 0.6 73"])
def test_a_thud_is_weighted_by_the_spread_of_its_spectrum(modes):
    assert lufs(render(IMPACT, f"modes {modes}, strike", 400).sound) == pytest.approx(-30, abs=0.6)


def test_the_peak_of_modes_that_cancel_and_then_meet_stays_under_the_knee():
    sound = render(IMPACT, "modes 440 1 0 440.02 -1 0, strike", 30000, rate=8000).sound
    assert 0.85 < abs(sound).max() <= 0.9


def test_steady_drive_passes_noise_through_a_swelling_partial_at_the_level_of_any_other():
    noise = np.random.default_rng(1).normal(0, 0.05, 96000)
    plain, swelling = (db(rms(render("struck/impact~ -drive steady", modes, 2000, noise).sound))
                       for modes in ("modes 2000 1 200", "modes 2000 1 200 2000 -1 240"))
    assert swelling == pytest.approx(plain, abs=1)


@pytest.mark.needs_analysis
@pytest.mark.skipif(not (SHARED / "recordings").is_dir(), reason="needs ../shared/recordings")
@pytest.mark.parametrize("name", ["metal/berklee-tincan-2", "wood/jaunism-woodblock-1",
                                  "wood/vcsl-marimba-3"])
def test_fitted_recordings_full_of_close_pairs_play_at_the_target(name):
    result = play(f"analyse -sync {SHARED}/recordings/{name}.wav, spread 0, seed 1, strike", 400)
    assert lufs(cut(result, 0, 400)) == pytest.approx(-30, abs=1)
