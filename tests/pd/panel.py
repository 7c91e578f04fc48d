"""Where the controls of [struckpanel] lie, and a panel on a screen to work them."""
import re

import patchfile
from pdtest import ROOT, words
from screen import MENU_PX, Screen, wait_for

PANEL = "struck/struckpanel"
CORNER = (20, 60)
PAGES = ["play", "inside", "body", "setup"]
TOPS = {"top": 4, "keys": 396}  # and 66 for every page
ACCENT, WELL, SIGNAL, BUTTON = 0xFFA020, 0x000000, 0x80E0FF, 0x404040
PRINTER = "#X obj 900 600 print info;\n#X connect 0 2 1 0;\n"
WIDGET = re.compile(r"struck/panel-(knob|slider|button|switch|choice|held|modes|bands|target)")


def part(name):
    return patchfile.read(ROOT / "abstractions" / f"panel-{name}.pd")


def widgets(page):
    """Kind, x, y and the other arguments of each."""
    return [(WIDGET.fullmatch(box.name)[1], int(box.words[3]), int(box.words[4]),
             [word.replace("\\", "") for word in box.words[5:]])
            for box in part(page).all_boxes() if WIDGET.fullmatch(box.name)]


def controls():
    """The rows of [panel-table], by name."""
    text = (ROOT / "abstractions" / "panel-table.pd").read_text(encoding="utf-8")
    columns = ("label message place count low high default step scale factor offset format zero "
               "override mapping part hint").split()
    rows = [re.findall(r"(?:\\.|\S)+", line)
            for line in re.search(r"#A set (.*?)\\;;", text, re.S)[1].split("\\;")]
    return {name: {column: float(word) if re.fullmatch(r"-?[\d.]+", word) else word
                   for column, word in zip(columns, row, strict=True)} for name, *row in rows}


def message(row, value, script=""):
    """What a control sends. The other numbers of its message are those of the script, or plain."""
    given = re.search(rf"\b{row['message']} ([\d.]+)", script)
    numbers = {"dilation": [1, 0], "tube": [float(given[1]) if given else 0, 0]}.get(
        row["message"], [0.6, 0])[:int(row["count"])]
    numbers[int(row["place"]) - 1] = value
    return words(row["message"], [row["part"]] * (row["part"] > 0), numbers)


def at(page, x, y):
    return CORNER[0] + 1 + x, CORNER[1] + TOPS.get(page, 66) + y


def on(page, word, dx=8, dy=10, kind=None):
    """A point in the first widget of a page that has this argument."""
    x, y = next((x, y) for found, x, y, arguments in widgets(page)
                if word in arguments and kind in (None, found))
    return at(page, x + dx, y + dy)


def clicks(screen, point, count):
    """So fast that they are double clicks."""
    screen.run("xdotool", "mousemove", "--window", screen.window, point[0], point[1] + MENU_PX,
               "click", "--repeat", count, "--delay", 40, 1)


class PanelScreen(Screen):
    """A panel with DSP on, and further lines of the patch, in which the panel is box 0."""

    def __init__(self, folder, arguments="2", more=PRINTER, flags=()):
        self._heard = 0
        self.path = folder / "panel.pd"
        self.path.write_text(
            f"#N canvas 0 50 1100 700 12;\n#X obj {CORNER[0]} {CORNER[1]} {PANEL} {arguments};\n"
            + more)
        super().__init__([*flags, "-send", "pd dsp 1", str(self.path)])

    def __enter__(self):
        super().__enter__()
        self.show(self.path.name)
        self.see(at("play", 280, 174), 0x40A0A0)  # glass
        return self

    def see(self, point, colour):
        wait_for(lambda: self.colour(point) == colour, f"{colour:06x} at {point}")

    def turn_to(self, page):
        tab = at("top", 8 + 76 * PAGES.index(page), 40)
        self.drag(tab)
        self.see(tab, ACCENT)

    def mark(self):
        """Makes hear() deaf to all that has been said so far."""
        self._heard = len(self.said.messages("info"))

    def heard(self, *start):
        return [message[len(start):] for message in self.said.messages("info")[self._heard:]
                if message[:len(start)] == list(start)]

    def hear(self, *start):
        """Waits for a report that starts so, and gives the rest of the latest."""
        return wait_for(lambda: self.heard(*start), start)[-1]
