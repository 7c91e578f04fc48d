"""Pd with its windows on a virtual screen, and a mouse and keyboard to work them."""
import os
import re
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from pdtest import PD, STAGE, Result

PATIENCE_S = 60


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
        self._env = self._log = self.window = None

    def _start(self, command, **options):
        process = self.enter_context(subprocess.Popen(command, **options))
        self.callback(process.terminate)
        return process

    def __enter__(self):
        try:
            folder = self.enter_context(tempfile.TemporaryDirectory(prefix="struck-"))
            server = self._start(["Xvfb", "-displayfd", "1", "-screen", "0", "1400x900x24",
                                  "-nolisten", "tcp", "-noreset"],
                                 stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
            self._env = {**os.environ, "HOME": folder,
                         "DISPLAY": f":{int(server.stdout.readline())}"}
            self._log = Path(folder) / "console"
            self._start([PD, "-noaudio", "-nomidi", "-noprefs", "-nrt", "-stderr", "-path",
                         str(STAGE), *self._arguments], env=self._env,
                        stderr=self.enter_context(self._log.open("w")))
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
        return Result(self._log.read_text(errors="replace").split("\n")[:-1], [], 0)

    def show(self, title):
        """Brings the window whose title starts so to the front, and gives it the keyboard."""
        pattern = "^" + re.sub(r"([.+])", r"[\1]", title) + "[* ]"
        self.window = wait_for(lambda: self.run("xdotool", "search", "--onlyvisible", "--name",
                                                pattern), f"the window {title}").split()[0]
        self.run("xdotool", "windowraise", self.window, "windowfocus", self.window)

    def _move(self, x, y):
        return "mousemove", "--window", self.window, round(x), round(y) + MENU_PX

    def drag(self, *points):
        """Presses at the first point, goes through the others and lets go. One point is a click."""
        moves = [word for point in points[1:] for word in (*self._move(*point), "sleep", 0.03)]
        self.run("xdotool", *self._move(*points[0]), "mousedown", 1, *moves, "mouseup", 1)


MENU_PX = 32
