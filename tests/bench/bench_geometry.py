"""The time and memory that [modesolve] takes, and how long it holds up Pd's own thread."""
import tempfile
from pathlib import Path

import numpy as np

import forms
from bench_analysis import held_ms, peak_mb
from harness import child_cpu_s, table
from pdtest import talk, words

ROUNDS = 2


def least_cpu_s(script):
    def run():
        result = talk(forms.SOLVER, script)
        assert len(result.messages("info", "done")) == (script != "bang")
    return min(child_cpu_s(run) for _ in range(ROUNDS))


def cases(folder):
    yield "a square plate", words("outline", forms.rectangle(200, 200))
    yield "a disc of 360 corners", words("outline", forms.arc(100, 0, 359, 360))
    yield "an undercut bar", "beam 350 50 21 21 9 7 9 21 21"
    yield "a bowl as a profile", words("profile", forms.bowl())
    for points, steps in ((16, 32), (50, 100), (158, 316)):
        content = forms.binary_stl(forms.tumbled(forms.turned(forms.bowl(3, points), steps)))
        yield (f"that bowl as {4 * points * steps} triangles",
               forms.mesh_message(folder, content, "bowl.stl"))


def main():
    with tempfile.TemporaryDirectory(prefix="struck-") as name:
        folder = Path(name)
        idle_s, idle_mb = least_cpu_s("bang"), peak_mb("bang", folder, forms.SOLVER)
        table("[modesolve], 64 modes", ["shape", "s", "MB beyond Pd's"],
              [[label, f"{least_cpu_s(script) - idle_s:.2f}",
                f"{peak_mb(script, folder, forms.SOLVER) - idle_mb:.0f}"]
               for label, script in cases(folder)])
        held = np.median([held_ms(f"mesh {folder}/bowl.stl", "struck/modesolve") for _ in range(3)],
                         axis=0)
        table("Pd's thread is held for", ["first request", "a request at work", "deleting at work"],
              [[f"{ms:.2g} ms" for ms in held]])
