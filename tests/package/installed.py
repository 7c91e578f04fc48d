"""What an installed library must do, in a Pd that can see no other copy of it."""
import contextlib
import io
from unittest import mock

import numpy as np
from scipy.io import wavfile

import pdtest
import tables
from pdtest import ROOT, Patch, errors_in, render
from test_patches import PLAY_A_MOMENT

FOLDERS = {"help": ".", "abstractions": ".", "abstractions/presets": "presets",
           "examples": "examples", "docs": "docs"}


@contextlib.contextmanager
def on_path(folder):
    with mock.patch.object(pdtest, "STAGE", folder):
        yield


def check_complete(library):
    sources = {library / place / path.name: path for folder, place in FOLDERS.items()
               for path in (ROOT / folder).iterdir() if path.is_file()}
    sources |= {library / name: ROOT / name for name in ("LICENSE", "README.md", "struck-meta.pd")}
    for copy, source in sources.items():
        assert not copy.is_symlink() and copy.read_bytes() == source.read_bytes(), copy
    binaries = {path for path in library.rglob("*") if path.is_file()} - set(sources)
    assert sorted(path.name.split(".")[0] for path in binaries) == sorted(tables.EXTERNALS)


def check_patches_open(library, scratch, **options):
    """With nothing on Pd's path, as after a double click."""
    (scratch / "wait.pd").write_text(PLAY_A_MOMENT.format(then=""))
    with on_path(scratch / "nothing"):
        for patch in [*library.glob("*.pd"), *library.glob("examples/*.pd")]:
            console = pdtest.run_pd(["-send", "pd dsp 1", str(patch), str(scratch / "wait.pd")],
                                    **options)
            assert errors_in(console) == [], patch


def check_plays(library, **options):
    with on_path(library.parent):
        chain = [f"struck/{name}" for name in ("materialspace", "inharm", "dampinglaw", "impact~")]
        assert 0.05 < np.abs(render(chain, "material glass, strike", 100, **options).sound).max()
        presets = sorted(library.glob("presets/*.txt"))
        assert presets
        for preset in presets:
            patch = Patch()
            instrument = patch.obj("struck/struck~")
            patch.at(1, instrument, f"preset {preset.stem}, note 60 100")
            patch.record(instrument)
            assert 0.01 < np.abs(patch.run(300, **options).sound).max() <= 1, preset


def analyse(library, **options):
    """What [impactfit] makes of a recording of one mode at 1000 Hz."""
    seconds = np.arange(24000) / 48000
    ring = 0.5 * np.exp(-20 * seconds) * np.sin(2000 * np.pi * seconds)
    recording = io.BytesIO()
    wavfile.write(recording, 48000, np.concatenate([np.zeros(480), ring]).astype(np.float32))
    patch = Patch()
    patch.files["ring.wav"] = recording.getvalue()
    fit = patch.obj("struck/impactfit -sync")
    patch.at(0, fit, "open ring.wav")
    patch.listen(fit, 1, "info")
    with on_path(library.parent):
        return patch.run(**options)


def check_all(library, scratch):
    check_complete(library)
    check_patches_open(library, scratch)
    check_plays(library)
    assert abs(analyse(library).messages("info", "pitch")[0][0] - 1000) < 0.5
