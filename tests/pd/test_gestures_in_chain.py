"""The gestures with the rest of the chain, down to the sound of [impact~]."""
import numpy as np
import pytest

from measure import amplitude_at, db, error_db, formula, rms
from pdtest import Patch, render

CHAIN = ["struck/materialspace", "struck/inharm", "struck/dampinglaw"]


def through(links, onward, script, ms, rate):
    """One cord through the links, the last of which sends a force and, at `onward`, messages."""
    patch = Patch()
    boxes = patch.chain(*links, "struck/impact~")
    patch.connect(boxes[-2], boxes[-1], onward)
    patch.at(0, boxes[0], script)
    patch.record(boxes[-1])
    return patch.run(ms, rate).sound


@pytest.mark.parametrize("rate", [44100, 48000, 192000])
def test_a_contact_shorter_than_a_sample_equals_a_plain_strike(rate):
    links = [*CHAIN, "struck/bounce"]
    script = "material glass, interval 40, drop 0.5"
    struck = through([*links, "struck/mallet~ -duration 0.002"], 2, script, 200, rate)
    assert error_db(struck, render([*links, "struck/impact~"], script, 200, rate=rate).sound) < -80


@pytest.mark.parametrize("rate", [44100, 96000])
def test_a_raised_cosine_weights_each_mode_by_its_spectrum(rate):
    freqs_hz = np.array([100, 700, 1500, 2500])
    modes = [[freq, 0.2, 1] for freq in freqs_hz]
    text = " ".join(f"{freq} 0.2 1" for freq in freqs_hz)
    sound = through(["struck/mallet~"], 2, f"level raw, modes {text}, duration 1, bang", 200, rate)
    plain = formula(modes, rate, len(sound))
    weights = [amplitude_at(sound, f, rate) / amplitude_at(plain, f, rate) for f in freqs_hz]
    cycles = freqs_hz / 1000
    assert db(weights) == pytest.approx(db(np.sinc(cycles) / (1 - cycles**2)), abs=0.1)


@pytest.mark.parametrize("name", ["struck/scrape~", "struck/roll~"])
def test_a_surface_drives_the_engine_equally_at_every_rate(name):
    script = "seed 1, material wood, drive steady, surface 0.3, speed 0.4"
    levels_db = [db(rms(through([*CHAIN, name], 1, script, 8000, rate))) for rate in (44100, 96000)]
    assert -40 < levels_db[0] < -12
    assert levels_db[0] == pytest.approx(levels_db[1], abs=1)


def test_the_densest_crumple_sounds_within_full_scale():
    script = "seed 1, material metal, strength 1, range 0, density 2000"
    sound = render([*CHAIN, "struck/crumple", "struck/impact~"], script, 500).sound
    assert rms(sound) > 0.1 and np.abs(sound).max() <= 1
