"""[impact~]'s glide and bloom, and its tube and partner."""
import numpy as np
import pytest

from bodies import band_power, cents, strongest_hz
from measure import amplitude_at, db, peak_above, rms
from pdtest import Patch, render, talk, words

IMPACT = "struck/impact~ -level raw -seed 1"
RATE = 48000
RATES = [44100, 48000, 96000]
DENSE_HZ = 70 + 25 * np.arange(400) + np.random.default_rng(1).uniform(-8, 8, 400)
GONG = (f"modes {words([(freq, 0.05, 0.5 + 0.0004 * freq) for freq in DENSE_HZ])}, "
        f"inputs {words(1.0 * (DENSE_HZ < 250))}")


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize("glide, force, expected", [(200, 1, 183), (200, 0.5, 50), (200, 0.1, 2),
                                                    (-200, 1, -183)])
def test_a_strike_starts_sharp_by_its_energy_and_settles(glide, force, expected, rate):
    sound = render(IMPACT, f"modes 440 1 2, glide {glide}, strike {force}", 1700, rate=rate).sound
    assert cents(strongest_hz(sound[:rate // 20], rate), 440) == pytest.approx(expected, abs=2)
    assert abs(cents(strongest_hz(sound[int(1.5 * rate):], rate), 440)) < 1


@pytest.mark.parametrize("how", ["level loudness", "gain 0.1, brightness 300", "attack 5",
                                 "inputs 0.2 2", "contact felt, weight 100",
                                 "contact rubber, weight 0.01"])
def test_a_full_strike_glides_as_far_however_it_is_made(how):
    sound = render(IMPACT, f"modes 220 1 0.1 1500 0.3 0.1, glide 100, {how}, strike", 200).sound
    assert cents(strongest_hz(sound[480:], RATE, 200, 300), 220) == pytest.approx(97, abs=8)


def test_a_gliding_mode_is_clean_and_does_not_alias():
    sound = render(IMPACT, "modes 440 1 2 15000 0.1 2, glide 1200, strike", 100).sound
    spectrum = np.abs(np.fft.rfft(sound * np.blackman(len(sound)) ** 2))
    assert db(spectrum[120:2300].max() / spectrum.max()) < -55


def high_share_db(sound, rate):
    return 10 * np.log10(band_power(sound, rate, 2000) / band_power(sound, rate, 0))


@pytest.mark.parametrize("rate", RATES)
def test_a_hard_strike_blooms(rate):
    sound = render(IMPACT, f"{GONG}, bloom 0.5, strike", 1200, rate=rate).sound
    share = high_share_db(sound, rate)
    assert share[0] < -45 and share[16:23].mean() == pytest.approx(-11, abs=1.5)
    assert 0.4 < 0.025 * (1 + band_power(sound, rate, 2000).argmax()) < 0.7


def test_a_soft_strike_does_not():
    sound = render(IMPACT, f"{GONG}, bloom 1, strike 0.05", 1200).sound
    assert high_share_db(sound, RATE).max() < -50


def test_a_mallet_object_starts_the_bloom_too():
    patch = Patch()
    mallet, box = patch.chain("struck/mallet~", IMPACT)
    patch.at(0, box, f"{GONG}, inputs, bloom 1")
    patch.at(0, mallet, "mallet felt, strike")
    patch.record(box)
    share = high_share_db(patch.run(1200).sound, RATE)
    assert share.max() > share[1] + 15


@pytest.mark.parametrize("body", ["modes 500 1 3, noise 1", "modes 500 1 3 6000 1 3 9000 1 3"])
def test_the_highs_of_a_hard_strike_come_late_and_those_of_a_soft_one_at_once(body):
    def hiss(force):
        sound = render(IMPACT, f"{body}, bloom 0.5, strike {force}", 800).sound
        return 10 * np.log10(band_power(sound, RATE, 5000, 15000))
    hard, soft = hiss(1), hiss(0.1)
    assert 0.2 <= 0.025 * (1 + hard.argmax()) <= 0.3 and 6 < hard.max() - hard[0] < 10
    assert soft.argmax() == 0


@pytest.mark.parametrize("rate", RATES)
def test_a_partner_splits_two_equal_modes(rate):
    script = "modes 440 1 1, partner 440 0 1, coupling 0.5, strike"
    sound = render(IMPACT, script, 1000, rate=rate).sound
    assert strongest_hz(sound, rate, 400, 450) == pytest.approx(440, abs=0.5)
    assert strongest_hz(sound, rate, 450, 500) == pytest.approx(460, abs=0.5)
    assert abs(db(amplitude_at(sound, 460, rate) / amplitude_at(sound, 440, rate))) < 1


def test_a_partner_is_not_struck_but_takes_the_ringing_over():
    script = ["modes 440 1e-6 1, partner 440 1 1, coupling 0.1, strike",
              (600, "modes 440 1e-6 1 7 0 0")]
    power = band_power(render(IMPACT, script, 700).sound, RATE, 0)
    assert power[0] < 0.03 * power.max() and power[-1] > 0.5 * power[22]


def under_tube(tube, rate=RATE):
    return render(IMPACT, f"modes 220 1 3, tube {tube}, strike", 1200, rate=rate).sound


@pytest.mark.parametrize("rate", RATES)
def test_a_tube_makes_the_first_mode_louder_shorter_and_swelling(rate):
    sound = under_tube(0.5, rate)
    power = band_power(sound, rate, 0)
    assert np.log(power[20] / power[40]) == pytest.approx(7.43, abs=0.1)
    assert db(rms(sound) / rms(under_tube(0, rate))) == pytest.approx(8.4, abs=0.2)
    assert 0.04 < np.abs(sound).argmax() / rate < 0.08


@pytest.mark.parametrize("semitones", [-1, 1])
def test_a_tube_that_is_out_of_tune_does_less(semitones):
    assert db(rms(under_tube(f"0.5 {semitones}")) / rms(under_tube(0.5))) < -4


@pytest.mark.parametrize("before, change", [
    ("", "glide 1200"), ("glide -700", "glide 0"), ("", "bloom 1"), ("", "tube 1"),
    ("tube 0.5", "tube 0"), ("tube 0.5", "tube 0.5 -5"), ("tube 0.5", "modes 200 0.3 1"),
    ("", "partner 210 0.3 1"), ("partner 210 0.3 1", "coupling 1"),
    ("partner 210 0.3 1, coupling 1", "coupling 0"), ("partner 210 0.3 1, coupling 1", "partner"),
    ("partner 210 0.3 1, tube 1, glide 300", "clear"), ("contact felt", "weight 0.01")])
def test_moving_one_while_it_rings_does_not_click(before, change):
    script = [f"modes 200 0.3 1 310 0.3 1 470 0.3 1, brightness 300, {before}", "strike",
              (51.3, change)]
    assert db(peak_above(render(IMPACT, script, 400).sound[2000:], 5000, RATE)) < -60


def test_all_are_off_by_default_and_after_a_reset():
    plain = render(IMPACT, "strike", 50).sound
    everything = ("inputs 1 0, outputs 1 0 1, weight 0.1, contact felt, glide 100, bloom 1, "
                  "tube 1, partner 440 1 1, coupling 1, orbit 1, bow 1")
    neutral = "weight 0.01, coupling 1, orbit 2, tube 0 3, bow 0 1, partner 440 1 1, coupling 0"
    for script in (f"{everything}, reset, level raw", neutral):
        assert np.array_equal(render(IMPACT, f"{script}, strike", 50).sound, plain)


def test_a_joined_body_falls_silent():
    script = ["modes 440 1 20, partner 450 1 20, coupling 0.1, tube 0.2, bloom 1, strike",
              (1500, "status")]
    assert talk(IMPACT, script, 1600, outlets=(None, "info")).messages("info", "status") == [[0, 0]]


def test_the_tube_takes_the_main_mode_of_a_fitted_partial():
    fitted = "modes 220 1e-12 3 221 0.02 40 220 1 3 900 0.001 9"
    sound = render(IMPACT, f"{fitted}, tube 0.5, strike", 1200).sound
    assert abs(db(rms(sound) / rms(under_tube(0.5)))) < 0.1
