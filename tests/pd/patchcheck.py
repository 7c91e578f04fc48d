"""Finds what makes a patch hard to read, unsafe to open twice, or wrong in some version of Pd.

    python3 tests/pd/patchcheck.py help/inharm-help.pd ...
"""
import re
import sys
import tempfile
from collections import Counter
from itertools import combinations
from pathlib import Path

import patchfile
import tables
from pdtest import ROOT, STAGE, run_pd

SCREEN_PX = (1280, 720)
TITLE_AND_MENU_PX = 50
PORT_PX = 7
NAMED = {"s", "send", "r", "receive", "s~", "send~", "r~", "receive~", "throw~", "catch~", "v",
         "value", "table", "delwrite~", "delread~", "delread4~", "vd~", "tabread", "tabread4",
         "tabwrite", "tabread~", "tabread4~", "tabwrite~", "tabplay~", "tabosc4~", "tabsend~",
         "tabreceive~", "struct"}
PD_OWN_NAMES = re.compile(r"pd|pd-dsp-\w+|#\w+|empty|-")
# By all copies of [struckout~], and by the links from one lesson to the next.
SHARED_ON_PURPOSE = {"struck-level", "struck-level+100", "struck-leave"}

UNPORTABLE = {
    "output~": "differs between versions of Pd: use [struck/struckout~]",
    **dict.fromkeys(("drawtext", "drawsymbol", "drawnumber"),
                    "draws a word that takes clicks and can be edited in Pd 0.56: use a label")}
# The outlets of these give numbers. Those of [select] and [trigger] depend on the arguments.
NUMERIC = {"f", "float", "i", "int", "expr", "moses", "change", "clip", "v", "value", "tgl", "hsl",
           "vsl", "hradio", "vradio", "nbx", "+", "-", "*", "/", "==", "!=", "<", ">", "<=", ">=",
           "&&", "||", "min", "max", "mod", "div", "abs"}


def library_names():
    """The externals and the abstractions."""
    return tables.EXTERNALS | {file.stem for file in ROOT.glob("abstractions/*.pd")}


def names_with_help():
    """All but the small parts of the pictures and the panel, which explain themselves inside."""
    return {name for name in library_names() if not name.startswith(("picture-", "panel-"))
            or (ROOT / "help" / f"{name}-help.pd").is_file()}


def _probe_text(box):
    return re.sub(r"\\\$[1-9]", "1", " ".join(box.words))


def count_ports(patch, folder):
    """Asks Pd how many inlets and outlets each object has, by trying cords until they fail."""
    texts = sorted({_probe_text(box) for box in patch.all_boxes() if box.name})
    tries = [len(text.split()) + 12 for text in texts]
    lines = ["#N canvas 0 0 400 300 12", "#X obj 0 0 f", "#X obj 0 0 abs~"]
    lines += [f"#X obj 0 0 {text}" for text in texts]
    for box, count in enumerate(tries, 2):
        for port in range(count):
            lines += [f"#X connect 0 0 {box} {port}", f"#X connect {box} {port} 1 0"]
    with tempfile.TemporaryDirectory(prefix="struck-") as name:
        probe = Path(name) / "probe.pd"
        probe.write_text("".join(line + ";\n" for line in lines), encoding="utf-8")
        console = run_pd(["-noloadbang", "-path", str(STAGE / "struck"), "-path", str(folder),
                          "-send", "pd quit", str(probe)])
    failed = Counter(re.findall(r"probe.pd (\d+) \d+ (\d+) \d+ .*failed", "\n".join(console)))
    return {text: (count - failed["0", str(box)], count - failed[str(box), "1"])
            for box, (text, count) in enumerate(zip(texts, tries), 2)
            if failed["0", str(box)]}  # a box that could not be made takes any cord


