"""The time and memory that [impactfit] takes, and how long it holds up Pd's own thread."""
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from harness import ROUNDS, child_cpu_s, table
from pdtest import HEADLESS, PD, STAGE, Patch, talk
from takes import CUP, RATE, hiss, ring, write


def gong(seconds, rate):
    """The hard case: more modes than are kept, many of them lasting to the end, over noise."""
    random = np.random.default_rng(1)
    sound = np.zeros(round(seconds * rate))
    for _ in range(150):
        mode = [random.uniform(100, 12000), random.uniform(0.002, 0.01), random.uniform(0.3, 4)]
        start = ring([mode], min(seconds, 12), rate, random.uniform(0, 7))
        sound[:len(start)] += start
    return sound + hiss(sound, -70)


def cup(seconds, rate):
    sound = ring(CUP, seconds, rate)
    return sound + hiss(sound, -60)


def least_cpu_s(script):
    def run():
        result = talk("struck/impactfit -sync", script)
        assert len(result.messages("info", "done")) == script.count("open ")
    return min(child_cpu_s(run) for _ in range(ROUNDS))


def peak_mb(script, folder, box="struck/impactfit -sync"):
    """Pd's own high-water mark, read from Linux once the work is done."""
    (folder / "peak.pd").write_text(
        "#N canvas 0 0 400 300 12; #X obj 0 0 loadbang; #X obj 0 0 t b b;"
        f"#X msg 0 0 {script}; #X obj 0 0 {box}; #X obj 0 0 print finished;"
        "#X connect 0 0 1 0; #X connect 1 1 2 0; #X connect 2 0 3 0; #X connect 1 0 4 0;")
    with subprocess.Popen([PD, *HEADLESS, "-path", STAGE, folder / "peak.pd"],
                          stderr=subprocess.PIPE, text=True) as pd:
        next(line for line in pd.stderr if line.startswith("finished"))
        status = Path(f"/proc/{pd.pid}/status").read_text()
        pd.kill()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def held_ms(request, box="struck/impactfit"):
    """The wall time of a first request, of one that replaces it at work, and of deleting."""
    inner = Patch()
    inner.chain("r fit", box)
    patch = Patch()
    patch.subpatch(inner)
    start, end, timer = patch.obj("r start"), patch.obj("r end"), patch.obj("realtime")
    patch.connect(start, timer)
    patch.connect(end, timer, inlet=1)
    patch.listen(timer)
    for i, text in enumerate([f"fit {request}", f"fit {request}", "pd-sub clear"]):
        patch.at(10000 * i, None, f"; start bang; {text}; end bang")
    return [ms for ms, in patch.run(20000).messages()]


def main():
    if os.environ.get("ANALYSIS_LACKS"):
        print("\n[impactfit] was left out")
        return
    with tempfile.TemporaryDirectory(prefix="struck-") as name:
        folder = Path(name)
        idle_s, idle_mb = least_cpu_s("bang"), peak_mb("bang", folder)
        rows = []
        for make, seconds, rate, channels in ((cup, 4, RATE, 1), (cup, 40, RATE, 1),
                                              (gong, 4, RATE, 1), (gong, 40, RATE, 1),
                                              (gong, 4, 192000, 2)):
            sound = np.tile(make(seconds, rate)[:, None], channels)
            script = f"open {write(folder / 'take.wav', sound, rate, '24')}"
            taken_s = least_cpu_s(script) - idle_s
            rows.append([f"{make.__name__}, {seconds} s, {rate // 1000} kHz, {channels} ch",
                         f"{1000 * taken_s:.0f}", f"1/{seconds / taken_s:.0f}",
                         f"{peak_mb(script, folder) - idle_mb:.0f}"])
        table("[impactfit]", ["file", "ms", "of its duration", "MB beyond Pd's"], rows)
        held = np.median([held_ms(f"open {folder}/take.wav") for _ in range(ROUNDS)], axis=0)
        table("Pd's thread is held for", ["first request", "a request at work", "deleting at work"],
              [[f"{ms:.2g} ms" for ms in held]])
