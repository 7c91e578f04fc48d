"""Plays long scripts to objects in real Pd, and measures all that comes out of them.

The objects that do so are in tests/probes. Everything happens in one temporary folder, which is
also Pd's home and working folder."""
import functools
import os
import tempfile
from collections import namedtuple
from pathlib import Path

import numpy as np

import patchcheck
import patchfile
from pdtest import STAGE, Result, run_pd

PROBES = STAGE.parent / "probes"
SANITIZER = os.environ.get("STRUCK_SANITIZER")
WATCHES_HEAP = (PROBES / "heap.so").exists() and not SANITIZER
SLOTS_A_BAY = 8

# `slope` is the RMS of the steps between samples: beside `rms`, it tells how high a sound is.
# `period` is the mean number of samples between rises through zero.
Measures = namedtuple("Measures", "samples messages not_finite peak rms slope period")

# Pd runs a subpatch's perform routines together, so those of the bays lie between the fences.
PATCH = """#N canvas 0 0 400 300 12;
#X obj 0 0 script script.txt; #X obj 0 0 fence~ 1; #X obj 0 0 fence~ 0;
#N canvas 0 0 400 300 fenced 0; #X obj 0 0 inlet~; #X obj 0 0 outlet~; #X connect 0 0 1 0;
#N canvas 0 0 400 300 bay-0 0; #X restore 0 0 pd bay-0;
#N canvas 0 0 400 300 bay-1 0; #X restore 0 0 pd bay-1;
#X restore 0 0 pd fenced;
#X connect 1 0 3 0; #X connect 3 0 2 0;
#X obj 0 0 soundfiler; #X obj 0 0 r soundfiler; #X connect 5 0 4 0; #X obj 0 0 table take;
"""


@functools.cache
def _all_ports():
    boxes = "".join(f"#X obj 0 0 struck/{name};" for name in patchcheck.library_names())
    return patchcheck.count_ports(patchfile.parse("#N canvas 0 0 9 9 12;" + boxes), STAGE)


def ports(text):
    """How many inlets and outlets an object has."""
    return (1, 1) if text == "wasteful~" else _all_ports()[text.split()[0]]


def message_outlets(text):
    """DSP complains of a cord from any other to [print]."""
    lines = [line for outlet in range(ports(text)[1]) for line in (
        f"probe mark {outlet}", f"pd-bay-0 connect 0 {outlet} 1 0", "pd dsp 1", "pd dsp 0",
        f"pd-bay-0 disconnect 0 {outlet} 1 0")]
    result = play([f"pd-bay-0 obj 0 0 {text}", "pd-bay-0 obj 0 0 print", *lines, "probe mark -1"])
    return [outlet for outlet, (errors, _) in outcomes(result).items() if not errors]


def set_rate(rate_hz):
    """As the audio settings do, with no device."""
    return f"pd audio-dialog {'0 ' * 16}{rate_hz} 25 0 64"


def changes_rate():
    """Pd 0.56 ignores set_rate() if it was built with no audio driver."""
    bay = Bay()
    result = play([*bay.fill("struck/impact~"), set_rate(8000), "pd dsp 0", "pd dsp 1",
                   "probe wait 1000", "probe report second"])
    return bay.measures(result, "second")[0].samples < 16000


