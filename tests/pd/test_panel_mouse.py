"""[struckpanel] on a screen: a preset is loaded, and then each kind of control is worked."""
import numpy as np
import pytest
from pytest import approx

import panel
from panel import ACCENT, BUTTON, PRINTER, SIGNAL, PanelScreen, at, clicks, on
from screen import wait_for

MESSAGES = ["preset marimba", "control 21 127", "preset real-glass"]
BOXES = "".join(f"#X msg {20 + 200 * i} 20 {text};\n#X connect {i + 2} 0 0 0;\n"
                for i, text in enumerate(MESSAGES))


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    with PanelScreen(tmp_path_factory.mktemp("panel"), more=PRINTER + BOXES) as screen:
        yield screen
        assert [line for line in screen.said.errors if "it is silent" not in line] == []


def send(screen, text):
    screen.drag((30 + 200 * MESSAGES.index(text), 30))


@pytest.fixture(name="screen")
def with_the_marimba(opened):
    opened.mark()
    send(opened, "preset marimba")
    opened.hear("preset", "marimba")
    opened.turn_to("play")
    opened.mark()
    return opened


def pull(screen, point, *steps):
    screen.drag(point, *(np.add(point, step) for step in steps))


def settles(screen, start, wanted):
    wait_for(lambda: screen.heard(*start.split())[-1:] == [wanted], f"{start} {wanted}")


def test_the_disk_strikes_bends_the_sound_and_brings_it_home(screen):
    home = at("play", 92, 292)
    screen.see(np.add(home, (4, 0)), ACCENT)
    screen.drag(at("play", 160, 174), at("play", 228, 174))
    settles(screen, "xy", approx([0.5, 0]))
    screen.hear("note")
    screen.hear("changed", 1)
    assert screen.hear("modes")[2] < 4
    screen.drag(np.add(home, (5, -5)))
    settles(screen, "polar", [1, 240])
    assert screen.hear("modes")[:3] == approx([261.626, 1, 4.918], rel=1e-3)


def test_a_knob_moves_by_steps_finds_its_middle_and_is_reset_by_a_double_click(screen):
    size, decay = on("play", "size", 36, 46), on("play", "decay", 36, 46)
    pull(screen, size, (0, -20), (0, -40))
    settles(screen, "param size", approx([0.75], abs=1e-5))
    pull(screen, size, (0, 20), (0, 39))
    settles(screen, "param size", [0.5])
    pull(screen, decay, (40, 0))
    settles(screen, "param decay", approx([10]))
    clicks(screen, decay, 2)
    settles(screen, "param decay", [1])


def test_a_controller_is_learnt_shown_and_forgotten(screen):
    def tagged():
        x, y = on("play", "hardness", 0, 88)
        return (screen.pixels()[y:y + 14, x:x + 72] == SIGNAL).any()
    screen.drag(on("play", "hardness", 36, 46))
    screen.drag(on("top", "learn"))
    screen.hear("learning", 1)
    assert not screen.heard("param")
    send(screen, "control 21 127")
    screen.hear("param", "map", 21, "hardness", 0, 1)
    wait_for(tagged, "the controller's number")
    screen.drag(on("top", "forget"))
    screen.hear("param", "unmap", 21, "hardness")
    wait_for(lambda: not tagged(), "the number to go")


def test_a_controller_can_go_through_the_shapes(screen):
    screen.drag(on("play", "shape", 70))
    screen.hear("param", "shape", "piano")
    screen.drag(on("top", "learn"))
    screen.hear("learning", 1)
    send(screen, "control 21 127")
    screen.hear("param", "shape", "bell")
    screen.see(on("play", "shape", 235, 26), ACCENT)
    screen.drag(on("top", "forget"))
    screen.hear("param", "unmap", 21, "shape")


def test_no_word_swallows_a_fast_click(screen):
    clicks(screen, at("keys", 14 * 28 + 14, 56), 4)  # on the name of C4
    wait_for(lambda: [note[0] for note in screen.heard("note")] == [60] * 4, "four notes")
    clicks(screen, on("top", ">", 12, 11), 3)
    wait_for(lambda: screen.heard("preset") == [["xylophone"], ["vibraphone"], ["glockenspiel"]],
             "three steps")


def test_the_keys_reach_across_the_panel(screen):
    keys = {(3, 60): 36, (28, 10): 37, (84, 10): 41, (112, 10): 42, (1004, 10): 96}
    for point in keys:
        screen.drag(at("keys", *point))
    wait_for(lambda: [note[0] for note in screen.heard("note")] == [*keys.values()], "the notes")


