"""Dense playing for STRUCK_MINUTES of logical time, while all that can change does."""
import os
import random

import numpy as np
import pytest
from pytest import approx

import rig
import storm
from pdtest import ROOT

MINUTES = float(os.environ.get("STRUCK_MINUTES", 0.5))
ROUNDS = max(6, round(MINUTES))
STEP_MS = 50
VOICES = 16
DRONE_HZ = 1000
PLAIN_NOTE = "unmap, reset, panic, partials 1, damping -3 0, wait 50, note 69 100, wait 50"
EVERY_VOICE = ", ".join(f"note {40 + voice} 100" for voice in range(VOICES)) + ", wait 2"


def step(rng, bay):
    """A note or a chord and a move on the disk, and now and then something rarer."""
    lines = [f"#notein {rng.randrange(24, 109)} {rng.choice([0, *range(20, 128, 10)])} 1"
             for _ in range(rng.choice([1, 1, 1, 1, 3]))]
    lines.append(f"#ctlin 1 {rng.randrange(128)} 1")
    for one_in, rare in [
        (10, [f"#bendin {rng.randrange(16384)} 1"]),
        (20, [f"#ctlin 64 {rng.choice([0, 127])} 1"]),
        (40, [f"#ctlin 0 {rng.randrange(3)} 1", f"#pgmin {rng.randrange(1, 129)} 1"]),
        (20, [f"#ctlin {rng.choice([64, 66, 67])} {rng.randrange(128)} 1"]),
        (20, [f"#touchin {rng.choice([0, 0, 60])} 1"]),
        (100, bay.send(f"relative {rng.choice(['off', 'damping', 'all'])}")),
        (100, bay.send(f"exciter {rng.choice(['bow', 'scrape', 'roll', 'bounce'])}")),
        (100, [f"{bay.switch} 0", "probe wait 30", f"{bay.switch} 1"]),
        (100, ["pd dsp 0", "probe wait 30", "pd dsp 1"]),
        (200, [rig.set_rate(rng.choice([22050, 44100, 48000, 96000])), "pd dsp 0", "pd dsp 1"]),
    ]:
        lines += rare * (rng.randrange(one_in) == 0)
    return [*lines, f"probe wait {STEP_MS}"]


def every_preset_on_every_voice(bay):
    """Lets the buffers reach their full size. After a rough preset, the next keeps room for
    its sidebands."""
    presets = sorted(ROOT.glob("abstractions/presets/*.txt"))
    return [line for path in presets
            for line in bay.send(f"strategy roughness, preset {path.stem}, {EVERY_VOICE}")]


def test_memory_stays_flat_and_tuning_holds():
    if not rig.changes_rate():
        pytest.skip("needs a Pd with an audio driver, to change the sample rate")
    rng, bay, drone = random.Random(1), rig.Bay(0), rig.Bay(1)
    rates = rng.choices(storm.RATES_HZ[3:], k=ROUNDS)
    lines = [*bay.fill("struck/struckmidi", f"struck/struck~ {VOICES}"),
             *drone.fill(f"struck/impact~ -level raw -modes {DRONE_HZ} 0.5 0"),
             *drone.send("bang"), *every_preset_on_every_voice(bay)]
    for number, rate_hz in enumerate(rates):
        lines += bay.send("map 1 angle 0 360")
        for _ in range(round(MINUTES * 60000 / ROUNDS / STEP_MS)):
            lines += step(rng, bay)
        lines += [rig.set_rate(rate_hz), "pd dsp 0", "pd dsp 1", *bay.send(PLAIN_NOTE),
                  f"probe report played-{number}", "probe wait 500", f"probe report plain-{number}",
                  *bay.send(EVERY_VOICE), "probe heap"]
    result = rig.play(lines)
    assert result.errors == []

    cents = []
    for number, rate_hz in enumerate(rates):
        left, right, information = bay.measures(result, f"played-{number}")[:3]
        assert left.not_finite == right.not_finite == information.not_finite == 0
        assert left.rms > 0.003 and max(left.peak, right.peak) <= 1
        note, held = (each.measures(result, f"plain-{number}")[0] for each in (bay, drone))
        cents += [1200 * np.log2(rate_hz / note.period / 440),
                  1200 * np.log2(rate_hz / held.period / DRONE_HZ)]
        assert held.rms == approx(0.5 / np.sqrt(2), rel=0.01)
    print(f"\ntuning within {np.abs(cents).max():.2g} cent")
    assert np.abs(cents).max() < 0.01

    heap = np.array(result.messages("heap")[:ROUNDS]).reshape(-1, 2)  # glibc only
    if rig.WATCHES_HEAP:
        print("bytes in use and taken from the system:", heap[0], "at first,", heap.max(axis=0),
              "at most,", heap[-1], "at last")
        assert heap[:, 0].max() - heap[0, 0] < 65536
        assert heap[:, 1].max() - heap[0, 1] < 2 ** 20
        assert result.messages("fenced")[-1][0] == 0
