"""Texts from the fuzzer, through the whole preset reader: each is taken whole or changes nothing.

tests/fuzz/kept holds some for good. STRUCK_CORPUS names a folder of more."""
import os

import rig
from pdtest import ROOT


def test_each_text_is_taken_whole_or_not_at_all():
    folders = filter(None, ["tests/fuzz/kept", os.environ.get("STRUCK_CORPUS")])
    paths = sorted(path for folder in folders for path in (ROOT / folder).iterdir())
    bay = rig.Bay()
    lines = [*bay.fill("struck/struck~ 2"), *bay.send("size 0.4, write before.txt")]
    for number in range(len(paths)):
        lines += [*bay.send("read before.txt"), f"probe mark {number}",
                  *bay.send(f"read {number}.txt"), "probe mark -1", "probe echo 1",
                  *bay.send("dump"), "probe echo 0", *bay.send("note 60 100, wait 3")]
    lines += [*bay.send("read before.txt"), "probe echo 1", *bay.send("dump"), "probe report end"]
    result = rig.play(lines, {f"{number}.txt": path.read_bytes()
                              for number, path in enumerate(paths)})

    *states, before = "\n".join(line for line in result.console if line.startswith("echo: 2 state")
                                ).replace("\n", " ").split("echo: 2 state struck")[1:]
    outcomes = rig.outcomes(result)
    assert len(states) == len(paths)
    for number, (path, state) in enumerate(zip(paths, states)):
        errors = outcomes[number][0]
        assert len(errors) <= 1, path.name
        assert not errors or state.split() == before.split(), path.name
    assert 0 < sum(bool(outcomes[number][0]) for number in range(len(paths))) < len(paths)
    assert len(result.errors) == sum(len(outcomes[number][0]) for number in range(len(paths)))
    assert sum(m.not_finite for m in bay.measures(result, "end")) == 0
