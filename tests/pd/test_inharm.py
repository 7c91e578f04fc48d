"""[inharm] against the formulas, and its shapes against their equations."""
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, signal, special

from descriptors import roughness
from pdtest import talk

K = np.arange(1, 41)
PRINTED = 1e-5  # Pd prints six digits


def modes_after(script, flags=""):
    return talk(f"struck/inharm {flags}", script).modes()


def freqs_after(script):
    return modes_after(script)[:, 0]


def ratios_of(shape, partials):
    return freqs_after(f"pitch 1, partials {partials}, shape {shape}")


def roots(function, grid):
    values = function(grid)
    return np.array([optimize.brentq(function, grid[i], grid[i + 1])
                     for i in np.nonzero(values[:-1] * values[1:] < 0)[0]])


def test_it_starts_from_40_harmonics_of_500_hz():
    assert_allclose(modes_after("bang"), [[500 * k, 1, 5] for k in K])


@pytest.mark.parametrize("material, expected", [
    ("metal", [262.2, 591.6, 1033.8, 1612.5]),
    ("wood", [435.5, 931.1, 1535.3, 2280.8]),
    ("glass", [1314.5, 3219.9, 6024.0, 9837.1])])
def test_the_references_have_the_models_partials(material, expected):
    freqs = talk(["struck/materialspace", "struck/inharm"], f"material {material}").modes()[:, 0]
    assert_allclose(freqs[:4], expected, atol=0.051)
    assert material != "glass" or np.sum(freqs < 22050) == 6


def test_the_order_is_base_law_dilation_window_tuned_however_they_come():
    base = 200 * K ** 1.2
    moved = 1.1 * base * (1 + 0.002 * (base / 200) ** 2) ** 0.7
    moved = 0.8 * moved * np.sqrt(1 + 0.01 * (moved / 200) ** 2)
    window = signal.windows.tukey(90001, 0.6)
    weight = np.interp(base, np.linspace(100, 9100, len(window)), window)
    expected = weight * moved + (1 - weight) * base
    steps = ["pitch 200", "power 1.2", "law 1.1 0.002 0.7", "dilation 0.8 0.01",
             "window 100 9100 0.6"]
    assert_allclose(freqs_after(steps), expected, rtol=PRINTED)
    assert_allclose(freqs_after(["tuned 1", *steps[::-1]]), expected * 200 / expected[0],
                    rtol=PRINTED)
    assert_allclose(freqs_after([*steps, "window"]), moved, rtol=PRINTED)


def test_a_window_from_the_third_partial_keeps_the_pitch():
    freqs = freqs_after("dilation 2.4 0.2, window 1500 5000 0")
    assert_allclose(freqs[[0, 1, 2, 10]], [500, 1000, 6024, 5500], rtol=PRINTED)


@pytest.mark.parametrize("script", ["dilation 1 -0.015", "law 0.9 -0.015 0.3", "law 1 -0.015 2"])
def test_a_partial_whose_bracket_is_not_positive_is_silent_and_keeps_its_place(script):
    assert_allclose(modes_after(script)[:, 1], K <= 8)


def test_outside_the_window_no_partial_is_silenced():
    assert_allclose(modes_after("dilation 1 -0.015, window 0 5100 0")[:, 1], (K <= 8) | (K > 10))


def test_tilt_is_in_db_for_each_partial():
    assert_allclose(modes_after("tilt -0.5")[:, 1], 10 ** (-0.5 * (K - 1) / 20), rtol=PRINTED)


def test_the_last_base_wins():
    assert_allclose(freqs_after("shape bar, modes 70 1 1, ratios 2 3.5"), [1000, 1750])
    assert_allclose(freqs_after("ratios 2 3.5, tuned 1"), [500, 875])
    assert_allclose(freqs_after("modes 70 1 1, shape string"), 500 * K)


def test_given_modes_keep_their_pitch_until_a_pitch_comes():
    given = "modes 50 0 1 100 -0.5 2 250 0.25 3"
    assert_allclose(modes_after(f"pitch 900, {given}"), [[50, 0, 1], [100, -.5, 2], [250, .25, 3]])
    assert_allclose(modes_after(f"{given}, pitch 200"), [[100, 0, 1], [200, -.5, 2], [500, .25, 3]])
    assert freqs_after(f"{given}, dilation 2 0.1, tuned 1")[1] == 100


def test_slope_retunes_the_decay_rates_along_a_law():
    modes = modes_after("modes 100 1 2 1000 1 7 2000 1 0, slope 0.0004, pitch 200")
    assert_allclose(modes[:, 2], [2 * np.exp(0.04), 7 * np.exp(0.4), 0], rtol=PRINTED)


