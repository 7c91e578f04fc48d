"""[modemorph] against the formula of the continuum."""
import numpy as np
import pytest

from measure import error_db
from pdtest import Patch, render, talk, words

WOOD = np.array([[400, 0.5, 25], [1100, -0.3, 28], [2500, 0.2, 60]])
BELL = np.array([[620, 0.4, 2], [1700, 0.3, 3.5], [3300, 0.1, 3], [5200, 0.1, 6]])
WOOD_NOISE = f"bands {words(range(30, 54))}, bandgains {words(range(24))}, noise 0.4, gain 1.2"
BELL_NOISE = "noise 0.1, gain 0.7"


def morph(left, right, script, ms=1, errors=0):
    patch = Patch()
    box, engine = patch.chain("struck/modemorph", "struck/impact~ -level raw")
    patch.listen(box)
    patch.listen(box, 1, "info")
    patch.record(engine)
    for text, inlet in (left, 0), (right, 1), (script, 0):
        if text:
            patch.at(0, box, text, inlet)
    return patch.run(ms, errors=errors)


def law(modes):
    return np.polyfit(modes[:, 0], np.log(modes[:, 2]), 1)


@pytest.mark.parametrize("step", [1, 2, 8, 15, 22])
def test_follows_the_papers_steps(step):
    mix = (step - 1) / 21
    result = morph(f"modes {words(WOOD)}", f"modes {words(BELL)}", f"mix {words(mix)}")
    between = (1 - mix) * law(WOOD) + mix * law(BELL)
    expected = [[freq, amplitude * (1 - np.log(steps) / np.log(22)),
                 decay * np.exp(np.polyval(between - law(modes), freq))]
                for modes, steps in ((WOOD, step), (BELL, 23 - step))
                for freq, amplitude, decay in modes]
    assert result.modes() == pytest.approx(np.array(expected), rel=2e-5, abs=1e-7)
    assert result.messages("info", "damping")[-1] == pytest.approx(between[::-1], rel=2e-5)
    assert {message[0] for message in result.messages()} == {"modes"}


@pytest.mark.parametrize("mix", [0, 1])
def test_each_end_sounds_as_its_model_does_noise_and_all(mix):
    models = [f"modes {words(WOOD)}, {WOOD_NOISE}", f"modes {words(BELL)}, {BELL_NOISE}"]
    alone = render("struck/impact~ -level raw", f"{models[mix]}, seed 4, strike", 200).sound
    assert error_db(morph(*models, f"mix {mix}, seed 4, strike", 200).sound, alone) < -90


def test_a_single_model_passes_at_any_mix():
    assert morph(f"modes {words(WOOD)}", None, "mix 0.7").modes() == pytest.approx(WOOD)
    assert morph(None, f"modes {words(BELL)}", "mix 0.2").modes() == pytest.approx(BELL)


def test_passes_the_rest_on_and_forgets_at_reset():
    result = talk("struck/modemorph -mix 0.5", f"modes {words(WOOD)}, blur 1, reset, bang, strike")
    assert [message[0] for message in result.messages()] == ["modes", "blur", "reset", "strike"]


@pytest.mark.parametrize("left, right", [
    ("mix 3", None), ("mix", None), ("modes 1 2", None), (None, "modes 1 2 -3"), (None, "bands 1"),
    (None, "mix 0.5"), (None, "gain -1"), (None, "modes " + "100 1 1 " * 4094)], ids=range(8))
def test_bad_input_gets_one_error_and_changes_nothing(left, right):
    result = morph(f"modes {words(WOOD)}" + (f", {left}" if left else ""), right, "bang", errors=1)
    assert "modemorph: " in result.errors[0]
    assert result.messages() == [["modes", *WOOD.ravel()]] * 2
