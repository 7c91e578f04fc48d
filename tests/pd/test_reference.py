"""The reference pages say what the tables do. `make reference` rewrites them."""
import os
import re

import pytest

import tables
from pdtest import ROOT

KEPT = ["", "object", "sound", "player"]
INNER = {"flags", "float"}  # how an abstraction hands over its arguments, and a plain number
NO_DEFAULT = {"kernel", "seed", "puck"}  # what their rows hold is not in force
TITLES = {"struckdecode": "struckmidi"}


def cells(word, row):
    default = "" if word in NO_DEFAULT else row.default
    return [f"`{word}`", row.takes, f"`{default}`" if default else ""]


def line_of(columns):
    return "| " + " | ".join(columns) + " |"


def expect(path, text):
    if os.environ.get("STRUCK_REWRITE"):
        path.write_text(text)
    assert path.read_text() == text, "run 'make reference'"


def test_the_instruments_page_has_every_message_once_with_its_meaning():
    """The order of the lines, and their last column, are written by hand."""
    path = ROOT / "docs" / "messages.md"
    left = {word: row for word, row in tables.described("struckcore~").items() if word not in INNER}

    def renewed(word, meaning):
        row = left.pop(word)
        return line_of([*cells(word, row), KEPT[row.lifetime], meaning]) + "\n"

    text = re.sub(r"(?m)^\| `(\w+)` \|.*\| (.*) \|\n",
                  lambda line: renewed(line[1], line[2]) if line[1] in left else "",
                  path.read_text())
    text += "".join(renewed(word, "") for word in list(left))
    expect(path, text)
    assert re.findall(r"(?m)^\| `(\w+)` .*\|  \|$", text) == [], "these have no meaning yet"


@pytest.mark.needs_analysis
def test_the_other_objects_page():
    path = ROOT / "docs" / "reference.md"
    text = path.read_text().partition("\n## ")[0]
    for name in sorted(tables.EXTERNALS - tables.LEGACY - {"struckcore~"}):
        lines = [line_of(cells(word, row)) for word, row in sorted(tables.described(name).items())
                 if word not in INNER]
        text += "\n".join([f"\n## [{TITLES.get(name, name)}]\n", "| message | takes | default |",
                           "|---|---|---|", *lines, ""])
    expect(path, text)
