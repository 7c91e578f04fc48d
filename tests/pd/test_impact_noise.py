"""[impact~]'s blur and noise, measured by their spectra, decays and statistics."""
import numpy as np
import pytest
from scipy.signal import welch
from scipy.stats import kurtosis

from measure import BARK_CENTRES_HZ, BARK_EDGES_HZ, db, lufs, rms, touch_weight
from pdtest import Patch, render, words

IMPACT = "struck/impact~ -level raw -seed 1"
RATE = 48000
STEADY = "modes " + words([(freq, 0.1, 0) for freq in np.geomspace(300, 9000, 16)])
STEADY_RMS = 0.1 * np.sqrt(16 / 2)


def band_levels(sound):
    """In dB, over the middle half of each band."""
    freq, power = welch(sound, RATE, nperseg=4096)
    return np.array([10 * np.log10(power[np.abs(freq - centre) < width / 4].mean() * width)
                     for centre, width in zip(BARK_CENTRES_HZ, np.diff(BARK_EDGES_HZ))])


def mean_power(script, ms, copies=48):
    """Sample by sample, over objects with different seeds."""
    patch = Patch()
    for seed in range(copies):
        box = patch.obj(f"struck/impact~ -level raw -seed {seed}")
        patch.at(0, box, script)
        patch.record(box)
    return np.mean(np.square(patch.run(ms).audio), axis=0)


@pytest.mark.parametrize("rate", [8000, 44100, 96000])
@pytest.mark.parametrize("blur, noise", [(0.5, 0), (1, 0), (0, 0.5), (0, 1), (0.7, 0.3)])
def test_the_faders_keep_the_power(blur, noise, rate):
    sound = render(IMPACT, f"{STEADY}, blur {blur}, noise {noise}, strike", 2000, rate=rate).sound
    plain = render(IMPACT, f"{STEADY}, strike", 500, rate=rate).sound
    assert abs(db(rms(sound) / rms(plain))) < 0.75


@pytest.mark.parametrize("fader", ["blur", "noise"])
def test_noise_has_its_power_at_once_and_then_the_modes_envelope(fader):
    modes = words([(freq, 0.1, 10) for freq in np.geomspace(100, 4000, 16)])
    power = mean_power(f"modes {modes}, {fader} 1, strike", 300)
    expected = STEADY_RMS ** 2 * np.exp(-20 * np.arange(len(power)) / RATE)
    for part in (slice(0, 240), slice(4800, 7200), slice(12000, 14400)):
        assert abs(db(power[part].sum() / expected[part].sum()) / 2) < 1


