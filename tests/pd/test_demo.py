"""The tour that `make demo` renders: its steps, its classes and its sound."""
import shutil

import numpy as np
import pytest
from scipy.io import wavfile

from measure import error_db, formula
from pdtest import ROOT, errors_in, run_pd, talk

RATE = 48000
STEP = round(0.9 * RATE)


@pytest.fixture(scope="module", name="tour")
def render_tour(tmp_path_factory):
    """The steps as lists of words, and the sound."""
    folder = tmp_path_factory.mktemp("demo")
    console = run_pd([shutil.copy(ROOT / "src/make/demo.pd", folder)], RATE)
    assert errors_in(console) == []
    rate, sound = wavfile.read(folder / "tour.wav")
    assert rate == RATE
    return [line.split()[1:] for line in console if line.startswith("tour:")], sound / 2 ** 31


def test_each_path_has_its_steps_and_classes(tour):
    paths = {}
    for step in tour[0]:
        paths[step[0]] = paths.get(step[0], "") + step[-1][0]
    assert paths == {
        "references": "gmw", "circle": "ggmmmmgwwwwg",
        "chord-glass-metal": "ggggmmm", "chord-metal-wood": "mmggwww",
        "chord-wood-glass": "wwwgggg",
        "radius-glass": "ggggggg", "radius-metal": "gggmmmm", "radius-wood": "ggwwwww"}


def test_each_step_sounds_as_the_formula_has_it_at_that_place(tour):
    steps, sound = tour
    assert abs(len(sound) - len(steps) * STEP) <= 64
    moves = talk(["struck/materialspace", "struck/inharm", "struck/dampinglaw"],
                 [" ".join(step[2:-2]) + ", mark" for step in steps]).messages()
    models = [moves[i - 1][1:] for i, message in enumerate(moves) if message == ["mark"]]
    latency = np.flatnonzero(sound)[0] - 1
    after_fade, length = 480, 1920
    for n, model in enumerate(models):
        strike = sound[latency + n * STEP:][:STEP - 64]
        assert 0.05 < np.abs(strike).max() < 1
        heard = strike[after_fade:][:length]
        expected = formula(model, RATE, length, after_fade)
        assert error_db(heard, expected * (heard @ expected) / (expected @ expected)) < -40
