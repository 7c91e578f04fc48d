"""Recordings with known contents, in the forms in which people have them, and how a fit is judged.
"""
import ctypes
import ctypes.util
import warnings

import numpy as np
from scipy.io import wavfile
from scipy.optimize import linear_sum_assignment
from scipy.signal import lfilter, resample_poly

from measure import BARK_EDGES_HZ, db, rms
from pdtest import Patch

RATE = 48000
# Six modes, two of them 3 Hz apart: frequency, amplitude, decay rate.
CUP = np.array([[440, 0.25, 4], [443, 0.15, 5], [1187, 0.2, 9], [2310, 0.1, 14], [2950, 0.06, 90],
                [3620, 0.08, 30]])
# libsndfile's codes.
FORMATS = {"wav": 0x010000, "aiff": 0x020000, "flac": 0x170000, "ogg": 0x200000, "mp3": 0x230000}
ENCODINGS = {"8": 0x05, "16": 0x02, "24": 0x03, "float": 0x06, "ogg": 0x60, "mp3": 0x82}


class _Info(ctypes.Structure):
    _fields_ = [("frames", ctypes.c_int64)] + [
        (name, ctypes.c_int) for name in ("rate", "channels", "format", "sections", "seekable")]


def write(path, sound, rate=RATE, depth="float"):
    """Writes a sound, one column a channel, in the format that the path's ending names."""
    library = ctypes.CDLL(ctypes.util.find_library("sndfile"))
    library.sf_open.restype = ctypes.c_void_p
    frames = np.ascontiguousarray(sound, dtype=np.float32)
    ending = path.suffix[1:]
    info = _Info(0, rate, frames.shape[1] if frames.ndim > 1 else 1,
                 FORMATS[ending] | ENCODINGS.get(ending, ENCODINGS[depth]))
    file = ctypes.c_void_p(library.sf_open(bytes(path), 0x20, ctypes.byref(info)))
    assert file, f"libsndfile cannot write {path}"
    for start in range(0, len(frames), 4096):
        piece = frames[start:start + 4096]
        library.sf_writef_float(file, piece.ctypes.data_as(ctypes.c_void_p),
                                ctypes.c_int64(len(piece)))
    library.sf_close(file)
    return path


def read(path):
    """A WAV file's samples and rate."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", wavfile.WavFileWarning)
        rate, sound = wavfile.read(path)
    return sound / (np.iinfo(sound.dtype).max + 1 if sound.dtype.kind == "i" else 1), rate


def ring(modes, seconds, rate=RATE, phases=0):
    t = np.arange(round(seconds * rate))[:, None] / rate
    freq, amplitude, decay = np.transpose(modes)
    return (amplitude * np.sin(2 * np.pi * freq * t + phases) * np.exp(-decay * t)).sum(axis=1)


def hiss(sound, level_db, seed=1, pole=0.0):
    """Noise as long as a sound, its RMS that far from the sound's peak. A pole makes it dull."""
    noise = lfilter([1], np.poly([pole, pole]), np.random.default_rng(seed).normal(size=len(sound)))
    return noise / rms(noise) * np.abs(sound).max() * 10 ** (level_db / 20)


