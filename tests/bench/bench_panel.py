"""What the panel's drawing adds to each block, in real time on a virtual screen."""
import tempfile
import time
from pathlib import Path

import numpy as np

import harness
from panel import PanelScreen, at, on
from screen import wait_for

DEADLINE_MS = 64000 / harness.RATE
SECONDS = 8
# A new note every 100 ms keeps all 32 voices ringing. The toggle moves the disk by message.
PLAYER = r"""#X obj 20 560 loadbang; #X obj 20 590 metro 100; #X obj 20 620 f;
#X obj 60 620 expr (\$f1 + 7) % 32; #X obj 20 650 + 48; #X msg 20 20 bang; #X obj 200 560 blocktime;
#X connect 1 0 2 0; #X connect 2 0 3 0; #X connect 3 0 4 0; #X connect 4 0 3 1; #X connect 3 0 5 0;
#X connect 5 0 0 0; #X connect 6 0 7 0;
#X obj 100 20 tgl; #X obj 400 560 metro 33; #X obj 400 590 random 360; #X msg 400 620 polar 0.7 \$1;
#X connect 8 0 9 0; #X connect 9 0 10 0; #X connect 10 0 11 0; #X connect 11 0 0 0;
"""


def circle(page, x, y, radius):
    turns = np.linspace(0, 2 * np.pi * SECONDS / 2, SECONDS * 30)
    return [at(page, x + radius * np.cos(turn), y + radius * np.sin(turn)) for turn in turns]


def blocks_during(screen, action):
    def report():
        before = len(screen.said.messages("blocks"))
        screen.drag((30, 30))
        wait_for(lambda: len(screen.said.messages("blocks")) > before, "the times")
        count = int(screen.said.messages("blocks")[-1][0])
        return np.ravel(screen.said.messages("block")[-count:])
    report()
    time.sleep(0.5)
    action()
    # The first blocks hold the printing of the report before.
    return report()[round(400 / DEADLINE_MS):]


def by_message(screen):
    screen.drag((106, 26))
    time.sleep(SECONDS)
    screen.drag((106, 26))


def duplicate_and_undo(screen):
    screen.type("ctrl+e")
    screen.drag(at("top", 40, 16))
    for key in ("ctrl+d", "ctrl+z", "ctrl+e"):
        screen.type(key)
        time.sleep(3)


def cases(screen):
    screen.turn_to("setup")
    yield "the disk moved by message, undrawn", lambda: by_message(screen)
    screen.turn_to("play")
    yield "playing", lambda: time.sleep(SECONDS)
    yield "the disk dragged", lambda: screen.drag(*circle("play", 160, 174, 100))
    x, y = np.subtract(on("play", "decay", 36, 46), at("play", 0, 0))
    yield "a knob turned", lambda: screen.drag(*circle("play", x, y, 20))
    screen.turn_to("inside")
    time.sleep(1)
    yield "the map dragged, inside", lambda: screen.drag(*circle("inside", 146, 86, 40))
    yield "the pages turned", lambda: [screen.turn_to(page) for page in ("play", "inside") * 3]
    screen.turn_to("play")
    yield "duplicated and undone", lambda: duplicate_and_undo(screen)


def main():
    rows = []
    for preset in ("vibraphone", "real-vibraphone"):
        with tempfile.TemporaryDirectory(prefix="struck-") as folder, PanelScreen(
                Path(folder), f"32 -preset {preset} -decay 4", PLAYER,
                ["-r", str(harness.RATE), "-path", str(harness.BUILD / "probes")]) as screen:
            time.sleep(4)
            for name, action in cases(screen):
                ms = blocks_during(screen, action)
                rows.append([preset, name, len(ms), *(f"{value:.2f}" for value in np.percentile(
                    ms, [50, 99, 100])), np.count_nonzero(ms > DEADLINE_MS)])
    harness.table(f"The panel under 32 voices: processor time in each {DEADLINE_MS:.2f} ms",
                  ["preset", "case", "blocks", "median", "99 %", "longest", "late"], rows)