def test_blur_is_a_narrow_band_round_the_mode_with_no_line_left():
    sound = render(IMPACT, "modes 1000 1 0, blur 1, strike", 8000).sound
    freq, power = welch(sound, RATE, nperseg=RATE // 2)
    share = power / power.sum()
    assert share[np.abs(freq - 1000) < 81].sum() > 0.97
    assert share[np.abs(freq - 1000) < 3].sum() < 0.3
    assert share[np.abs(freq - 1000) > 500].sum() < 1e-4
    assert abs(kurtosis(sound)) < 0.6


def test_blur_on_a_driven_mode_adds_no_distant_tones():
    tone = np.sin(2 * np.pi * 200 * np.arange(RATE) / RATE)
    sound = render(IMPACT, "modes 6000 1 500, blur 1", 1000, signal=tone).sound
    freq, power = welch(sound[RATE // 4:], RATE, nperseg=4096)
    assert power[freq > 1500].sum() < 1e-4 * power.sum()


def test_bands_take_their_gains():
    gains = np.geomspace(1, 0.05, 24)
    sound = render(IMPACT, f"{STEADY}, noise 1, bandgains {words(gains)}, strike", 6000).sound
    expected = db(STEADY_RMS * gains / np.linalg.norm(gains))
    assert np.abs(band_levels(sound) - expected)[1:-1].max() < 1.5


def test_bands_take_their_decays():
    decays = np.linspace(0.2, 1.2, 24)
    sound = render(IMPACT, f"{STEADY}, noise 1, bands {words(decays)}, strike", 4000).sound
    fall_db = band_levels(sound[2 * RATE:]) - band_levels(sound[:2 * RATE])
    assert np.abs(fall_db - db(np.exp(-2 * decays))).mean() < 1


@pytest.mark.parametrize("touch", [dict(brightness=3000), dict(cavity=12), dict(position=0.02)])
def test_a_touch_weights_the_noise_as_it_does_the_modes(touch):
    (name, value), = touch.items()
    plain, shaped = (band_levels(render(IMPACT, f"{STEADY}, noise 1, {script}strike", 1000).sound)
                     for script in ("", f"{name} {value}, "))
    assert np.abs(shaped - plain - db(touch_weight(BARK_CENTRES_HZ, 300, **touch))).max() < 1


def test_attack_fades_the_noise_in():
    plain, faded = (render(IMPACT, f"{STEADY}, noise 0.7, blur 1, attack {ms}, strike", 150).sound
                    for ms in (0, 100))
    fade = 10 ** (3 * np.minimum(np.arange(len(plain)) / 4800 - 1, 0))
    for part in np.split(np.arange(len(plain)), 15):
        assert db(rms((faded - fade * plain)[part]) / rms(faded[part])) < -35


def test_a_soft_strike_does_not_duck_the_noise():
    first = f"{STEADY}, noise 1, strike"
    alone = render(IMPACT, first, 200).sound
    sound = render(IMPACT, [first, (50, "brightness 200, attack 50, strike 0.001")], 200).sound
    assert db(rms(sound - alone) / rms(alone)) < -50


def test_grain_goes_from_gaussian_to_crackle_at_one_power():
    sounds = [render(IMPACT, f"{STEADY}, noise 1, grain {grain}, strike", 4000).sound
              for grain in (0, 0.5, 1)]
    smooth, middle, sparse = map(kurtosis, sounds)
    assert abs(smooth) < 0.2 and smooth < middle < sparse and sparse > 5
    assert np.ptp(db([rms(sound) for sound in sounds])) < 1.5


def test_a_seed_repeats_the_sound_at_any_time():
    again = "seed 7, strike"
    script = [f"modes 400 1 200 3000 1 300, blur 0.5, noise 0.5, {again}", (500.25, again),
              (1000, "seed 8, strike")]
    sound = render(IMPACT, script, 1100).sound
    first, second, other = (sound[start:start + 2400] for start in (0, 24012, 48000))
    assert db(rms(second - first) / rms(first)) < -60
    assert db(rms(other - first) / rms(first)) > -6


@pytest.mark.parametrize("fader", ["blur", "noise"])
def test_two_objects_without_a_seed_differ(fader):
    patch = Patch()
    for _ in range(2):
        box = patch.obj(f"struck/impact~ -{fader} 1")
        patch.at(0, box, f"{STEADY}, strike")
        patch.record(box)
    assert abs(np.corrcoef(patch.run(1000).audio)[0, 1]) < 0.3


def test_an_impulse_sounds_the_noise_as_a_strike_does():
    script = f"{STEADY}, noise 0.6, blur 0.5"
    struck = render(IMPACT, [script, (100 / 48, "strike")], 100).sound
    driven = render(IMPACT, script, 100, signal=np.arange(101) == 100).sound
    assert not driven[:100].any()
    assert abs(db(rms(driven) / rms(struck))) < 1.5


def test_the_noise_fader_does_not_wake_a_sound_that_has_ended():
    script = [f"modes 500 1 300, bands{' 0.1' * 24}, strike", (300, "noise 1"),
              (350, "strike 0.001")]
    sound = render(IMPACT, script, 400).sound
    assert not sound[300 * 48:350 * 48].any()
    assert 0 < np.abs(sound[350 * 48:]).max() < 0.005


def test_the_noise_fader_finds_a_ringing_sound_where_it_has_decayed_to():
    modes = words([(freq, 0.1, 3) for freq in np.geomspace(300, 9000, 16)])
    sound = render(IMPACT, [f"modes {modes}, strike", (500, "noise 1")], 800).sound
    expected = STEADY_RMS * np.exp(-3 * np.arange(len(sound)) / RATE)
    assert abs(db(rms(sound[25000:]) / rms(expected[25000:]))) < 1


def knock(levels, decays):
    return "knock " + words(np.column_stack(np.broadcast_arrays(levels, decays, np.zeros(24))[:2]))


def test_the_knock_has_the_level_and_decay_of_each_band():
    levels, decays = np.geomspace(0.2, 0.02, 24), np.linspace(0.2, 1.2, 24)
    sound = render(IMPACT, f"modes, {knock(levels, decays)}, gain 2, strike 0.5", 4000).sound
    early, late = band_levels(sound[:2 * RATE]), band_levels(sound[2 * RATE:])
    expected = db(levels * np.sqrt(-np.expm1(-4 * decays) / (4 * decays)))
    assert np.abs(early - expected)[1:-1].mean() < 1
    assert np.abs(late - early - db(np.exp(-2 * decays))).mean() < 1


def test_the_knock_adds_to_the_noise_in_power_whatever_the_fader():
    script = f"{STEADY}, {knock(STEADY_RMS / np.sqrt(24), 0)}"
    for noise in (0, 1):
        sound = render(IMPACT, f"{script}, noise {noise}, strike", 1000).sound
        assert abs(db(rms(sound) / STEADY_RMS) - 3) < 0.5


def test_the_knock_counts_in_the_level():
    script = f"modes 440 0.1 3, {knock(0.1, 20)}"
    assert abs(lufs(render(IMPACT, f"{script}, level loudness, strike", 400).sound) + 30) < 0.7
    assert 0.5 < np.abs(render(IMPACT, f"{script}, level peak, strike", 100).sound).max() <= 1


def test_a_knock_that_is_off_or_refused_changes_no_sample():
    script = f"{STEADY}, noise 0.5, level loudness"
    plain = render(IMPACT, f"{script}, strike", 50).sound
    wrong = f"knock 1 2, knock{' 1' * 40}, {knock(1, 2e5)}, {knock(-1, 5)}"
    sound = render(IMPACT, f"{script}, {knock(1, 30)}, knock, {wrong}, strike", 50, errors=4).sound
    assert np.array_equal(sound, plain)


def test_a_knock_stops_only_once_the_other_noise_hides_it():
    plain, knocked = (render(IMPACT, f"{STEADY}, noise 1, {script}, strike", 400).sound
                      for script in ("knock", knock(STEADY_RMS / np.sqrt(24), 10)))
    ended_s = np.flatnonzero(knocked - plain)[-1] / RATE
    assert np.log(10) / 10 < ended_s < np.log(10) / 10 + 0.03
