"""The presets of the library, and reading and writing files."""
import os
import resource
import shutil
import signal

import numpy as np
import pytest

from instrument import cut, dumps, play, run_song
from measure import error_db, lufs
from pdtest import ROOT, STAGE, Patch

LIBRARY = ROOT / "abstractions" / "presets"
PRESETS = sorted(path.stem for path in LIBRARY.glob("*.txt"))
TEXT = "struck 1;\nmaterial wood;\nshape bar;\ndamping -0.5 0.00025;\nhardness 0.75;\n"


def state_after(content, **options):
    result = play("size 0.1, dump, read my.txt, dump", files={"my.txt": content}, **options)
    return result, *dumps(result)


def test_every_preset_is_listed_sounds_as_loud_as_the_others_and_is_its_own():
    script = [(600 * i + late, text) for i, name in enumerate(PRESETS)
              for late, text in ((0, f"preset {name}, seed 1, 60 100"), (580, "panic"))]
    banks = [f"presets {bank}" for bank in range(len(list(LIBRARY.glob("*.list"))))]
    result = play([*banks, *script], 600 * len(PRESETS))
    assert sorted(sum(result.messages("out", "presets"), [])) == PRESETS and len(PRESETS) >= 24
    sounds = [cut(result, 600 * i, 600 * i + 580) for i in range(len(PRESETS))]
    assert np.ptp([lufs(sound) for sound in sounds]) < 3
    assert np.abs(np.corrcoef(sounds) - np.eye(len(sounds))).max() < 0.99


def test_a_preset_leaves_nothing_of_the_sound_before():
    before = "index 1, noise 0.5, tuned 0, reference glass 5 0, chord 100 200, attack 50, 60 100"
    used, fresh = (play([first, (20, "panic, preset Wine Glass"), (40, "60 100")], 200)
                   for first in (before, "60 0"))
    assert error_db(cut(used, 40, 200), cut(fresh, 40, 200)) < -100


def test_what_is_written_reads_back_as_the_same_sound_and_the_same_text(tmp_path):
    one, two = tmp_path / "é one.txt", tmp_path / "two.txt"
    first = play("preset gong, seed 3, size 0.123456789, map 1 angle 0 360, release 0.5, "
                 f"write {one}, 60 100", 100)
    second = play(f"map 2 size 0 1, read {one}, write {two}, 60 100", 100)
    assert one.read_text().startswith("struck 1;\n") and "map 1 angle 0 360;\n" in one.read_text()
    assert two.read_text() == one.read_text()
    assert np.array_equal(first.sound, second.sound)


@pytest.mark.parametrize("content", [
    TEXT.encode("utf-8-sig"), TEXT.encode("utf-16"), TEXT.replace("\n", "\r\n\r\n"), TEXT.upper(),
    TEXT.replace(";", ""), TEXT.replace("struck 1;", "# by hand")], ids=range(6))
def test_edited_files_read_the_same(content):
    assert state_after(content)[2] == state_after(TEXT)[2]
    assert "damping -0.5 0.00025" in state_after(content)[2]


@pytest.mark.parametrize("line, cause", [
    ("size 0,5", "decimal comma"), ("partials 0", "from 1 to 4096"), ("blur 9", "from 0 to 1"),
    ("index 0.5 0.5", "index takes"), ("shape blob", "shape takes"), ("size nan", "size takes"),
    ("; pd quit 3", "'pd' is not a setting"), ("write other.txt", "not a setting"),
    ("read my.txt", "not a setting"), ("note 60 100", "not a setting"), ("size $1", "size takes"),
    ("map 1 write a b", "map takes"), ("recording", "analyse"), ("x" * 10 ** 6, "1 MB")],
    ids=lambda text: text[:20])
def test_a_bad_line_is_named_and_nothing_is_applied(line, cause):
    result, before, after = state_after(TEXT + "volume 0.5\n" + line + "\nforce 0.5", errors=1)
    assert cause in result.errors[0] and ("line 7" in result.errors[0] or cause == "1 MB")
    assert after == before


