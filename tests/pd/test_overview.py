"""The overview lists everything, and the parts that the lessons are built from do their jobs."""
import numpy as np
import pytest

import patchfile
import tables
from patchcheck import library_names
from pdtest import ROOT, Patch, talk

EXAMPLES = {path.stem for path in ROOT.glob("examples/*.pd")}


def links(path):
    return [box.words[1] for box in patchfile.read(path).all_boxes()
            if box.name == "struck/lesson-link"]


def test_the_overview_lists_every_object_and_example_once():
    current = library_names() - tables.LEGACY
    assert sorted(links(ROOT / "help/struck-overview.pd")) == sorted([*current, *EXAMPLES])


def test_each_lesson_links_to_the_next():
    lessons = sorted(name for name in EXAMPLES if name[:2].isdigit())
    assert [int(name[:2]) for name in lessons] == list(range(1, len(lessons) + 1))
    for name, following in zip(lessons, [*lessons[1:], "struck-overview"]):
        assert following in links(ROOT / "examples" / f"{name}.pd")


def test_every_link_leads_somewhere():
    targets = {name for folder in ("help", "examples") for path in ROOT.glob(f"{folder}/*.pd")
               for name in links(path)}
    assert targets - library_names() - EXAMPLES == {"struck-overview"}


@pytest.mark.parametrize("name, file", [
    ("inharm", "inharm-help.pd"), ("struck~", "struck~-help.pd"),
    ("01-one-mode", "01-one-mode.pd"), ("struck-overview", "struck-overview.pd")])
def test_a_link_opens_its_patch_once(name, file):
    script = ["bang, bang", f"; pd-{file} ping"]  # every open copy complains of that word
    result = talk(f"struck/lesson-link {name}", script, outlets=(), errors=1)
    assert "canvas: no method for 'ping'" in result.errors[0]


def test_a_dead_link_says_so():
    console = talk("struck/lesson-link nothing", "bang", outlets=()).console
    assert sum("no such patch" in line for line in console) == 1


def test_lesson_strike_strikes_once_the_changes_rest():
    script = [(10, "pitch 1"), (50, "strike 0.5"), (90, "pitch 2"), (300, "bang")]
    result = talk("struck/lesson-strike", script, 500)
    assert result.messages() == [["clear"], ["pitch", 1], ["pitch", 2],
                                 *[["clear"], ["strike", 0.5]] * 2]
    assert len(result.messages("info")) == 2


@pytest.mark.parametrize("rate", [44100, 96000])
def test_lesson_scope_draws_true_frequencies_and_levels(rate):
    source = (ROOT / "abstractions/lesson-scope~.pd").read_text(encoding="utf-8")
    patch = Patch()
    patch.files["scope.pd"] = source.replace("\\$0", "scope")
    scope = patch.obj("scope 4000 1000")
    t = np.arange(2 * rate) / rate
    patch.play(0.1 * np.sin(2 * np.pi * 3000 * t) * 10 ** -t, scope)
    patch.at(0, scope, "bang", inlet=1)
    for name in ("spectrum", "level"):
        reader = patch.obj(f"array get scope-{name}")
        patch.listen(reader, tag=name)
        patch.at(1100, reader, "bang")
    result = patch.run(1200, rate)
    (spectrum,), (level,) = result.messages("spectrum"), result.messages("level")
    assert np.argmax(spectrum) == pytest.approx(3000 / 4000 * len(spectrum), abs=1)
    assert max(spectrum) == pytest.approx(-21, abs=1.5)
    assert level == pytest.approx(np.linspace(-20, -40, len(level), endpoint=False), abs=0.2)
