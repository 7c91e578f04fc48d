"""The measured instruments of bank 1, and the piece that `make demo` plays on them."""
import re
import shutil

import numpy as np
import pytest
from scipy.io import wavfile

from instrument import RATE, cents_from, dumps, hz, play
from measure import db, lufs, rms
from notes import aligned_timbre_db, bloom, distances_db, glide_cents, notes_in, strikes
from pdtest import ROOT, SHARED, Patch, errors_in, run_pd

LIBRARY = ROOT / "abstractions" / "presets"
NAMES = sorted(path.stem for path in LIBRARY.glob("real-*.txt"))
SECOND_TAKE_DB = 2.8  # how far one real take of a note lies from another
UNPITCHED = {"real-tom", "real-crash-cymbal", "real-ride-cymbal"}


def recorded_keys(name):
    text = (LIBRARY / f"{name}.txt").read_text()
    return sorted({int(key) for key in re.findall(r"fitted note (\d+)", text)})


def test_bank_1_has_thirteen_small_presets_with_their_credits():
    assert sorted(play("presets 1").messages("out", "presets")[0]) == NAMES and len(NAMES) == 13
    for name in NAMES:
        text = (LIBRARY / f"{name}.txt").read_text()
        assert len(text) < 200_000 and "# Recorded by" in text


def test_they_survive_pds_text(tmp_path):
    patch = Patch()
    patch.at(0, patch.obj("text define"),
             ", ".join(f"read {LIBRARY / name}.txt, write {tmp_path / name}.txt" for name in NAMES))
    patch.run()
    shipped, rewritten = (dumps(play([f"read {folder / name}.txt, dump" for name in NAMES]))
                          for folder in (LIBRARY, tmp_path))
    assert shipped == rewritten and len(shipped) == len(NAMES)


@pytest.mark.parametrize("name", sorted(set(NAMES) - UNPITCHED))
def test_keys_are_in_tune_and_evenly_loud(name):
    low, *_, high = recorded_keys(name)
    low += name == "real-timpani"  # the lowest drum has a stronger mode beside its note
    keys = np.linspace(low, high, 7).round()
    sounds = strikes(f"preset {name}, noise 0, knock", [(key, 60) for key in keys], 800, RATE)
    heard_at = 12 * (name == "real-tubular-bells")  # a bell has no partial on its note
    errors = [abs(cents_from(sound, key + heard_at)) for sound, key in zip(sounds, keys)]
    assert np.median(errors) < 2 and max(errors) < 20  # some partials are several lines
    assert np.ptp([lufs(sound[:round(0.4 * RATE)]) for sound in sounds]) < 1.5


@pytest.mark.parametrize("name, key", [("real-marimba", 62), ("real-steel-pan", 68)])
def test_there_are_no_steps_and_harder_is_louder(name, key):
    setup = f"preset {name}, noise 0, knock"
    by_velocity = strikes(setup, [(key, velocity) for velocity in range(38, 128, 2)], 200, RATE)
    assert np.diff([db(rms(sound)) for sound in by_velocity]).min() > 0
    # A partial that crosses into another band counts, so these keys are close on either side.
    keys = np.add.outer(np.arange(key - 8, key + 4), [-0.002, 0.002]).ravel()
    by_key = strikes(setup, [(at, 100) for at in keys], 200, RATE)
    pairs = [*zip(by_velocity, by_velocity[1:]), *zip(by_key[::2], by_key[1::2])]
    assert max(aligned_timbre_db(*pair, RATE) for pair in pairs) < SECOND_TAKE_DB


@pytest.mark.parametrize("instrument, most_db", [("marimba", 2), ("glass", 1.2)])
def test_recorded_notes_are_close_to_their_recordings(instrument, most_db):
    folder = SHARED / "instruments" / instrument
    if not folder.is_dir():
        pytest.skip(f"needs the recordings in {folder}")
    assert np.median(distances_db(f"preset real-{instrument}", notes_in(folder)[2::3])) < most_db


def test_loud_timpani_start_sharp_and_soft_ones_do_not():
    keys = recorded_keys("real-timpani")
    loud, soft = (np.median([glide_cents(sound, RATE, hz(key)) for key, sound in zip(
        keys, strikes("preset real-timpani", [(key, velocity) for key in keys], 1100, RATE))])
        for velocity in (127, 30))
    assert 45 < loud < 70 and abs(soft) < 12


def test_a_loud_steel_pan_starts_sharp_and_a_soft_one_does_not():
    keys = range(60, 84, 2)
    loud, soft = (np.median([
        cents_from(sound[:RATE // 10], key) - cents_from(sound[4 * RATE // 10:], key)
        for key, sound in zip(keys, strikes("preset real-steel-pan",
                                            [(key, velocity) for key in keys], 1100, RATE))
    ]) for velocity in (127, 42))
    assert 11 < loud < 17 and abs(soft) < 3


def test_a_loud_crash_swells_and_a_soft_one_does_not():
    loud, soft = (bloom(sound, RATE) for sound in
                  strikes("preset real-crash-cymbal", [(60, 127), (60, 42)], 800, RATE))
    assert 215 < loud[0] < 295 and 7 < loud[1] < 10
    assert soft[0] < 40 and soft[1] < 0.5  # the first 40 ms are timed as 20


def test_the_trio_plays_to_its_end_at_a_good_level(tmp_path):
    assert errors_in(run_pd([shutil.copy(ROOT / "src/make/demo-trio.pd", tmp_path)], RATE)) == []
    sound = wavfile.read(tmp_path / "trio.wav")[1] / 2 ** 31
    seconds = [db(rms(sound[i * RATE:(i + 1) * RATE])) for i in range(len(sound) // RATE)]
    assert sound.shape[1] == 2 and 0.2 < np.abs(sound).max() < 1
    assert min(seconds[:18]) > -45 and seconds[-1] < max(seconds) - 15
