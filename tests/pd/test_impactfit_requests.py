"""How [impactfit] takes requests: files, arrays, refusals and its thread."""
import csv
import os
import shutil
import subprocess

import numpy as np
import pytest

from pdtest import SHARED, Patch, talk, words
from takes import CUP, RATE, hiss, ring, write

pytestmark = pytest.mark.needs_analysis
STRIKE = ring(CUP, 0.6)
SYNC = "struck/impactfit -sync"
# In batch mode logical time outruns the thread, so such a run quits at the answer.
FOR_EVER_MS = 1e9


@pytest.fixture(name="cup")
def cup_file(tmp_path):
    return write(tmp_path / "cup.wav", STRIKE)


def threaded(script, flags="", array=None, until="done"):
    patch = Patch()
    if array is not None:
        patch.play(array, patch.obj("*~ 0"))
    fit = patch.obj(f"struck/impactfit {flags}")
    patch.listen(fit)
    patch.listen(fit, 1, "info")
    ends, leave = patch.obj(f"route {until}"), patch.msg("; pd quit")
    patch.connect(fit, ends, 1)
    patch.connect(ends, leave)
    patch.at(0, fit, script)
    return patch.run(FOR_EVER_MS, errors=None)


def selectors(result, tag="info"):
    return [message[0] for message in result.messages(tag)]


def test_the_thread_gives_what_sync_gives_and_tells_its_progress(cup):
    direct, late = talk(SYNC, f"open {cup}"), threaded(f"open {cup}, foo")
    assert late.messages() == [["foo"], *direct.messages()]
    assert selectors(direct, "out") == ["modes", "bands", "bandgains", "noise", "gain", "knock"]
    assert [m for m in late.messages("info") if m[0] != "progress"] == direct.messages("info")[1:]
    assert selectors(direct)[-1] == "done"
    progress = [value for value, in late.messages("info", "progress")]
    assert progress == sorted(set(progress)) and (progress[0], progress[-1]) == (0, 1)


def test_only_the_last_of_several_requests_is_answered(cup, tmp_path):
    other = write(tmp_path / "other.wav", ring([[777, 0.5, 10]], 0.5))
    result = threaded(f"open {cup}, open missing.wav, " * 5 + f"open {cup}, open {other}")
    assert len(result.messages("out", "modes")) == 1 and len(result.errors) == 5
    assert result.modes()[:, 0] == pytest.approx([777], abs=0.01)


def test_cancel_leaves_no_answer_and_deleting_at_work_is_safe(cup):
    assert selectors(talk("struck/impactfit", f"open {cup}, cancel", ms=1e5)) == ["progress"]
    inner = Patch()
    inner.chain("r fit", "struck/impactfit", "print out")
    patch = Patch()
    patch.subpatch(inner)
    patch.at(0, None, f"; fit open {cup}; fit open {cup}; pd-sub clear")
    assert patch.run(1000).messages() == []


def test_a_flag_names_a_recording(cup):
    assert len(threaded("seed 1", f"-open {cup} -maxmodes 4").modes()) == 4


def test_a_path_starts_at_the_patch_and_may_hold_spaces_and_accents(cup):
    patch = Patch()
    patch.files = {"tasse à café 2.wav": cup.read_bytes()}
    fit = patch.obj(SYNC)
    patch.listen(fit)
    patch.at(0, fit, r"open tasse à café 2.wav, open tasse\ à\ café\ 2.wav")
    first, second = patch.run(cwd="/").messages("out", "modes")
    assert first == second and len(first) == 18


def test_an_array_is_read_at_pds_rate_or_at_its_own(cup):
    patch = Patch()
    fit = patch.obj(SYNC)
    patch.play(STRIKE, patch.obj("*~ 0"))
    patch.listen(fit)
    patch.at(0, fit, f"open {cup}, array in0, array in0 {words(RATE / 2)}")
    from_file, from_array, slowed = patch.run().messages("out", "modes")
    assert from_array == from_file
    assert np.reshape(slowed, (-1, 3)) == pytest.approx(CUP * [0.5, 1, 0.5], rel=0.01)


def test_a_long_array_is_copied_in_slices_and_must_keep_its_size():
    late = np.r_[np.zeros(20 * RATE), STRIKE]
    assert threaded("array in0", array=late).modes() == pytest.approx(CUP, rel=0.01)
    (error,) = threaded("array in0; in0 resize 10", array=late, until="failed").errors
    assert "resized" in error


