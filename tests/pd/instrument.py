"""Plays [struck~] in real Pd, for the tests of the instrument."""
import subprocess

import numpy as np

from measure import db, rms
from pdtest import HEADLESS, PD, STAGE, Patch

RATE = 48000


def play(script, ms=10, arguments="", midi=None, files=None, **options):
    """Records both sides and listens to the information. A step that starts with `;` goes to Pd.

    `midi` gives the arguments of a [struckmidi] in front; steps `midi …` go to that."""
    patch = Patch()
    patch.files.update(files or {})
    box = patch.obj(f"struck/struck~ {arguments}")
    if midi is not None:
        front = patch.obj(f"struck/struckmidi {midi}")
        patch.connect(front, box)
    for step in [script] if isinstance(script, str) else script:
        time_ms, text = (0, step) if isinstance(step, str) else step
        if text.startswith("midi "):
            patch.at(time_ms, front, text[len("midi "):])
        else:
            patch.at(time_ms, None if text.startswith(";") else box, text)
    patch.record(box)
    patch.record(box, 1)
    patch.listen(box, 2)
    return patch.run(ms, **options)


def run_song(folder, message, until, library=STAGE, **options):
    """Opens a patch in a folder, which sends one message and quits when the information outlet
    says `until`. Gives the console."""
    patch = Patch()
    start, ask, leave = patch.obj("loadbang"), patch.msg(message), patch.msg("; pd quit")
    box, routes = patch.obj("struck/struck~"), patch.chain(*(f"route {w}" for w in until.split()))
    patch.connect(start, ask)
    patch.connect(ask, box)
    patch.connect(box, routes[0], 2)
    patch.connect(routes[-1], leave)
    (folder / "song.pd").write_text("#N canvas 0 0 99 99 12;\n" + patch.body())
    return subprocess.run([PD, *HEADLESS, "-path", library, folder / "song.pd"], timeout=60,
                          capture_output=True, text=True, check=True, **options).stderr.splitlines()


def cut(result, from_ms, to_ms):
    """A stretch of both sides together, at the level of one voice in the middle."""
    return (result.audio[0] + result.audio[1])[round(from_ms * RATE / 1000):
                                               round(to_ms * RATE / 1000)] / np.sqrt(2)


def level_db(result, from_ms, to_ms):
    return db(rms(cut(result, from_ms, to_ms)))


def hz(pitch):
    return 440 * 2 ** ((pitch - 69) / 12)


def cents_from(sound, pitch):
    """How far the strongest partial within a whole tone of a pitch lies from it."""
    size = 1 << 18
    spectrum = np.abs(np.fft.rfft(sound * np.hanning(len(sound)), size))
    low, high = (round(hz(pitch + side) * size / RATE) for side in (-2, 2))
    top = low + np.argmax(spectrum[low:high])
    before, at, after = np.log(spectrum[top - 1:top + 2])
    peak_hz = (top + (before - after) / (2 * (before - 2 * at + after))) * RATE / size
    return 1200 * np.log2(peak_hz / hz(pitch))


def centroid_hz(sound):
    spectrum = np.abs(np.fft.rfft(sound)) ** 2
    return np.sum(spectrum * np.fft.rfftfreq(len(sound), 1 / RATE)) / spectrum.sum()


def told(result, tag, word):
    """The arguments of each `tag word …` on the information outlet."""
    return [line[1:] for line in result.messages("out", tag) if line[0] == word]


def dumps(result):
    """Each answer to `dump`, as a list of messages."""
    found = []
    for line in result.console:
        if line.startswith("out: state "):
            found += [[]] if line.startswith("out: state struck") else []
            found[-1].append(line[len("out: state "):])
    return found


def voices_of(result):
    return [int(voice) for _, _, voice in result.messages("out", "note")]
