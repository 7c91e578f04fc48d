"""The same 96 modes in SuperCollider's Klank and in Faust's mode filters. Each cost is a share of
a core as in harness.py, or None where the peer is not installed."""
import shutil
import struct
import subprocess
import tempfile
from pathlib import Path

import numpy as np

import harness
from harness import RATE

T60_S = 2000


def _pascal(text):
    return bytes([len(text)]) + text.encode()


def _synthdef(driven, with_klank):
    """A definition in scsynth's binary format, version 2, since the language is not needed."""
    constants, units = [], []

    def constant(value):
        constants.append(value)
        return -1, len(constants) - 1

    def unit(name, inputs, outputs=1):
        units.append(_pascal(name) + struct.pack(">biih", 2, len(inputs), outputs, 0)
                     + b"".join(struct.pack(">ii", *source) for source in inputs)
                     + b"\2" * outputs)
        return len(units) - 1, 0

    sound = unit("WhiteNoise", []) if driven else unit("Impulse", [constant(0), constant(0)])
    if with_klank:
        settings = [1, 0, 1] + [value for freq, _, _ in harness.lasting_modes()
                                for value in (freq, 1e-3, T60_S)]
        sound = unit("Klank", [sound, *map(constant, settings)])
    unit("Out", [constant(0), sound], outputs=0)
    return (b"SCgf" + struct.pack(">ih", 2, 1) + _pascal("bank")
            + struct.pack(f">i{len(constants)}f", len(constants), *constants)
            + struct.pack(">iii", 0, 0, len(units)) + b"".join(units) + struct.pack(">h", 0))


def _padded(data):
    return data + b"\0" * (-len(data) % 4)


def _bundle(seconds, address, *arguments):
    """One timed OSC command of a score."""
    tags, body = ",", b""
    for argument in arguments:
        if isinstance(argument, bytes):
            tags, body = tags + "b", body + struct.pack(">i", len(argument)) + _padded(argument)
        elif isinstance(argument, str):
            tags, body = tags + "s", body + _padded(argument.encode() + b"\0")
        else:
            tags, body = tags + "i", body + struct.pack(">i", argument)
    message = _padded(address.encode() + b"\0") + _padded(tags.encode() + b"\0") + body
    bundle = b"#bundle\0" + struct.pack(">Qi", int(seconds * 2 ** 32), len(message)) + message
    return struct.pack(">i", len(bundle)) + bundle


def _scsynth_cost(driven, with_klank):
    with tempfile.TemporaryDirectory() as name:
        score, sound = Path(name) / "score.osc", Path(name) / "sound.raw"

        def run(seconds):
            score.write_bytes(_bundle(0, "/d_recv", _synthdef(driven, with_klank))
                              + _bundle(0, "/s_new", "bank", 1000, 0, 0)
                              + _bundle(seconds, "/c_set", 0, 0))
            subprocess.run(["scsynth", "-o", "1", "-D", "0", "-N", score, "_", sound, str(RATE),
                            "raw", "float"], check=True, capture_output=True)
            ending = np.fromfile(sound, np.float32, offset=sound.stat().st_size - 4096)
            assert not with_klank or 1e-6 < np.abs(ending).max() < 1e3, "Klank did not ring"
        return harness.share_of_core(run)


def klank_cost(driven):
    if not shutil.which("scsynth"):
        return None
    return _scsynth_cost(driven, True) - _scsynth_cost(driven, False)


def faust_cost():
    """Built as a Pd external with every optimisation for this processor, and driven by noise."""
    if not (shutil.which("faust") and shutil.which("g++")):
        return None
    folder = harness.BUILD / "faust"
    folder.mkdir(exist_ok=True)
    filters = ", ".join(f"pm.modeFilter({freq}, {T60_S}, 0.001)"
                        for freq, _, _ in harness.lasting_modes())
    (folder / "modes.dsp").write_text(f'import("stdfaust.lib");\nprocess = _ <: {filters} :> _;\n')
    pd_flags = subprocess.check_output(["pkg-config", "--cflags", "pd"], text=True).split()
    for command in (["faust", "-i", "-a", "puredata.cpp", "modes.dsp", "-o", "modes.cpp"],
                    ["g++", "-O3", "-march=native", "-ffast-math", "-fPIC", "-DPD", "-Dmydsp=modes",
                     *pd_flags, "-c", "modes.cpp"],
                    ["g++", "-shared", "modes.o", "-o", "modes~.pd_linux"]):
        subprocess.run(command, cwd=folder, check=True, capture_output=True)

    def build(patch):
        # Pd finds it from the staged library's folder. Its first inlet is for control.
        patch.connect(harness.noise_source(patch), patch.obj("../faust/modes~"), inlet=1)
    return harness.cost(build, baseline=harness.noise_source)
