"""examples/render-preset.c, built as its comment says."""
import subprocess

import numpy as np
import pytest
from scipy.io import wavfile

import rig
from instrument import play
from pdtest import ROOT, STAGE

LIBRARY = STAGE.parent / "libstruck.a"


@pytest.fixture(scope="module", name="program")
def build(tmp_path_factory):
    program = tmp_path_factory.mktemp("c") / "render-preset"
    sanitizer = {"asan": ["-fsanitize=address,undefined"], "tsan": ["-fsanitize=thread"]}
    subprocess.run(["cc", "-std=c11", "-Wall", "-Wextra", "-Werror", f"-I{ROOT}/src",
                    *sanitizer.get(rig.SANITIZER, []), ROOT / "examples/render-preset.c", LIBRARY,
                    "-lm", "-pthread", "-ldl", "-o", program], check=True)
    return program


def test_it_gives_the_samples_that_pd_gives(program, tmp_path):
    subprocess.run([program, ROOT / "abstractions/presets/marimba.txt", tmp_path / "out.wav"],
                   check=True)
    rate, sound = wavfile.read(tmp_path / "out.wav")
    notes = [(250 * i, f"{key} 110") for i, key in enumerate([60, 64, 67, 72, 76, 79, 84])]
    in_pd = np.transpose(play(["preset marimba", *notes], 3000).audio)
    assert rate == 48000 and np.abs(in_pd).max() > 0.03
    assert np.abs(sound / 32767 - in_pd).max() < 1.1 / 32767


def test_a_bad_preset_is_named_with_its_line(program, tmp_path):
    (tmp_path / "bad.txt").write_text("material wood;\nsize big;\n")
    done = subprocess.run([program, tmp_path / "bad.txt", tmp_path / "out.wav"], text=True,
                          capture_output=True, check=False)
    assert done.returncode == 1 and "line 2: size takes" in done.stderr
