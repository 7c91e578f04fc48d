"""Reads a .pd file into canvases, boxes and cords, with the sizes at which Pd 0.53 draws them."""
import re
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path

FONT_CELL_PX = {8: (5, 11), 10: (6, 13), 12: (7, 16), 16: (10, 19), 24: (14, 29), 36: (22, 44)}
WRAP_COLUMNS = 60
ATOMS = ("floatatom", "symbolatom", "listbox")
# Where a control's arguments hold its send name and its label. The receive name is between.
CONTROLS = {"bng": (5, 7), "tgl": (3, 5), "nbx": (7, 9), "hsl": (7, 9), "vsl": (7, 9),
            "hradio": (5, 7), "vradio": (5, 7), "cnv": (4, 6), "vu": (3, 4)}
# Abstractions that take their size from their arguments.
SIZED_PX = {"struck/spectrogram~": lambda width, height=200, *_: (width, height),
            "struck/materialdisk": lambda height, *_: (height + 64, height),
            "struck/dampingmap": lambda height, *_: (int(1.55 * height) + 84, height)}


@dataclass(eq=False)
class Box:
    kind: str  # obj, msg, text, restore, or one of ATOMS
    x: int
    y: int
    words: list  # as in the file, escapes included
    columns: int = 0
    inner: "Canvas" = None

    @property
    def name(self):
        return self.words[0] if self.kind == "obj" and self.words else ""

    @property
    def text(self):
        """As the box shows it."""
        text = re.sub(r" (\\[,;])(?= |$)", r"\1", " ".join(self.words))
        return re.sub(r"\\([,;$])", r"\1", text.replace("\\; ", "\\;\n"))

    def __str__(self):
        return f"[{' '.join(self.text.split())[:32]}] at {self.x},{self.y}"


@dataclass(eq=False)
class Canvas:
    name: str
    window: tuple  # x, y, width, height
    font: int
    boxes: list = field(default_factory=list)  # None stands for a scalar or an array
    cords: list = field(default_factory=list)  # source, outlet, sink, inlet
    arrays: list = field(default_factory=list)
    panel: tuple = None  # the graph-on-parent area: left, top, right, bottom

    def walk(self):
        yield self
        for box in filter(None, self.boxes):
            if box.inner:
                yield from box.inner.walk()

    def all_boxes(self):
        return [box for canvas in self.walk() for box in canvas.boxes if box]

    def subpatch(self, name):
        return next((canvas for canvas in self.walk() if canvas.name == name), None)

    def prose(self):
        return "\n".join(box.text for box in self.all_boxes() if box.kind == "text")


def _records(text):
    record = []
    for word in re.findall(r"(?:\\.|[^\s\\;,])+|[;,]", text, re.S):
        if word == ";":
            yield record
            record = []
        else:
            record.append(word)


def parse(text, name="patch"):
    stack = []
    for words in _records(text):
        columns = 0
        if words[-3:-1] == [",", "f"]:
            words, columns = words[:-3], int(words[-1])
        kind, rest = words[1], words[2:]
        if words[:2] == ["#N", "canvas"]:
            window = tuple(map(int, rest[:4]))
            stack.append(Canvas(rest[4], window, stack[0].font) if stack
                         else Canvas(name, window, int(rest[4])))
        elif words[0] != "#X":
            continue
        elif kind in ("obj", "msg", "text", "restore", *ATOMS):
            inner = stack.pop() if kind == "restore" else None
            stack[-1].boxes.append(Box(kind, int(rest[0]), int(rest[1]), rest[2:], columns, inner))
        elif kind in ("scalar", "array"):
            stack[-1].boxes.append(None)
            stack[-1].arrays += rest[:1] if kind == "array" else []
        elif kind == "f":
            stack[-1].boxes[-1].columns = int(rest[0])
        elif kind == "connect":
            source, outlet, sink, inlet = map(int, rest)
            stack[-1].cords.append((stack[-1].boxes[source], outlet, stack[-1].boxes[sink], inlet))
        elif kind == "coords" and rest[6] != "0":
            width, height, _, left, top = map(int, [*rest, 0, 0][4:9])
            stack[-1].panel = (left, top, left + width, top + height)
    return stack[0]


def read(path):
    return parse(Path(path).read_text(encoding="utf-8"), Path(path).name)


def _text_size(box, font):
    limit, lengths = box.columns or WRAP_COLUMNS, []
    for line in box.text.split("\n"):
        while len(line) > limit:
            space = line.rfind(" ", 0, limit + 1)
            lengths.append(limit if space < 0 else space)
            line = line[limit if space < 0 else space + 1:]
        lengths.append(len(line))
    cell_width, cell_height = FONT_CELL_PX[font]
    if box.kind == "text":
        return max(lengths) * cell_width + 2, len(lengths) * cell_height + 1
    return (box.columns or max(3, *lengths)) * cell_width + 4, len(lengths) * cell_height + 5


def _control_size(box):
    first, second, third = (int(float(word)) if word[0].isdigit() else 0
                            for word in box.words[1:4])
    if box.name == "nbx":
        return int(box.words[13]) * 31 * first // 36 + second // 2 + 4, second
    if box.name.endswith("radio"):
        along = first * int(box.words[4])
        return (along, first) if box.name == "hradio" else (first, along)
    return {"cnv": (second, third), "bng": (first, first), "tgl": (first, first),
            "hsl": (first + 5, second), "vsl": (first, second + 5)}.get(box.name, (first, second))


def is_control(box):
    return box.name in CONTROLS and len(box.words) > CONTROLS[box.name][1] + 4


def panel_size(box, folders):
    """The size of a graph-on-parent box, or None. Abstractions are looked for in the folders."""
    if box.name in SIZED_PX and box.words[1:] and box.words[1].isdigit():
        return SIZED_PX[box.name](*map(int, takewhile(str.isdigit, box.words[1:])))
    files = (Path(folder) / f"{box.name.removeprefix('struck/')}.pd" for folder in folders)
    inner = box.inner or next((read(file) for file in files if file.is_file()), None)
    if inner and inner.panel:
        left, top, right, bottom = inner.panel
        return right - left, bottom - top
    return None


def rectangle(box, font=12, folders=()):
    """Left, top, right, bottom."""
    if box.kind in ATOMS:
        cell_width, cell_height = FONT_CELL_PX.get(int([*box.words, 0][7]), FONT_CELL_PX[font])
        size = (int(box.words[0]) or 3) * cell_width + 2, cell_height + 4
    elif is_control(box):
        size = _control_size(box)
    else:
        size = panel_size(box, folders) or _text_size(box, font)
    left, top = box.x - 3 * (box.name == "hsl"), box.y - 2 * (box.name == "vsl")
    return left, top, left + size[0], top + size[1]


def label_rectangle(box, font=12):
    """Where the label of a control or a number box lies, or None."""
    if box.kind in ATOMS and box.words[4] != "-":
        left, top, right, bottom = rectangle(box, font)
        width, height = len(box.words[4].replace("\\", "")) * FONT_CELL_PX[font][0], bottom - top
        x, y = [(left - width - 3, top), (right + 2, top), (left, top - height),
                (left, bottom)][int(box.words[3])]
        return x, y + 3, x + width, y + height - 3
    if is_control(box):
        label, dx, dy, _, size = box.words[CONTROLS[box.name][1]:][:5]
        if label != "empty":
            x, y, size = box.x + int(dx), box.y + int(dy), int(size)
            width = round(len(label.replace("\\", "")) * size * 0.6)
            return x, y - size // 2, x + width, y + size // 2
    return None
