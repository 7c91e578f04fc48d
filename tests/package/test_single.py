"""The single library of `make single`, in Pd and, where LIBPD names one, under libpd."""
import os
import shutil
import subprocess

import numpy as np
import pytest

import installed
import pdtest
import tables
import test_frozen
from pdtest import ROOT, STAGE, Patch

BUILD = STAGE.parent / "single"
LIBRARY = BUILD / "stage" / "struck"
LIBPD = os.environ.get("LIBPD")
SONGS = [f"preset {name}, seed 1, note {key} 100"
         for name, key in [("marimba", 60), ("gong", 48), ("real-glass", 84), ("snare", 60)]]


@pytest.fixture(name="with_lib")
def start_pd_with_lib(monkeypatch):
    monkeypatch.setattr(pdtest, "STAGE", LIBRARY.parent)
    monkeypatch.setattr(pdtest, "HEADLESS", [*pdtest.HEADLESS, "-lib", "struck"])


def test_it_is_one_binary_whose_symbols_all_start_with_struck():
    [binary] = LIBRARY.glob("*.pd_linux")
    for file, options, prefixes in [(binary, "-D", "struck_"),
                                    (BUILD / "libstruck-pd.a", "-g", ("struck_", "st_"))]:
        names = subprocess.check_output(["nm", options, "--defined-only", "-j", file], text=True)
        assert "struck_setup" in names.split()
        assert [name for name in names.split() if not name.startswith(prefixes)] == []


def test_every_external_has_both_names(with_lib):
    patch = Patch()
    for name in tables.EXTERNALS:
        patch.obj(name)
        patch.obj(f"struck/{name}")
    assert patch.run().errors == []


def test_without_lib_there_is_none():
    with installed.on_path(LIBRARY.parent):
        assert pdtest.talk("struck/inharm", [], outlets=(), errors=None).errors != []


def test_it_plays_every_preset_and_analyses(with_lib):
    installed.check_plays(LIBRARY)
    assert abs(installed.analyse(LIBRARY).messages("info", "pitch")[0][0] - 1000) < 0.5


@pytest.mark.parametrize("release", test_frozen.RELEASES, ids=lambda path: path.name)
def test_it_gives_the_frozen_results(with_lib, release, tmp_path):
    steps = test_frozen.transcript(release, tmp_path, pdtest.kernels()[0])
    assert test_frozen.differences(steps, test_frozen.expected_of(release)) == []


@pytest.mark.skipif(not LIBPD, reason="LIBPD names no libpd.so for several instances")
@pytest.mark.parametrize("presets_moved", [False, True])
def test_instances_of_libpd_each_play_what_pd_does(presets_moved, tmp_path):
    subprocess.run(["cc", f"-I{ROOT}/src", ROOT / "tests/package/libpd_host.c",
                    BUILD / "libstruck-pd.a", BUILD / "libstruck.a", os.path.abspath(LIBPD),
                    f"-Wl,-rpath,{os.path.dirname(os.path.abspath(LIBPD))}",
                    "-lm", "-ldl", "-pthread", "-o", tmp_path / "host"], check=True)
    patches = shutil.copytree(ROOT / "abstractions", tmp_path / "app" / "struck")
    moved = [(patches / "presets").rename(tmp_path / "my sounds")] if presets_moved else []

    patch = Patch()
    _, choice = patch.chain("r instance", f"select {pdtest.words(range(len(SONGS)))}")
    instrument, _ = patch.chain("struck/struck~", "dac~ 1")
    for outlet, song in enumerate(SONGS):
        message = patch.msg(f"{song}; pd dsp 1")
        patch.connect(choice, message, outlet)
        patch.connect(message, instrument)
    (tmp_path / "song.pd").write_text("#N canvas 0 0 400 300 12;\n" + patch.body())
    said = subprocess.run([tmp_path / "host", patches.parent, "song.pd", *moved], cwd=tmp_path,
                          check=True, text=True, stderr=subprocess.PIPE, timeout=60).stderr
    assert "error" not in said and "overwritten" not in said

    for instance, song in enumerate(SONGS):
        in_pd = pdtest.render("struck/struck~", song, 500).sound
        assert np.abs(in_pd).max() > 0.01
        assert np.abs(np.fromfile(tmp_path / f"{instance}.raw", np.float32) - in_pd).max() < 1e-6
