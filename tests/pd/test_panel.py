"""[struckpanel] and [struckkeys], played by message and by the computer's keys."""
import functools
import re

import numpy as np
import pytest
from pytest import approx

import panel
import patchfile
from panel import PANEL
from pdtest import ROOT, STAGE, Patch, errors_in, run_pd, talk, words
from player import Player

KEYS = "struck/struckkeys"
INFO = (None, None, "info")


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
        box = patch.obj(f"{PANEL} 2")
        patch.at(0, box, f"channel {channel}")
        patch.record(box)
    patch.at(10, None, "; #notein 69 100 2")
    first, second = (np.abs(sound).max() for sound in patch.run(100).audio)
    assert first == 0 and 0.02 < second <= 1


def test_the_state_is_saved_with_the_users_patch(tmp_path):
    settings = ["preset anvil, hardness 0.3, map 7 size 0 1, channel 3, typing 1, octave 2",
                "preset real-glass, xy 0.2 0.5, mode 1 300 0.1 2, layout even, bendrange 12"]
    patch = Patch()
    panels = [patch.obj(f"{PANEL} 2") for _ in settings]
    for i, (box, script) in enumerate(zip(panels, settings)):
        patch.at(0, box, script + ", dump")
        patch.listen(box, 2, f"panel{i}")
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
    assert "#A saved bendrange 12;" in lines and "#A saved panel-title real-glass 1;" in lines


@pytest.mark.parametrize("name", ["12", r"my\ [bell]\ {\;\,"])
def test_the_name_of_a_users_preset_stays_text_in_the_saved_patch(name, tmp_path):
    """Saved twice, so that the name is also restored."""
    patch = Patch()
    patch.at(0, patch.obj(f"{PANEL} 1"), f"write {tmp_path}/{name}.txt")
    patch.at(5, None, f"; pd-test.pd savetofile once.pd {tmp_path}")
    patch.run(10)
    lines = re.findall(r"#X obj [^;]*struckpanel 1;\n(?:#A .*;\n)+",
                       (tmp_path / "once.pd").read_text())[0]
    (tmp_path / "user.pd").write_text("#N canvas 0 0 400 300 12;\n" + lines)
    console = run_pd(["-send", f"pd-user.pd savetofile twice.pd {tmp_path}; pd quit",
                      str(tmp_path / "user.pd")])
    assert errors_in(console) == [] and f"#A saved panel-title {name} 0;" in lines
    assert lines in (tmp_path / "twice.pd").read_text()


def saved_lines(text):
    return re.findall(r"#A saved ([^;]*);", text)


def test_a_patch_of_release_1_0_comes_back_whole_with_relative_off():
    text = (ROOT / "tests/legacy/panel-1.0.pd").read_text()
    own = ("channel", "mpe", "bendrange", "mperange", "typing", "octave")
    lines = [line for line in saved_lines(text) if not line.startswith(own)]
    patch = Patch()
    patch.files["user.pd"] = text
    user, bare = patch.obj("user"), patch.obj("struck/struck~ 2")
    patch.at(0, bare, ", ".join(lines))
    for box, outlet, tag in ((user, 1, "user"), (bare, 2, "bare")):
        patch.at(0, box, "dump, xy 0 1, seed 1, note 60 100")
        patch.listen(box, outlet, tag)
        patch.record(box)
    patch.at(150, None, f"{down('a')}; #notein 80 100 1; #notein 81 100 3")
    result = patch.run(160)
    state = [words(line) for line in result.messages("user", "state")]
    assert state == [words(line) for line in result.messages("bare", "state")]
    assert set(lines) <= set(state) and "relative all" not in state
    assert result.audio[0][:7000] == approx(result.audio[1][:7000]) and result.sound.any()
    assert [note[0] for note in result.messages("user", "note")] == [60, 36, 81]


def test_a_new_panel_is_relative_and_takes_flags_which_a_saved_state_replaces():
    patch = Patch()
    text = f"{PANEL} -preset marimba -decay 2"
    patch.files["user.pd"] = (
        f"#N canvas 0 0 400 300 12;\n#X obj 0 0 {text};\n#A saved size 0.25;\n"
        "#X obj 0 0 inlet; #X obj 0 0 outlet; #X connect 1 0 0 0; #X connect 0 2 2 0;")
    for box, outlet, tag in ((patch.obj(text), 2, "new"), (patch.obj("user"), 0, "saved")):
        patch.at(0, box, "dump")
        patch.listen(box, outlet, tag)
    result = patch.run()
    new, saved = ({words(line) for line in result.messages(tag, "state")}
                  for tag in ("new", "saved"))
    wanted = {"relative all", "shape marimba", "decay 2"}
    assert wanted <= new and not wanted & saved and "size 0.25" in saved


def test_the_box_keeps_its_size():
    assert patchfile.read(ROOT / "abstractions/struckpanel.pd").panel == (20, 20, 1030, 486)


def test_the_outlet_gives_what_the_instrument_says_and_a_bad_message_one_error():
    script = ["relative all", (5, "preset real-glass, bang, 64, hardness soft, dump, presets 1")]
    said = [talk(name, script, ms=50, outlets=INFO, errors=1).messages("info")
            for name in (PANEL, "struck/struck~")]
    start = said[1].index(["preset", "real-glass"]) - len(said[1])
    assert said[0][start:] == said[1][start:]


