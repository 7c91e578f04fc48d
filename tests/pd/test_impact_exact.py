"""[impact~] against the formula: precision, timing, rates and the signal inlet."""
import numpy as np
import pytest

from measure import amplitude_at, db, error_db, formula, rms
from pdtest import Patch, kernels, render, talk, words

IMPACT = "struck/impact~ -level raw"
RATES = [44100, 48000, 96000]
BAR = [(440, 1, 5), (1213.5, -0.5, 30), (9000, 0.25, 400)]


def strikes(modes, rate, length, forces_at):
    return sum(force * formula(modes, rate, length, -sample) for sample, force in forces_at)


@pytest.mark.parametrize("rate", RATES)
def test_96_modes_keep_to_the_formula_for_ten_seconds_on_every_kernel(rate):
    random = np.random.default_rng(rate)
    modes = np.c_[np.geomspace(20, 0.45 * rate, 96), random.uniform(-1, 1, 96),
                  random.uniform(0, 0.5, 96)].astype(np.float32)
    patch = Patch()
    for kernel in kernels():
        box = patch.obj(f"{IMPACT} -kernel {kernel}")
        patch.at(0, box, f"modes {words(modes)}, strike")
        patch.record(box)
    first, last = formula(modes, rate, 4096), formula(modes, rate, 4096, 10 * rate)
    for sound in patch.run(10100, rate).audio:
        assert sound[0] == 0
        assert error_db(sound[:4096], first) < -110
        assert error_db(sound[10 * rate:][:4096], last) < -110


def test_print_names_the_kernel_in_use():
    assert kernels()[-1] == "portable"
    assert f"kernel {kernels()[0]}," in talk(IMPACT, "print", outlets=(),
                                             env={"STRUCK_KERNEL": ""}).console[-1]
    assert "kernel portable," in talk(IMPACT, "print", outlets=(),
                                      env={"STRUCK_KERNEL": "portable"}).console[-1]


def in_subpatch(block, forces_at, rate, ms):
    """Records inside a reblocked subpatch, so that no buffering stands between."""
    inner = Patch()
    inner.obj(f"block~ {block}")
    _, box, _ = inner.chain("r cord", IMPACT, "tabwrite~ inside")
    inner.chain("r go", "t b")
    inner.connect(box + 3, box + 1)
    patch = Patch()
    patch.subpatch(inner)
    patch.obj(f"table inside {round(ms * rate / 1000)}")
    patch.at(0, None, f"; go bang; cord modes {words(BAR)}")
    for sample, force in forces_at:
        patch.at(1000 * sample / rate, None, f"; cord strike {force}")
    patch.record_array("inside")
    return patch


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize("block", [1, 2, 16, 64, 128, 2048])
def test_strikes_land_on_their_own_samples_at_any_block_size(rate, block):
    # Several in one block, two on one sample, both sides of a block's edge, and between samples.
    forces_at = [(4096, 1), (4099, 0.5), (4099, 0.25), (4130.4, 0.5), (4130.6, 1), (4159, 0.5),
                 (4160, 0.75), (6143.7, 0.5), (7001, 1)]
    sound = in_subpatch(block, forces_at, rate, 200).run(300, rate).sound
    # Pd runs a long block in the first of its ticks, so that block covers the time before it.
    late = max(block - 64, 0)
    expected = strikes(BAR, rate, len(sound), [(round(at) + late, f) for at, f in forces_at])
    assert error_db(sound, expected) < -100


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize("block, factor", [(128, 2), (64, 4), (16, 2), (32, 0.5), (64, 0.25)])
def test_strikes_land_on_their_own_samples_when_resampled(rate, block, factor):
    forces_at = [(2048, 1), (2051, 0.5), (2077, 0.5), (2400, 1)]
    inner_rate = rate * factor
    sound = in_subpatch(f"{block} 1 {factor}", forces_at, inner_rate, 250).run(400, rate).sound
    late = max(block - int(64 * factor), 0)
    expected = strikes(BAR, inner_rate, len(sound), [(at + late, f) for at, f in forces_at])
    assert error_db(sound, expected) < -100


