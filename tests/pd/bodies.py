"""Bodies for the tests of [impact~], and measurements of their pitch and swell."""
import numpy as np
from scipy.optimize import brentq

from pdtest import words


def free_bar(first_hz, count, place):
    """The frequencies of a thin free bar, and its modes' shapes at a place from 0 to 1."""
    b = np.array([brentq(lambda x: np.cos(x) - 1 / np.cosh(x), (k + 0.2) * np.pi, (k + 0.8) * np.pi)
                  for k in range(1, count + 1)])
    tiny, side = np.exp(-b), (-1.0) ** np.arange(count)
    q = (1 + tiny ** 2 - 2 * tiny * np.cos(b)) / (1 - tiny ** 2 - 2 * tiny * np.sin(b))
    shapes = (np.cos(b * place) - q * np.sin(b * place)
              + (1 + q) / 2 * (np.exp(-b * place) + side * np.exp(-b * (1 - place))))
    return first_hz * (b / b[0]) ** 2, shapes


def bar_script(first_hz, count, place):
    """A metal bar, touched and heard at one place."""
    freqs, shapes = free_bar(first_hz, count, place)
    modes = words([(freq, 1, 1 + 4e-7 * freq ** 2) for freq in freqs])
    return f"modes {modes}, inputs {words(shapes)}, outputs 1 {words(shapes)}"


def strongest_hz(sound, rate, low_hz=0, high_hz=np.inf):
    size = 1 << int(np.ceil(np.log2(4 * len(sound))))
    level = np.log(np.abs(np.fft.rfft(sound * np.hanning(len(sound)), size)) + 1e-30)
    freq = np.fft.rfftfreq(size, 1 / rate)
    top = np.argmax(np.where((freq >= low_hz) & (freq <= high_hz), level, -np.inf))
    before, at, after = level[top - 1:top + 2]
    return (top + (before - after) / (2 * (before - 2 * at + after))) * rate / size


def cents(freq_hz, reference_hz):
    return 1200 * np.log2(freq_hz / reference_hz)


def band_power(sound, rate, low_hz, high_hz=np.inf, frame_s=0.05):
    """In each frame, with half a frame from one to the next."""
    size = int(frame_s * rate)
    frames = np.lib.stride_tricks.sliding_window_view(sound, size)[::size // 2]
    freq = np.fft.rfftfreq(size, 1 / rate)
    power = np.abs(np.fft.rfft(frames * np.hanning(size))) ** 2
    return power[:, (freq >= low_hz) & (freq < high_hz)].sum(axis=1)
