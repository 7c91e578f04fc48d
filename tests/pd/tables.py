"""What the externals' own tables say that they take."""
import functools
import os
import tempfile
from collections import namedtuple
from pathlib import Path

from pdtest import ROOT, STAGE, run_pd

HAS_ANALYSIS = not os.environ.get("ANALYSIS_LACKS")
# Kept only for copies of release 1.0's struck~.pd.
LEGACY = {path.stem for path in ROOT.glob("src/pd/legacy/*.c")}
EXTERNALS = LEGACY | {path.stem for path in ROOT.glob("src/pd/*.c")}
BUILT = EXTERNALS - (set() if HAS_ANALYSIS else {"impactfit"})


Row = namedtuple("Row", "lifetime default takes")


@functools.cache
def described(name):
    """The row of each message of an external."""
    if name == "struckclone":  # it only makes a [clone]
        return {}
    with tempfile.TemporaryDirectory(prefix="struck-") as folder:
        patch = Path(folder) / "ask.pd"
        patch.write_text(f"#N canvas 0 0 9 9 12; #X obj 0 0 tables struck/{name};")
        console = run_pd(["-path", str(STAGE.parent / "probes"), "-send", "pd quit", str(patch)])
    found = {}
    for line in console:
        if line.startswith("row: "):
            word, lifetime, default, takes = line.removeprefix("row: ").split("|")
            found.setdefault(word, Row(int(lifetime), default.strip(), takes))
    assert found, f"[{name}] lists no messages: {console}"
    return found


def rows(name):
    """For each message of an external, whether the instrument keeps it as a setting."""
    return {word: row.lifetime > 0 for word, row in described(name).items()}


def settings():
    """What a preset can hold."""
    return {name for name, kept in rows("struckcore~").items() if kept}
