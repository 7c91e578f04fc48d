"""What [impactfit] finds in a recording, and how its model sounds."""
import numpy as np
import pytest
from scipy.signal import butter, sosfilt

from measure import BARK_CENTRES_HZ, db, rms
from pdtest import SHARED, words
from takes import (CUP, RATE, allowed_errors, distance_db, fit_and_strike, hiss, mode_errors,
                   random_case, read, ring, tail_flatness_db, variants, write)

pytestmark = pytest.mark.needs_analysis
STRIKE = ring(CUP, 1.2)
VARIANTS = variants(STRIKE)
IN_BANDS = np.sqrt(15500 / (RATE / 2))  # of the RMS of white noise


def fitted(folder, sound, ms=1, flags=""):
    return fit_and_strike(write(folder / "take.wav", sound), ms, flags=flags)


def told(result, word):
    return result.messages("info", word)[-1][0]


def descriptors(result):
    return dict(result.messages("info", "descriptor"))


@pytest.mark.parametrize("seed", range(8))
def test_finds_six_known_modes_in_noise(seed, tmp_path):
    modes, sound, rate = random_case(1000 + seed)
    found = fit_and_strike(write(tmp_path / "case.wav", sound, rate), 1).modes()
    assert len(found) == 6
    assert (mode_errors(found, modes) <= allowed_errors(modes)).all()


def test_parts_a_pair_that_dies_before_it_has_beaten_once(tmp_path):
    modes = [[900, 0.4, 30], [903, 0.3, 36]]
    found = fitted(tmp_path, ring(modes, 1)).modes()
    assert len(found) == 2 and (mode_errors(found, modes) <= allowed_errors(modes)).all()


def test_a_raw_strike_of_the_model_is_the_recording(tmp_path):
    result = fitted(tmp_path, np.r_[np.zeros(4800), STRIKE], 1200)
    assert db(rms(result.sound - STRIKE) / rms(STRIKE)) < -45
    assert told(result, "onset") == pytest.approx(100, abs=0.05)
    assert told(result, "pitch") == pytest.approx(440, abs=0.1)
    assert [told(result, word) for word in ("strikes", "clipped")] == [1, 0]
    assert [line for line in result.console if "impactfit" in line] == []


@pytest.mark.parametrize("name", VARIANTS)
def test_files_as_people_have_them_give_the_same_model(name, tmp_path):
    sound, rate, depth, factor = VARIANTS[name]
    result = fit_and_strike(write(tmp_path / name, sound, rate, depth), 1200)
    # A codec smears the shortest mode, and the resampler to 8 kHz softens the highest.
    kept = np.delete(CUP, 4 if "lossy" in name else 5 if rate == 8000 else [], axis=0)
    assert (mode_errors(result.modes() / [1, factor, 1], kept) <= allowed_errors(kept)).all()
    assert distance_db(STRIKE, result.sound / factor) < 1
    assert result.modes()[:, 2].min() > 3.5
    assert told(result, "strikes") == (2 if name == "again.wav" else 1)
    assert told(result, "clipped") == 0


def test_finds_the_level_and_decay_of_noise(tmp_path):
    noise = 0.05 * np.random.default_rng(3).normal(size=len(STRIKE))
    sound = STRIKE + noise * np.exp(-25 * np.arange(len(STRIKE)) / RATE)
    result = fitted(tmp_path, sound, 1200)
    angle = np.pi / 2 * result.messages("out", "noise")[0][0]
    gain = result.messages("out", "gain")[0][0]
    assert gain * np.cos(angle) == pytest.approx(1, abs=1e-4)
    noise_rms = gain * np.sin(angle) * np.sqrt(np.sum(result.modes()[:, 1] ** 2) / 2)
    assert abs(db(noise_rms / 0.05 / IN_BANDS)) < 1
    rates = np.array(result.messages("out", "bands")[0])
    assert rates[BARK_CENTRES_HZ > 4400] == pytest.approx(25, rel=0.15)
    assert distance_db(sound, result.sound) < 2


def test_finds_a_knock_on_top_of_the_slow_noise(tmp_path):
    t = np.arange(len(STRIKE)) / RATE
    fast, slow = np.random.default_rng(1).normal(size=(2, len(t)))
    sound = STRIKE + 0.15 * fast * np.exp(-120 * t) + 0.01 * slow * np.exp(-8 * t)
    result = fitted(tmp_path, sound, 1200)
    high = BARK_CENTRES_HZ > 5300
    level, rate = np.reshape(result.messages("out", "knock")[0], (24, 2)).T
    assert abs(db(np.linalg.norm(level) / 0.15 / IN_BANDS)) < 2
    assert np.median(rate[high]) == pytest.approx(120, rel=0.25)
    assert np.array(result.messages("out", "bands")[0])[high] == pytest.approx(8, rel=0.2)
    treble = butter(6, [5300, 15000], "bandpass", fs=RATE, output="sos")
    recorded, played = sosfilt(treble, sound), sosfilt(treble, result.sound)
    for part in slice(0, 960), slice(9600, 19200):
        assert abs(db(rms(played[part]) / rms(recorded[part]))) < 2
    assert fitted(tmp_path, STRIKE).messages("out", "knock") == [[]]


