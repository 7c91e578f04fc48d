"""What a release did with each public message, which every later version must still do.

Each folder of tests/frozen is one release, and never changes. New messages go in a new folder. Its
expected.txt is written by the first run: read it through before you commit it. Where a
release gave a wrong result, NAME-corrections.txt beside its folder has the right line, and why."""
import re
import shutil

import pytest
from pytest import approx

import patchcheck
import storm
import tables
from pdtest import ROOT, Result, errors_in, kernels, run_pd, words

RELEASES = sorted(path for path in (ROOT / "tests" / "frozen").iterdir() if path.is_dir())
# Parts of other abstractions, and of the lessons. Their messages are not frozen.
PARTS = re.compile(r"struck(clone|core~|decode|limit~|map|state|voices|voice~)"
                   r"|(lesson|panel|picture)-.*")
# An analysis may get better. What it must keep is the modes and what follows from them.
ANALYSES = ("impactfit", "struck~.recorded")
# So may a solve. The signs of its shapes, and their mixture in a pair, differ between processors.
INEXACT = (*ANALYSES, "modesolve", "struck~.solved")
FOUND_ON_THE_WAY = re.compile(
    r"\b(progress|bands|bandgains|noise|knock|gain|descriptor|inputs|outputs|sand|unknowns)\b")
MAY_GROW = re.compile(r"^\d banks ")
LEVEL_DB, QUIETEST_DB = 0.2, 30  # on [env~]'s scale, where 100 is full


def steps_of(lines):
    """Each message that was sent, with the object's name, and all that this object then gave."""
    steps = []
    for line in lines:
        tag = line.partition(":")[0]
        atoms = Result([line], [], 0).messages(tag)
        if tag.startswith("to-"):
            steps.append((tag.removeprefix("to-"), atoms[0], []))
        elif steps and tag == steps[-1][0] and re.match(r"\S+: \d", line):
            steps[-1][2].append(atoms[0])
    return steps


def take_out_the_analysis(folder):
    """From a copy of a release. Its steps become bangs, so that all others keep their times."""
    patch, score = folder / "every-message.pd", folder / "score.txt"
    patch.write_text(patch.read_text().replace("struck/impactfit", "t a a"))
    names = "|".join(map(re.escape, ANALYSES))
    score.write_text(re.sub(rf"(?m)^(\d+ (?:{names})) [^;]*;", r"\1 bang;", score.read_text()))


def built(steps):
    return [step for step in steps if tables.HAS_ANALYSIS or step[0] not in ANALYSES]


def transcript(release, folder, kernel):
    shutil.copytree(release, folder, dirs_exist_ok=True)
    if not tables.HAS_ANALYSIS:
        take_out_the_analysis(folder)
    console = run_pd(["-send", "pd dsp 1", str(folder / "every-message.pd")],
                     env={"STRUCK_KERNEL": kernel}, timeout=60)
    assert errors_in(console) == [], "\n".join(errors_in(console))
    return built(steps_of(console))


def freeze(steps, path):
    lines = []
    for name, message, answers in steps:
        lines.append(f"to-{name}: {words(message)}")
        lines += [f"{name}: {text}" for text in map(words, answers)
                  if (name not in INEXACT or not FOUND_ON_THE_WAY.search(text))
                  and not MAY_GROW.search(text)]
    path.write_text("".join(line + "\n" for line in lines))


def agrees(name, given, wanted):
    """An answer is an outlet's number, then a message or the four levels of a signal."""
    loose = name in INEXACT
    if len(given) == len(wanted) == 5 and not any(isinstance(a, str) for a in given + wanted):
        given, wanted = ([answer[0], *(max(level, QUIETEST_DB) for level in answer[1:])]
                         for answer in (given, wanted))
        return given == approx(wanted, abs=0.9 if loose else LEVEL_DB)
    return given == approx(wanted, rel=0.03 if loose else 1e-4, abs=1e-9)


def differences(steps, expected):
    """A later version may say more than is expected, but nothing less and in no other order."""
    assert [step[:2] for step in steps] == [step[:2] for step in expected]
    found = []
    for (name, message, answers), (_, _, wanted) in zip(steps, expected):
        rest = iter(answers)
        missing = [answer for answer in wanted
                   if not any(agrees(name, given, answer) for given in rest)]
        found += [f"[{name}] after '{words(message)[:60]}' does not give '{words(answer)[:200]}'"
                  for answer in missing[:1]]
    return found


def expected_of(release):
    lines = (release / "expected.txt").read_text().splitlines()
    corrections = release.with_name(f"{release.name}-corrections.txt")
    if corrections.exists():
        for number, right in re.findall(r"(?m)^(\d+) -> ?(.*)", corrections.read_text()):
            assert lines[int(number) - 1] != right and not lines[int(number) - 1].startswith("to-")
            lines[int(number) - 1] = right
    return steps_of(lines)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_every_message_does_what_it_did_on_every_kernel(release, tmp_path):
    if not (release / "expected.txt").exists():
        assert tables.HAS_ANALYSIS, "only a build with the analysis can write expected.txt"
        freeze(transcript(release, tmp_path, "portable"), release / "expected.txt")
        pytest.fail(f"{release}/expected.txt is new: read it, and run the test again")
    expected = built(expected_of(release))
    for kernel in kernels():
        assert differences(transcript(release, tmp_path, kernel), expected) == []


def test_a_changed_level_or_number_or_a_missing_answer_is_noticed():
    step = ("impact~", ["bang"], [[0, 80, 60, 70, 10], [1, "status", 0.5, 3]])
    for answers, faults in [([[0, 80.1, 60, 70, 0], [1, "new"], [1, "status", 0.50001, 3]], 0),
                            ([[0, 80, 60, 70.5, 10], [1, "status", 0.5, 3]], 1),
                            ([[0, 80, 60, 70, 10], [1, "status", 0.501, 3]], 1),
                            ([[0, 80, 60, 70, 10]], 1)]:
        assert len(differences([(*step[:2], answers)], [step])) == faults


@pytest.mark.parametrize("name", [
    pytest.param(name, marks=[pytest.mark.needs_analysis] * (name == "impactfit"))
    for name in sorted(patchcheck.library_names()) if not PARTS.fullmatch(name)])
def test_no_public_message_is_left_out(name):
    sent = {message[0] for release in RELEASES for to, message, _ in expected_of(release)
            if to.split(".")[0] == name}
    sent |= {"list"} if any(isinstance(word, float) for word in sent) else set()
    public = storm.public_messages(name)
    public = set(storm.selectors(name)) if name in ("struck~", "struckmidi") else public
    assert sent and public - sent == set()


def test_no_setting_is_left_out_of_the_presets():
    lines = [line for release in RELEASES
             for line in (release / "every-setting.txt").read_text().splitlines()]
    assert len(tables.settings()) > 50
    assert tables.settings() - {re.match(r"\w*", line)[0] for line in lines} == set()
