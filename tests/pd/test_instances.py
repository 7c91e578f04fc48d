"""A host such as libpd may free the instance of Pd that loaded the externals, and its symbols with
it, while another instance plays on. tests/probes/symbols.c stands in for such a host."""
import sys

import pytest

import rig
import storm
import tables
from test_careless import BAY, good_lines

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the probe reads Linux's loader")
LOAD_PROBE = "pd-bay-1 obj 0 0 declare -lib symbols"


def kept_in(part, lines=()):
    """The symbols that static variables point to after a script, and the files searched."""
    result = rig.play([LOAD_PROBE, *lines, f"pd-bay-1 obj 0 0 symbols-kept {part}"], storm.files())
    return result.messages("kept"), {file.split(".")[0] for file, in result.messages("searched")}


def test_no_static_variable_of_an_external_points_to_a_symbol():
    lines = [*storm.PRELUDE, "pd-bay-1 obj 0 0 struck/struckclone"]
    for name in storm.EXTERNALS:
        lines += [*BAY.fill(f"struck/{name}"), *good_lines(name, 200), "probe wait 20"]
    kept, searched = kept_in("/struck/", lines)
    assert kept == [] and searched >= tables.BUILT


def test_the_probe_finds_a_kept_symbol_and_a_kept_name():
    assert sorted(symbol for _, symbol in kept_in("/symbols.")[0]) == ["a-name", "a-symbol"]


@pytest.mark.parametrize("name", ["struck~", "struckstate"])
def test_a_preset_is_found_once_the_symbol_of_the_librarys_folder_is_gone(name):
    first = [LOAD_PROBE, *BAY.fill(f"struck/{name}"), *BAY.empty()]
    second = [*BAY.fill(f"struck/{name}"), *BAY.send("preset marimba, wait 50"), "probe echo 1",
              *BAY.send("dump")]
    usual = rig.play([*first, *second])
    spoilt = rig.play([*first, "pd-bay-1 obj 0 0 symbols-spoil struck/impact~", *second])
    assert spoilt.errors == []
    assert BAY.echoes(spoilt) == BAY.echoes(usual) != []
