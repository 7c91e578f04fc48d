"""[scrape~] and [roll~] in real Pd."""
import numpy as np
import pytest
from scipy import signal

from measure import db, rms
from pdtest import render

SCRAPE, ROLL = "struck/scrape~ -seed 1", "struck/roll~ -seed 1"


def band_levels_db(sound, rate, edges_hz):
    freqs, power = signal.welch(sound, rate, nperseg=rate // 10, detrend=False)
    return np.array([db(power[(freqs >= low) & (freqs < high)].mean()) / 2
                     for low, high in zip(edges_hz, edges_hz[1:])])


@pytest.mark.parametrize("name", [SCRAPE, ROLL])
def test_silent_at_rest(name):
    sound = render(name, [(100, "speed 0.5"), (200, "speed 0")], 300).sound
    assert not sound[:4800].any() and not sound[9600 + 128:].any()
    assert rms(sound[4800:9600]) > 0.01


@pytest.mark.parametrize("rate", [44100, 96000])
@pytest.mark.parametrize("name, script, length_m, level, speeds", [
    (SCRAPE, "surface 0.5, pressure 0.8", 5e-6 * 10**0.5, 0.08, (0.05, 0.2)),
    (ROLL, "surface 0, size 0, wobble 0", 5e-6 * 10**0.5, 0.04, (0.05, 0.2)),
    (ROLL, "surface 0.3, size 1, wobble 0", 5e-6 * 10**0.3 * 300**0.5, 0.1, (0.5, 2))])
def test_the_spectrum_is_the_bumps_read_at_the_speed(name, script, length_m, level, speeds, rate):
    edges_hz = [100, 400, 800, 1600, 3200, 4800]
    for speed in speeds:
        sound = render(name, f"{script}, speed {speed}", 10000, rate=rate).sound
        tau = length_m / speed
        expected = [db(np.mean(8 * tau * level**2 * speed
                               / (1 + (2 * np.pi * np.arange(low, high, 10) * tau)**2)**2)) / 2
                    for low, high in zip(edges_hz, edges_hz[1:])]
        assert band_levels_db(sound, rate, edges_hz) == pytest.approx(expected, abs=1)


def test_pressure_scales_the_force():
    full, light, none = (render(SCRAPE, f"pressure {x}, speed 0.3", 100).sound
                         for x in (1, 0.25, 0))
    assert full.any() and light == pytest.approx(full / 4) and not none.any()


def test_a_coarser_surface_is_grittier():
    def kurtosis(surface):
        sound = render(SCRAPE, f"surface {surface}, speed 0.1", 3000).sound
        return np.mean(sound**4) / np.mean(sound**2)**2
    assert 3 * kurtosis(0) < kurtosis(1)


@pytest.mark.parametrize("speed, size", [(0.5, 0.5), (1.5, 0.5), (1.5, 1)])
def test_a_ball_wobbles_once_a_turn(speed, size):
    sound = np.abs(render(ROLL, f"surface 0, wobble 0.5, size {size}, speed {speed}", 10000).sound)
    swing = np.abs(np.fft.rfft(sound - sound.mean()))
    assert np.argmax(swing) / 10 == pytest.approx(speed / (np.pi * 0.01 * 30**size), abs=0.1)


@pytest.mark.parametrize("name", [SCRAPE, ROLL])
def test_speed_comes_as_a_message_a_number_or_a_signal_of_either_sign(name):
    expected = render(name, "speed 0.5", 50).sound
    assert np.array_equal(render(name, "0.5", 50).sound, expected)
    assert np.array_equal(render(name, [], 50, signal=np.full(4800, -0.5)).sound, expected)
    assert not np.array_equal(render(name, "seed 2, speed 0.5", 50).sound, expected)


def test_a_faulty_speed_is_rest_and_leaves_no_trace():
    speed = np.repeat([np.nan, np.inf, 1e30, 900, 0.3], 4800)
    sound = render(SCRAPE + " -pressure 1 -surface 1", [], 500, signal=speed).sound
    assert not sound[:14400].any() and np.abs(sound).max() <= 1
    assert 0.01 < rms(sound[-4000:]) < 0.2
