"""Builds a patch, runs it in a real headless Pd, and gives back what it played and said."""
import functools
import os
import re
import subprocess
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.io import wavfile

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
STAGE = ROOT / os.environ.get("STRUCK_STAGE", "build/stage")
PD = os.environ.get("PD", "pd")
HEADLESS = ["-nogui", "-noaudio", "-nomidi", "-noprefs", "-nrt", "-batch", "-stderr"]


def words(*values):
    """Numbers, words and nested lists of them as message text, with no digit lost."""
    def flat(value):
        if isinstance(value, str):
            return [value]
        if np.ndim(value) == 0:
            return [repr(float(value)).removesuffix(".0")]
        return [word for item in value for word in flat(item)]
    return " ".join(word for value in values for word in flat(value))


def _escape(text):
    return re.sub(r"(?<!\\)([;,])", r" \\\1 ", text).replace("$", "\\$")


def _atom(word):
    try:
        return float(word)
    except ValueError:
        return word


def run_pd(arguments, rate=48000, env=None, timeout=120, cwd=None):
    """Runs headless Pd with the staged library on its path, and returns its console lines."""
    done = subprocess.run([PD, *HEADLESS, "-r", str(rate), "-path", str(STAGE), *arguments],
                          env={**os.environ, **(env or {})}, timeout=timeout, cwd=cwd,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    console = done.stdout.decode(errors="replace")
    assert done.returncode == 0, f"Pd ended with status {done.returncode}:\n{console[-4000:]}"
    return console.splitlines()


def errors_in(console):
    return [line for line in console if line.startswith("error") or "couldn't create" in line
            or "connection failed" in line]


@dataclass
class Result:
    console: list
    audio: list  # one array for each call of record()
    rate: int

    @property
    def errors(self):
        return errors_in(self.console)

    @property
    def sound(self):
        return self.audio[0]

    def messages(self, tag="out", selector=None):
        """What a listen() heard, as lists of atoms. With a selector, the arguments of those.

        Pd prints six digits."""
        found = [[_atom(word) for word in line[len(tag) + 1:].split()]
                 for line in self.console if line.startswith(tag + ":")]
        return [m[1:] for m in found if m[:1] == [selector]] if selector else found

    def modes(self, tag="out"):
        """The last `modes` heard, one row a mode."""
        return np.array(self.messages(tag, "modes")[-1]).reshape(-1, 3)


class Patch:
    """Boxes are numbers. DSP is on from time 0."""

    def __init__(self):
        self._boxes, self._cords, self._events, self._inputs = [], [], [], []
        self._recorders, self._arrays = [], []
        self.files = {}  # name -> bytes or text, written beside the patch

    def _box(self, kind, text):
        self._boxes.append(f"#X {kind} 10 {25 * len(self._boxes)} {_escape(text)};")
        return len(self._boxes) - 1

    def obj(self, text):
        return self._box("obj", text)

    def msg(self, text):
        return self._box("msg", text)

    def subpatch(self, inner):
        """Another Patch as a subpatch. Its inlets and outlets must be one of each kind at most."""
        self._boxes.append("#N canvas 0 0 400 300 sub 0;\n" + inner.body()
                           + "#X restore 10 10 pd sub;")
        return len(self._boxes) - 1

    def connect(self, source, sink, outlet=0, inlet=0):
        self._cords.append(f"#X connect {source} {outlet} {sink} {inlet};")

    def chain(self, *texts):
        """Objects joined from left outlet to left inlet."""
        boxes = [self.obj(text) for text in texts]
        for source, sink in zip(boxes, boxes[1:]):
            self.connect(source, sink)
        return boxes

    def at(self, ms, box, text, inlet=0):
        """Sends a message box's text at a time. With box None, the text starts with `; name`."""
        message = self.msg(text)
        if box is not None:
            self.connect(message, box, inlet=inlet)
        self._events.append((ms, message))

    def listen(self, box, outlet=0, tag="out"):
        self.connect(box, self.obj(f"print {tag}"), outlet)

    def record(self, box, outlet=0):
        self._recorders.append((box, outlet))

    def record_array(self, name):
        """Gives back an array of the patch as it is at the end, after what record() gives."""
        self._arrays.append(name)

    def play(self, samples, box, inlet=0):
        """Feeds samples to a signal inlet from time 0."""
        self.connect(self.obj(f"tabplay~ in{len(self._inputs)}"), box, inlet=inlet)
        self._inputs.append((len(self._boxes) - 1, np.asarray(samples, dtype=np.float32)))

    def body(self):
        return "".join(line + "\n" for line in self._boxes + self._cords)

    def _add_transport(self, ms, rate, folder):
        """Loads the inputs, starts DSP and the events, then saves the recordings and quits."""
        load, starts = [], []
        for i, (player, samples) in enumerate(self._inputs):
            wavfile.write(folder / f"in{i}.wav", rate, samples)
            self.obj(f"table in{i}")
            load.append(f"read -resize -maxsize 1e+09 in{i}.wav in{i}")
            starts.append(player)
        for i, (box, outlet) in enumerate(self._recorders):
            self.obj(f"table out{i} {round(ms * rate / 1000)}")
            starts.append(self.obj(f"tabwrite~ out{i}"))
            self.connect(box, starts[-1], outlet)
        arrays = [f"out{i}" for i in range(len(self._recorders))] + self._arrays
        save = [f"write -bytes 4 -rate {rate} out{i}.wav {name}" for i, name in enumerate(arrays)]
        filer, loading, saving = self.obj("soundfiler"), self.msg(""), self.msg("")
        for box, lines, then in ((loading, load, "dsp 1"), (saving, save, "quit")):
            self._boxes[box] = f"#X msg 10 10 {_escape(', '.join(lines) + '; pd ' + then)};"
            self.connect(box, filer)
        # Clocks set for the same time fire in the order in which they were set, and an outlet
        # serves its cords in the order in which they were made.
        begin = self.obj("loadbang")
        for box in [loading, *starts]:
            self.connect(begin, box)
        for time_ms, message in [*self._events, (ms + 128000 / rate, saving)]:
            delay = self.obj(f"delay {words(time_ms)}")
            self.connect(begin, delay)
            self.connect(delay, message)

    def run(self, ms=10, rate=48000, errors=0, **options):
        """Runs once. Fails unless the console shows that many errors; None allows any number."""
        with tempfile.TemporaryDirectory(prefix="struck-") as name:
            folder = Path(name)
            self._add_transport(ms, rate, folder)
            for file, content in self.files.items():
                (folder / file).write_bytes(
                    content.encode() if isinstance(content, str) else content)
            (folder / "test.pd").write_text("#N canvas 0 0 400 300 12;\n" + self.body())
            console = run_pd([str(folder / "test.pd")], rate, **options)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", wavfile.WavFileWarning)
                audio = [wavfile.read(folder / f"out{i}.wav")[1].astype(float)
                         for i in range(len(self._recorders) + len(self._arrays))]
        result = Result(console, audio, rate)
        assert errors is None or len(result.errors) == errors, "\n".join(console)[-4000:]
        return result


def _scripted(objects, script):
    patch = Patch()
    boxes = patch.chain(*([objects] if isinstance(objects, str) else objects))
    for step in [script] if isinstance(script, str) else script:
        time_ms, text = (0, step) if isinstance(step, str) else step
        patch.at(time_ms, boxes[0], text)
    return patch, boxes


def render(objects, script, ms, signal=None, **options):
    """Sends a script to the top of a chain and records its last object, which `signal` feeds.

    A script is a message box's text, or a list of those and of (ms, text)."""
    patch, boxes = _scripted(objects, script)
    patch.record(boxes[-1])
    if signal is not None:
        patch.play(signal, boxes[-1])
    return patch.run(ms, **options)


def talk(objects, script, ms=10, outlets=("out", "info"), **options):
    """Sends a script to the top of a chain and listens to its last object's outlets, by tag."""
    patch, boxes = _scripted(objects, script)
    for outlet, tag in enumerate(outlets):
        if tag:
            patch.listen(boxes[-1], outlet, tag)
    return patch.run(ms, **options)


@functools.cache
def kernels():
    """Those that this machine can run, fastest first."""
    return talk("struck/impact~", "print", outlets=()).console[-1].split(", of ")[1].split()
