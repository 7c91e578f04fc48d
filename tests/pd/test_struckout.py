"""[struckout~]: one level for all copies, mute, the DSP light and the meter."""
import numpy as np
import pytest

from measure import db
from pdtest import ROOT, Patch

SOURCE = (ROOT / "abstractions/struckout~.pd").read_text(encoding="utf-8")


def copy(patch, name, flags="", signal=0.5):
    """Adds a copy whose $0 is `name`, and records its left channel. Gives its box."""
    patch.files[f"{name}.pd"] = (SOURCE.replace("\\$0", name).replace("dac~ 1", "outlet~")
                                 .replace("dac~ 2", "abs~"))
    box = patch.chain(f"sig~ {signal}", f"{name} {flags}")[-1]
    patch.record(box)
    return box


def gains_db(result):
    return [round(db(max(sound[-1], 1e-9) / 0.5)) for sound in result.audio]


@pytest.mark.parametrize("flags, text, expected", [
    ("", "mute 0", [-10, -10]), ("-dsp 1 -level -3", "mute 0", [-3, -3]),
    ("", "level -25", [-25, -25]), ("", "mute 1", [-174, -10]), ("", "level -60", [-174, -174]),
    ("", "mute 1, level -20, mute 0", [-20, -20]), ("", "level 3", [3, 3])])
def test_the_level_is_shared_and_mute_is_not(flags, text, expected):
    patch = Patch()
    first = copy(patch, "first", flags)
    copy(patch, "second", "-level -40")
    patch.at(10, first, text)
    assert gains_db(patch.run(100)) == expected


@pytest.mark.parametrize("flags, text", [("", "level 90"), ("-level 90", "mute 0"), ("", "loud")])
def test_a_level_meant_for_pds_output_is_refused_once(flags, text):
    patch = Patch()
    patch.at(10, copy(patch, "only", flags), text)
    result = patch.run(100)
    assert gains_db(result) == [-10] and len(result.messages("struckout~")) == 1


def test_a_change_of_level_does_not_click():
    patch = Patch()
    patch.at(50, copy(patch, "only"), "level 0")
    assert np.abs(np.diff(patch.run(100).sound)).max() < 0.001


def test_the_light_follows_pd_and_the_meter_the_peak():
    patch = Patch()
    box = copy(patch, "only", signal=0.1)
    for name in ("light", "left", "clip"):
        patch.listen(patch.obj(f"r only-{name}"), tag=name)
    patch.at(200, box, "dsp 0")
    result = patch.run(300)
    assert result.messages("light", "set")[-2:] == [[1], [0]]
    assert result.messages("left", "vis_size")[-1] == [60, 4]  # -30 dB, at 2 px a dB from -60
    assert result.messages("clip") == []


def test_passing_full_scale_is_shown():
    patch = Patch()
    copy(patch, "only", signal=4)
    patch.listen(patch.obj("r only-clip"))
    result = patch.run(200)
    assert result.messages()[0] == ["label", "CLIP"] and result.sound.max() == 1
