"""Fits folders of recorded notes in headless Pd, and writes them as the presets of bank 1."""
import argparse
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple


class Instrument(NamedTuple):
    """A comment is a sentence of under 60 characters, since Pd's [text] wraps longer lines."""
    folder: str
    description: str
    credit: tuple[str, ...]
    settings: tuple[str, ...] = ()  # that the preset holds beside its fit
    unglide: bool = False


VCSL = "Recorded by Versilian Studios LLC (VCSL)."
VIRTUOSITY = ("Recorded by Versilian Studios and Karoryfer Samples.", "From Virtuosity Drums.")
KEYBOARDIA = "Taken from Keyboardia under CC0 1.0."
BAINTER = "Taken from Alex Bainter under CC0 1.0."
FREEPATS = "Taken from FreePats under CC0 1.0."

# In the order of their programs.
INSTRUMENTS = (
    Instrument("marimba", "A marimba at three dynamics.", (VCSL, KEYBOARDIA)),
    Instrument("vibraphone", "A vibraphone with hard mallets.", (VCSL, KEYBOARDIA)),
    Instrument("vibraphone-soft", "A vibraphone with soft mallets.", (VCSL, BAINTER)),
    Instrument("xylophone", "A xylophone at two dynamics.", (VCSL, FREEPATS)),
    Instrument("glockenspiel", "A glockenspiel.",
               ("Recorded by Versilian Studios LLC (VSCO 2 CE).", BAINTER)),
    Instrument("tubular-bells", "Tubular bells.", (VCSL, FREEPATS)),
    Instrument("kalimba", "A kalimba.", (VCSL, KEYBOARDIA)),
    Instrument("steel-pan", "A steel pan at three dynamics.",
               ("Recorded by Jeff Learman (jSteelDrum).", "Used under the Unlicense."),
               ("glide 28",)),
    Instrument("glass", "Glasses tuned with water.", ("Recorded by Roberto.", FREEPATS)),
    Instrument("timpani", "Five timpani.", (VCSL, FREEPATS), ("glide 130",), unglide=True),
    Instrument("tom", "A tom at three dynamics. It is itself at key 48.",
               ("Recorded by Karoryfer Samples.", "From Gogodze Phu Vol II under CC0 1.0.")),
    Instrument("crash-cymbal", "A crash cymbal. It is itself at key 60.",
               (*VIRTUOSITY, KEYBOARDIA), ("bloom 0.3",)),
    Instrument("ride-cymbal", "A ride cymbal. It is itself at key 60.", (*VIRTUOSITY, KEYBOARDIA)),
)

# The notes are reached through a link, so that their path need not be written into a patch.
PATCH = """#N canvas 0 0 400 300 12;
#X obj 10 10 loadbang;
#X msg 10 40 analyse -sync -folder notes \\, {options} write fit.txt \\; pd quit;
#X obj 10 70 struck/struck~;
#X connect 0 0 1 0;
#X connect 1 0 2 0;
"""


def fit(instrument: Instrument, recordings: Path, pd: str, stage: Path) -> list[str]:
    """The lines `fitted …` of its folder."""
    notes = recordings / instrument.folder
    options = "unglide 1 \\," if instrument.unglide else ""
    with tempfile.TemporaryDirectory(prefix="struck-") as name:
        scratch = Path(name)
        (scratch / "notes").symlink_to(notes.resolve())
        (scratch / "fit.pd").write_text(PATCH.format(options=options))
        console = subprocess.run(
            [pd, "-nogui", "-noaudio", "-nomidi", "-noprefs", "-nrt", "-batch", "-stderr",
             "-path", stage, scratch / "fit.pd"], capture_output=True, text=True, check=True).stderr
        if any(line.startswith("error") or "left out" in line for line in console.splitlines()):
            sys.exit(f"{notes} could not be fitted whole:\n{console}")
        lines = (scratch / "fit.txt").read_text().splitlines()
    return [line.removesuffix(";") for line in lines if line.startswith("fitted ")]


def preset(instrument: Instrument, fitted: list[str]) -> str:
    comments = [f"# {line}" for line in (instrument.description, *instrument.credit)]
    lines = ["struck 2", *comments, *fitted, "recording", *instrument.settings]
    return "".join(line + ";\n" for line in lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pd", default="pd")
    parser.add_argument("--stage", type=Path, required=True)
    parser.add_argument("recordings", type=Path)
    parser.add_argument("presets", type=Path)
    given = parser.parse_args()
    found = [each for each in INSTRUMENTS if (given.recordings / each.folder).is_dir()]
    if not found:
        sys.exit(f"{given.recordings} has no folder such as marimba. INSTRUMENTS= names another.")
    for instrument in INSTRUMENTS:
        path = given.presets / f"real-{instrument.folder}.txt"
        if instrument not in found:
            print(f"{path.name} stays as it is: there is no folder {instrument.folder}")
            continue
        fitted = fit(instrument, given.recordings, given.pd, given.stage)
        path.write_text(preset(instrument, fitted))
        notes = sum(line.startswith("fitted note") for line in fitted)
        print(f"{path.name}: {notes} notes in {path.stat().st_size // 1000} KB")


if __name__ == "__main__":
    main()
