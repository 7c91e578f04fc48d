"""A user's copy of release 1.0's struck~.pd, which tests/legacy holds unchanged."""
import hashlib

import numpy as np
import pytest

from instrument import play
from measure import error_db
from pdtest import ROOT, Patch

OLD_PATCH = (ROOT / "tests/legacy/struck~-1.0.pd").read_bytes()
PRESETS = (ROOT / "abstractions/presets/programs.list").read_text().splitlines()[1:33]


def play_copy(script, ms, arguments=""):
    patch = Patch()
    patch.files["mine~.pd"] = OLD_PATCH
    box = patch.obj(f"mine~ {arguments}")
    for time_ms, text in script:
        patch.at(time_ms, box, text)
    patch.record(box)
    patch.record(box, 1)
    patch.listen(box, 2)
    return patch.run(ms)


def expect_the_same(script, ms, arguments="", limit_db=-100):
    old, new = play_copy(script, ms, arguments), play(script, ms, arguments)
    assert np.abs(new.audio).max() > 0.003
    assert error_db(np.ravel(old.audio), np.ravel(new.audio)) < limit_db
    assert sorted(map(str, old.messages())) == sorted(map(str, new.messages()))


def test_the_copy_is_that_of_the_release():
    assert hashlib.sha256(OLD_PATCH).hexdigest().startswith("583ff3d5454042cf")


def test_every_preset_plays_as_in_the_instrument():
    expect_the_same([(120 * i + late, text) for i, name in enumerate(PRESETS) for late, text in (
        (0, f"preset {name}, seed 1, note 60 100, note 67 80"), (100, "panic"))], 120 * 32, "4")


@pytest.mark.parametrize("script", [
    "volume 0.5, spread 1, note 40 100, note 90 100 | status, dump",
    "release 1, sustain 1, note 60 100 | note 60 0 | sustain 0",
    "release 0.5, 60 100 | bend 2 | pressure 0.1 | notesoff",
    "note 60 100 | material wood | size 0.4 | clear, strike 0.5",
    "map velocity force 1 0.5, map pitch material wood glass, note 40 20, note 80 20 | tilt -2",
    "map pressure size 0.5 0.75, note 60 100 2 | pressure 1 2 | panic, unmap | note 60 100",
    "pads 1 36 40, note 37 100 | panic, pads 0 | note 60 100",
    "learn size 0 1, note 60 100 | control 1 100",
    "fitted modes 440 1 4 1250 -0.5 9, fitted damping 1 0.0003, recording, strike | note 80 100",
    "modes 440 1 4 1250 -0.5 9, note 60 100 | material glass | shape bar"])
def test_it_is_played_as_the_instrument_is(script):
    expect_the_same([(40 * i, text) for i, text in enumerate(script.split(" | "))], 200,
                    "3 -hardness 0.8")
