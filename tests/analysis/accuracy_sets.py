"""Measures sets in real Pd, and fails if a target is missed. The first argument is a folder with a
subfolder of notes `key-layer.flac` for each instrument. A second may name other notes of the same
instruments, in the same form."""
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
from scipy.signal import resample_poly

from notes import distances_db, notes_in, timbre_db
from pdtest import PD, ROOT, STAGE

sys.path.append(str(ROOT / "src" / "make"))
import presets  # noqa: E402

FITTED_TARGET_DB = 1.5
OTHER_TARGET_DB = 5.3
SHARE_OF_WINS = 0.8


def played_db(lines, notes, left_out=()):
    """Each note is fitted on its own, so dropping its line leaves it out of the fit."""
    gone = {(note.key, round(note.velocity)) for note in left_out}
    kept = [line for line in lines if not line.startswith("fitted note ")
            or tuple(round(float(word)) for word in line.split()[2:4]) not in gone]
    assert len(kept) == len(lines) - len(gone), "a note was not fitted at its key and velocity"
    return distances_db("read set.txt", notes, {"set.txt": "\n".join(kept)})


def sampled_db(note, others):
    """What a sampler does: the nearest key, at the nearest velocity, resampled."""
    near = min(others, key=lambda one: (abs(one.key - note.key), abs(one.velocity - note.velocity)))
    ratio = Fraction(2 ** ((near.key - note.key) / 12) * note.rate / near.rate)
    up, down = ratio.limit_denominator(400).as_integer_ratio()
    return timbre_db(note.sound, resample_poly(near.sound, up, down), note.rate)


def leaving_out(lines, notes, field):
    """Rows of our distance and the sampler's, for each inner key or velocity left out in turn."""
    rows = []
    for value in sorted({getattr(note, field) for note in notes})[1:-1]:
        gone = [note for note in notes if getattr(note, field) == value]
        rest = [note for note in notes if getattr(note, field) != value]
        rows += zip(played_db(lines, gone, gone), (sampled_db(note, rest) for note in gone))
    return rows


def pair(rows):
    return "{:5.2f} {:5.2f}".format(*np.median(rows, axis=0)) if rows else " " * 11


def main(folder, other_folder=None):
    found = [each for each in presets.INSTRUMENTS if (folder / each.folder).is_dir()]
    if not found:
        print(f"Skipped the sets: there are none in {folder}. INSTRUMENTS= names the folder.")
        return True
    print("Sets through [struck~]: median timbre_db. Each pair is ours, then a sampler's.")
    print(f"  {'':16} fitted  key left out  layer left out  other notes")
    fitted, keys, layers, others, wins = [], [], [], [], []
    for instrument in found:
        path = folder / instrument.folder
        notes = notes_in(path)
        lines = presets.preset(instrument, presets.fit(instrument, folder, PD, STAGE)).splitlines()
        own = played_db(lines, notes)
        by_key, by_layer = (leaving_out(lines, notes, field) for field in ("key", "velocity"))
        highest = max(int(file.stem.split("-")[1]) for file in path.glob("*-*.flac"))
        unseen = notes_in(other_folder / path.name, highest) if other_folder else []
        by_other = unseen and list(zip(played_db(lines, unseen),
                                       (sampled_db(note, notes) for note in unseen)))
        print(f"  {path.name:16} {np.median(own):6.2f}   {pair(by_key)}     {pair(by_layer)}"
              f"  {pair(by_other)}", flush=True)
        fitted, keys, layers, others = (fitted + own, keys + by_key, layers + by_layer,
                                        others + by_other)
        wins += [np.less(*np.median(by_key, axis=0))] if by_key else []
    print(f"  {'all':16} {np.median(fitted):6.2f}   {pair(keys)}     {pair(layers)}"
          f"  {pair(others)}")
    print(f"  the {len(fitted)} fitted notes: {np.median(fitted):.2f} dB, for a target of "
          f"{FITTED_TARGET_DB}")
    print(f"  with a key left out, ahead of the sampler on {sum(wins)} of {len(wins)} instruments")
    if not others:
        print("  other notes were not measured: OTHER_NOTES= names a folder of them")
    return (np.median(fitted) <= FITTED_TARGET_DB and sum(wins) >= SHARE_OF_WINS * len(wins)
            and (not others or np.median(others, axis=0)[0] <= OTHER_TARGET_DB))


if __name__ == "__main__":
    sys.exit(None if main(*(Path(name) for name in sys.argv[1:] if name))
             else "A target was missed.")
