"""Measures [impactfit] in real Pd, and fails if it misses a target. The first argument is a
folder of mono WAV files, in subfolders named for their material. The second has a subfolder of
notes `key-layer.flac` for each instrument."""
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from notes import notes_in, timbre_db
from takes import (allowed_errors, distance_db, fit_and_strike, mode_errors, random_case, read,
                   tail_flatness_db, write)

CASES = 100
TARGET_DB = 1.19
MOST_FLATNESS_GAP_DB = 3
UNPITCHED = ("cymbal", "tom")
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


def instruments(folder, scratch):
    distances, wrong, pitched, flatness = [], [], 0, []
    for instrument in sorted(path for path in folder.glob("*") if path.is_dir()):
        if instrument.name.startswith("rubbed"):
            continue
        for key, _, sound, rate in notes_in(instrument):
            result = fit_and_strike(write(scratch / "note.wav", sound, rate),
                                    1000 * len(sound) / rate, rate)
            distances.append(timbre_db(sound, result.sound, rate))
            heard = 69 + 12 * np.log2(result.messages("info", "pitch")[0][0] / 440)
            if not instrument.name.endswith(UNPITCHED):
                pitched += 1
                wrong += [f"{instrument.name} {key} as {heard:.1f}"] * int(abs(heard - key) > 1)
            if instrument.name == "timpani":
                flatness.append([tail_flatness_db(x, rate) for x in (sound, result.sound)])
    if not distances:
        print(f"Skipped the notes: there are none in {folder}. INSTRUMENTS= names the folder.")
        return True
    print(f"{len(distances)} notes through [impact~]: median timbre_db {np.median(distances):.2f}")
    print(f"  pitch more than a semitone off: {len(wrong)} of {pitched}", *wrong, sep="; ")
    real, fitted = np.mean(flatness, axis=0) if flatness else (0, 0)
    if flatness:
        print(f"  flatness of the timpani's tails: {fitted:.1f} dB, recorded {real:.1f} dB")
    return fitted < real + MOST_FLATNESS_GAP_DB and len(wrong) <= 0.05 * pitched


with tempfile.TemporaryDirectory(prefix="struck-") as name:
    met = [known_modes(Path(name)), recordings(Path(sys.argv[1]), Path(name)),
           instruments(Path(sys.argv[2]), Path(name))]
sys.exit(None if all(met) else "A target was missed.")
