"""[describe] against the formulas."""
import numpy as np
import pytest

from descriptors import roughness
from pdtest import talk, words


def test_the_descriptors_of_the_modes_that_can_be_heard():
    modes = np.random.default_rng(2).uniform([20, -1, 1], [24000, 1, 50], (96, 3))
    modes[::7, 1] = 0
    freq, amplitude, decay = modes[(modes[:, 0] < 20000) & (modes[:, 1] != 0)].T
    centroid = np.average(freq, weights=abs(amplitude))
    result = talk("struck/describe", words("modes", modes))
    assert dict(result.messages("info")) == pytest.approx({
        "roughness": roughness(modes),
        "centroid": centroid,
        "bandwidth": np.sqrt(np.average((freq - centroid) ** 2, weights=abs(amplitude))),
        "decay": np.sum(amplitude ** 2) / np.sum(amplitude ** 2 / decay),
        "audible": len(freq)}, rel=2e-5)
    assert result.modes() == pytest.approx(modes, rel=1e-5)


def test_no_modes_are_described_as_zeros():
    assert set(dict(talk("struck/describe", "modes").messages("info")).values()) == {0}