def test_a_signal_in_the_right_inlet_rings_the_held_notes():
    patch = Patch()
    box = patch.obj(f"{PANEL} 2 -exciter input")
    patch.connect(patch.obj("noise~"), box, inlet=1)
    patch.at(50, box, "note 60 100")
    patch.record(box)
    sound = patch.run(100).sound
    assert not sound[:2300].any() and sound[2500:].any()


def test_every_row_of_the_table_is_on_a_page_once():
    placed = [rest[0] for page in panel.PAGES for kind, _, _, rest in panel.widgets(page)
              if kind in ("knob", "slider")]
    assert sorted(placed) == sorted(panel.controls())


def test_the_instrument_takes_both_ends_of_every_control_and_can_map_it():
    rows = panel.controls().values()
    script = [panel.message(row, row[end]) for row in rows for end in ("low", "high")]
    script += [words("map 1", row["message"], row["low"], row["high"],
                     [row["mapping"]] * (row["mapping"] > 0), ["natural"] * (row["scale"] == 1))
               + ", control 1 64, unmap" for row in rows if row["mapping"] >= 0]
    assert len(talk(PANEL, script, outlets=INFO).messages("info", "param")) > len(script)


def test_each_choice_offers_all_the_words_of_its_setting():
    offered = {}
    for canvas in (canvas for page in panel.PAGES for canvas in panel.part(page).walk()):
        offered |= {sink.words[7]: source.words[1:] for source, _, sink, inlet in canvas.cords
                    if sink.name == "struck/panel-choice" and inlet == 0}
    errors = talk("struck/struck~ 1", [f"{name} ?" for name in offered], outlets=(),
                  errors=len(offered)).errors
    for choices, error in zip(offered.values(), errors):
        assert sorted(choices) == sorted(re.split(", | or ", error.split("takes ")[1]))
    assert len(offered) == 6


def claims(script):
    """The controls that the panel calls idle after these messages."""
    patch = Patch()
    instrument, reports = patch.obj("struck/struck~ 1"), patch.obj("struck/panel-reports 7")
    patch.connect(instrument, reports, 2)
    patch.obj("struck/panel-idle 7")
    patch.listen(patch.obj("r 7-idle"))
    patch.at(0, instrument, script + ", report")
    said = [message[0] for message in patch.run().messages()]
    return set(said[len(said) - said[::-1].index("all"):])


@pytest.mark.parametrize("script", [
    "preset marimba", "preset real-vibraphone", "preset snare, contact felt, tube 0.5, tuned 0",
    "preset wine-glass, exciter bow", "preset gong, exciter scrape", "pads 1, exciter bounce",
    "noise 1, exciter roll", "preset marimba, exciter input", "preset bowed-cymbal"])
def test_a_control_changes_the_sound_unless_it_says_that_it_has_no_effect(script):
    """All but those that act on MIDI, or on a key that lifts or presses."""
    rows = {name: row for name, row in panel.controls().items()
            if row["message"] not in ("channel", "bendrange", "mperange", "octave", "release",
                                      "choke")}
    patch = Patch()
    noise = patch.obj("noise~")
    for row in rows.values():
        for travel in (0.35, 0.8):
            box = patch.obj("struck/struck~ 1")
            value = row["low"] + travel * (row["high"] - row["low"])
            place = ", pickup 1 0.7 10, hit 0.5" * (row["high"] == 360)
            patch.at(0, box, f"{script}{place}, {panel.message(row, value, script)}, seed 1, "
                             "note 55 127")
            patch.record(box, int(row["part"] == 2))
            if "input" in script:
                patch.connect(noise, box, inlet=1)
    audio = patch.run(150, rate=24000).audio
    silent = {name for name, one, other in zip(rows, audio[::2], audio[1::2])
              if np.abs(one - other).max() < 1e-4 * np.abs(one).max()}
    assert claims(script) & set(rows) == silent


def test_the_play_patch_turns_the_sound_on(tmp_path):
    (tmp_path / "spy.pd").write_text(r"""#N canvas 0 0 400 300 12;
        #X obj 0 0 r pd-dsp-started; #X obj 0 0 print started; #X obj 0 0 loadbang;
        #X obj 0 0 delay 50; #X msg 0 0 \; pd quit;
        #X connect 0 0 1 0; #X connect 2 0 3 0; #X connect 3 0 4 0;""")
    console = run_pd([str(tmp_path / "spy.pd"), str(STAGE / "struck/examples/play.pd")])
    assert "started: bang" in console and errors_in(console) == []


def test_a_mezzo_forte_note_of_the_play_patch_peaks_near_15_db_under_full_scale():
    player = Player("play")
    player.patch.at(50, None, "; #notein 60 80 1")
    result = player.run(300)
    assert 20 * np.log10(np.abs(result.sound).max()) == approx(-15, abs=1.5)
    assert "-preset real-marimba" in player.find(PANEL).text


def test_the_panel_has_few_drawing_commands():
    """Pd 0.53 redraws all scalars for each that is deleted, so many make undo freeze it."""
    @functools.cache
    def commands(name):
        boxes = patchfile.read(ROOT / "abstractions" / f"{name}.pd").all_boxes()
        return sum(bool(re.fullmatch(r"(draw|filled)\w+|plot", box.name)) for box in boxes) + sum(
            commands(box.name[7:]) for box in boxes if re.match("struck/(panel|picture)", box.name))
    assert 0 < commands("struckpanel") <= 4
