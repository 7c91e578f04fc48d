"""[struck~] with many ringing voices of 96 modes, and its slowest messages."""
import numpy as np

from harness import RATE, ROUNDS, cost, main_kernel, percent, table
from pdtest import Patch, words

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


def ringing(patch, voices=VOICES):
    box = silent(patch, voices)
    patch.at(0, box, SOUND + "".join(f", {30 + 16 * voice / voices} 60" for voice in range(voices)))
    metro, ask, route = patch.obj("metro 1000"), patch.msg("status"), patch.obj("route status")
    patch.at(100, metro, "1")
    patch.connect(metro, ask)
    patch.connect(ask, box)
    patch.connect(box, route, 2)
    patch.listen(route)
    return box


def moving(patch, voices=VOICES):
    box = ringing(patch, voices)
    metro, angle, step, wrap = patch.chain(f"metro {MOVE_MS}", "f", "+ 7", "mod 360")
    move = patch.msg("polar 1 $1")
    patch.connect(wrap, angle, inlet=1)
    patch.connect(wrap, move)
    patch.connect(move, box)
    patch.at(0, metro, "1")


def bending(patch):
    box = ringing(patch)
    metro, phase, step, _, scale = patch.chain(f"metro {MOVE_MS}", "f", "+ 0.03", "sin", "* 2")
    bend = patch.msg("bend $1")
    patch.connect(step, phase, inlet=1)
    patch.connect(scale, bend)
    patch.connect(bend, box)
    patch.at(0, metro, "1")


def all_ring(result):
    assert result.messages() and all(rings == voices for rings, voices in result.messages())


def block_times_ms(patch, blocks):
    """The time on the wall from each block to the next, the messages between them included."""
    patch.obj(f"table blocks {blocks + 10}")
    _, order, watch, store = patch.chain("bang~", "t b b b", "realtime", "tabwrite blocks")
    count, step = patch.chain("f", "+ 1")
    patch.connect(order, watch, 1, 1)
    patch.connect(order, count, 2)
    patch.connect(step, count, inlet=1)
    patch.connect(count, store, inlet=1)
    patch.record_array("blocks")
    result = patch.run((blocks + 10) * BLOCK_MS, RATE, env={"STRUCK_KERNEL": main_kernel()})
    # The first holds the loading, and the notes that start the case.
    return result, result.sound[1:blocks + 1]


def blocks_while_moving(voices):
    patch = Patch()
    moving(patch, voices)
    result, times_ms = block_times_ms(patch, TIMED_BLOCKS)
    all_ring(result)
    return times_ms / BLOCK_MS


ROUGH = "partials 4096, roughness 1e+06"
LONG_LIST = words("modes", np.float32(np.random.default_rng(1).uniform(
    (50, 0, 1), (16000, 1, 9), (4096, 3))))
EIGHT_NOTES = ", ".join(f"note {40 + key} 100" for key in range(8))
# What comes first, and the message that is timed.
SLOW = [("", "preset gong"), (ROUGH, "note 40 100"), (f"{ROUGH}, write a.txt, reset", "read a.txt"),
        (f"{ROUGH}, {EIGHT_NOTES}", "bend 1"), (f"partials 4096, {EIGHT_NOTES}", "shape plate"),
        (EIGHT_NOTES, "partials 4096"), (LONG_LIST, "note 40 100"), (LONG_LIST, "write a.txt"),
        (f"{LONG_LIST}, write a.txt, reset", "read a.txt")]


def longest_block_ms(first, message):
    """Of those in which the message arrives and takes effect, each at its least of the rounds."""
    def once():
        patch = Patch()
        box = silent(patch, 16)
        patch.at(0, box, first or "reset")
        patch.at(100, box, message)
        return block_times_ms(patch, 150)[1][70:]
    return np.min([once() for _ in range(ROUNDS)], axis=0).max()


def main():
    cases = [(f"{VOICES} silent voices", silent, None), ("ringing, noise on", ringing, all_ring),
             (f"and the disk moving every {MOVE_MS} ms", moving, all_ring),
             (f"or a bend every {MOVE_MS} ms", bending, all_ring)]
    table(f"[struck~] with {VOICES} voices of {MODES} modes, on {main_kernel()}",
          ("case", "of one core"),
          [(name, percent(cost(build, main_kernel(), check=check)))
           for name, build, check in cases])
    rows = []
    for voices in (VOICES, 128):
        runs = np.array([blocks_while_moving(voices) for _ in range(ROUNDS)])
        late = np.mean(runs > 0.5, axis=1)
        rows += [(voices, name, *map(percent, (np.median(run), np.quantile(run, 0.999), run.max(),
                                               np.mean(run > 0.5))))
                 for name, run in [("the worst run", runs[late.argmax()]),
                                   ("each block's least time", runs.min(axis=0))]]
    table(f"{TIMED_BLOCKS} blocks with the disk moving, {ROUNDS} runs: time over length",
          ("voices", "", "median", "99.9th percentile", "longest", "blocks over a half"), rows)
    table("The longest block round a slow message, the sound included",
          ("after", "message", "of a block's length"),
          [(first.replace(LONG_LIST, "4096 given modes").replace(EIGHT_NOTES, "8 notes"), message,
            percent(longest_block_ms(first, message) / BLOCK_MS)) for first, message in SLOW])
