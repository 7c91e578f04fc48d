"""[bark_env~] and [roughmod~] on noise, beside the same jobs patched from vanilla objects.

The peer has four pairs of poles for each band, as our filters do. The light peer has one, which is
the least that can be called a band: it is neither flat nor 20 dB down two bands away."""
from functools import partial

import numpy as np
from scipy.signal import butter

from harness import RATE, cost, noise_source, percent, table, times
from measure import BARK_CENTRES_HZ, BARK_EDGES_HZ
from pdtest import kernels, words

BANDS = list(zip(BARK_CENTRES_HZ, np.diff(BARK_EDGES_HZ)))
IDLE_COPIES = 100


def real_band(patch, source, centre_hz, width_hz, order):
    edges_hz = [max(centre_hz - width_hz / 2, 20), centre_hz + width_hz / 2]
    sections = butter(order, edges_hz, "bandpass", output="sos", fs=RATE)
    boxes = patch.chain(*([f"bp~ {centre_hz} {centre_hz / width_hz}"] if order == 1 else
                          ["biquad~ " + words(-s[4:], s[:3]) for s in sections]))
    patch.connect(source, boxes[0])
    return boxes[-1]


def complex_band(patch, source, centre_hz, width_hz, order):
    pole = np.exp((2j * centre_hz - width_hz) * np.pi / RATE)
    boxes = patch.chain(*[f"cpole~ {words(pole.real, pole.imag)}"] * order)
    patch.connect(source, boxes[0])
    for before, after in zip(boxes, boxes[1:]):
        patch.connect(before, after, 1, 1)
    return boxes[-1]


def add_product(patch, total, band, factor, outlet=0):
    product = patch.obj("*~")
    patch.connect(band, product, outlet)
    patch.connect(factor, product, inlet=1)
    patch.connect(product, total)


def patched_envelopes(patch, order):
    source, total = noise_source(patch), patch.obj("*~ 1")
    for band in BANDS:
        envelope = patch.obj("rpole~ 0.9999999")
        patch.at(0, envelope, "set 1")
        add_product(patch, total, real_band(patch, source, *band, order), envelope)


def modulator(patch, width_hz, depth):
    return patch.chain(f"osc~ {0.3 * width_hz}", f"*~ {depth}")[-1]


def patched_am(patch, order):
    source, total = noise_source(patch), patch.obj("*~ 1")
    patch.connect(source, total)
    for band in BANDS:
        add_product(patch, total, real_band(patch, source, *band, order),
                    modulator(patch, band[1], 1))


def patched_fm(patch, order):
    source, total = noise_source(patch), patch.obj("*~ 1")
    for band in BANDS:
        analytic = complex_band(patch, source, *band, order)
        phase = modulator(patch, band[1], 1 / (2 * np.pi))
        for outlet, shaper in enumerate([patch.chain("cos~"), patch.chain("+~ 0.25", "cos~")]):
            patch.connect(phase, shaper[0])
            add_product(patch, total, analytic, shaper[-1], outlet)


def ours(patch, text):
    patch.connect(noise_source(patch), patch.obj(text))


def idle(patch):
    silence = patch.obj("sig~")
    for _ in range(IDLE_COPIES):
        patch.connect(silence, patch.obj("struck/roughmod~ -index 1"))


def envelopes(patch):
    box = patch.obj("struck/bark_env~")
    patch.connect(noise_source(patch), box)
    patch.at(0, box, f"bands {words([0.005] * 24)}, strike")


def main():
    cases = [("[bark_env~]", envelopes, patched_envelopes),
             ("[roughmod~] AM", partial(ours, text="struck/roughmod~ -index 1"), patched_am),
             ("[roughmod~] FM", partial(ours, text="struck/roughmod~ -index 1 -type fm"),
              patched_fm)]
    rows = []
    for name, build, patched in cases:
        peers = [cost(partial(patched, order=order), baseline=noise_source) for order in (4, 1)]
        for kernel in kernels():
            share = cost(build, kernel, noise_source)
            rows.append([name, kernel, percent(share), *(times(peer, share) for peer in peers)])
    table("The Bark bands", ["object", "kernel", "of a core", "× vanilla", "× light vanilla"], rows)
    print(f"\n[roughmod~] with a silent inlet: {percent(cost(idle) / IDLE_COPIES)} of a core")
