"""Works the controls of an example or a help patch, and hears what reaches its [struckout~]."""
import re

import patchfile
from pdtest import ROOT, Patch

# Stands in for [struckout~]: hands over the left channel as it comes.
OUTPUT = """#N canvas 0 0 400 300 12;
#X obj 0 0 inlet~; #X obj 90 0 inlet~; #X obj 0 50 throw~ heard;
#X connect 0 0 2 0;
"""


def label_of(box):
    """What is written beside a control or a number box."""
    if box.kind in patchfile.ATOMS:
        return box.words[4].replace("\\", "")
    if patchfile.is_control(box):
        return box.words[patchfile.CONTROLS[box.name][1]].replace("\\", "")
    return None


class Player:
    """A box of the main window is given as a Box, by its label, or by the start of its text."""

    def __init__(self, name, folder="examples"):
        self._source = (ROOT / folder / f"{name}.pd").read_text(encoding="utf-8")
        self.canvas = patchfile.parse(self._source)
        self._count = len(self.canvas.boxes)
        self.patch = Patch()
        self.patch.obj("example")
        self.heard = self.patch.obj("catch~ heard")
        self.patch.record(self.heard)

    def find(self, name):
        boxes = [box for box in self.canvas.boxes if box and box.kind != "text"]
        found = ([box for box in boxes if name in (box, box.text, label_of(box))]
                 or [box for box in boxes if box.text.startswith(name)])
        assert len(found) == 1, f"{len(found)} boxes answer to {name}"
        return found[0]

    def buttons(self):
        """The buttons, toggles and message boxes that only a hand sets off, from the top down."""
        fed = {sink for _, _, sink, _ in self.canvas.cords}
        return sorted((box for box in self.canvas.boxes if box and box not in fed
                       and (box.kind == "msg" or box.name in ("bng", "tgl"))),
                      key=lambda box: (box.y, box.x))

    def _index(self, name):
        return name if isinstance(name, int) else self.canvas.boxes.index(self.find(name))

    def add(self, text):
        """Puts an object into the example, where $0 is the example's own."""
        self._source += "#X obj 0 0 " + text.replace("$", "\\$") + ";\n"
        self._count += 1
        return self._count - 1

    def replace(self, text, stand_in):
        """Retypes one object, in any window."""
        assert self._source.count(f" {text};") == 1
        self._source = self._source.replace(f" {text};", f" {stand_in};")

    def connect(self, source, sink, outlet=0, inlet=0):
        self._source += f"#X connect {self._index(source)} {outlet} {self._index(sink)} {inlet};\n"

    def send(self, ms, box, text):
        name = f"hand{self._count}"
        self.connect(self.add(f"r {name}"), box)
        self.patch.at(ms, None, f"; {name} {text}")

    def send_to(self, ms, receiver, text):
        self.send(ms, self.add(f"s {receiver}"), text)

    def click(self, ms, box):
        self.send(ms, box, "bang")

    def listen(self, box, tag="out", outlet=0):
        self.connect(box, self.add(f"print {tag}"), outlet)

    def record(self, box):
        """Its signal follows the sound in the result's audio."""
        name = f"probe{self._count}"
        self.connect(box, self.add(f"throw~ {name}"))
        self.patch.record(self.patch.obj(f"catch~ {name}"))

    def run(self, ms, rate=48000, **options):
        source = re.sub(r"(#X obj \S+ \S+) struck/struckout~", r"\1 output", self._source)
        self.patch.files.update({"output.pd": OUTPUT, "example.pd": source})
        return self.patch.run(ms, rate, **options)
