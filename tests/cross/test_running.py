"""The packages at work, on machines that have neither libsndfile nor KISS FFT."""
import os
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import pdtest
import tables
import takes
from measure import error_db
from pdtest import ROOT, Patch

on = pytest.mark.on
# Each file has a pitch of its own, so that no result can stand for another.
FILES = {"a.wav": (700, "float"), "b.aiff": (900, "16"), "c.flac": (1100, "24")}


def ring(freq_hz):
    return np.concatenate([np.zeros(480), takes.ring([[freq_hz, 0.5, 30]], 0.3)])


@pytest.fixture(name="bare")
def hide_the_libraries(tmp_path):
    """An environment without them: the loader stops at the first file of a name."""
    folder = tmp_path / "hidden"
    folder.mkdir()
    for name in "sndfile.so.1", "sndfile.so", "kissfft-float.so.131", "kissfft-float.so":
        (folder / f"lib{name}").touch()
    return {"LD_LIBRARY_PATH": str(folder)}


def play_in(package, monkeypatch, *options):
    """Makes the tests' Pd that of the package's processor, emulated, with the package alone."""
    emulator = package.emulator
    real = (f"{emulator[emulator.index('-L') + 1]}/usr/bin/puredata" if "-L" in emulator
            else shutil.which(pdtest.PD))
    script = package.folder.parent / "pd"
    script.write_text(f'#!/bin/sh\nexec {shlex.join([*emulator, *options, real])} "$@"\n')
    script.chmod(0o755)
    monkeypatch.setattr(pdtest, "PD", script)
    monkeypatch.setattr(pdtest, "STAGE", package.folder.parent)


@on("linux", "windows")
def test_its_libraries_analyse_wav_aiff_and_flac(package, bare):
    [analyser] = package.build.glob("analyse*")
    files = [takes.write(package.folder / name, ring(freq_hz), depth=depth).name
             for name, (freq_hz, depth) in FILES.items()]
    command = [*package.emulator, shutil.copy(analyser, package.folder), *files]

    def said():
        return subprocess.run(command, cwd=package.folder, env=os.environ | bare, check=False,
                              stdout=subprocess.PIPE, text=True).stdout.splitlines()

    lines = said()
    pitches = [float(line.split()[2]) for line in lines if line.startswith("analysis pitch")]
    assert pitches == approx([freq_hz for freq_hz, _ in FILES.values()], abs=0.5), lines
    assert pdtest.errors_in(lines) == []
    assert [path.name for path in package.folder.glob("r*sultat*")] == ["résultat 鐘.txt"]
    package.sndfile.unlink()
    assert "lacks the library libsndfile" in pdtest.errors_in(said())[0]


@on("linux")
def test_in_pd_it_analyses_files_and_arrays(package, bare, tmp_path, monkeypatch):
    play_in(package, monkeypatch)
    patch = Patch()
    for name, (freq_hz, depth) in FILES.items():
        patch.files[name] = takes.write(tmp_path / name, ring(freq_hz), depth=depth).read_bytes()
    patch.play(ring(1300), patch.obj("*~"))
    fit = patch.obj("struck/impactfit -sync")
    patch.at(0, fit, ", ".join([*(f"open {name}" for name in FILES), "array in0"]))
    patch.listen(fit, 1)
    pitches = [pitch for pitch, *_ in patch.run(env=bare).messages("out", "pitch")]
    assert pitches == approx([700, 900, 1100, 1300], abs=0.5)


@on("linux")
def test_in_pd_every_external_loads_and_a_preset_sounds_as_in_the_checkout(package, monkeypatch):
    def sound():
        patch = Patch()
        for name in tables.EXTERNALS:
            patch.obj(f"struck/{name}")
        instrument = patch.obj("struck/struck~")
        patch.at(0, instrument, "preset marimba, seed 1, note 60 100")
        patch.record(instrument)
        return patch.run(200).sound

    wanted = sound()
    play_in(package, monkeypatch)
    assert np.abs(wanted).max() > 0.01 and error_db(sound(), wanted) < -80


@on("linux")
def test_it_finds_the_kernels_of_the_emulated_processor(package, monkeypatch):
    play_in(package, monkeypatch)
    fastest = "sse2" if package.cpu == "amd64" else "neon"
    assert pdtest.kernels.__wrapped__() == [fastest, "portable"]


@on("linux-armv7")
def test_it_plays_on_an_arm_without_neon(package, monkeypatch):
    play_in(package, monkeypatch, "-cpu", "cortex-a9,neon=off")
    assert pdtest.kernels.__wrapped__() == ["portable"]
    sound = pdtest.render("struck/struck~", "preset snare, note 60 100", 100).sound
    assert 0.01 < np.abs(sound).max() <= 1


@on("linux-amd64")
def test_it_finds_the_kernels_of_this_processor(package, monkeypatch):
    of_the_checkout = pdtest.kernels()
    monkeypatch.setattr(pdtest, "STAGE", package.folder.parent)
    assert pdtest.kernels.__wrapped__() == of_the_checkout


@on("linux-amd64")
def test_it_gives_the_frozen_results_and_is_exact_on_every_kernel(package, bare):
    """It was made by another compiler than the checkout."""
    tests = ["test_frozen.py::test_every_message_does_what_it_did_on_every_kernel",
             "test_impact_exact.py"]
    subprocess.run([sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *tests],
                   cwd=ROOT / "tests/pd", check=True,
                   env=os.environ | bare | {"STRUCK_STAGE": str(package.folder.parent)})
