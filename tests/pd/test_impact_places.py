"""Where [impact~] is touched and heard: inputs, outputs and their outlets."""
import numpy as np
import pytest

from measure import amplitude_at, db, error_db, formula, peak_above, rms
from pdtest import Patch, render, words

RATE = 48000
MODES = np.array([(200, 0.3, 1), (310, 0.2, 400), (470, 0.3, 1), (30000, 1, 1), (640, 0.1, 2)])
INPUTS = np.array([1, -0.5, 2, 1, -1])
OUTPUTS = np.array([[1, 1, -1, 1, 0], [0, -2, 0.5, 1, 1], [1, 1, 1, 1, 1]])
# The third pickup has no place.
PLACED = (f"modes {words(MODES)}, inputs {words(INPUTS)}, "
          f"outputs 1 {words(OUTPUTS[0])}, outputs 2 {words(OUTPUTS[1])}")


def heard(flags, script, ms, outlets=3, signal=None, **options):
    patch = Patch()
    box = patch.obj(f"struck/impact~ -seed 1 {flags}")
    for step in script:
        patch.at(*((0, box, step) if isinstance(step, str) else (step[0], box, step[1])))
    for outlet in range(outlets):
        patch.record(box, outlet)
    if signal is not None:
        patch.play(signal, box)
    return patch.run(ms, **options).audio


def weighted(outputs):
    return MODES * np.column_stack([np.ones(5), INPUTS * outputs, np.ones(5)])


@pytest.mark.parametrize("start", ["strike", "impulse"])
def test_each_pickup_hears_the_product_of_the_two_shapes(start):
    script, signal = ([(1, "strike")], None) if start == "strike" else ([], np.arange(49) == 48)
    sounds = heard("-level raw -pickups 3", [PLACED, *script], 200, signal=signal)
    for sound, outputs in zip(sounds, OUTPUTS):
        assert error_db(sound, formula(weighted(outputs), RATE, 9600, -48)) < -100


@pytest.mark.parametrize("playing", ["blur 0.7, attack 5, strike", "noise 0.5, strike",
                                     "contact wood, blur 0.5, strike", "tube 0.5, strike"])
def test_a_pickup_among_others_sounds_as_it_does_alone(playing):
    among = heard("-level raw -pickups 3", [PLACED, playing, (30, "gain 0.5"), (60, "clear")], 80)
    for sound, outputs in zip(among, OUTPUTS):
        alone = f"modes {words(MODES)}, inputs {words(INPUTS)}, outputs 1 {words(outputs)}"
        script = [alone, playing, (30, "gain 0.5"), (60, "clear")]
        assert error_db(sound, heard("-level raw", script, 80, outlets=1)[0]) < -100


@pytest.mark.parametrize("before, change", [
    ("", "outputs 2 -1 1 -1"), (PLACED, "outputs 1 -1 0 1"), (PLACED, "outputs 2"),
    (PLACED, "inputs -1 0 0"), (PLACED, "reset"), (PLACED, "modes 200 0.3 1")])
def test_moving_a_place_does_not_click(before, change):
    script = [f"modes {words(MODES)}, {before}", "strike", (51.3, change)]
    for sound in heard("-level raw -pickups 3", script, 100):
        assert db(peak_above(sound[1000:], 5000, RATE)) < -60


def test_a_pickup_that_is_placed_while_it_rings_arrives():
    script = [f"modes {words(MODES)}, inputs {words(INPUTS)}, strike",
              (20, f"outputs 2 {words(OUTPUTS[1])}")]
    first, second = heard("-level raw -pickups 2", script, 100, outlets=2)
    assert error_db(first, formula(weighted(1), RATE, 4800)) < -100
    assert error_db(second[1200:], formula(weighted(OUTPUTS[1]), RATE, 3600, 1200)) < -100


def test_the_shapes_do_not_push_a_strike_into_the_ceiling():
    sounds = heard("-pickups 2", ["modes 300 1 3, inputs 2, outputs 1 2, outputs 2 -1, strike"], 50,
                   outlets=2)
    for sound, amplitude in zip(sounds, (0.9, -0.45)):
        assert error_db(sound, formula([(300, amplitude, 3)], RATE, 2400)) < -100


def test_bad_shapes_and_flags_get_one_error_each_and_change_nothing():
    wrong = "inputs 1 x, inputs 2000, outputs, outputs 0 1, outputs 17 1, outputs 2 1, outputs 1.5"
    sound = render("struck/impact~ -pickups 17", f"{wrong}, outputs 9, strike", 20, errors=8).sound
    assert np.array_equal(sound, render("struck/impact~", "strike", 20).sound)


def test_the_information_outlet_comes_after_the_pickups():
    patch = Patch()
    box = patch.obj("struck/impact~ -outputs 16 1 -pickups 16")
    patch.at(0, box, "strike, status")
    patch.listen(box, 16)
    assert patch.run(10).messages("out", "status") == [[1, 0]]


def pd_has_multichannel():
    patch = Patch()
    patch.obj("snake~ out 2")
    return not patch.run(errors=None).errors


def test_multichannel_puts_the_pickups_on_one_cord_or_says_that_pd_cannot():
    patch = Patch()
    box = patch.obj("struck/impact~ -level raw -multichannel -pickups 3")
    patch.at(0, box, f"{PLACED}, strike, status")
    patch.listen(box, 1)
    able = pd_has_multichannel()
    channels = patch.obj("snake~ out 3" if able else "*~ 1")
    patch.connect(box, channels)
    for channel in range(3 if able else 1):
        patch.record(channels, channel)
    result = patch.run(50, errors=0 if able else 1)
    assert result.messages("out", "status")
    for sound, outputs in zip(result.audio, OUTPUTS):
        assert error_db(sound, formula(weighted(outputs), RATE, 2400)) < -100


@pytest.mark.parametrize("shape, ratio, usual, at_node", [
    ("bar", 2.7565, "hit 0.4", "hit 0.5"), ("bar", 1, "hit 0.4", "hit 0.2242"),
    ("membrane", 1.5933, "hit 0.6 0", "hit 0 0"),
    ("membrane", 1.5933, "hit 0.6 0, pickup 1 0.6 0", "hit 0.6 0, pickup 1 0.6 90")])
def test_a_node_silences_its_partial_through_the_chain(shape, ratio, usual, at_node):
    loud, quiet = (render(["struck/inharm", "struck/impact~ -level raw"],
                          f"shape {shape}, partials 6, pitch 200, {places}, strike", 300).sound
                   for places in (usual, at_node))
    assert db(amplitude_at(quiet, 200 * ratio, RATE) / amplitude_at(loud, 200 * ratio, RATE)) < -40
    assert rms(quiet) > 0.1 * rms(loud)