def test_each_note_of_a_chord_is_transformed_on_its_own():
    notes = np.array([200, 250, 300, 375])
    one = 0.5 * K[:24] * np.sqrt(1 + 0.1 * K[:24] ** 2)
    script = "dilation 0.5 0.1, chord 200 250 300 375"
    assert_allclose(freqs_after(script), np.outer(notes, one).ravel(), rtol=PRINTED)
    assert_allclose(freqs_after(script + ", tuned 1")[::24], notes)
    assert_allclose(freqs_after("chord 200 300, pitch 100"), 100 * K)
    assert_allclose(freqs_after("chord 200 300, chord"), 200 * K)


@pytest.mark.parametrize("then", ["bang", "pitch 220", "tilt -1", "partials 96", "chord 900 1300"])
def test_roughness_is_solved_and_held(then):
    result = talk("struck/inharm", f"roughness 4, {then}")
    modes = result.modes()
    assert roughness(modes) == pytest.approx(4, rel=0.01)
    [power] = result.messages("info", "power")[-1]
    assert modes[1, 0] / modes[0, 0] == pytest.approx(2 ** power, rel=2 * PRINTED)


def test_roughness_falls_as_the_power_grows_and_is_greatest_without_tilt():
    falling = talk("struck/inharm", [f"power {power}" for power in (0.5, 0.8, 1, 1.5, 2)])
    assert np.all(np.diff([roughness(m) for m in falling.messages("out", "modes")]) < 0)
    level, tilted = (roughness(modes_after(f"power 0.7, tilt {tilt}")) for tilt in (0, -1))
    assert level > tilted


def test_a_roughness_out_of_reach_gives_the_nearest():
    result = talk("struck/inharm", "roughness 0, roughness 1e+06")
    assert result.messages("info", "power")[0] == [2]
    assert roughness(result.modes()) > roughness(modes_after("power 0.5"))


@pytest.mark.parametrize("shape, sign, first", [("bar", 1, 2.7565), ("clamped", -1, 6.2669)])
def test_bars_have_the_roots_of_the_beam_equation(shape, sign, first):
    x = roots(lambda x: np.cos(x) - sign / np.cosh(x), np.arange(1, 130, 0.5))[:40]
    ratios = ratios_of(shape, 40)
    assert_allclose(ratios, (x / x[0]) ** 2, rtol=PRINTED)
    assert ratios[1] == pytest.approx(first, abs=1e-4)


def test_a_membrane_has_all_the_zeros_of_the_bessel_functions():
    zeros = np.sort(np.concatenate([special.jn_zeros(m, 60 - m // 4) for m in range(180)]))[:4096]
    assert_allclose(ratios_of("membrane", 4096), zeros / zeros[0], rtol=2 * PRINTED)


def test_a_plate_has_the_roots_of_the_free_edge():
    def edge(m, x, soft=1 - 0.33):
        j, dj = special.jv(m, x), x * special.jvp(m, x)
        di = x * special.ivp(m, x) / special.iv(m, x)
        return ((x * x * j + soft * (dj - m * m * j)) * (x * x * di - soft * m * m * (di - 1))
                - (x * x - soft * (di - m * m)) * (x * x * dj + soft * m * m * (dj - j)))
    x = np.sort(np.concatenate([roots(lambda x, m=m: edge(m, x), np.arange(1 + m / 2, 42, 0.5))
                                for m in range(44)]))[:200]
    ratios = ratios_of("plate", 200)
    assert_allclose(ratios, (x / x[0]) ** 2, rtol=2 * PRINTED)
    assert_allclose(ratios[:6], [1, 1.73, 2.33, 3.91, 4.11, 6.30], rtol=0.005)


def test_the_other_shapes_have_their_known_partials():
    assert_allclose(ratios_of("piano", 40), K * np.sqrt((1 + 4e-4 * K * K) / 1.0004), rtol=PRINTED)
    assert_allclose(ratios_of("pipe", 3), [1, 3, 5])
    assert_allclose(ratios_of("marimba", 4), [1, 4, 10, 16.53], rtol=1e-3)
    assert_allclose(ratios_of("bell", 5), [1, 2, 2.4, 3, 4], rtol=0.015)
    chime = ratios_of("tube", 6)[3:]  # the three that give a chime its strike note
    assert_allclose(2 * chime / chime[0], [2, 3, 4], rtol=0.025)
