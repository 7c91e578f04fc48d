"""[struck~] with 32 ringing voices of 96 modes, noise on and the disk moving."""
import numpy as np

from harness import RATE, ROUNDS, cost, main_kernel, percent, table
from pdtest import Patch

VOICES = 32
MODES = 96
BLOCK_MS = 64000 / RATE
TIMED_BLOCKS = 15000
MOVE_MS = 10

# The paper's references would put most modes above Nyquist, and end them within seconds.
SOUND = (f"partials {MODES}, hardness 1, noise 0.3, reference glass -6 1e-4 1.5 1e-5, "
         "reference metal -7 2e-4 0.5 2e-5, reference wood -5 1e-4 0.85 0")


def silent(patch, voices=VOICES):
    return patch.obj(f"struck/struck~ {voices}")


def ringing(patch):
    box = silent(patch)
    patch.at(0, box, SOUND + "".join(f", {30 + voice / 2} 60" for voice in range(VOICES)))
    metro, ask, route = patch.obj("metro 1000"), patch.msg("status"), patch.obj("route status")
    patch.at(100, metro, "1")
    patch.connect(metro, ask)
    patch.connect(ask, box)
    patch.connect(box, route, 2)
    patch.listen(route)
    return box


def moving(patch):
    box = ringing(patch)
    metro, angle, step, wrap = patch.chain(f"metro {MOVE_MS}", "f", "+ 7", "mod 360")
    move = patch.msg("polar 1 $1")
    patch.connect(wrap, angle, inlet=1)
    patch.connect(wrap, move)
    patch.connect(move, box)
    patch.at(0, metro, "1")


def all_ring(result):
    assert {tuple(status) for status in result.messages()} == {(VOICES, VOICES)}


def block_times_ms():
    """The time on the wall from each block to the next, the messages between them included."""
    patch = Patch()
    moving(patch)
    patch.obj(f"table blocks {TIMED_BLOCKS + 10}")
    _, order, watch, store = patch.chain("bang~", "t b b b", "realtime", "tabwrite blocks")
    count, step = patch.chain("f", "+ 1")
    patch.connect(order, watch, 1, 1)
    patch.connect(order, count, 2)
    patch.connect(step, count, inlet=1)
    patch.connect(count, store, inlet=1)
    patch.record_array("blocks")
    result = patch.run((TIMED_BLOCKS + 10) * BLOCK_MS, RATE, env={"STRUCK_KERNEL": main_kernel()})
    all_ring(result)
    # The first holds the loading, and the 32 notes that start the case.
    return result.sound[1:TIMED_BLOCKS + 1]


def main():
    cases = [(f"{VOICES} silent voices", silent, None), ("ringing, noise on", ringing, all_ring),
             (f"and the disk moving every {MOVE_MS} ms", moving, all_ring)]
    table(f"[struck~] with {VOICES} voices of {MODES} modes, on {main_kernel()}",
          ("case", "of one core"),
          [(name, percent(cost(build, main_kernel(), check=check)))
           for name, build, check in cases])
    runs = np.array([block_times_ms() for _ in range(ROUNDS)]) / BLOCK_MS
    late = np.mean(runs > 0.5, axis=1)
    rows = [("the best run", runs[late.argmin()]), ("the worst run", runs[late.argmax()]),
            ("each block's least time", runs.min(axis=0))]
    table(f"{TIMED_BLOCKS} blocks of the last case, {ROUNDS} runs: their time over their duration",
          ("", "median", "99.9th percentile", "blocks over a half"),
          [(name, percent(np.median(run)), percent(np.quantile(run, 0.999)),
            percent(np.mean(run > 0.5))) for name, run in rows])
