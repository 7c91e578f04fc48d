"""[struck~] playing a body that it has solved."""
import numpy as np
from pytest import approx

from instrument import cents_from, cut, dumps, hz, play, run_song, told

BAR = "sync 1, maxmodes 6, beam 300 30 6"
# Euler and Bernoulli's first mode of that bar in steel. Shear and rotation lower it a little.
BAR_HZ = 1.028 * 0.006 / 0.3 ** 2 * np.sqrt(200e9 / 7850)


def test_a_strike_has_the_true_pitch_and_a_key_its_own():
    result = play([f"preset marimba, {BAR}, strike", (300, "clear, 81 100")], 600)
    assert told(result, "solver", "done") == [[]] and len(result.modes()) == 6
    assert abs(cents_from(cut(result, 0, 300), 69 + 12 * np.log2(BAR_HZ / 440))) < 10
    assert abs(cents_from(cut(result, 320, 600), 81)) < 0.5
    assert not {"tilt", "t60"} & {line.split()[0] for line in dumps(
        play(f"preset marimba, {BAR}, dump"))[0]}


def test_a_preset_keeps_the_result_and_solves_nothing():
    start = f"{BAR}, hit 100, pickup 2 20, decay 0.5, solid glass"
    state = dumps(play(f"{start}, write bar.txt, reset, read bar.txt, dump"))[0]
    loaded = play([*state, "60 100"], 50)
    assert loaded.messages("out", "solver") == []
    assert np.allclose(loaded.audio, play(f"{start}, 60 100", 50).audio, atol=2e-4)
    assert np.abs(loaded.audio[0] - loaded.audio[1]).max() > 0.01


def test_hit_is_in_the_bodys_coordinates_only_while_it_plays():
    for script in (f"{BAR}, hit 150", "solid steel, hit 150, " + BAR):
        weights = np.abs(told(play(script), "param", "inputs")[-1])
        assert weights[0] == approx(1.216, rel=0.02) and weights[1] < 0.01
    after = play(f"{BAR}, shape string, solid glass, hit 0.5, preset gong, hit 150", errors=1)
    assert told(after, "param", "hit") == [[0.5]] and len(told(after, "solver", "done")) == 1


def test_a_shape_that_fails_leaves_the_old_sound():
    result = play("preset marimba, sync 1, dump, outline 0 0 9 9 9 0 0 9, beam 1, dump, strike",
                  errors=2)
    assert dumps(result)[0] == dumps(result)[1] and told(result, "solver", "failed") == [[]]
    assert result.modes()[0, 0] == approx(hz(60), rel=1e-5)


def test_it_solves_in_the_background(tmp_path):
    assert run_song(tmp_path, "outline 0 0 200 0 0 150", "solver done") == []
