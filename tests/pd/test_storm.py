"""Every object in a storm of messages, with DSP running and the audio settings changing.

STRUCK_STORM is the number of messages and STRUCK_STORM_SEED chooses them."""
import os
import random
from collections import Counter

import pytest
from pytest import approx

import rig
import storm

COUNT = int(os.environ.get("STRUCK_STORM", 1000))
SEED = os.environ.get("STRUCK_STORM_SEED", "1")
# Many of its messages start a solve, which takes a thousand times as long as another message.
COUNTS = {"modesolve": max(min(COUNT, 1000), COUNT // 100)}
LIVES = 8
# Objects whose left inlet takes a signal.
DRIVEN = {"impact~", "bark_env~", "roughmod~", "strucklimit~", "scrape~", "roll~", "struckcore~"}
# The instrument reports what has changed since the latest note, so both get the same one first.
# Silent sidebands outlast one reset.
INSTRUMENT = ("unmap, relative off, reset, reset, pads 0, volume 1, release 0, spread 0.5, a4 440, "
              "transpose 0, tuning, detune 0, panic, note 50 1, panic, wait 100, note 61.37 100")
MIDI = "mpe 0, channel 0, bendrange 2, wait 1, notein 60 100 1, bendin 0 1"
# What brings an object back to a known state and makes it play, where USUAL does not.
USUAL = "reset, wait 100, seed 1, modes 300 1 4 700 0.5 9, bang"
AFTERWARDS = {
    "bounce": "stop, interval 100, restitution 0.7, irregularity 0.2, seed 1, drop 1",
    "crumple": "stop, strength 1, skew 1, range 40, seed 1, density 100",
    "describe": "modes 300 1 4 700 0.5 9",
    "impact~": "reset, modes 300 1 4 700 0.5 9, wait 100, clear, wait 100, bang",
    "impactfit": "reset, sync 1, open take.wav",
    "mallet~": "wait 2500, mallet rubber, duration 0, speed 2, click 0, strike 1",
    "materialspace": "reset, bang, wait 1, polar 0.5 100",
    "modesolve": "reset, sync 1, maxmodes 4, beam 300 40 8",
    "roll~": "size 0.5, wobble 0.5, surface 0.5, seed 1, wait 2000, seed 1",
    "scrape~": "pressure 0.5, surface 0.5, seed 1, wait 2000, seed 1",
    "struckdecode": MIDI,
    "strucklimit~": "volume 0.5, wait 20000",
    "struckstate": INSTRUMENT,
    "struckcore~": INSTRUMENT,
    "struck~": INSTRUMENT,
    "struckmidi": MIDI,
    "struckvoices": "answer 1 status 0, answer 2 status 0, answer 3 status 0, wait 5, status",
}


def box_text(name, *flags):
    voices = ["3"] * (name in ("struck~", "struckcore~", "struckvoices"))
    return " ".join([f"struck/{name}", *voices, *flags])


def storm_lines(name, bay, rng):
    """The script, and the messages in it. The object is deleted and made anew a few times."""
    source, lines, sent = storm.messages(name, rng), [], []
    inlets = rig.ports(f"struck/{name}")[0]
    for life in range(LIVES):
        flags = [f"-{' '.join(words)}" for words in (next(source) for _ in range(life % 4))
                 if len(words) < 30]
        lines += bay.fill(box_text(name, *flags), driven=name in DRIVEN and life % 2 == 1)
        for _ in range(COUNTS.get(name, COUNT) // LIVES):
            words = next(source)
            receiver = bay.inlet(rng.randrange(inlets) if rng.random() < 0.1 else 0)
            line = f"{receiver} {' '.join(words)}"
            if name == "struckmidi" and words[0].endswith("in") and rng.random() < 0.3:
                line = "#" + " ".join(words)  # as from a MIDI device
            lines += [f"probe mark {len(sent)}", line, "probe mark -1", *storm.weather(rng, bay)]
            sent.append(words)
    return lines, sent


def calm_lines(name, bay, twin):
    """The same short script for the object and a new one, measured from its last wait on."""
    steps = AFTERWARDS.get(name, USUAL).split(", ")
    start = max([0, *(i + 1 for i, step in enumerate(steps) if step.startswith("wait"))])
    lines = [rig.set_rate(48000), f"{bay.switch} set 64 1 1",
             *twin.fill(box_text(name), driven=name in DRIVEN),
             f"{bay.switch} 1", f"{bay.drive} 0.3", f"{twin.drive} 0.3"]
    lines += [f"{bay.inlet(1)} 0"] * (name == "strucklimit~")  # a signal inlet keeps a number
    for i, step in enumerate([*steps, "wait 400"]):
        lines += ["probe report storm", "probe echo 1"] * (i == start)
        lines += sorted({*bay.send(step), *twin.send(step)})
    return [*lines, "probe report calm"]


@pytest.mark.parametrize("name", [*storm.EXTERNALS, "struck~", "struckmidi"])
def test_weathers_a_storm(name):
    assert [selector for selector, forms in storm.repertoire(name).items() if not forms] == []
    bay, twin = rig.Bay(0), rig.Bay(1)
    lines, sent = storm_lines(name, bay, random.Random(f"{name} {SEED}"))
    result = rig.play([*storm.PRELUDE, *lines, *calm_lines(name, bay, twin)], storm.files())

    outcomes = rig.outcomes(result)
    own = set(storm.selectors(name))
    verdicts = Counter("refused" if outcomes[i][0] else "taken" if words[0] in own else "passed on"
                       for i, words in enumerate(sent))
    slowest = max(range(len(sent)), key=lambda i: outcomes[i][1])
    print(f"{name}: {dict(verdicts)}; slowest {outcomes[slowest][1]} ms:",
          " ".join(sent[slowest])[:60])
    assert verdicts["taken"] > 0.4 * len(sent) and verdicts["refused"] > 0.1 * len(sent)

    during, after = bay.measures(result, "storm"), bay.measures(result, "calm")
    assert sum(m.not_finite for m in during + after) == 0, result.messages("not-finite")[:5]
    assert during[0].samples > 0
    if name in ("struck~", "strucklimit~"):
        assert 0 < max(m.peak for m in during) <= 1
    if rig.WATCHES_HEAP:
        heap_calls, blocks = result.messages("fenced")[-1]
        assert heap_calls == 0 and blocks > 0

    expected = twin.echoes(result)
    assert expected or after[0].rms > 1e-5
    assert rig.sounds_alike(after, twin.measures(result, "calm"), 0.05)
    assert len(bay.echoes(result)) == len(expected)
    for heard, wanted in zip(bay.echoes(result), expected):
        assert heard == approx(wanted, rel=1e-4)


def test_the_rig_finds_a_perform_routine_that_allocates_or_makes_nan():
    bay = rig.Bay()
    result = rig.play([*bay.fill("wasteful~"), "probe wait 100", "probe report end"])
    assert bay.measures(result, "end")[0].not_finite == approx(75, abs=1)
    if not rig.WATCHES_HEAP:
        pytest.skip("the heap is watched only with glibc and without a sanitizer")
    heap_calls, blocks = result.messages("fenced")[-1]
    assert heap_calls == 2 * blocks > 0


@pytest.mark.skipif(not rig.SANITIZER, reason="a control for `make harden`")
@pytest.mark.parametrize("fault, report", {
    "asan": [("leak", "detected memory leaks"), ("overrun", "heap-buffer-overflow"),
             ("overflow", "signed integer overflow")]}.get(rig.SANITIZER, [("race", "data race")]))
def test_the_sanitizer_finds(fault, report):
    bay = rig.Bay()
    to_console = {f"{name}SAN_OPTIONS": "print_legend=0" for name in ("A", "UB", "T")}
    with pytest.raises(AssertionError, match=report):
        rig.play([*bay.fill("wasteful~"), *bay.send(f"commit {fault}")], env=to_console)
