"""[bark_env~] in real Pd, measured against its formula."""
import numpy as np
import pytest
from measure import BARK_CENTRES_HZ, amplitude_at, db, peak_above, rms
from pdtest import Patch, render, talk, words

OBJECT = "struck/bark_env~"
HELD = "bands " + words([0] * 24)
RATE = 48000


def tone(freq_hz, ms, rate=RATE):
    return np.sin(2 * np.pi * freq_hz * np.arange(round(ms * rate / 1000)) / rate)


def only(band):
    return "bandgains " + words(np.arange(24) == band)


def each_on_a_tone(freqs_hz, scripts, ms, rate=RATE, before=()):
    """One object for each tone and script, all in one run. The script is sent at 200 ms."""
    patch = Patch()
    for freq_hz, script in zip(freqs_hz, scripts):
        boxes = patch.chain(*before, OBJECT)
        patch.play(tone(freq_hz, 200 + ms, rate), boxes[-1])
        patch.at(200, boxes[0], script)
        patch.record(boxes[-1])
    return [sound[rate // 5:] for sound in patch.run(200 + ms, rate).audio]


def envelope(script, ms, **options):
    """Of a steady tone in band 9, as its ratio to the same tone held open."""
    signal = tone(1000.3, ms)
    held = render(OBJECT, [HELD, "strike"], ms, signal).sound
    sound = render(OBJECT, script, ms, signal, **options).sound
    clear = np.flatnonzero(np.abs(held) > 0.1)
    return np.interp(np.arange(len(sound)), clear, sound[clear] / held[clear])


@pytest.mark.parametrize("rate", [8000, 11025, 16000, 22050, 32000, 44100, 48000, 96000, 192000])
def test_even_bands_are_flat(rate):
    impulse = np.arange(rate // 2) == rate // 100
    response = render(OBJECT, [HELD, "strike"], 500, impulse, rate=rate).sound
    gain_db = db(np.fft.rfft(response))
    assert np.abs(gain_db).max() < 0.8


@pytest.mark.parametrize("rate", [8000, 44100, 192000])
@pytest.mark.parametrize("law", [(0.6, 2e-4), (2.5, 1.5e-4), (3, 4e-4)])
def test_a_tone_decays_at_its_bands_rate(law, rate):
    freqs_hz = BARK_CENTRES_HZ[BARK_CENTRES_HZ < rate / 2]
    script = f"damping {words(law)}, strike"
    ms = 150
    sounds = each_on_a_tone(freqs_hz, [script] * 24, ms, rate, before=["struck/dampinglaw"])
    for freq_hz, sound in zip(freqs_hz, sounds):
        expected = np.exp(law[0] + law[1] * freq_hz)
        # A decaying tone obeys y[n]² - y[n-1] y[n+1] = c exp(-2 α t), whatever its phase.
        lag = max(1, round(rate / freq_hz / 4))
        start = round(0.002 * rate)  # once the strike has eased in; then 30 dB of decay
        y = sound[start:start + round(min(3.45 / expected, 0.14) * rate)]
        power = y[lag:-lag] ** 2 - y[:-2 * lag] * y[2 * lag:]
        slope = np.polyfit(np.arange(len(power)) / rate, np.log(np.abs(power)), 1)[0]
        assert -slope / 2 == pytest.approx(expected, rel=0.1), freq_hz


@pytest.mark.parametrize("rate", [8000, 44100, 192000])
@pytest.mark.parametrize("away, low_db, high_db", [(0, -1, 0), (-2, -200, -35), (2, -200, -35)])
def test_a_band_passes_its_own_tone_only(away, low_db, high_db, rate):
    bands = [b for b in range(24) if BARK_CENTRES_HZ[b] < rate / 2 and 0 <= b + away < 24]
    scripts = [f"{HELD}, {only(band + away)}, strike" for band in bands]
    for band, sound in zip(bands, each_on_a_tone(BARK_CENTRES_HZ[bands], scripts, 110, rate)):
        level_db = max(db(rms(sound[rate // 100:]) * np.sqrt(2)), -199)
        assert low_db < level_db < high_db, band


def test_it_is_silent_until_the_sample_of_the_first_strike():
    sound = render(OBJECT, [(20.25, "strike")], 30, tone(1000.3, 30)).sound
    assert np.flatnonzero(sound)[0] == round(20.25 * 48) + 1


def test_strikes_gains_and_clear_do_not_click():
    script = ["bands " + words([30] * 24), (100.3, "strike"), (151, "strike"), (170.1, only(9)),
              (190.6, only(2)), (200, "strike 0.7"), (200.5, "clear, strike"), (230.2, "clear")]
    sound = render(OBJECT, script, 250, tone(250, 250)).sound
    assert np.abs(sound).max() > 0.8
    assert db(peak_above(sound, 3000, RATE)) < -50
    assert not sound[235 * 48:].any()


def test_a_strike_raises_the_envelope_to_its_force_and_never_lowers_it():
    script = ["bandt60 " + words([1000] * 24), (100, "strike 0.5"), (150, "strike 0.1"),
              (200, ", ".join(["bang"] * 300))]
    level = envelope(script, 300)
    for ms, force, since_ms in [(140, 0.5, 40), (190, 0.5, 90), (250, 1, 50)]:
        assert level[ms * 48] == pytest.approx(force * 1000 ** (-since_ms / 1000), rel=1e-3)


def test_an_attack_is_linear_in_db():
    level = envelope([HELD, "attack 120", (100, "strike")], 300)
    assert db(level[np.array([120, 160, 200, 250]) * 48]) == pytest.approx([-50, -30, -10, 0],
                                                                           abs=0.1)


def test_a_fast_strike_overtakes_a_slow_attack():
    level = envelope([HELD, "attack 120", (100, "strike"), (200, "attack 0, strike 0.8")], 300)
    assert level[203 * 48] > 0.8
    assert level[250 * 48] == pytest.approx(1, abs=1e-3)
    assert -1e-3 < np.diff(level[100 * 48:]).min() and level.max() < 1.001


def test_envelopes_go_on_while_the_inlet_is_silent():
    signal = np.concatenate([np.zeros(RATE // 2), tone(1000, 300)])
    sound = render(OBJECT, "strike", 800, signal).sound
    level = amplitude_at(sound[650 * 48:750 * 48], 1000, RATE)
    assert db(level / np.exp(-5 * 0.7)) == pytest.approx(0, abs=0.5)


@pytest.mark.parametrize("block", [1, 16, 1024])
def test_the_block_size_changes_nothing(block):
    signal = np.random.default_rng(1).uniform(-1, 1, 9600)
    inner = Patch()
    boxes = inner.chain("inlet~", OBJECT + " -attack 3", "outlet~")
    inner.connect(inner.obj("r strikes"), boxes[1])
    inner.obj(f"block~ {block}")
    patch = Patch()
    for box in patch.subpatch(inner), patch.chain("r strikes", OBJECT + " -attack 3")[1]:
        patch.play(signal, box)
        patch.record(box)
    patch.at(70.4, None, "; strikes strike")
    reblocked, plain = patch.run(200).audio
    delay = max(block - 64, 0)
    assert np.abs(reblocked[delay:] - plain[:len(plain) - delay]).max() < 1e-5 < rms(plain)


def test_bad_samples_leave_no_trace():
    signal = tone(1000, 400)
    signal[1000:1003] = np.nan, np.inf, 1e30
    sound = render(OBJECT, [HELD, "strike"], 400, signal).sound
    assert np.abs(sound).max() < 2
    assert db(amplitude_at(sound[RATE // 5:], 1000, RATE)) == pytest.approx(0, abs=0.5)


def test_it_takes_the_whole_chain_as_it_is():
    result = render(["struck/materialspace", "struck/inharm", "struck/dampinglaw", OBJECT],
                    "material wood, seed 1, strike", 100, tone(1000, 100))
    assert rms(result.sound) > 0.05
    assert not any("chain" in line for line in result.console)


@pytest.mark.parametrize("message", [
    "bands 1 2 3", "bands " + words([-1] * 24), "bandt60 " + words([1] * 23, "x"), "attack -1",
    "bandgains " + words([1] * 23, 1e4), "strike 5", "strike hard", "clear 1", "modes 1 2"])
def test_bad_input_gets_one_error_and_changes_nothing(message):
    result = talk(OBJECT, ["print", message, "print"], outlets=(), errors=1)
    assert f"bark_env~: {message.split()[0]}: takes" in result.errors[0]
    assert result.console[:3] == result.console[4:]


def test_reset_undoes_flags_and_messages():
    fresh = talk(OBJECT, "print", outlets=()).console
    console = talk(f"{OBJECT} -attack 5 -{HELD}", [only(3), "print, reset, print"],
                   outlets=()).console
    assert all(a != b for a, b in zip(console, fresh))
    assert console[3:] == fresh