def test_settings_analyse_again_and_reset_forgets(cup):
    result = talk(SYNC, f"maxmodes 5, open {cup}, maxmodes 2, bang, reset, bang, open {cup}")
    assert [len(modes) // 3 for modes in result.messages("out", "modes")] == [5, 2, 2, 6]


BAD_FILES = {
    "no such file": lambda path: None,
    "it is empty": lambda path: path.write_bytes(b""),
    "is empty": lambda path: write(path, []),
    "not an audio file": lambda path: path.write_text("a shopping list\n" * 100),
    "too short": lambda path: write(path, STRIKE[:200]),
    "too long": lambda path: write(path, np.zeros(601 * 4000), 4000, "8"),
    "it is silent": lambda path: write(path, np.zeros(RATE)),
    "is silent": lambda path: write(path, np.full(RATE, 0.3)),
    "silent": lambda path: write(path, 3e-5 * np.random.default_rng(1).normal(size=RATE)),
    "not finite": lambda path: write(path, np.r_[STRIKE, np.nan]),
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_a_bad_file_is_refused_with_its_cause_and_the_model_stays(cause, cup, tmp_path):
    BAD_FILES[cause](tmp_path / "bad.wav")
    result = talk(SYNC, f"open {cup}, open {tmp_path}/bad.wav, bang", errors=1)
    assert "impactfit: open: " in result.errors[0] and cause in result.errors[0].split("bad.wav")[1]
    assert [word for word in selectors(result) if word in ("done", "failed")] == ["done", "failed"]
    before, after = result.messages("out", "modes")
    assert before == after


def test_what_the_header_shows_is_refused_inside_the_message():
    assert selectors(talk("struck/impactfit", "open nothing.wav, cancel", errors=1)) == ["failed"]


def test_a_file_that_was_cut_off_gives_what_it_has(tmp_path):
    sound = ring(CUP, 3)
    for name in "cut.wav", "cut.flac", "cut.ogg", "cut.mp3":
        path = write(tmp_path / name, sound + hiss(sound, -60), depth="16")
        path.write_bytes(path.read_bytes()[:path.stat().st_size * 4 // 5])
        assert talk(SYNC, f"open {path}").messages("info", "pitch") == [[pytest.approx(440, abs=4)]]


@pytest.mark.parametrize("message", ["open", "array", "array 3", "array x 100", "array x 48000 1",
                                     "array nothing", "pick 0", "pick 1.5", "pick 2", "maxmodes 0",
                                     "maxmodes 513", "sync 2", "cancel 1", "reset 1"])
def test_a_bad_message_gets_one_error_and_no_model(message, cup):
    result = talk(SYNC, f"open {cup}, {message}", errors=1)
    assert "impactfit: " in result.errors[0] and len(result.messages("out", "modes")) == 1


def test_every_shared_format_is_read():
    manifest = SHARED / "formats" / "manifest.tsv"
    if not manifest.exists():
        pytest.skip("../shared/formats is absent")
    rows = list(csv.DictReader(manifest.read_text(encoding="utf-8").splitlines(), delimiter="\t"))
    result = talk(SYNC, [f"open {manifest.parent / row['file']}" for row in rows], errors=None)
    assert selectors(result).count("done") + len(result.errors) == len(rows)
    short = sum(int(row["frames"]) < 0.02 * int(row["rate"]) for row in rows)
    assert sum("too short" in error for error in result.errors) == short
    assert sum("silent" in error for error in result.errors) == len(result.errors) - short == 2


@pytest.mark.skipif(os.uname().sysname != "Linux" or not shutil.which("cc"),
                    reason="hiding a library takes Linux and a compiler")
@pytest.mark.parametrize("file, name", [("libsndfile.so.1", "libsndfile"),
                                        ("libkissfft-float.so.131", "KISS FFT")])
def test_a_missing_library_is_named(file, name, cup, tmp_path):
    subprocess.run(["cc", "-shared", "-x", "c", "-", "-o", tmp_path / file], input=b"int empty;",
                   check=True)
    result = talk(SYNC, f"open {cup}", errors=1, env={"LD_LIBRARY_PATH": str(tmp_path)})
    assert f"lacks the library {name}" in result.errors[0] and selectors(result) == ["failed"]
