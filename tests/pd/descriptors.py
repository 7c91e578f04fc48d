"""Descriptors of a list of modes, straight from their formulas."""
import numpy as np


def roughness(modes):
    """Vassilakis's sum over all pairs of the modes that can be heard."""
    freq, amplitude, _ = np.abs(np.reshape(modes, (-1, 3))).T
    heard = np.nonzero((freq > 0) & (freq < 20000) & (amplitude > 0))[0]
    m, n = heard[np.array(np.triu_indices(len(heard), 1))]
    scaled = 0.24 * abs(freq[m] - freq[n]) / (0.0207 * np.minimum(freq[m], freq[n]) + 18.96)
    depth = 2 * np.minimum(amplitude[m], amplitude[n]) / (amplitude[m] + amplitude[n])
    return np.sum(0.5 * (amplitude[m] * amplitude[n]) ** 0.1 * depth ** 3.11
                  * (np.exp(-3.5 * scaled) - np.exp(-5.75 * scaled)))
