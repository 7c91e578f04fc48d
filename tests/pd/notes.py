"""Recorded notes of real instruments, and how close [struck~] comes to them."""
import ctypes
import ctypes.util
from typing import NamedTuple

import numpy as np

from pdtest import Patch, words
from takes import _bark_spectrogram_db, _Info

FLOOR_DB = 50


class Note(NamedTuple):
    key: int
    velocity: float
    sound: np.ndarray
    rate: int


def read_mono(path):
    library = ctypes.CDLL(ctypes.util.find_library("sndfile"))
    library.sf_open.restype = ctypes.c_void_p
    info = _Info()
    file = ctypes.c_void_p(library.sf_open(bytes(path), 0x10, ctypes.byref(info)))
    assert file, f"libsndfile cannot read {path}"
    frames = np.zeros((info.frames, info.channels), np.float32)
    library.sf_readf_float(file, frames.ctypes.data_as(ctypes.c_void_p),
                           ctypes.c_int64(info.frames))
    library.sf_close(file)
    return frames.mean(axis=1, dtype=float), info.rate


def notes_in(folder, layers=0):
    """The files `key-layer.flac`. Layers count up to the highest, or to `layers` if more."""
    named = sorted((*map(int, path.stem.split("-")), path) for path in folder.glob("*-*.flac"))
    layers = max([layers] + [layer for _, layer, _ in named])
    return [Note(key, 127 * layer / layers, *read_mono(path)) for key, layer, path in named]


def from_onset(sound):
    return sound[np.argmax(np.abs(sound) >= np.abs(sound).max() / 10):]


def timbre_db(recording, synthesis, rate):
    """The gap between Bark spectrograms of equal energy, down to 50 dB under the recording's
    loudest cell, summed and divided by the number of the recording's cells above that floor."""
    first = from_onset(recording)
    return aligned_timbre_db(first, np.pad(from_onset(synthesis), (0, len(first)))[:len(first)],
                             rate)


def aligned_timbre_db(first, second, rate):
    real, made = (_bark_spectrogram_db(sound, rate) for sound in (first, second))
    made += 10 * np.log10(np.sum(10 ** (real / 10)) / np.sum(10 ** (made / 10)))
    floor = real.max() - FLOOR_DB
    return np.abs(np.maximum(real, floor) - np.maximum(made, floor)).sum() / (real > floor).sum()


def strikes(setup, played, ms, rate, files=None):
    """Each (key, velocity) alone through [struck~], in the middle, for so long."""
    patch = Patch()
    patch.files.update(files or {})
    box = patch.obj("struck/struck~ 2")
    patch.at(0, box, f"{setup}, spread 0, seed 1")
    for i, note in enumerate(played):
        patch.at(i * (ms + 20), box, words("note", note))
        patch.at(i * (ms + 20) + ms, box, "panic")
    patch.record(box)
    sound = np.sqrt(2) * patch.run(len(played) * (ms + 20), rate).sound
    return [sound[round(i * (ms + 20) * rate / 1000):][:round(ms * rate / 1000)]
            for i in range(len(played))]


def distances_db(setup, notes, files=None):
    """From each recorded note to the same note through [struck~]. They share one rate."""
    rate = notes[0].rate
    ms = 20 * round(50 * max(len(note.sound) for note in notes) / rate + 1)
    played = strikes(setup, [note[:2] for note in notes], ms, rate, files)
    return [timbre_db(note.sound, sound, rate) for note, sound in zip(notes, played)]


def _band(sound, rate, low_hz, high_hz):
    """The analytic signal of a band with soft edges."""
    freq = np.fft.fftfreq(2 * len(sound), 1 / rate)
    inside = np.minimum(freq - low_hz, high_hz - freq) / (high_hz - low_hz)
    weight = np.sin(np.pi / 2 * np.clip(5 * inside, 0, 1)) ** 2
    return np.fft.ifft(np.fft.fft(sound, len(freq)) * weight)[:len(sound)]


def glide_cents(sound, rate, pitch_hz):
    """How far the lowest partials lie higher in the first 120 ms than from 0.4 to 1 s: the shift
    at which the two spectra agree best."""
    freq = pitch_hz * 2 ** (np.arange(-200, 2000) / 1200)

    def spectrum(start_s, end_s):
        part = from_onset(sound)[round(start_s * rate):round(end_s * rate)]
        size = np.abs(np.fft.rfft(part * np.hanning(len(part)), 1 << 18))
        return np.interp(freq, np.fft.rfftfreq(1 << 18, 1 / rate), size)
    early, late = spectrum(0, 0.12), spectrum(0.4, 1)
    shifts = np.arange(-100, 151)
    return shifts[np.argmax([early @ np.roll(late, shift) for shift in shifts])]


def bloom(sound, rate):
    """When the band from 5 to 15 kHz is loudest, in ms, and how many dB above its first 40 ms."""
    power = np.abs(_band(from_onset(sound), rate, 4000, 16000)) ** 2
    size = round(0.04 * rate)
    total = np.cumsum(np.r_[0, power])
    mean = total[size:] - total[:-size]
    return 1000 * mean.argmax() / rate + 20, 10 * np.log10(mean.max() / mean[0])
