"""[struck~]'s arguments, its signal inlet, and what an editor asks of it."""
import numpy as np
import pytest
from pytest import approx

from instrument import RATE, cut, dumps, hz, level_db, play, told
from measure import amplitude_at, peak_above
from pdtest import Patch

RING = "partials 1, t60 100 200 1000 200, spread 0"


def driven(script, ms, source="noise~", voices=16, level=0.1):
    patch = Patch()
    box, (_, quiet) = patch.obj(f"struck/struck~ {voices}"), patch.chain(source, f"*~ {level}")
    patch.connect(quiet, box, inlet=1)
    for time_ms, text in script:
        patch.at(time_ms, box, text)
    patch.record(box)
    patch.record(box, 1)
    return patch.run(ms)


@pytest.mark.parametrize("arguments, voices", [
    ("marimba", 16), ("4 marimba", 4), ("marimba -volume 1", 16), ("-preset marimba", 16)])
def test_a_word_among_the_arguments_is_a_preset(arguments, voices):
    result = play("status", arguments=arguments)
    assert result.messages("out", "preset") == [["marimba"]]
    assert result.messages("out", "status") == [[0, voices]]


def test_a_single_number_is_a_note():
    assert np.array_equal(play("69", 50).audio, play("note 69 100", 50).audio)


def test_a_signal_rings_the_notes_that_are_held():
    result = driven([(0, f"{RING}, exciter input"), (100, "60 127, 67 127"), (150, "material wood"),
                     (160, RING), (600, "60 0")], 1400, voices=2)
    assert not np.any(cut(result, 0, 100))
    assert level_db(result, 300, 600) == approx(-25 + 3 - 3, abs=4)
    late = cut(result, 1100, 1400)
    assert amplitude_at(late, hz(60), RATE) < 0.1 * amplitude_at(late, hz(67), RATE)


def test_a_key_strikes_too_unless_the_exciter_is_the_input():
    struck, waiting = (driven([(0, f"exciter {exciter}, 60 100")], 50, "sig~ 0")
                       for exciter in ("strike", "input"))
    assert np.array_equal(struck.audio, play("60 100", 50).audio) and not np.any(waiting.audio)
    assert level_db(driven([(0, f"{RING}, 60 127")], 900), 800, 900) > -40


def test_the_input_comes_and_goes_without_a_click():
    result = driven([(0, f"{RING}, exciter input"), (50, "69 127"), (151, "69 127"), (253, "69 0")],
                    400, "osc~ 440", level=0.002)
    assert peak_above(cut(result, 0, 400), 5000, RATE) < 1e-3 * np.abs(result.audio).max()


@pytest.mark.parametrize("override, name", [
    ("pitch 300", "pitch"), ("chord 200 300", "pitch"), ("brightness 500", "brightness"),
    ("attack 9", "attack"), ("friction 0.01", "damping"), ("dilation 1 0", "dilation"),
    ("band 3 1", "index"), ("mode 2 700 0.5 3", "modes"), (f"bands {'9 ' * 24}", "bands"),
    (f"bandgains {'1 0 ' * 12}", "bandgains")])
def test_an_override_is_reported_and_can_be_ended(override, name):
    start = "relative all, noise 0.3, material wood"
    result = play(f"{start}, dump, {override}, follow {name}, dump, seed 1, 60 100", 50)
    assert result.messages("out", "overrides")[-2:] == [[name], []]
    assert dumps(result)[0] == dumps(result)[1]
    assert np.allclose(result.audio, play(f"{start}, seed 1, 60 100", 50).audio, atol=1e-6)


def test_one_mode_can_be_dragged_and_brought_back_from_silence():
    start = "relative all, preset marimba, xy 0 0, decay 2, 64 100"
    expected = play(start).modes()
    expected[0] = [300, 0.5, 7]
    assert play(f"{start}, mode 1 310 0 0, mode 1 300 0.5 7").modes() == approx(expected, rel=1e-5)
    assert play(f"{start}, mode 1 300 0.5 7, 76 100").modes()[0, 0] == approx(600, rel=1e-5)


def test_the_reported_bands_can_be_sent_back_unchanged():
    start = "relative all, preset snare, xy 0 0, decay 2, seed 1"
    bands = " ".join(map(str, told(play(start), "middle", "bands")[-1]))
    assert np.allclose(play(f"{start}, bands {bands}, 60 100", 50).audio,
                       play(f"{start}, 60 100", 50).audio, atol=1e-5)


def test_changed_tells_whether_the_sound_is_as_it_was_loaded_or_saved():
    result = play("volume 0.5, size 0.1, force 1, preset gong, xy 0 0, write mine.txt")
    assert result.messages("out", "changed") == [[0], [1], [0], [1], [0]]
