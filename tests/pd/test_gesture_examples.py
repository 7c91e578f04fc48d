"""The examples of the gestures: silent until their button is clicked, then at a sound level."""
import numpy as np
import pytest

import patchfile
from measure import rms
from pdtest import ROOT, Patch

EXAMPLES = ["breaking-glass", "dripping-water", "dropped-marble", "gravel-steps", "rolling-ball",
            "rustling-cloth", "scraped-plate", "wind-chimes", "wooden-floor-steps"]
CLICK_MS, RELEASE_MS = 200, 2500
# Stands in for Pd's [output~]: hands over the sound as it comes, and prints the messages.
OUTPUT = """#N canvas 0 0 400 300 12;
#X obj 0 0 inlet~ fwd; #X obj 90 0 inlet~; #X obj 0 50 throw~ heard; #X obj 90 50 print output;
#X connect 0 0 2 0; #X connect 0 1 3 0;
"""


def play(name, ms, material=None, rate=48000):
    """Sends a material to the example's disk and clicks its button. A toggle is clicked again."""
    path = ROOT / "examples" / f"{name}.pd"
    boxes = patchfile.read(path).boxes
    (button,) = [i for i, box in enumerate(boxes) if box.name in ("bng", "tgl")]
    (disk,) = [i for i, box in enumerate(boxes) if box.name == "struck/materialdisk"]
    patch = Patch()
    patch.files = {"output~.pd": OUTPUT, "example.pd": path.read_text(encoding="utf-8") + f"""
        #X obj 0 0 r button; #X connect {len(boxes)} 0 {button} 0;
        #X obj 0 0 r disk; #X connect {len(boxes) + 1} 0 {disk} 0;"""}
    patch.obj("example")
    patch.record(patch.obj("catch~ heard"))
    if material:
        patch.at(CLICK_MS / 2, None, f"; disk material {material}")
    patch.at(CLICK_MS, None, "; button bang")
    if boxes[button].name == "tgl":
        patch.at(RELEASE_MS, None, "; button bang")
    return patch.run(ms, rate)


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("material, rate", [(None, 48000), ("metal", 44100), ("glass", 96000)])
def test_sounds_at_a_click_and_stays_within_full_scale(name, material, rate):
    result = play(name, 3000, material, rate)
    click = CLICK_MS * rate // 1000
    assert result.messages("output") == [["level", 90]]
    assert not result.sound[:click - 64].any()
    assert rms(result.sound[click:click + rate]) > 0.005
    assert np.abs(result.sound).max() <= 1


@pytest.mark.parametrize("name", EXAMPLES)
def test_comes_to_rest(name):
    sound = play(name, 14000).sound
    assert np.abs(sound[-48000:]).max() < 1e-4 * np.abs(sound).max()
