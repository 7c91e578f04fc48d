"""[struckpanel] and [struckkeys]: played by message, by computer keys and by the mouse."""
import re

import numpy as np
import pytest
from pytest import approx

import patchfile
from pdtest import ROOT, STAGE, Patch, errors_in, run_pd, talk, words
from screen import Screen, drawn_patch, wait_for

PANEL, KEYS = "struck/struckpanel", "struck/struckkeys"
LAYOUT = patchfile.read(ROOT / "abstractions" / "struckpanel.pd")
PANEL_AT = (20, 60)
INFO = (None, None, "info")
PUCK = 0xE04020


def down(key):
    return f"; #key {ord(key)}"


def up(key):
    return f"; #keyup {ord(key)}"


@pytest.mark.parametrize("script, notes", [
    ([down("a")], []),
    (["typing 1", down("a"), down("W"), down("p"), down("q")], [[60, 100], [61, 100], [75, 100]]),
    (["typing 1", down("a"), down("d"), up("a"), up("d")],
     [[60, 100], [64, 100], [60, 0], [64, 0]]),
    (["typing 1", down("a"), (40, down("a")), (80, up("a")), (81, down("a")), (120, up("a")),
      (200, down("a"))], [[60, 100], [60, 0], [60, 100]]),
    (["typing 1", down("a"), down("x"), up("a"), (50, down("a"))], [[60, 100], [60, 0], [72, 100]]),
    (["typing 1", down("a"), "typing 0", up("a")], [[60, 100], [60, 0]]),
    (["typing 1, octave 1", down("z"), down("a")], [[24, 100]]),
], ids=["off", "letters", "chord", "repeats", "octave while held", "off while held", "lowest"])
def test_computer_keys(script, notes):
    assert talk(KEYS, script, ms=300).messages("out", "note") == notes


def test_the_keys_pass_on_what_is_not_theirs():
    result = talk(KEYS, "octave 9, note 60 100, preset anvil")
    assert result.messages() == [["preset", "anvil"]]
    assert result.messages("info", "octave")[-1] == [7]


def test_midi_sounds_only_the_panel_on_its_channel():
    patch = Patch()
    for channel in (1, 2):
        panel = patch.obj(f"{PANEL} 2")
        patch.at(0, panel, f"channel {channel}")
        patch.record(panel)
    patch.at(10, None, "; #notein 69 100 2")
    first, second = (np.abs(sound).max() for sound in patch.run(100).audio)
    assert first == 0 and 0.02 < second <= 1


def test_the_state_is_saved_with_the_users_patch(tmp_path):
    settings = ["preset anvil, hardness 0.3, map 7 size 0 1, channel 3, typing 1, octave 2",
                "material wood, layout even, bendrange 12"]
    patch = Patch()
    panels = [patch.obj(f"{PANEL} 2") for _ in settings]
    for i, (panel, script) in enumerate(zip(panels, settings)):
        patch.at(0, panel, script + ", dump")
        patch.listen(panel, 2, f"panel{i}")
    patch.at(5, None, f"; pd-test.pd savetofile saved.pd {tmp_path}")
    before = patch.run(10)
    lines = (tmp_path / "saved.pd").read_text()
    again = Patch()
    for i, saved in enumerate(re.findall(r"#X obj [^;]*struckpanel 2;\n(?:#A [^;]*;\n)+", lines)):
        again.files[f"user{i}.pd"] = (
            f"#N canvas 0 0 400 300 12;\n{saved}#X obj 0 0 inlet; #X obj 0 0 outlet;"
            "#X connect 1 0 0 0; #X connect 0 2 2 0;")
        user = again.obj(f"user{i}")
        again.at(0, user, "dump")
        again.listen(user, 0, f"panel{i}")
    again.at(5, None, f"{down('a')}; #notein 80 100 1; #notein 81 100 3")
    after = again.run(10)
    for tag in ("panel0", "panel1"):
        assert after.messages(tag, "state") == before.messages(tag, "state") != []
    assert [note[0] for note in after.messages("panel0", "note")] == [36, 81]
    assert [note[0] for note in after.messages("panel1", "note")] == [80, 81]
    assert "#A saved bendrange 12;" in lines


def faders():
    return [box.words[2:5] for box in LAYOUT.boxes if box.name == "struck/panel-fader"]


def test_the_instrument_takes_both_ends_of_every_fader():
    forms = {"SG": "dilation {} 0.1", "SR": "dilation 1 {}"}
    script = [forms.get(name, name + " {}").format(end) for name, *ends in faders() for end in ends]
    heard = [words(message) for message in talk(PANEL, script, outlets=INFO).messages("info")]
    assert script and all(f"param {message}" in heard for message in script)


