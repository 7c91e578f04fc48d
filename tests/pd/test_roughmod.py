"""[roughmod~] in real Pd: its modes and its signal, measured against the formulas."""
import numpy as np
import pytest
from measure import BARK_CENTRES_HZ, BARK_EDGES_HZ, amplitude_at, db, formula, peak_above, rms
from pdtest import Patch, render, talk, words
from scipy.signal import hilbert
from scipy.special import jv

OBJECT = "struck/roughmod~"
RATE = 48000


def modulation_hz(freq_hz, fraction=0.3):
    return fraction * (25 + 75 * (1 + 1.4 * (freq_hz / 1000) ** 2) ** 0.69)


def modulated(kind, freq_hz, index, modulator_hz, t):
    if kind == "am":
        return (1 + index * np.cos(2 * np.pi * modulator_hz * t)) * np.sin(2 * np.pi * freq_hz * t)
    return np.sin(2 * np.pi * freq_hz * t + index * np.sin(2 * np.pi * modulator_hz * t))


def sent(script, flags="", **options):
    return talk(OBJECT + flags, script, outlets=(None, "out"), **options)


def tone(freq_hz, ms, rate=RATE):
    return np.float32(modulated("am", freq_hz, 0, 0, np.arange(ms * rate // 1000) / rate))


def each_on_a_tone(freqs_hz, flags, ms=700, rate=RATE):
    """One object for each tone, all in one run. Gives what follows the first 200 ms."""
    patch = Patch()
    for freq_hz, flag in zip(freqs_hz, flags):
        box = patch.obj(f"{OBJECT} {flag}")
        patch.play(tone(freq_hz, ms, rate), box)
        patch.record(box)
    return [sound[rate // 5:] for sound in patch.run(ms, rate).audio]


@pytest.mark.parametrize("kind, limit", [("am", 1e-3), ("fm", 0.007)])
@pytest.mark.parametrize("freq_hz", [12, 50, 440, 5000])
def test_the_modes_add_up_to_the_modulated_wave(kind, limit, freq_hz):
    modes = sent(f"type {kind}, index 1, rate 0.4, modes {freq_hz} -0.5 7").modes()
    assert len(modes) == {"am": 3, "fm": 7}[kind]
    assert (modes[:, 0] > 0).all()
    t = np.arange(960) / RATE
    wave = -0.5 * np.exp(-7 * t) * modulated(kind, freq_hz, 1, modulation_hz(freq_hz, 0.4), t)
    assert np.abs(formula(modes, RATE, len(t)) - wave).max() < limit


def test_each_mode_takes_the_index_of_its_band():
    random = np.random.default_rng(3)
    index = random.uniform(0, 1, 24)
    freqs_hz = np.float32(random.uniform(100, 16000, 50))
    given = [[freq_hz, 1, 2] for freq_hz in freqs_hz]
    modes = sent(f"type fm, index {words(index)}, band 24 0.25, modes {words(given)}").modes()
    index[23] = 0.25
    own = index[np.minimum(np.searchsorted(BARK_EDGES_HZ, freqs_hz, "right") - 1, 23)]
    assert modes[:50, 1] == pytest.approx(jv(0, own), rel=1e-4)
    for order in 1, 2, 3:
        pairs = modes[(2 * order - 1) * 50:][:100].reshape(50, 2, 3)
        for side, n in enumerate([-order, order]):
            expected_hz = freqs_hz + n * modulation_hz(freqs_hz)
            assert pairs[:, side, 0] == pytest.approx(expected_hz, rel=1e-4)
            assert pairs[:, side, 1] == pytest.approx(jv(n, own), rel=1e-4)


def test_modes_pass_as_they_came_until_an_index_is_given_and_then_keep_their_places():
    given = [500, 1, 5, 900, -0.5, 6]
    lists = sent([f"modes {words(given)}", "type fm, type am, index 0, index 1, type fm, type am",
                  f"reset, modes {words(given)}"]).messages(selector="modes")
    assert [len(modes) // 3 for modes in lists] == [2, 2, 2, 6, 6, 14, 14, 2]
    assert lists[0] == lists[2] == lists[3][:6] == lists[7] == given
    assert not any(lists[3][7::3])
    assert lists[6][:18] == lists[4]
    assert lists[6][::3] == lists[5][::3]
    assert not any(lists[6][19::3])


def test_partials_past_hearing_put_no_sidebands_into_it():
    given = [[freq_hz, 1, 5] for freq_hz in np.geomspace(20001, 2e6, 400)]
    modes = sent(f"type fm, index 1, modes {words(given)}").modes()
    assert (modes[:, 0] < 20000).any()
    assert not modes[modes[:, 0] < 20000, 1].any()


def test_past_the_limit_the_outer_sidebands_of_the_last_modes_go_with_one_warning():
    given = [[1000 + k, 1, 5] for k in range(600)]
    result = sent([f"modes {words(given)}", "index 1", "bang"], " -type fm")
    modes = result.modes()
    assert len(modes) == 4096
    assert modes[-1, 0] == pytest.approx(1547 + 3 * modulation_hz(1547), rel=1e-5)
    assert sum("warning: 104 sidebands" in line for line in result.console) == 1


@pytest.mark.parametrize("kind", ["am", "fm"])
def test_a_ringing_object_takes_a_new_index_without_a_click(kind):
    patch = Patch()
    top = patch.obj(f"{OBJECT} -index 0 -type {kind}")
    engine = patch.obj("struck/impact~ -level raw")
    patch.connect(top, engine, outlet=1)
    patch.at(0, top, "modes 400 0.3 0, strike")
    patch.at(100.3, top, "index 1")
    patch.record(engine)
    sound = patch.run(500).sound
    assert db(peak_above(sound[2400:], 3000, RATE) / 0.3) < -50
    sideband = amplitude_at(sound[200 * 48:], 400 + modulation_hz(400), RATE)
    assert sideband == pytest.approx(0.3 * {"am": 0.5, "fm": jv(1, 1)}[kind], rel=0.02)


def test_other_messages_pass_on():
    result = sent("strike 0.5, damping 3 0.0004, seed 4, print")
    assert result.messages() == [["strike", 0.5], ["damping", 3, 0.0004], ["seed", 4], ["print"]]


@pytest.mark.parametrize("message", [
    "index", "index 1 1", "index 7", "index " + words([1] * 23, "x"), "band 0 1", "band 25 1",
    "band 1.5 1", "band 3", "band 3 9", "type pm", "rate -2", "modes 1 2", "reset 1"])
def test_bad_input_gets_one_error_and_changes_nothing(message):
    result = sent(["modes 500 1 5", message, "bang"], " -index 0.5", errors=1)
    assert f"roughmod~: {message.split()[0]}: takes" in result.errors[0]
    first, second = result.messages()
    assert first == second


@pytest.mark.parametrize("rate", [8000, 44100, 192000])
@pytest.mark.parametrize("kind", ["am", "fm"])
def test_a_tone_in_the_middle_of_any_band_gets_the_formulas_sidebands(kind, rate):
    freqs_hz = BARK_CENTRES_HZ[BARK_CENTRES_HZ < rate / 2][::3 if rate > RATE else 1]
    expected = {-1: 0.4, 0: 1, 1: 0.4} if kind == "am" else {n: jv(n, 0.8) for n in range(-1, 4)}
    sounds = each_on_a_tone(freqs_hz, [f"-type {kind} -index 0.8"] * 24, rate=rate)
    for freq_hz, sound in zip(freqs_hz, sounds):
        for order, amplitude in expected.items():
            found = amplitude_at(sound, freq_hz + order * modulation_hz(freq_hz), rate)
            assert abs(db(found / amplitude)) < 0.5, (freq_hz, order)


@pytest.mark.parametrize("kind, swing", [("am", 0.8), ("fm", 0)])
def test_am_moves_only_the_amplitude_and_fm_only_the_phase_anywhere_in_a_band(kind, swing):
    freqs_hz = [220, 280, 940, 970, 1000, 1060, 4500, 5150, 17000]
    for freq_hz, sound in zip(freqs_hz, each_on_a_tone(freqs_hz, [f"-type {kind} -index 0.8"] * 9)):
        analytic = hilbert(sound)[4800:-4800]
        t = np.arange(len(analytic)) / RATE
        phase = np.unwrap(np.angle(analytic)) - 2 * np.pi * freq_hz * t
        assert np.ptp(np.abs(analytic)) / 2 == pytest.approx(swing, abs=0.03), freq_hz
        assert np.ptp(phase) / 2 == pytest.approx(0.8 - swing, abs=0.03), freq_hz


@pytest.mark.parametrize("kind", ["am", "fm"])
def test_an_index_in_every_other_band_leaves_a_tone_alone(kind):
    flags = [f"-type {kind} -index 1 -band {band + 1} 0" for band in range(24)]
    for freq_hz, sound in zip(BARK_CENTRES_HZ, each_on_a_tone(BARK_CENTRES_HZ, flags, 400)):
        assert db(rms(sound - tone(freq_hz, 400)[RATE // 5:])) < -80, freq_hz


def test_at_index_0_the_signal_is_untouched_also_after_an_index():
    signal = np.float32(np.random.default_rng(2).uniform(-1, 1, 14400))
    sound = render(OBJECT, [(100, "index 1"), (200, "index 0")], 300, signal).sound
    assert np.array_equal(sound[:4800], signal[:4800])
    assert rms((sound - signal)[7200:9500]) > 0.2
    assert np.array_equal(sound[11000:], signal[11000:])


def test_changes_do_not_click_on_a_signal():
    script = [(100, "index 1"), (150, "type fm"), (200, "rate 0.6"), (250, "index 0.2"),
              (300, "type am"), (350, "reset")]
    sound = render(OBJECT, script, 400, tone(250, 400)).sound
    assert np.abs(sound).max() > 1.5
    assert db(peak_above(sound[2400:], 3000, RATE)) < -50


def test_it_falls_silent_and_wakes_again_and_bad_samples_leave_no_trace():
    signal = np.concatenate([tone(1000, 100), np.zeros(RATE // 2), tone(1000, 400)])
    signal[1000:1003] = np.nan, np.inf, 1e30
    sound = render(OBJECT, "index 1", 1000, signal).sound
    assert np.abs(sound).max() < 2.5
    assert not sound[450 * 48:600 * 48].any()
    assert amplitude_at(sound[700 * 48:], 1000 + modulation_hz(1000), RATE) == pytest.approx(
        0.5, abs=0.01)
