"""[dampinglaw] against the formulas."""
import numpy as np
import pytest
from numpy.testing import assert_allclose

from measure import BARK_CENTRES_HZ
from pdtest import talk, words

LAW = "struck/dampinglaw"
FREQS = np.array([30, 440, 1000, 5000, 19000])
GIVEN = np.array([FREQS, [1, -0.5, 0.25, 0, 1], [1, 2, 3, 4, 5]]).T
MODES = words("modes", GIVEN)
DRAWN = np.arange(24.0) ** 2 + 1
LN_1000 = np.log(1000)
LAWS = {
    "damping 3 0.0004": lambda f: np.exp(3 + 4e-4 * f),
    "damping 3 0.01": lambda f: np.minimum(np.exp(3 + 0.01 * f), 1e5),
    "t60 500 2000 10500 100": lambda f: LN_1000 / 2 * 20 ** ((f - 500) / 10000),
    "friction 0.002": lambda f: np.pi * f * 0.002,
    "rayleigh 4 1e-07": lambda f: (4 + 1e-7 * (2 * np.pi * f) ** 2) / 2,
    words("bandlaw", DRAWN): lambda f: np.interp(f, BARK_CENTRES_HZ, DRAWN),
}


@pytest.mark.parametrize("law", LAWS, ids=lambda law: law[:14])
def test_a_law_fills_in_the_modes_and_the_bands_and_answers_at(law):
    result = talk(LAW, [MODES, law, "at 700", "banded 1"])
    _, own, banded = (np.reshape(m, (-1, 3)) for m in result.messages("out", "modes"))
    rate = LAWS[law]
    assert_allclose(own[:, :2], GIVEN[:, :2])
    assert_allclose(own[:, 2], rate(FREQS), rtol=1e-5)
    assert_allclose(banded[:, 2], rate(BARK_CENTRES_HZ[[0, 4, 8, 18, 23]]), rtol=1e-5)
    assert_allclose(result.messages("out", "bands"), [rate(BARK_CENTRES_HZ)], rtol=1e-5)
    assert_allclose(result.messages("info", "at"), [[700, rate(700), 1000 * LN_1000 / rate(700)]],
                    rtol=1e-5)


def test_without_a_law_the_rates_stay_as_they_came():
    untouched = talk(LAW, f"banded 1, {MODES}")
    assert untouched.messages() == [["modes", *GIVEN.ravel()]]
    restored = talk(LAW, [words("bands", DRAWN), MODES, "damping 1 0", "off"])
    assert restored.messages()[-2:] == [["bands", *DRAWN], ["modes", *GIVEN.ravel()]]


def test_the_bands_go_out_again_only_when_the_next_link_has_others():
    result = talk(LAW + " -damping 1 0", [MODES, MODES, words("bands", DRAWN), MODES, "bang"])
    assert [m[0] for m in result.messages()] == ["bands", "modes", "modes", "bands", "bands",
                                                 "modes", "bands", "modes"]


def test_fit_is_least_squares_on_the_given_modes_whatever_the_law():
    heard = GIVEN[GIVEN[:, 1] != 0]
    slope, intercept = np.polyfit(heard[:, 0], np.log(heard[:, 2]), 1)
    result = talk(LAW, [MODES, "at 0", "damping 3 0.0004", "fit"])
    assert_allclose(result.messages("info", "damping"), [[intercept, slope]], rtol=1e-5)
    assert result.messages("info", "at")[0][1] == pytest.approx(np.exp(intercept), rel=1e-5)


def test_an_undamped_law_answers_with_a_finite_time():
    assert talk(LAW, "friction 0, at 100").messages("info") == [["at", 100, 0, 1e30]]


def test_with_nothing_to_answer_from_it_says_so():
    assert talk(LAW, "fit, at 100, modes 100 1 0, fit", errors=3).messages("info") == []