def ports_of(box, canvas, counts):
    if box.inner:
        names = [inner.name.rstrip("~") for inner in box.inner.boxes if inner]
        return names.count("inlet"), names.count("outlet")
    used = (1 + max([0, *(inlet for _, _, sink, inlet in canvas.cords if sink is box)]),
            1 + max([0, *(outlet for source, outlet, _, _ in canvas.cords if source is box)]))
    return counts.get(_probe_text(box), used) if box.name else used


def _port_x(rectangle, port, count):
    left, _, right, _ = rectangle
    return left + (right - left - PORT_PX) * port // max(count - 1, 1) + PORT_PX // 2


def _cross(first, second):
    def side(line, point):
        (x0, y0), (x1, y1) = line
        return (x1 - x0) * (point[1] - y0) - (y1 - y0) * (point[0] - x0)
    return (side(first, second[0]) * side(first, second[1]) < 0
            and side(second, first[0]) * side(second, first[1]) < 0)


def _cuts(line, rectangle, grace=2):
    left, top, right, bottom = (edge + grace * sign
                                for edge, sign in zip(rectangle, (1, 1, -1, -1)))
    return (_cross(line, ((left, top), (right, bottom)))
            or _cross(line, ((left, bottom), (right, top))))


def _overlap(a, b):
    return min(a[2], b[2]) - max(a[0], b[0]) > 1 and min(a[3], b[3]) - max(a[1], b[1]) > 1


def _strikes_through(rule, b):
    """A rule is too thin to overlap anything."""
    left, top, right, bottom = rule
    return bottom - top == 1 and b[1] + 2 < top < b[3] - 2 and left < b[0] and b[2] < right


def _within(a, b):
    return a[0] >= b[0] and a[1] >= b[1] and a[2] <= b[2] and a[3] <= b[3]


def _placing_faults(canvas, shapes):
    x, y, width, height = canvas.window
    if x + width > SCREEN_PX[0] or max(y, TITLE_AND_MENU_PX) + height > SCREEN_PX[1]:
        yield f"a window of {width}x{height} at {x},{y} does not fit the screen"
    for what, shape, _ in shapes:
        if not _within(shape, (0, 0, width, height)):
            yield f"{what} is cut off by the window"
        if canvas.panel and _overlap(shape, canvas.panel) and not _within(shape, canvas.panel):
            yield f"{what} is cut off by the graph-on-parent area"
    for (first, a, a_is_backdrop), (second, b, b_is_backdrop) in combinations(shapes, 2):
        if _overlap(a, b) and not (a_is_backdrop and (b_is_backdrop or _within(b, a))):
            yield f"{first} overlaps {second}"
        elif a_is_backdrop != b_is_backdrop and (_strikes_through(a, b) or _strikes_through(b, a)):
            yield f"{first} and {second} strike each other through"


def _cord_faults(canvas, rectangles, shapes, counts):
    cords = []
    for source, outlet, sink, inlet in canvas.cords:
        start, end = rectangles[source], rectangles[sink]
        line = ((_port_x(start, outlet, ports_of(source, canvas, counts)[1]), start[3]),
                (_port_x(end, inlet, ports_of(sink, canvas, counts)[0]), end[1]))
        cords.append((f"the cord from {source} to {sink}", line, (source, sink)))
        for what, shape, is_backdrop in shapes:
            if not is_backdrop and shape not in (start, end) and _cuts(line, shape):
                yield f"{cords[-1][0]} runs over {what}"
    for (first, a, a_ends), (second, b, b_ends) in combinations(cords, 2):
        if _cross(a, b) and a_ends != b_ends[::-1]:  # a counter's two boxes feed each other
            yield f"{first} crosses {second}"


def _layout_faults(canvas, folders, counts):
    rectangles = {box: patchfile.rectangle(box, canvas.font, folders)
                  for box in canvas.boxes if box}
    shapes = []
    for box, rectangle in rectangles.items():
        shapes.append((str(box), rectangle, box.name == "cnv"))
        label = patchfile.label_rectangle(box, canvas.font)
        if label and (box.name == "cnv" or not _within(label, rectangle)):
            shapes.append((f"the label of {box}", label, False))
    yield from _placing_faults(canvas, shapes)
    yield from _cord_faults(canvas, rectangles, shapes, counts)


