"""The model's formula, and measurements of a sound."""
import numpy as np
from scipy.signal import lfilter

BARK_EDGES_HZ = np.array([0, 100, 200, 300, 400, 510, 630, 770, 920, 1080, 1270, 1480, 1720, 2000,
                          2320, 2700, 3150, 3700, 4400, 5300, 6400, 7700, 9500, 12000, 15500])
BARK_CENTRES_HZ = (BARK_EDGES_HZ[1:] + BARK_EDGES_HZ[:-1]) / 2


def db(factor):
    return 20 * np.log10(np.maximum(np.abs(factor), 1e-30))


def rms(sound):
    return np.sqrt(np.mean(np.square(sound)))


def formula(modes, rate, length, start=0):
    """Samples start to start + length of a strike at sample 0, with modes rounded as Pd does."""
    t = np.maximum(np.arange(start, start + length), 0) / rate
    sound = np.zeros(length)
    for freq, amplitude, decay in np.float32(modes).astype(float).reshape(-1, 3):
        if freq < rate / 2:
            sound += amplitude * np.sin(2 * np.pi * freq * t) * np.exp(-decay * t)
    return sound


def touch_weight(freq_hz, first_hz, brightness=0, position=0, cavity=0):
    """The low-pass, the comb and the cavity's peak, each off at 0."""
    u = freq_hz / first_hz
    weight = np.sqrt(((1 - u ** 2) ** 2 + 2 * (10 ** (cavity / 20) * u) ** 2)
                     / ((1 - u ** 2) ** 2 + 2 * u ** 2))
    if brightness:
        weight = weight / np.sqrt(1 + (freq_hz / brightness) ** 4)
    return weight * np.abs(np.sin(np.pi * position * u)) if position else weight


def error_db(sound, expected):
    """The largest difference, relative to the largest expected sample."""
    return db(np.abs(sound - expected).max() / np.abs(expected).max())


def amplitude_at(sound, freq_hz, rate):
    """The amplitude of one partial, averaged under a Blackman window."""
    window = np.blackman(len(sound))
    turn = np.exp(-2j * np.pi * freq_hz * np.arange(len(sound)) / rate)
    return 2 * np.abs(np.sum(sound * window * turn)) / window.sum()


def peak_above(sound, freq_hz, rate):
    """The largest sample of what lies above a frequency: a click, if the sound is far below it."""
    taps = np.arange(-128, 129)
    cutoff = 2 * freq_hz / rate
    lowpass = cutoff * np.sinc(cutoff * taps) * np.kaiser(len(taps), 14)
    return np.abs(np.convolve(sound, (taps == 0) - lowpass / lowpass.sum(), "valid")).max()


def lufs(sound):
    """ITU-R BS.1770's loudness of one block, with its filters for 48 kHz."""
    shelved = lfilter([1.53512485958697, -2.69169618940638, 1.19839281085285],
                      [1, -1.69065929318241, 0.73248077421585], sound)
    return db(rms(lfilter([1, -2, 1], [1, -1.99004745483398, 0.99007225036621], shelved))) - 0.691
