"""What holds for every patch that ships: it opens, it can be read, and its help is complete."""
import re

import pytest

import patchcheck
import patchfile
import tables
from pdtest import ROOT, STAGE, errors_in, run_pd, talk
from player import Player

PATCHES = sorted(path for folder in ("help", "abstractions", "examples")
                 for path in ROOT.glob(f"{folder}/*.pd"))
NAMES = sorted(patchcheck.names_with_help())
PLAY_A_MOMENT = r"""#N canvas 0 0 400 300 12;
#X obj 0 0 loadbang; #X obj 0 30 delay 100; #X msg 0 60 {then} \; pd quit;
#X connect 0 0 1 0; #X connect 1 0 2 0;
"""
each_patch = pytest.mark.parametrize("path", PATCHES, ids=lambda path: path.name)
WITH_IMPACTFIT = {"impactfit-help.pd", "12-recordings.pd"}
each_patch_in_pd = pytest.mark.parametrize("path", [
    pytest.param(path, id=path.name,
                 marks=[pytest.mark.needs_analysis] * (path.name in WITH_IMPACTFIT))
    for path in PATCHES])


def help_of(name):
    return patchfile.read(ROOT / "help" / f"{name}-help.pd")


def words_in_reference(name):
    reference = help_of(name).subpatch("reference")
    assert reference, f"the help of {name} has no [pd reference]"
    return set(re.findall(r"\w+", reference.prose()))


def routed_words(canvas, box=None, inlet=0):
    """The selectors that [route]s pick from what comes to a canvas's inlet, or to one box in it."""
    if box is None:
        inlets = sorted((box for box in canvas.boxes if box and box.name in ("inlet", "inlet~")),
                        key=lambda box: box.x)
        return routed_words(canvas, inlets[inlet]) if inlets else set()
    if box.inner:
        return routed_words(box.inner, None, inlet)
    if box.name == "route":
        found, onward = set(box.words[1:]), [len(box.words) - 1]
    elif box.name in ("t", "trigger"):
        found, onward = set(), [i for i, kind in enumerate(box.words[1:]) if kind[0] == "a"]
    else:
        return set().union(*(routed_words(canvas, sink, port)
                             for source, _, sink, port in canvas.cords
                             if source is box and box.name in ("inlet", "inlet~")))
    return found.union(*(routed_words(canvas, sink, port)
                         for source, outlet, sink, port in canvas.cords
                         if source is box and outlet in onward))


def public_messages(name):
    if name in tables.EXTERNALS:
        return set(tables.rows(name))
    words = routed_words(patchfile.read(ROOT / "abstractions" / f"{name}.pd"))
    return {word for word in words if word[0].isalpha()}


def documented_messages(page):
    """The first word of each code span in the first column of the tables headed `message`."""
    tables = re.findall(r"^\| *message *\|.*\n((?:\|.*\n)+)", page, re.M)
    cells = [re.split(r"(?<!\\)\|", row)[1] for table in tables for row in table.splitlines()]
    return {span.split()[0] for cell in cells for span in re.findall(r"`([^`]+)`", cell)
            if re.fullmatch(r"[a-z]\w*", span.split()[0])}


@pytest.mark.parametrize("path, copies", [
    pytest.param(path, copies, id=f"{copies}-{path.name}",
                 marks=[pytest.mark.needs_analysis] * (path.name in WITH_IMPACTFIT))
    for path in PATCHES for copies in (1, 2)
    # A part takes its names from its parent, which is opened twice.
    if copies == 1 or path.parent.name != "abstractions" or path.stem in NAMES])
def test_opens_and_closes_without_complaint(path, copies, tmp_path):
    staged = STAGE / "struck" / ("examples" if path.parent.name == "examples" else "") / path.name
    # Two copies show names that clash. A window is closed by name, so only a single one is.
    then = rf"\; pd-{path.name} menuclose 1" if copies == 1 else ""
    (tmp_path / "wait.pd").write_text(PLAY_A_MOMENT.format(then=then))
    console = run_pd(["-send", "pd dsp 1", *[str(staged)] * copies, str(tmp_path / "wait.pd")])
    assert errors_in(console) == []
    assert [line for line in console if re.search("warning|consistency check", line)] == []


@each_patch_in_pd
def test_is_tidy(path):
    faults = patchcheck.faults(path)
    assert not faults, "\n".join(faults)


@each_patch_in_pd
def test_is_silent_when_it_opens(path):
    """All outputs share a level, so none is turned down when its patch opens."""
    if "struck/struckout~" in path.read_text(encoding="utf-8"):
        assert not Player(path.stem, path.parent.name).run(250, 8000).sound.any()


def sliders_of_settings():
    """For each [lesson-slider] that fills in a message: that message at the slider's start, and
    the objects of the library down the cord from it."""
    def onward(canvas, box):
        return next((sink for source, outlet, sink, _ in canvas.cords
                     if source is box and outlet == 0), None)
    for path in PATCHES:
        for canvas in patchfile.read(path).walk():
            for slider in filter(None, canvas.boxes):
                box = onward(canvas, slider) if slider.name == "struck/lesson-slider" else None
                if box and box.kind == "msg":
                    text, chain = box.text.split(",")[0].replace("$1", slider.words[3]), []
                    while (box := onward(canvas, box)) and box.name.startswith("struck/"):
                        chain.append(box.text)
                    yield path.name, text, chain