def test_a_change_of_rate_retunes_what_rings_and_what_comes():
    inner = Patch()
    inner.chain("r rate", "block~ 64")
    _, box, outlet = inner.chain("r cord", IMPACT, "outlet~")
    patch = Patch()
    patch.record(patch.subpatch(inner))
    patch.at(0, None, "; cord modes 1000 1 2 30000 1 2; cord strike")
    patch.at(200, None, "; rate set 32 1 0.5")
    patch.at(400, None, "; rate set 64 1 1; cord clear; cord strike")
    sound = patch.run(600).sound
    for start_ms, age_s in ((50, 0.1), (250, 0.3), (450, 0.1)):
        part = sound[48 * start_ms:][:4800]
        assert amplitude_at(part, 1000, 48000) == pytest.approx(np.exp(-2 * age_s), rel=0.02)


def test_a_unit_impulse_equals_a_strike():
    signal = np.zeros(200)
    signal[[0, 37, 63, 130]] = 1, 0.5, -0.25, 1
    sound = render(IMPACT, f"modes {words(BAR)}", 100, signal=signal).sound
    assert error_db(sound, strikes(BAR, 48000, len(sound), enumerate(signal))) < -100


@pytest.mark.parametrize("drive", ["impulse", "steady"])
def test_a_sound_drives_the_modes_equally_at_every_rate(drive):
    def response(rate):
        tone = 1e-3 * np.sin(2 * np.pi * 1000 * np.arange(rate // 2) / rate)
        sound = render(IMPACT, f"drive {drive}, modes 1000 1 50", 500, signal=tone, rate=rate).sound
        return amplitude_at(sound[-rate // 10:], 1000, rate)
    levels = [response(rate) for rate in RATES]
    assert np.ptp(db(levels)) < 0.02
    if drive == "impulse":
        assert levels[0] == pytest.approx(1e-3 * 48000 / (2 * 50), rel=0.01)


@pytest.mark.parametrize("faders", ["noise 0", "blur 1", "noise 1"])
@pytest.mark.parametrize("level", ["peak", "raw"])
def test_steady_drive_gives_noise_back_as_loud_as_it_came(level, faders):
    noise = 0.05 * np.random.default_rng(1).standard_normal(96000)
    modes = [(freq, 1 / (k + 1), 20 + 5 * k) for k, freq in enumerate(np.geomspace(200, 9000, 20))]
    sound = render(IMPACT, f"seed 1, level {level}, {faders}, drive steady, modes {words(modes)}",
                   2000, signal=noise).sound
    assert abs(db(rms(sound[24000:]) / rms(noise))) < 1.5


@pytest.mark.parametrize("freq_hz", [0.5, 5, 19, 23900, 23999])
def test_modes_at_the_extremes_keep_to_the_formula_struck_or_driven(freq_hz):
    modes = [(freq_hz, 1, 0)]
    expected = formula(modes, 48000, 96000)
    assert error_db(render(IMPACT, f"modes {words(modes)}, bang", 2000).sound, expected) < -100
    assert error_db(render(IMPACT, f"modes {words(modes)}", 2000, signal=[1]).sound, expected) < -80


def test_modes_at_or_above_nyquist_are_silent():
    assert not render(IMPACT, "modes 24000 1 1 24001 1 1 50000 1 1 1e+09 1 0, bang", 50).sound.any()


def test_a_plain_list_is_a_model_and_gain_is_a_factor():
    sound = render(IMPACT, f"{words(BAR)}, gain 0.25, strike 0.5", 50).sound
    assert error_db(sound, 0.125 * formula(BAR, 48000, len(sound))) < -100


def test_alone_it_is_silent_until_a_bang():
    sound = render("struck/impact~", [(100, "bang")], 200).sound
    assert not sound[:4801].any()
    assert 0.3 < np.abs(sound).max() <= 0.9
