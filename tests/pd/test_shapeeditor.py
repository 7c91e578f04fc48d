"""[shapeeditor], its lesson and the marimba bar: they work, and what they say is true."""
import numpy as np
import pytest

from pdtest import Patch
from player import Player
from screen import Screen, wait_for

SAND, PLATE = 0xFFFFC0, 0x204060
FORMS = ["square", "triangle", "round", "violin", "bell", "bowl", "cup"]
STEP_MS = 300


def edit(*steps, solver="struck/modesolve -sync -maxmodes 6", **options):
    patch = Patch()
    editor, solving = patch.obj("struck/shapeeditor"), patch.obj(solver)
    patch.listen(editor, tag="sent")
    patch.connect(editor, solving)
    patch.listen(solving)
    patch.listen(solving, 1, "info")
    patch.connect(solving, editor, 1)
    for i, text in enumerate(steps, 1):
        patch.at(STEP_MS * i, editor, text, inlet=1)
    return patch.run(STEP_MS * (len(steps) + 1), **options)


def test_it_sends_nothing_until_it_is_touched():
    assert edit().console == []


def test_each_form_is_solved_shown_and_struck():
    result = edit(*(f"form {name}" for name in FORMS))
    verbs = [m[0] for m in result.messages("sent") if m[0] in ("outline", "profile")]
    assert verbs == ["outline"] * 4 + ["profile"] * 3
    assert len(result.messages("info", "sand")) == len(result.messages("out", "strike")) == 7
    assert not [line for line in result.console if "warning" in line]


def test_a_drag_waits_for_the_solver_and_ends_on_its_last_place():
    result = edit(", ".join(f"corner 3 {x} 150" for x in range(140, 160)))
    assert [m[4:6] for m in result.messages("sent", "outline")] == [[140, 150], [159, 150]]


def test_a_crossed_outline_is_refused_and_the_next_is_solved():
    result = edit("corner 3 -190 0", "corner 3 100 100", errors=1)
    assert [m[0] for m in result.messages("info") if len(m) == 1] == ["failed", "done"]


def test_the_wall_of_a_bell_has_the_thickness_and_stays_on_the_axis():
    result = edit("form bell", "thickness 8", "corner 1 40 120")
    wall = np.reshape(result.messages("sent", "profile")[-1], (2, 8, 2))
    assert np.linalg.norm(wall[0] - wall[1, ::-1], axis=1) == pytest.approx([8] * 8, abs=0.01)
    assert wall[0, 0, 0] == wall[1, -1, 0] == 0


def test_the_mouse_drags_a_corner_strikes_and_steps_through_the_modes(tmp_path):
    (tmp_path / "edit.pd").write_text("""#N canvas 0 50 700 560 12;
        #X obj 0 0 struck/shapeeditor; #X obj 0 450 struck/modesolve -maxmodes 6;
        #X obj 200 450 print sent; #X connect 0 0 1 0; #X connect 0 0 2 0; #X connect 1 1 0 0;""")
    with Screen([str(tmp_path / "edit.pd")]) as screen:
        def sent(selector):
            return screen.said.messages("sent", selector)

        def sand_near(x, y):
            return (screen.pixels()[y - 4:y + 5, x - 4:x + 5] == SAND).any()
        screen.show("edit.pd")
        wait_for(lambda: screen.colour((250, 250)) == PLATE, "the plate")
        screen.drag((150, 120))
        wait_for(lambda: sand_near(200, 280), "the cross of mode 1")
        wait_for(lambda: sent("strike"), "a strike")
        assert sent("hit")[-1] == [-50, 80]
        screen.drag((472, 263))
        wait_for(lambda: sand_near(280, 280) and not sand_near(200, 280), "the diagonals of mode 2")
        screen.drag((330, 70), (350, 60), (370, 40))
        wait_for(lambda: sent("outline")[-1][4:6] == [170, 160], "the corner to move")
        assert screen.said.errors == []


def lesson(*steps):
    """The modes and the inputs after each step."""
    player = Player("17-from-a-shape")
    player.replace("struck/modesolve", "struck/modesolve -sync -maxmodes 6")
    player.listen("struck/modesolve")
    for i, text in enumerate(["form square", *steps], 1):
        player.send_to(STEP_MS * i, "$0-work", text)
    result = player.run(STEP_MS * (len(steps) + 2))
    assert np.abs(result.sound).max() > 0.01
    return result.modes()[:, 0], result.messages("out", "inputs")[-1]


def test_the_answers_of_the_lesson():
    square_hz, inputs = lesson("hit 0 0")
    assert abs(inputs[0]) < 1e-3 and square_hz[3] == square_hz[4]
    assert lesson("thickness 6")[0] == pytest.approx(2 * square_hz, rel=1e-4)
    assert 1 < np.diff(lesson("corner 3 133 133")[0][3:5]) < 10
    assert lesson("solid aluminium")[0] == pytest.approx(square_hz, rel=0.025)


@pytest.mark.parametrize("message, ratios", [
    ("middle 6.9", [4, 10]), ("middle 21", [2.7, 5.1]), ("middle 16", [3, 6.1])])
def test_the_marimba_bar_has_the_ratios_that_it_names(message, ratios):
    player = Player("marimba-bar")
    player.listen("struck/modesolve")
    player.send(100, "struck/modesolve", "sync")
    player.click(200, message)
    result = player.run(600)
    freq_hz = result.modes()[:, 0]
    assert freq_hz[1:3] / freq_hz[0] == pytest.approx(ratios, rel=0.002 if ratios[0] == 4 else 0.01)
    assert not result.sound[:9000].any() and np.abs(result.sound).max() > 0.02


def test_it_plays_the_instrument_too():
    patch = Patch()
    editor, instrument = patch.chain("struck/shapeeditor", "struck/struck~ 2")
    patch.connect(instrument, editor, 2)
    patch.listen(instrument, 2, "info")
    patch.record(instrument)
    patch.at(0, instrument, "sync 1")
    patch.at(10, editor, "form triangle", inlet=1)
    result = patch.run(600)
    assert [m[0] for m in result.messages("info", "solver")][-3:] == ["done", "figure", "sand"]
    assert np.abs(result.sound).max() > 0.01
