"""Pd with its windows on a virtual screen, and a mouse and keyboard to work them."""
import os
import re
import shutil
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pytest

from pdtest import PD, STAGE, Result

PATIENCE_S = 60
WIDTH, HEIGHT = 1400, 900
MENU_PX = 32


def wait_for(condition, what):
    """Gives the condition's first true value."""
    deadline = time.monotonic() + PATIENCE_S
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.03)
    return value


class Screen(ExitStack):
    """Use in a `with`. Positions are those of the patch file, in the window last shown."""

    def __init__(self, arguments):
        super().__init__()
        self._arguments = arguments
        self._env = self._folder = self.window = None

    def _start(self, command, **options):
        process = self.enter_context(subprocess.Popen(command, **options))
        self.callback(process.terminate)
        return process

    def __enter__(self):
        if not (shutil.which("Xvfb") and shutil.which("xdotool")):
            pytest.skip("needs Xvfb and xdotool")
        try:
            folder = self.enter_context(tempfile.TemporaryDirectory(prefix="struck-"))
            server = self._start(["Xvfb", "-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24",
                                  "-fbdir", folder, "-nolisten", "tcp", "-noreset"],
                                 stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
            self._env = {**os.environ, "HOME": folder,
                         "DISPLAY": f":{int(server.stdout.readline())}"}
            self._folder = Path(folder)
            self._start([PD, "-noaudio", "-nomidi", "-noprefs", "-nrt", "-stderr", "-path",
                         str(STAGE), *self._arguments], env=self._env,
                        stderr=self.enter_context((self._folder / "console").open("w")))
        except BaseException:
            self.close()
            raise
        return self

    def run(self, *command):
        return subprocess.run([str(word) for word in command], env=self._env, text=True,
                              capture_output=True, timeout=PATIENCE_S, check=False).stdout

    @property
    def said(self):
        """The whole lines of Pd's console so far."""
        console = (self._folder / "console").read_text(errors="replace")
        return Result(console.split("\n")[:-1], [], 0)

    def show(self, title):
        """Brings the window whose title starts so to the front, and gives it the keyboard."""
        pattern = "^" + re.sub(r"([.+])", r"[\1]", title) + "[* ]"
        self.window = wait_for(lambda: self.run("xdotool", "search", "--onlyvisible", "--name",
                                                pattern), f"the window {title}").split()[0]
        self.run("xdotool", "windowraise", self.window, "windowfocus", self.window)

    def titles(self):
        """The first word of the title of each window that shows a patch."""
        windows = self.run("xdotool", "search", "--onlyvisible", "--class", "PatchWindow").split()
        return sorted(word for window in windows
                      for word in self.run("xdotool", "getwindowname", window).split()[:1])

    def click(self, box):
        """Clicks a box of patchfile near its top left corner."""
        self.drag((box.x + 9, box.y + 9))

    def _move(self, x, y):
        return "mousemove", "--window", self.window, round(x), round(y) + MENU_PX

    def drag(self, *points):
        """Presses at the first point, goes through the others and lets go. One point is a click."""
        moves = [word for point in points[1:] for word in (*self._move(*point), "sleep", 0.03)]
        self.run("xdotool", *self._move(*points[0]), "mousedown", 1, *moves, "mouseup", 1)

    def type(self, key):
        self.run("xdotool", "key", key)

    def pixels(self):
        """The window as it looks now: rows of pixels, each 0xRRGGBB."""
        dump = (self._folder / "Xvfb_screen0").read_bytes()  # in the format of xwd
        screen = np.frombuffer(dump[-4 * WIDTH * HEIGHT:], "<u4").reshape(HEIGHT, WIDTH)
        self.run("xdotool", *self._move(0, 0))
        x, y = re.findall(r"\d+", self.run("xdotool", "getmouselocation"))[:2]
        return screen[int(y):, int(x):] & 0xFFFFFF

    def colour(self, point):
        return self.pixels()[point[1], point[0]]


def drawn_patch(folder, objects, messages, outlet=0):
    """Writes a patch and gives its path.

    An object is (x, y, text, tag), and one of its outlets prints under that tag. A message box is
    (x, y, text, the place in `objects` of the object that it feeds)."""
    boxes = [f"obj {x} {y} {text}" for x, y, text, _ in objects]
    cords = []
    for i, (x, _, _, tag) in enumerate(objects):
        cords.append(f"connect {i} {outlet} {len(boxes)} 0")
        boxes.append(f"obj {x} 720 print {tag}")
    for x, y, text, target in messages:
        cords.append(f"connect {len(boxes)} 0 {target} 0")
        boxes.append(f"msg {x} {y} {text}")
    path = folder / "drawn.pd"
    path.write_text("#N canvas 0 50 1300 760 12;\n"
                    + "".join(f"#X {line};\n" for line in boxes + cords))
    return path
