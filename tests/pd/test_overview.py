"""The overview lists everything, and the parts that the lessons are built from do their jobs."""
import numpy as np
import pytest

import patchfile
import tables
from patchcheck import names_with_help
from pdtest import ROOT, Patch, talk

EXAMPLES = {path.stem for path in ROOT.glob("examples/*.pd")}


def links(path, closing=False):
    return [box.words[1] for box in patchfile.read(path).all_boxes()
            if box.name == "struck/lesson-link" and (not closing or box.words[2:] == ["\\$0-page"])]


def test_the_overview_lists_every_object_and_example_once():
    current = names_with_help() - tables.LEGACY
    assert sorted(links(ROOT / "help/struck-overview.pd")) == sorted([*current, *EXAMPLES])


def test_each_lesson_links_to_its_neighbours_and_closes_on_the_way():
    lessons = sorted(name for name in EXAMPLES if name[:2].isdigit())
    assert [int(name[:2]) for name in lessons] == list(range(1, len(lessons) + 1))
    for i, following in enumerate([*lessons[1:], "struck-overview"]):
        path = ROOT / "examples" / f"{lessons[i]}.pd"
        assert set(links(path, closing=True)) == {following, *lessons[:i][-1:]}
        assert "namecanvas $0-page" in [box.text for box in patchfile.read(path).boxes if box]


def test_every_link_leads_somewhere():
    targets = {name for folder in ("help", "examples") for path in ROOT.glob(f"{folder}/*.pd")
               for name in links(path)}
    assert targets - names_with_help() - EXAMPLES == {"struck-overview"}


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


@pytest.mark.parametrize("arguments, half_way", [
    ("-1 1 0.25", 0), ("20 20000 440 log", 632), ("1 24 9 int", 12), ("0 0.001 0.0002", 0.0005)])
def test_lesson_slider_shows_its_start_and_sends_only_moves(arguments, half_way):
    source = (ROOT / "abstractions/lesson-slider.pd").read_text(encoding="utf-8")
    low, high, start = map(float, arguments.split()[:3])
    patch = Patch()
    patch.files["slider.pd"] = source.replace("\\$0", "x")
    for name in ("number", "slider"):
        patch.listen(patch.obj(f"r x-{name}"), tag=name)
    slider = patch.obj(f"slider {arguments}")
    patch.listen(slider)
    patch.at(1, None, "; x-slid 0.5")
    patch.at(2, slider, f"1e+06, set {low}")
    result = patch.run()
    assert result.messages() == [[half_way], [high]]
    assert result.messages("number", "set") == [[start], [half_way], [high], [low]]
    scale = np.log if "log" in arguments else float
    place = (scale(start) - scale(low)) / (scale(high) - scale(low))
    assert result.messages("slider", "set")[0] == [pytest.approx(place, abs=1e-4)]