@pytest.mark.parametrize("swell", [lambda t: 1 - np.exp(-20 * t), lambda t: 8 * t,
                                   lambda t: np.sin(np.pi / 2 * np.minimum(t / 0.15, 1)) ** 2])
def test_a_partial_swells_as_it_did(swell, tmp_path):
    t = np.arange(2 * RATE) / RATE
    sound = ring([[220, 0.4, 3]], 2, phases=1) * swell(t) + ring([[880, 0.1, 9]], 2)
    result = fitted(tmp_path, sound + hiss(sound, -70), 1000)
    probe = np.exp(-440j * np.pi * t[:RATE])
    recorded, played = (np.abs((x[:RATE] * probe).reshape(20, -1).mean(axis=1))
                        for x in (sound, result.sound))
    assert np.abs(played - recorded).max() < 0.1 * recorded.max()
    assert result.messages("out", "noise")[0][0] < 0.01


def test_lines_under_the_noise_of_the_strike_stay_lines(tmp_path):
    random = np.random.default_rng(2)
    freq = np.linspace(300, 1400, 30) + random.uniform(-8, 8, 30)
    t = np.arange(2 * RATE) / RATE
    sound = (ring(np.c_[freq, np.full(30, 0.002), np.full(30, 2.5)], 2)
             + hiss(np.ones(len(t)), -16, pole=0.7) * np.exp(-12 * t))
    result = fitted(tmp_path, sound, 2000)
    assert np.abs(result.modes()[:, :1] - freq).min(axis=0).max() < 1
    assert tail_flatness_db(result.sound) < tail_flatness_db(sound) + 3


def test_unglide_gives_a_drum_that_starts_sharp_its_settled_modes(tmp_path):
    t = np.arange(2 * RATE) / RATE
    warped = np.cumsum(2 ** (100 * np.exp(-t / 0.15) / 1200)) / RATE
    sound = sum(0.2 * np.sin(2 * np.pi * f * warped) * np.exp(-3 * t) for f in (200, 301, 396))
    for on, cents in (0, 70), (1, 0):
        start = fitted(tmp_path, sound, 120, f"-unglide {on}").sound
        spectrum = np.abs(np.fft.rfft(start * np.hanning(len(start)), 4 * RATE))
        peak_hz = 350 + spectrum[4 * 350:].argmax() / 4
        assert 1200 * np.log2(peak_hz / 396) == pytest.approx(cents, abs=10)


def test_spaced_microphones_lose_no_mode(tmp_path):
    modes = np.array([[700, 0.3, 5], [2500, 0.2, 9], [4100, 0.1, 40]])
    sound = np.r_[np.zeros(100), ring(modes, 1)]
    late = np.c_[sound, np.roll(sound, round(0.0002 * RATE))]
    at_nodes = np.c_[ring(modes[[0, 2]], 1), ring(modes[1:], 1, phases=2)]
    for channels in late, at_nodes:
        found = fitted(tmp_path, channels).modes()
        assert (mode_errors(found, modes) <= allowed_errors(modes)).all()


def test_finds_a_faint_lasting_mode_under_a_loud_attack(tmp_path):
    burst = 0.25 * np.random.default_rng(5).normal(size=RATE) * np.exp(-40 * np.arange(RATE) / RATE)
    found = fitted(tmp_path, burst + ring([[3093, 0.002, 2]], 1)).modes()
    assert np.abs(found[found[:, 2].argmin()]) == pytest.approx([3093, 0.002, 2], rel=0.25)


def test_a_burst_with_no_modes_comes_back_as_noise(tmp_path):
    burst = 0.2 * np.random.default_rng(4).normal(size=RATE) * np.exp(-20 * np.arange(RATE) / RATE)
    result = fitted(tmp_path, burst, 1000)
    assert result.messages("out", "noise")[0][0] > 0.6
    assert abs(db(rms(result.sound) / rms(burst) / IN_BANDS)) < 1.5


@pytest.mark.parametrize("material, law", [("wood", (3, 4e-4)), ("metal", (0.6, 2e-4)),
                                           ("glass", (2.5, 1.5e-4))])