def _shared_names(box):
    """The names by which a box can reach, or be reached from, outside its patch."""
    if box.kind in patchfile.ATOMS:
        return box.words[5:7]
    if box.kind == "msg":
        return [after for word, after in zip(box.words, box.words[1:]) if word == "\\;"]
    if patchfile.is_control(box):
        send, label = patchfile.CONTROLS[box.name]
        return box.words[send:label]
    if box.name in ("array", "text") and box.words[1:2] in (["define"], ["d"]):
        return [word for word in box.words[2:] if not re.fullmatch(r"-\w+|[-+.\de]+", word)][:1]
    return box.words[1:2] if box.name in NAMED else []


def _naming_faults(canvas, ours):
    names = [(name, "an array") for name in canvas.arrays]
    for box in filter(None, canvas.boxes):
        names += [(name, box) for name in _shared_names(box)]
        if box.name in ours or (box.name == "clone" and ours.intersection(box.words)):
            yield f"{box} lacks the prefix struck/"
        if box.kind == "msg" and "\\$0" in " ".join(box.words):
            yield f"{box} has $0, which is 0 in a message box"
    for name, owner in names:
        if "$" not in name and not PD_OWN_NAMES.fullmatch(name) and name not in SHARED_ON_PURPOSE:
            yield f"the name {name} in {owner} lacks $0"


def _gives_number(box, outlet):
    if box.name in ("t", "trigger", "unpack"):
        return box.words[1 + outlet:][:1] in (["f"], ["float"])
    if box.name in ("sel", "select"):
        return outlet == len(box.words) - 1 and box.words[-1].lstrip("-")[0].isdigit()
    if box.kind == "msg":
        return len(box.words) == 1 and box.words[0].lstrip("-")[:1].isdigit()
    return box.name in NUMERIC or box.kind == "floatatom"


def _slider_faults(slider, canvas):
    """One that the patch sets is a display, or is shown its value by whatever sets it."""
    init, send, receive = slider.words[6:9]
    sinks = [sink for source, _, sink, _ in canvas.cords if source is slider]
    fed = any(sink is slider for _, _, sink, _ in canvas.cords)
    if receive != "empty" or not sinks and send == "empty":
        return
    if not any(sink.kind == "floatatom" or sink.name == "nbx" for sink in sinks):
        yield f"{slider} has no number: use [struck/lesson-slider]"
    elif init == "0" and not fed:
        yield f"{slider} starts at its far end, whatever the value: use [struck/lesson-slider]"


def _control_faults(canvas):
    for box in filter(None, canvas.boxes):
        if box.name in UNPORTABLE:
            yield f"{box} {UNPORTABLE[box.name]}"
        if box.name in ("hsl", "vsl") and patchfile.is_control(box):
            yield from _slider_faults(box, canvas)
    for source, outlet, sink, inlet in canvas.cords:
        if sink.name == "symbol" and inlet == 0 and _gives_number(source, outlet):
            yield f"{sink} gives the word 'float' for the number from {source}"


def faults(path):
    """One line for each fault of a patch file."""
    patch, folder = patchfile.read(path), Path(path).resolve().parent
    counts, ours = count_ports(patch, folder), library_names()
    found = []
    for canvas in patch.walk():
        lines = [*_naming_faults(canvas, ours), *_control_faults(canvas)]
        if not canvas.arrays:  # a graph has no window to read
            lines += _layout_faults(canvas, [folder, ROOT / "abstractions"], counts)
        found += [f"{canvas.name}: {line}" for line in lines]
    return found


if __name__ == "__main__":
    report = [f"{path}: {fault}" for path in sys.argv[1:] for fault in faults(path)]
    print("\n".join(report) or "no faults")
    sys.exit(bool(report))