def test_a_recording_whose_part_was_changed_reads_back(tmp_path):
    result = play("fitted modes 500 1 5, recording, fitted modes 600 1 5, "
                  f"write {tmp_path}/my.txt, reset, read {tmp_path}/my.txt")
    assert result.modes() == pytest.approx(np.array([[600, 1, 5]]), rel=1e-5)


def test_what_is_no_file_is_refused_without_waiting(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    paths = [tmp_path, tmp_path / "pipe", tmp_path / "no" / "such.txt"]
    play([f"{verb} {path}" for verb in ("read", "write") for path in paths], errors=6, timeout=20)
    assert os.listdir(tmp_path) == ["pipe"]


def test_a_write_that_fails_half_way_leaves_the_old_file(tmp_path):
    def allow_only_small_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))
    (tmp_path / "my.txt").write_text(TEXT)
    console = run_song(tmp_path, "write my.txt, status", "status",
                       preexec_fn=allow_only_small_files)
    assert len(console) == 1 and f"struck~: write: {tmp_path}/my.txt: " in console[0]
    assert (tmp_path / "my.txt").read_text() == TEXT
    assert sorted(os.listdir(tmp_path)) == ["my.txt", "song.pd"]


def test_a_write_goes_through_a_link_and_keeps_the_permissions(tmp_path):
    (tmp_path / "real.txt").touch(0o600)
    (tmp_path / "link.txt").symlink_to("real.txt")
    play(f"write {tmp_path}/link.txt")
    assert (tmp_path / "link.txt").is_symlink()
    assert (tmp_path / "real.txt").stat().st_mode & 0o777 == 0o600
    assert "material metal;" in (tmp_path / "real.txt").read_text()


def test_a_file_lies_beside_the_users_patch_also_from_inside_one_of_the_librarys(tmp_path):
    shutil.copytree(STAGE / "struck", tmp_path / "struck", ignore=shutil.ignore_patterns("docs"))
    library, song = tmp_path / "struck", tmp_path / "song"
    (library / "struck~.pd").rename(library / "inner~.pd")
    (library / "struck~.pd").write_text("""#N canvas 0 0 99 99 12; #X obj 0 0 inlet;
        #X obj 0 0 struck/inner~; #X obj 0 0 outlet; #X obj 9 0 outlet; #X obj 18 0 outlet;
        #X connect 0 0 1 0; #X connect 1 2 4 0;""")
    song.mkdir()
    assert run_song(song, "write my.txt, read my.txt", "preset", library=tmp_path) == []
    assert (song / "my.txt").exists()


def test_presets_survive_pds_text():
    files = sorted((ROOT / "abstractions" / "presets").glob("*.txt"))
    patch = Patch()
    patch.files.update({path.name: path.read_bytes() for path in files})
    box, text = patch.obj("struck/struck~"), patch.obj("text define")
    patch.at(0, box, "relative all, map 1 shape bar bell, preset gong, xy 0 0.5, write mine.txt")
    names = ["mine.txt", *(path.name for path in files)]
    for name in names:
        patch.at(0, text, f"read {name}, write again.txt")
        patch.at(0, box, f"read {name}, dump, read again.txt, dump")
    patch.listen(box, 2)
    result = patch.run(1)
    assert dumps(result)[0::2] == dumps(result)[1::2] and len(dumps(result)) == 2 * len(names)
    assert not [line for line in result.console if "warning" in line]


@pytest.mark.parametrize("comment, warns", [
    ("# Bars with yarn mallets. material wood;", True), ("// low t60 200 900 2000 80 ;", True),
    ("# A tube. off;", True), ("# Try release 0.6.;", False), ("# turn it off;", False),
    ("# size 0.7", False), ("# of a great size;", False)])
def test_a_setting_that_a_comment_has_swallowed_gets_a_warning(comment, warns):
    result, _, state = state_after(f"struck 1;\n{comment}\nshape bar;\n")
    warnings = [line for line in result.console if "warning" in line]
    assert len(warnings) == warns and all("line 2" in line for line in warnings)
    assert "shape bar" in state and "material metal" in state