def test_gives_the_law_and_its_class(material, law, tmp_path):
    freq = np.array([430, 1010, 1900, 3100, 4700])
    modes = np.c_[freq, np.full(5, 0.15), np.exp(law[0] + law[1] * freq)]
    result = fitted(tmp_path, ring(modes, 1))
    assert result.messages("info", "damping") == [pytest.approx(law, rel=0.005)]
    assert told(result, "material") == material


def test_descriptors_of_a_tone_that_fades_in(tmp_path):
    t = np.arange(RATE) / RATE
    envelope = np.interp(t, [0, 0.02], [0, 1]) * np.exp(-8 * np.maximum(t - 0.02, 0))
    found = descriptors(fitted(tmp_path, 0.5 * envelope * np.sin(2 * np.pi * 2000 * t)))
    assert found["attack"] == pytest.approx(16, abs=0.5)
    assert found["centroid"] == pytest.approx(2000, rel=0.01)
    assert found["bandwidth"] < 100
    assert found["decay"] == pytest.approx(8, rel=0.03)
    assert found["normdecay"] == pytest.approx(0.004, rel=0.04)
    assert found["flux"] < 0.01


def test_descriptors_tell_a_rough_and_changing_sound_from_a_plain_one(tmp_path):
    plain, rough, changing = (descriptors(fitted(tmp_path, ring(modes, 0.6))) for modes in (
        [[1000, 0.3, 9], [3000, 0.3, 9]], [[1000, 0.3, 9], [1040, 0.3, 9]],
        [[1000, 0.1, 9], [3000, 0.8, 90]]))
    assert rough["roughness"] > 100 * plain["roughness"]
    assert plain["bandwidth"] == pytest.approx(1000, rel=0.15)
    assert changing["flux"] > 10 * plain["flux"]


def test_keeps_to_the_most_modes_and_to_the_loudest(tmp_path):
    freq = np.linspace(200, 14000, 130)
    sound = ring(np.c_[freq, np.full(130, 0.006), np.full(130, 12)], 0.6)
    assert len(fitted(tmp_path, sound).modes()) == 96
    every = fitted(tmp_path, sound, flags="-maxmodes 200").modes()
    assert every[:, 0] == pytest.approx(freq, abs=0.5)
    assert fitted(tmp_path, STRIKE, flags="-maxmodes 1").modes()[0, 0] == pytest.approx(441, abs=3)


def test_a_sound_cut_off_as_it_swells_does_not_swell_on(tmp_path):
    assert np.abs(fitted(tmp_path, ring([[900, 0.2, 40]], 0.1)[::-1], 2000).sound).max() < 1


def test_counts_strikes_and_takes_the_one_picked(tmp_path):
    taps = [ring([[freq, level, 14]], 0.5) for freq, level in ((700, 0.1), (900, 0.8), (1300, 0.3))]
    sound = np.concatenate([np.zeros(2400), *taps])
    for pick, freq in enumerate([700, 900, 1300], 1):
        result = fitted(tmp_path, sound + hiss(sound, -60), flags=f"-pick {words(pick)}")
        assert told(result, "strikes") == 3
        assert told(result, "pitch") == pytest.approx(freq, abs=0.5)
        assert told(result, "onset") == pytest.approx(500 * pick - 450, abs=0.2)
        assert sum("has 3 strikes" in line for line in result.console) == 1


def test_counts_a_strike_on_an_object_that_still_rings(tmp_path):
    bell = ring([[500, 0.3, 0.7], [503, 0.2, 0.7], [2700, 0.1, 5]], 2)
    assert told(fitted(tmp_path, bell), "strikes") == 1
    assert told(fitted(tmp_path, bell + np.r_[np.zeros(RATE), bell[:RATE]]), "strikes") == 2


@pytest.mark.parametrize("level", [1, 0.4])
def test_warns_of_clipping_even_if_it_was_turned_down_since(level, tmp_path):
    result = fitted(tmp_path, level * np.clip(3 * STRIKE, -1, 1))
    assert told(result, "clipped") == 1
    assert sum("warning" in line and "clipped" in line for line in result.console) == 1


@pytest.mark.parametrize("name", ["glass/freepats-glass-a5-1", "metal/berklee-tincan-1",
                                  "wood/vcsl-xylophone-2"])
def test_real_recordings_are_matched(name):
    path = SHARED / "recordings" / f"{name}.wav"
    if not path.exists():
        pytest.skip("../shared/recordings is absent")
    sound, rate = read(path)
    result = fit_and_strike(path, 1000 * len(sound) / rate, rate)
    assert distance_db(sound, result.sound, rate) < 2.5
    assert abs(db(rms(result.sound) / rms(sound))) < 2