def random_case(seed):
    """Six modes, two of them 3 Hz apart, in noise 60 dB down. Odd seeds have random phases.

    Gives the modes, the sound and its rate."""
    random = np.random.default_rng(seed)
    freq = np.zeros(5)
    while np.diff(freq).min() < 40:
        freq = np.sort(np.exp(random.uniform(np.log(150), np.log(9000), 5)))
    freq = random.permutation(freq)
    decay = np.exp(np.r_[random.uniform(np.log(2), np.log(120), 4),
                         random.uniform(np.log(1.5), np.log(15)) + random.uniform(-0.3, 0.3, 2)])
    modes = np.c_[np.r_[freq, freq[-1] + 3], 0.16 * 10 ** random.uniform(-1, 0, 6), decay]
    rate = int(random.choice([22050, 44100, 48000, 96000]))
    phases = random.uniform(0, 2 * np.pi, 6) * (seed % 2)
    sound = np.r_[np.zeros(random.integers(rate // 2)),
                  ring(modes, random.uniform(1, 4), rate, phases)]
    return modes, sound + hiss(sound, -60, seed), rate


def mode_errors(found, true):
    """Each true mode's error in Hz, dB and percent of decay, against a found mode of its own."""
    freq, amplitude, decay = np.transpose(true)[:, :, None]
    errors = np.abs([found[:, 0] - freq, db(found[:, 1] / amplitude),
                     100 * (found[:, 2] / decay - 1)])
    rows, columns = linear_sum_assignment((errors / allowed_errors(true).T[:, :, None]).sum(axis=0))
    assert len(rows) == len(true), f"only {len(found)} modes were found"
    return errors[:, rows, columns].T


def allowed_errors(true):
    return np.array([[max(0.5, 0.0005 * freq), 1, 5] for freq in np.asarray(true)[:, 0]])


def variants(sound, rate=RATE):
    """One strike as people have it: file name -> (sound, rate, depth, factor on its level)."""
    late = np.r_[np.zeros(rate * 7 // 10), sound]

    def hum(take, mains_hz):
        harmonics = [[mains_hz * k, 0.02 * np.abs(take).max() / k, 0] for k in (1, 2, 3, 5)]
        return take + ring(harmonics, len(take) / rate, rate, np.arange(4))

    plain = {
        "lossy.ogg": sound, "lossy.mp3": sound, "late.wav": late, "offset.wav": late + 0.1,
        "offset-at-once.wav": sound - 0.1, "stereo.wav": np.c_[sound, sound],
        "left-silent.wav": np.c_[0 * sound, sound], "inverted.wav": np.c_[sound, -sound],
        "hum.wav": hum(late, 50), "hum-at-once.wav": hum(sound, 60),
        "whine.wav": late + ring([[1567, 0.01 * np.abs(late).max(), 0]], len(late) / rate, rate),
        "rumble.wav": late + hiss(late, -30, pole=0.997), "hiss.wav": late + hiss(late, -50),
        "room.wav": late + hiss(late, -45, pole=0.9), "padded.wav": np.r_[sound, np.zeros(rate)],
        "again.wav": np.r_[late, 0.5 * sound],
    }
    takes = {name: (take, rate, "float", 1) for name, take in plain.items()}
    for name, depth in ("8.wav", "8"), ("16.aiff", "16"), ("24.flac", "24"):
        takes["bits" + name] = (sound, rate, depth, 1)
    for new_rate in 8000, 22050, 192000:
        resampled = resample_poly(late, new_rate, rate, window=("kaiser", 8))
        takes[f"rate{new_rate}.wav"] = (resampled, new_rate, "24", 1)
    takes["quiet.wav"] = (late * 1e-4, rate, "float", 1e-4)
    takes["quiet16.wav"] = (late * 0.01, rate, "16", 0.01)
    return takes


def fit_and_strike(path, ms, rate=RATE, flags=""):
    """[impactfit]'s outlets for a file, as `out` and `info`, and a raw strike of its model."""
    patch = Patch()
    fit, engine = patch.chain(f"struck/impactfit -sync {flags}",
                              "struck/impact~ -level raw -seed 1")
    patch.listen(fit)
    patch.listen(fit, 1, "info")
    patch.record(engine)
    patch.at(0, fit, f"open {path}, strike")
    return patch.run(ms, rate)


def _bark_spectrogram_db(sound, rate):
    size = int(0.04 * rate)
    padded = np.r_[np.zeros(size // 2), sound, np.zeros(size)]
    frames = padded[np.arange(0, len(padded) - size + 1, size // 4)[:, None] + np.arange(size)]
    power = np.abs(np.fft.rfft(frames * np.hanning(size))) ** 2
    edges_hz = BARK_EDGES_HZ[1:]
    edges = np.searchsorted(np.fft.rfftfreq(size, 1 / rate), edges_hz[edges_hz <= rate / 2])
    return db(np.add.reduceat(power, edges, axis=1)[:, :-1]) / 2


def distance_db(recording, synthesis, rate=RATE):
    """The mean gap between Bark spectrograms from 100 Hz up, over the cells where either is within
    50 dB of the recording's loudest. Each sound starts where it reaches a tenth of its peak."""
    first, second = (sound[np.argmax(np.abs(sound) >= np.abs(sound).max() / 10):]
                     for sound in (recording, synthesis))
    second = np.pad(second, (0, len(first)))[:len(first)]
    levels = np.array([_bark_spectrogram_db(sound, rate) for sound in (first, second)])
    above = np.maximum(levels - (levels[0].max() - 50), 0)
    return np.abs(above[0] - above[1])[above.any(axis=0)].mean()


def tail_flatness_db(sound, rate=RATE):
    """The spectral flatness from 0.3 to 1.3 s: the mean over the Bark bands from 100 Hz up that are
    within 50 dB of the loudest. Noise has about -2.5 dB, and lines far less."""
    tail = sound[np.argmax(np.abs(sound) >= np.abs(sound).max() / 10):][int(0.3 * rate):][:rate]
    power = np.abs(np.fft.rfft(tail * np.hanning(len(tail)))) ** 2 + 1e-20
    bands = np.split(power, (BARK_EDGES_HZ[1:] * len(tail) / rate).astype(int))[1:-1]
    loudest = max(band.sum() for band in bands)
    return np.mean([db(band).mean() - db(band.mean()) for band in bands
                    if band.sum() > 1e-5 * loudest]) / 2