def test_a_preset_brings_its_bank_which_lists_the_others(screen):
    send(screen, "preset real-glass")
    screen.see(at("top", 410, 9), ACCENT)
    screen.drag(at("top", 200, 16))
    screen.see(at("presets", 16, 36), BUTTON)
    clicks(screen, at("presets", 94, 44), 2)
    wait_for(lambda: screen.heard("preset")[1:] == [["real-marimba"]] * 2, "both clicks")
    screen.see(at("presets", 16, 36), ACCENT)
    screen.drag(on("top", "<"))
    screen.hear("preset", "real-ride-cymbal")


def test_an_override_is_lit_and_released(screen):
    screen.turn_to("inside")
    slider, light = on("inside", "pitch", 130, 12), on("inside", "pitch", 2, 4, "held")
    screen.drag(slider)
    pull(screen, np.add(slider, (5, 0)), (10, 0))
    assert "pitch" in screen.hear("overrides") and len(screen.heard("param", "pitch")) == 1
    screen.see(light, ACCENT)
    screen.drag(light)
    wait_for(lambda: screen.hear("overrides") == ["damping", "dilation"], "the release")


def test_a_mode_is_dragged_in_level_decay_and_frequency(screen):
    def second_mode(wanted):
        wait_for(lambda: screen.hear("modes")[3:6] == approx(wanted, rel=1e-3), wanted)
    screen.drag(at("keys", 14 * 28 + 14, 56))
    screen.turn_to("inside")
    stem = at("inside", 383 + 206, 44 + 60)
    screen.see(stem, SIGNAL)
    pull(screen, stem, (1, 16), (2, 32))
    second_mode([1046.5, 0.07079, 11.358])
    pull(screen, np.add(stem, (0, 120)), (0, -24))
    second_mode([1046.5, 0.07079, 1.1358])
    pull(screen, stem, (-12, 1))
    second_mode([831.27, 0.07079, 1.1358])
    assert screen.hear("modes")[:3] == approx([261.626, 1, 4.918], rel=1e-3)


def test_a_stroke_draws_every_band_that_it_crosses(screen):
    screen.turn_to("inside")
    corner = on("inside", "bands", 0, 0, "bands")
    screen.drag(np.add(corner, (25, 24)), np.add(corner, (65, 72)))
    wait_for(lambda: screen.hear("param", "bands")[2:7]
             == approx(2.3 * 10 ** np.linspace(0, 2, 5), rel=0.01), "the decay rates")
    screen.see(on("inside", "bands", 2, 4, "held"), ACCENT)


def test_a_pickup_is_placed_and_taken_off(screen):
    screen.turn_to("body")
    knob = on("body", "right", 36, 46)
    pull(screen, knob, (0, -40))
    settles(screen, "param pickup", [2, 0.25, 0])
    clicks(screen, knob, 2)
    settles(screen, "param pickup", [2])


def test_the_mpe_switch_stops_pressure_from_damping_and_the_letters_play(screen):
    screen.turn_to("setup")
    for choke, colour in ((0, ACCENT), (1, BUTTON)):
        screen.drag(on("setup", "mpe"))
        settles(screen, "param choke", [choke])
        screen.see(on("setup", "mpe", 3, 3), colour)
    screen.drag(on("setup", "typing"))
    screen.see(on("setup", "typing", 3, 3), ACCENT)
    screen.type("j")
    screen.hear("note", 71, 100)


def test_the_shape_editor_opens_and_its_body_is_played(screen):
    screen.turn_to("body")
    screen.drag(on("body", "draw a plate, a bell or a bar"))
    editor = wait_for(lambda: [title for title in screen.titles() if title.endswith("-editor")],
                      "the editor's window")[0]
    screen.show(editor)
    wait_for(lambda: screen.drag((220, 270)) or screen.heard("solver", "done"), "a solved body")
    screen.type("ctrl+w")
    screen.show(screen.path.name)
    screen.mark()
    pull(screen, on("body", "hit", 36, 46), (0, -40))
    pull(screen, on("body", "bloom", 36, 46), (0, -40))
    settles(screen, "param bloom", [0.25])
    assert not screen.heard("param", "inputs")


@pytest.mark.needs_analysis
def test_the_microphone_is_recorded_and_analysed(screen):
    screen.drag(on("top", "record"))
    screen.see(on("top", "record", 3, 3), ACCENT)
    screen.drag(on("top", "record", 20))
    screen.hear("analysis", "failed")
    assert "it is silent" in screen.said.errors[-1]


def test_the_live_picture_shows_the_note(screen):
    screen.drag(at("keys", 19 * 28 + 14, 60))
    x, y = at("play", 418, 227)
    bar = 8 * int(np.log(440 / 50) / np.log(1.0834)) + 3
    wait_for(lambda: abs((screen.pixels()[y:y + 84, x:x + 576] != panel.WELL).sum(axis=0).argmax()
                         - bar) <= 12, "the highest bar at 440 Hz")