def test_every_slider_starts_at_the_value_of_its_object():
    checked, wrong = 0, []
    for file, text, chain in sliders_of_settings():
        word = text.split()[0]
        objects = [box for box in chain if box.split()[0].removeprefix("struck/")
                   in tables.BUILT - tables.LEGACY | {"struck~"}]
        owner = next((box for box in objects if word in tables.rows(
            box.split()[0].removeprefix("struck/").replace("struck~", "struckcore~"))), None)
        if owner:
            console = "\n".join(talk(owner, f"print, {text}, print", outlets=()).console)
            shown = re.findall(rf"[:,] ({word} [^,\n]*)", console)
            checked += len(shown) == 2
            wrong += [(file, *shown)] * (len(shown) == 2 and shown[0] != shown[1])
    assert checked > 30 and wrong == []


@each_patch
def test_finds_the_library_wherever_it_lies(path):
    boxes = [box.words for box in patchfile.read(path).all_boxes() if box.name]
    declared = [word for words in boxes if words[0] == "declare" for word in words]
    uses_library = any(word.startswith("struck/") for words in boxes for word in words)
    assert not uses_library or ("../.." if path.parent.name == "examples" else "..") in declared


@pytest.mark.parametrize("name", NAMES)
def test_help_has_a_description(name):
    meta = help_of(name).subpatch("META")
    assert meta and re.search(r"^DESCRIPTION \w", meta.prose(), re.M)


@pytest.mark.parametrize("name", [
    pytest.param(name, marks=[pytest.mark.needs_analysis] * (name == "impactfit"))
    for name in NAMES])
def test_help_mentions_every_message(name):
    # The instrument's settings are listed once, in the help of [struck~].
    shared = words_in_reference("struck~") if name in ("struckcore~", "struckstate") else set()
    assert public_messages(name) - words_in_reference(name) - shared == set()


@pytest.mark.parametrize("path", sorted(ROOT.glob("docs/*.md")), ids=lambda path: path.name)
def test_documented_messages_are_in_the_help_of_the_objects_on_the_page(path):
    page = path.read_text(encoding="utf-8")
    named = set(re.findall(r"\[(?:struck/)?([\w~-]+)[] ]", page))
    missing = documented_messages(page).difference(*map(words_in_reference, named & set(NAMES)))
    assert missing == set()


SLIDER = "#X obj 20 20 hsl 128 16 0 1 0 0 empty empty empty 0 0 0 12 #ffffff #000000 #000000 0 1;"
CROSSED = "#X obj 20 20 t f f f f; #X obj 20 90 pack f f f; #X connect 0 3 1 0; #X connect 0 0 1 2;"


@pytest.mark.parametrize("body, fault", [
    ("#X obj 20 20 metro 100; #X text 70 25 words;", "overlaps"),
    ("#X text 20 20 one two three, f 5; #X obj 20 60 f;", "overlaps"),
    ("#X floatatom 20 20 5 0 0 1 label - - 0; #X obj 70 20 f;", "the label of"),
    ("#X obj 20 20 f; #X obj 4 30 cnv 1 400 1 empty empty empty 0 0 0 12 #000000 #000000 0;",
     "strike each other through"),
    ("#X obj 480 20 metro 100;", "cut off by the window"),
    ("#X obj 90 20 metro 100; #X coords 0 -1 1 1 100 60 2 10 10;", "cut off by the graph"),
    ("#N canvas 0 50 400 700 tall 0; #X restore 20 20 pd tall;", "does not fit the screen"),
    (CROSSED, "crosses"),
    ("#X obj 20 20 f; #X obj 10 50 metro; #X obj 20 90 f; #X connect 0 0 2 0;", "runs over"),
    ("#X obj 20 20 s level;", "the name level"),
    ("#X obj 20 20 array define -k wave 100;", "the name wave"),
    (r"#X msg 20 20 \; level 1;", "the name level"),
    (r"#X msg 20 20 \; \$0-level 1;", "0 in a message box"),
    ("#X obj 20 20 tgl 20 0 on empty empty 0 0 0 12 #ffffff #000000 #000000 0 1;", "the name on"),
    ("#X obj 20 20 output~;", "differs between versions"),
    ("#X obj 20 20 drawtext name 0 0 0;", "can be edited"),
    ("#X obj 20 20 sel 1; #X obj 20 60 symbol out; #X connect 0 1 1 0;", "the word 'float'"),
    (SLIDER + "#X obj 20 60 f; #X connect 0 0 1 0;", "has no number"),
    (SLIDER + "#X floatatom 20 60 5 0 0 1 - - - 0; #X connect 0 0 1 0;", "starts at its far end"),
])
def test_the_check_finds(body, fault, tmp_path):
    (tmp_path / "bad.pd").write_text("#N canvas 0 50 500 300 12;\n" + body)
    found = patchcheck.faults(tmp_path / "bad.pd")
    assert len(found) == 1 and fault in found[0]


def test_messages_are_found_in_abstractions_and_docs():
    patch = patchfile.parse("""#N canvas 0 0 400 300 12;
        #X obj 0 0 inlet; #X obj 0 0 route size; #X obj 0 0 route big; #X obj 0 0 t b a;
        #X obj 0 0 route force; #X connect 0 0 1 0; #X connect 1 0 2 0; #X connect 1 1 3 0;
        #X connect 3 1 4 0;""")
    assert routed_words(patch) == {"size", "force"}
    page = "| message | meaning |\n|---|---|\n| `size x`, `mpe 0\\|1` | as `pitch` |\n"
    assert documented_messages(page) == {"size", "mpe"}