class Bay:
    """A subpatch that a script fills and empties. Its methods give lines of a script."""

    def __init__(self, number=0):
        self.number = number
        self.switch, self.drive = f"switch-{number}", f"drive-{number}"

    def inlet(self, inlet=0):
        return f"inlet-{self.number}-{inlet}"

    def empty(self):
        return [f"pd-bay-{self.number} clear"]

    def fill(self, *texts, driven=False, looped=()):
        """Makes a chain of objects, sends to the inlets of the last and watches its outlets.

        `driven` feeds it a sawtooth, whose level `drive` sets. The outlets named in `looped` get a
        cord back to its left inlet."""
        last = len(texts) - 1
        boxes = [*texts, "switch~", f"r {self.switch}", "phasor~ 375", "*~", f"r {self.drive}",
                 "r phase"]
        cords = [(box, 0, box + 1, 0) for box in range(last)]
        cords += [(last + 2, 0, last + 1, 0), (last + 3, 0, last + 4, 0),
                  (last + 5, 0, last + 4, 1), (last + 6, 0, last + 3, 1)]
        cords += [(last + 4, 0, last, 0)] * driven
        for inlet in range(ports(texts[-1])[0]):
            cords.append((len(boxes), 0, last, inlet))
            boxes.append(f"r {self.inlet(inlet)}")
        for outlet in range(ports(texts[-1])[1]):
            cords.append((last, outlet, len(boxes), 0))
            boxes.append(f"watch~ {self.number * SLOTS_A_BAY + outlet}")
        cords += [(last, outlet, last, 0) for outlet in looped]
        edits = ["clear", *(f"obj 0 0 {text}" for text in boxes),
                 *("connect {} {} {} {}".format(*cord) for cord in cords), "loadbang"]
        return ["pd dsp 0", *(f"pd-bay-{self.number} {edit}" for edit in edits),
                f"{self.switch} 1", "phase 0", "pd dsp 1"]

    def send(self, script, inlet=0):
        """Messages as in a message box, where `wait ms` lets time pass."""
        return [f"{'probe' if message.startswith('wait ') else self.inlet(inlet)} {message}"
                for message in script.split(", ")]

    def measures(self, result, tag):
        """Of each outlet, up to `probe report tag`."""
        rows = result.messages(tag)[self.number * SLOTS_A_BAY:][:SLOTS_A_BAY]
        assert rows, f"the script did not reach the report '{tag}'"
        return [Measures(*row) for row in rows]

    def echoes(self, result):
        """The messages after `probe echo 1`, each after the number of its outlet."""
        return [[slot % SLOTS_A_BAY, *message] for slot, *message in result.messages("echo")
                if slot // SLOTS_A_BAY == self.number]


def play(lines, files=None, rate=48000, env=None, timeout=900):
    """Runs a script. The objects are deleted before Pd ends, so that a sanitizer sees leaks."""
    with tempfile.TemporaryDirectory(prefix="struck-") as name:
        folder = Path(name)
        for file, content in (files or {}).items():
            (folder / file).write_bytes(content)
        ending = [*Bay(0).empty(), *Bay(1).empty(), "probe heap", "pd quit"]
        (folder / "script.txt").write_text("".join(f"{line};\n" for line in [*lines, *ending]),
                                           encoding="utf-8")
        (folder / "rig.pd").write_text(PATCH)
        # glibc counts the freed blocks in a thread's cache as in use.
        env = {"HOME": name, "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0",
               "TSAN_OPTIONS": os.environ.get("TSAN_OPTIONS", "") + ":report_thread_leaks=1",
               **(env or {})}
        if WATCHES_HEAP:  # LD_PRELOAD takes no path with a space
            folders = filter(None, [str(PROBES), os.environ.get("LD_LIBRARY_PATH")])
            env.update(LD_PRELOAD="heap.so", LD_LIBRARY_PATH=":".join(folders))
        console = run_pd(["-nostdpath", "-path", str(PROBES), "-lib", "probes", "rig.pd"], rate,
                         env, timeout, folder)
    return Result(console, [], rate)


def outcomes(result):
    """For each `probe mark n`, the errors and the processor time in ms up to the next mark."""
    found, errors, number = {}, [], None
    for line in result.console:
        if line.startswith("mark: "):
            _, following, ms = line.split()
            found[number] = errors, float(ms)
            errors, number = [], int(following)
        elif line.startswith("error"):
            errors.append(line)
    del found[None]
    return found


def sounds_alike(first, second, tolerance):
    return np.allclose([m[3:6] for m in first], [m[3:6] for m in second], tolerance, 1e-7)