def test_the_panel_offers_every_shape_and_has_room_for_every_preset():
    names = re.search(r"st_shape_names.*?\{(.*?)\}",
                      (ROOT / "src/model/shapes.c").read_text(), re.S)
    offered = re.findall(r"symbol (\w+)", " ".join(box.text for box in
                                                   LAYOUT.subpatch("switches").boxes))
    assert offered == re.findall(r'"(\w+)"', names[1])
    presets = talk(PANEL, "presets", outlets=INFO).messages("info", "presets")[-1]
    assert len(presets) <= 36 and max(map(len, presets)) <= 13


def test_the_play_patch_turns_the_sound_on(tmp_path):
    (tmp_path / "spy.pd").write_text(r"""#N canvas 0 0 400 300 12;
        #X obj 0 0 r pd-dsp-started; #X obj 0 0 print started; #X obj 0 0 loadbang;
        #X obj 0 0 delay 50; #X msg 0 0 \; pd quit;
        #X connect 0 0 1 0; #X connect 2 0 3 0; #X connect 3 0 4 0;""")
    console = run_pd([str(tmp_path / "spy.pd"), str(STAGE / "struck/examples/play.pd")])
    assert "started: bang" in console and errors_in(console) == []


@pytest.fixture(scope="module")
def screen(tmp_path_factory):
    path = drawn_patch(tmp_path_factory.mktemp("panel"), [(*PANEL_AT, f"{PANEL} 2", "info")],
                       [(20, 20, "control 21 127", 0)], outlet=2)
    with Screen([str(path)]) as opened:
        opened.show(path.name)
        wait_for(lambda: opened.colour(on("materialdisk", 150, 90)) == 0xC0FFE0, "the panel")
        yield opened
        assert opened.said.errors == []


def on(word, x=8, y=8):
    """A point in the first box of the panel that has this word."""
    box = next(box for box in LAYOUT.boxes if word in box.text.split())
    return PANEL_AT[0] + box.x - LAYOUT.panel[0] + x, PANEL_AT[1] + box.y - LAYOUT.panel[1] + y


def wait_to_hear(screen, *start):
    wait_for(lambda: any(message[:len(start)] == list(start)
                         for message in screen.said.messages("info")), start)


def test_a_move_on_top_moves_the_layers_below(screen):
    def plot():
        x, y = on("modeview", 0, 0)
        return screen.pixels()[y:y + 126, x:x + 448] == PUCK

    wait_for(lambda: plot().any(), "the modes")
    metal = plot()
    screen.drag(on("materialdisk", 89, 90), on("materialdisk", 39, 177))
    wait_to_hear(screen, "middle", "damping", approx(3, abs=0.05), approx(4e-4, abs=1e-5))
    wait_for(lambda: screen.colour(on("dampingmap", 201, 61)) == PUCK, "the map's point on wood")
    wait_for(lambda: np.nonzero(plot())[0].min(initial=999) in range(
        np.nonzero(metal)[0].min() + 15, 126), "shorter T60s")
    knob = on("SG", 81 + round(97 * np.log(0.85 / 0.25) / np.log(16)), 10)
    wait_for(lambda: screen.colour(knob) == 0xD9531E, "the fader of SG at wood's 0.85")


def test_a_fader_sets_its_parameter_and_can_be_learnt(screen):
    screen.drag(on("hardness", 130, 10), on("hardness", 30, 10))
    wait_to_hear(screen, "param", "hardness", 0)
    screen.drag(on("$0-learn-box"))
    wait_to_hear(screen, "learning", 1)
    screen.drag((30, 30))
    wait_to_hear(screen, "param", "map", 21, "hardness", 0, 1)


def test_keys_and_presets_answer_the_mouse(screen):
    before = len(screen.said.messages("info", "note"))
    clicks = {(13, 85): 60, (23, 40): 61, (60, 40): 64, (83, 40): 66, (298, 40): 84}
    for point in [*clicks, (298, 85)]:
        screen.drag(on("struckkeys", *point))
    wait_for(lambda: [note[0] for note in screen.said.messages("info", "note")[before:]]
             == [*clicks.values(), 84], "the notes")
    screen.drag(on("$0-view", 120, 38))
    wait_to_hear(screen, "preset", screen.said.messages("info", "presets")[0][14])


def test_a_real_key_plays(screen):
    screen.drag(on("struckkeys", 12, 14))
    screen.type("j")
    wait_to_hear(screen, "note", 71, 100)
