"""Measures what a patch costs inside Pd, as a share of one core at 48 kHz and blocks of 64.

A cost is the processor time of a long run minus that of a short one, which takes out loading,
and minus the same for a baseline, which takes out Pd's own scheduler. Other work on the machine
can only add time, so each run's time is the least of several rounds."""
import os
import platform
import re
import resource
from pathlib import Path

import numpy as np

from pdtest import STAGE, Patch, kernels, words

RATE = 48000
ROUNDS = int(os.environ.get("BENCH_ROUNDS", "5"))
SHORT_S = 0.2
RUN_CPU_S = 0.4  # about how long a long run takes
BUILD = STAGE.parent


def main_kernel():
    """The targets are set for AVX2; elsewhere the fastest stands in."""
    return "avx2" if "avx2" in kernels() else kernels()[0]


def describe_machine():
    info = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    return f"{name[1] if name else platform.machine()}; kernels: {', '.join(kernels())}"


def child_cpu_s(action):
    """The processor time of the programs that an action runs."""
    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime
    before = used()
    action()
    return used() - before


def share_of_core(run):
    """Processor seconds for each second of sound, where run(seconds) makes that much."""
    def least(seconds, rounds):
        return min(child_cpu_s(lambda: run(seconds)) for _ in range(rounds))
    short = least(SHORT_S, ROUNDS)
    seconds = 2.0
    while (taken := least(seconds, 1) - short) < RUN_CPU_S / 2:
        seconds *= min(10, RUN_CPU_S / max(taken, 1e-3))
    seconds = round(seconds)
    return (least(seconds, ROUNDS) - short) / (seconds - SHORT_S)


def gross_cost(build, kernel=None, check=None):
    """The share of a core for all of Pd, running what build(patch) adds to an empty Patch.

    check(result) may assert, after every run, that the patch did its work."""
    def run(seconds):
        patch = Patch()
        build(patch)
        result = patch.run(1000 * seconds, RATE, env={"STRUCK_KERNEL": kernel or ""})
        if check:
            check(result)
    return share_of_core(run)


def nothing(_patch):
    pass


def noise_source(patch):
    """A quiet white noise to drive a case with, and so also that case's baseline."""
    return patch.chain("noise~", "*~ 0.001")[-1]


_baselines = {}


def cost(build, kernel=None, baseline=nothing, check=None):
    """The share of a core for what `build` has beyond `baseline`."""
    if baseline not in _baselines:
        _baselines[baseline] = gross_cost(baseline)
    return gross_cost(build, kernel, check) - _baselines[baseline]


def lasting_modes(count=96):
    """Modes that stay audible for the longest run."""
    return [(freq, 1, 1e-4) for freq in np.geomspace(100, 16000, count)]


def impact(patch, count=96, messages="strike"):
    """Adds an [impact~] with those modes, sends it the messages, and returns its box."""
    box = patch.obj("struck/impact~")
    patch.at(0, box, f"modes {words(lasting_modes(count))}, {messages}")
    return box


def biquad_bank(patch, source=None):
    """The 96 lasting modes from vanilla objects, summed; struck once, or driven by a source."""
    total = patch.obj("*~ 1")
    for freq, _, _ in lasting_modes():
        # Single precision cannot hold a slower decay than this.
        radius, angle = 1 - 2e-7, 2 * np.pi * freq / RATE
        mode = patch.obj("biquad~ " + words(2 * radius * np.cos(angle), -radius ** 2,
                                            0, radius * np.sin(angle), 0))
        patch.connect(mode, total)
        if source is None:
            patch.at(0, mode, "set 1 0")
        else:
            patch.connect(source, mode)


def percent(share):
    return f"{100 * share:.3g} %"


def times(peer, ours):
    return f"{peer / ours:.1f}×" if peer else "–"


def table(title, header, rows):
    """Prints a Markdown table."""
    cells = [[str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(len(row[i]) for row in cells) for i in range(len(header))]
    cells.insert(1, ["-" * width for width in widths])
    print(f"\n{title}\n")
    for row in cells:
        print("| " + " | ".join(map(str.ljust, row, widths)) + " |", flush=True)
