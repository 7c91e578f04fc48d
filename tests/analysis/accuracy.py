"""Measures [impactfit] in real Pd, and fails if it misses a target. The argument is a folder of
mono WAV files, in subfolders named for their material."""
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from takes import (allowed_errors, distance_db, fit_and_strike, mode_errors, random_case, read,
                   write)

CASES = 100
TARGET_DB = 2.5
CLASSES = ("wood", "metal", "glass")


def known_modes(scratch):
    errors, good, exactly_six = [], 0, 0
    for seed in range(CASES):
        modes, sound, rate = random_case(seed)
        found = fit_and_strike(write(scratch / "case.wav", sound, rate), 1).modes()
        errors.append(mode_errors(found, modes))
        good += (errors[-1] <= allowed_errors(modes)).all()
        exactly_six += len(found) == 6
    print(f"Six known modes, two of them 3 Hz apart, in noise 60 dB under the peak: {CASES} cases")
    for name, column in zip(("frequency, Hz", "amplitude, dB", "decay, %"), np.vstack(errors).T):
        print(f"  error of {name}: median {np.median(column):.2g}, worst {column.max():.2g}")
    print(f"  within 0.5 Hz or 0.05 %, 1 dB and 5 %: {good}; with no further mode: {exactly_six}")
    return good == CASES


def recordings(folder, scratch):
    paths = sorted(folder.glob("*/*.wav"))
    if not paths:
        print(f"Skipped the recordings: there are none in {folder}. RECORDINGS= names the folder.")
        return True
    distances, classes = {}, Counter()
    for path in paths:
        sound, rate = read(path)
        copy = write(scratch / "take.wav", sound, rate)  # whatever its name holds, Pd can read this
        result = fit_and_strike(copy, 1000 * len(sound) / rate, rate)
        distances[path] = distance_db(sound, result.sound, rate)
        classes[path.parent.name, result.messages("info", "material")[0][0]] += 1
    median = np.median(list(distances.values()))
    print(f"{len(paths)} recordings through [impact~]: median distance {median:.2f} dB")
    for material in sorted({path.parent.name for path in paths}):
        own = [distance for path, distance in distances.items() if path.parent.name == material]
        named = ", ".join(f"{name} {classes[material, name]}" for name in CLASSES)
        print(f"  {len(own)} of {material}: median {np.median(own):.2f} dB; classed as {named}")
    agreed = sum(count for (material, name), count in classes.items() if material == name)
    print(f"  the class is the physical material for {agreed} of {len(paths)}")
    for path in sorted(paths, key=distances.get, reverse=True)[:5]:
        print(f"  {distances[path]:.2f} dB: {path.parent.name}/{path.name}")
    return median <= TARGET_DB


with tempfile.TemporaryDirectory(prefix="struck-") as name:
    met = [known_modes(Path(name)), recordings(Path(sys.argv[1]), Path(name))]
sys.exit(None if all(met) else "A target was missed.")
