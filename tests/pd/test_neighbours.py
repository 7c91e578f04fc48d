"""Our patches beside a copy of themselves, and beside another library's [impact~]."""
import random
import re
from itertools import islice

import pytest

import patchfile
import rig
import storm
import tables
from pdtest import ROOT, STAGE, errors_in, run_pd
from test_patches import PATCHES

# The others give nothing to compare, or are parts of these. test_patches.py checks all names.
WITH_OUTLETS = sorted(path.stem for path in ROOT.glob("abstractions/*.pd")
                      if any(box and box.name == "outlet" for box in patchfile.read(path).boxes)
                      and (ROOT / "help" / f"{path.stem}-help.pd").exists())
STEPS = 60
WITH_IMPACT = re.compile(r"^#X obj \S+ \S+ \S*impact~", re.M)


def as_in_its_help(name):
    boxes = patchfile.read(ROOT / "help" / f"{name}-help.pd").all_boxes()
    return next((box.text for box in boxes if box.name == f"struck/{name}" and "$" not in box.text),
                f"struck/{name}")


def script(name, bay, seed):
    """Without what depends on a thread's pace, or on files that both copies could write."""
    source = storm.messages(name, random.Random(seed), 0, without={"write", "seed", *storm.SLOW})
    lines = [f"{bay.inlet()} {' '.join(words)}" for words in islice(source, STEPS)]
    if name == "picture-pad":  # it needs a subpatch to draw in, and speaks only while it tints
        lines[:3] = [f"pd-bay-{bay.number} obj 0 0 pd sheet-{bay.number}",
                     *bay.send(f"open pd-sheet-{bay.number}, tint {8 * seed} 8")]
    if name == "strikesave~":
        lines[::20] = bay.send(f"write copy-{bay.number}.wav") * (STEPS // 20)
    return lines


@pytest.mark.parametrize("name", WITH_OUTLETS)
def test_a_copy_does_the_same_whatever_is_done_to_another(name):
    watched, other = rig.Bay(0), rig.Bay(1)
    text = as_in_its_help(name)

    def run(disturbance):
        lines = [*storm.PRELUDE, *watched.fill(text), *other.fill(text), "probe echo 1"]
        for own, foreign in zip(script(name, watched, 1), disturbance):
            lines += [*watched.send("seed 1"), own, foreign, "probe wait 10"]
        result = rig.play([*lines, "probe wait 500", "probe report end"], storm.files())
        return [(bay.echoes(result), bay.measures(result, "end")) for bay in (watched, other)]

    quiet, busy = run(["nobody listens"] * STEPS), run(script(name, other, 2))
    assert busy[0] == quiet[0]
    assert busy[1] != quiet[1]


@pytest.mark.parametrize("order", ["before", "after"])
def test_every_impact_in_our_patches_is_ours_beside_another(order, tmp_path):
    """The other library loads before all, or once ours has. It posts when its object is made."""
    canvas = "#N canvas 0 0 400 300 12;\n"
    (tmp_path / "ours.pd").write_text(canvas + "#X obj 0 0 struck/impact~;\n")
    (tmp_path / "theirs.pd").write_text(canvas + "#X declare -lib other/impact~;\n"
                                        "#X obj 0 0 impact~;\n")
    first = ["theirs.pd", "ours.pd"] if order == "before" else ["ours.pd", "theirs.pd"]
    texts = {path: path.read_text("utf-8") for path in PATCHES}
    staged = [str(STAGE / "struck" / ("examples" if path.parent.name == "examples" else "")
                  / path.name) for path, text in texts.items()
              if WITH_IMPACT.search(text) and (tables.HAS_ANALYSIS or "impactfit" not in text)]
    console = run_pd(["-path", str(rig.PROBES), "-send", "pd quit", *first, *staged],
                     cwd=tmp_path)
    assert errors_in(console) == []
    assert console.count("other: made") == 1


@pytest.mark.parametrize("order", ["before", "after"])
def test_the_instrument_sounds_the_same_beside_another_impact(order):
    bay = rig.Bay()
    theirs = "pd-bay-1 obj 0 0 other/impact~"
    ours = [*bay.fill("struck/struck~ 2"), *bay.send("gain 0.5, note 60 100, wait 100"),
            "probe report end"]
    alone = rig.play(ours)
    beside = rig.play([*bay.fill("struck/struck~ 2") * (order == "after"), theirs, *ours])
    assert "other: made" in beside.console and beside.errors == []
    assert bay.measures(beside, "end")[:2] == bay.measures(alone, "end")[:2]
    assert bay.measures(alone, "end")[0].rms > 0.001
