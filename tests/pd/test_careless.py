"""What a user does by mistake, or to see what happens."""
import io
import random
from itertools import islice

import numpy as np
import pytest
from pytest import approx
from scipy.io import wavfile

import rig
import storm
from measure import formula, rms
from pdtest import Patch, render, words
from test_neighbours import WITH_OUTLETS, as_in_its_help

BAY = rig.Bay()


def good_lines(name, count, without=()):
    source = storm.messages(name, random.Random(1), 0, without)
    return [f"{BAY.inlet()} {' '.join(message)}" for message in islice(source, count)]


@pytest.mark.parametrize("name", storm.EXTERNALS + WITH_OUTLETS)
def test_comes_back_from_cords_that_lead_to_its_own_inlet(name):
    text = as_in_its_help(name) if name in WITH_OUTLETS else f"struck/{name}"
    outlets = rig.message_outlets(text)
    lines = list(storm.PRELUDE)
    for looped in [[outlet] for outlet in outlets] + [outlets] * (len(outlets) > 1):
        lines += BAY.fill(text, looped=looped)
        for line in good_lines(name, 30):
            lines += [line, "probe wait 2"]
    result = rig.play([*lines, "probe report end"], storm.files(), timeout=60)
    assert sum(m.not_finite for m in BAY.measures(result, "end")) == 0


@pytest.mark.parametrize("link", ["impact~", "impact~ -drive steady", "struck/roughmod~ -index 1"])
@pytest.mark.parametrize("gain", [1, 1e6])
def test_a_signal_that_is_fed_back_stays_within_full_scale(link, gain):
    patch = Patch()
    links = [link, "struck/impact~"] if "roughmod" in link else [f"struck/{link}"]
    boxes = patch.chain("r~ back", f"*~ {gain}", *links, "s~ back")
    patch.at(0, boxes[-2], "noise 0.3, strike")
    patch.record(boxes[-2])
    assert 0.01 < np.abs(patch.run(500).sound).max() <= 1


@pytest.mark.parametrize("sample", [np.nan, np.inf, 3e38])
def test_one_wild_sample_does_not_spoil_the_next_strike(sample):
    script = ["modes 500 1 30", (1500, "strike")]
    sound = render("struck/impact~", script, 1600, signal=[0, sample, 0]).sound
    assert np.abs(sound).max() <= 1
    assert rms(sound[72000:]) == approx(rms(render("struck/impact~", script, 1600).sound[72000:]),
                                        rel=0.01)


@pytest.mark.skipif(not rig.WATCHES_HEAP, reason="needs glibc's heap and no sanitizer")
@pytest.mark.parametrize("name", storm.EXTERNALS)
def test_deleted_while_busy_it_gives_back_all_its_memory(name):
    life = [*BAY.fill(f"struck/{name}"), *good_lines(name, 40, storm.SLOW), "probe wait 2",
            *good_lines(name, 10, storm.SLOW), *BAY.empty(), "probe wait 2"]
    result = rig.play([*life * 30, "probe heap"] * 5, storm.files())
    used = [heap for heap, _ in result.messages("heap")[:5]]
    # A leak is at least the smallest block in each life, and shows in every stretch. The
    # allocator's own steps show in one.
    assert len(used) == 5 and min(b - a for a, b in zip(used, used[1:])) < 30 * 16


@pytest.mark.needs_analysis
@pytest.mark.parametrize("text, start", [("struck/impactfit", "open"),
                                         ("struck/struck~ 1", "analyse")])
def test_deleted_or_interrupted_during_an_analysis(text, start):
    take = io.BytesIO()
    modes = storm.some_modes(random.Random(1), 10)
    wavfile.write(take, 48000, np.float32(formula(np.float32(modes), 48000, 24000) / 10))
    lines = []
    for ms in (0, 10, 300, 3000):
        for interruption in ("cancel", f"{start} long.wav", "reset", "maxmodes 5", "print"):
            lines += [*BAY.fill(text), "pd dsp 0",
                      *BAY.send(f"{start} long.wav, wait {ms}, {interruption}, wait {ms}")]
    last = "sync 1, open long.wav" if start == "open" else "analyse -sync long.wav"
    result = rig.play([*lines, "probe echo 1", *BAY.send(last)], {"long.wav": take.getvalue()})
    assert result.errors == []
    assert BAY.echoes(result)[-1][-1] == "done"


def test_what_keeps_settings_for_later_refuses_nan():
    result = rig.play([*BAY.fill("struck/struckvoices"), *BAY.send("modes nan 1 1, note 60 100"),
                       "probe report end"])
    assert len(result.errors) == 1 and "finite" in result.errors[0]
    assert sum(m.not_finite for m in BAY.measures(result, "end")) == 0


@pytest.mark.parametrize("verb", ["read", "write", "analyse"])
@pytest.mark.parametrize("start", ["", "~/"])
def test_a_path_that_is_too_long_is_refused_and_not_cut_short(verb, start):
    name = start + "./" * 490 + "long-name.txt"
    result = rig.play([*BAY.fill("struck/struck~ 1"), *BAY.send(f"{verb} {name}")])
    assert len(result.errors) == 1 and "under 1000 bytes" in result.errors[0]


@pytest.mark.parametrize("rate_hz, block", [
    (8000, "1 1 1"), (11025, "4096 1 1"), (44101, "2 1 1"), (48000, "64 1 0.25"),
    (48000, "256 1 4"), (384000, "64 1 1")])
def test_the_instrument_is_in_tune_at_odd_rates_and_block_sizes(rate_hz, block):
    lines = [*BAY.fill("struck/struck~ 2"), f"{BAY.switch} set {block}", f"{BAY.switch} 1",
             *BAY.send("partials 1, damping -3 0, note 69 100, wait 800"), "probe report start",
             "probe wait 800", "probe report end"]
    result = rig.play(lines, rate=rate_hz)
    left = BAY.measures(result, "end")[0]
    assert result.errors == []
    assert rate_hz * float(block.split()[2]) / left.period == approx(440, rel=1e-5)
    assert 0.01 < left.rms and left.peak <= 1


@pytest.mark.parametrize("script", [
    "partials 4096, tilt 0, pitch 4", words("modes", storm.some_modes(random.Random(1), 4096))],
    ids=["partials", "modes"])
def test_the_instrument_plays_the_most_modes_with_everything_on(script):
    lines = BAY.send(f"{script}, type fm, index 1, blur 0.5, noise 0.5, attack 20, note 40 127, "
                     "note 50 127, note 60 127, wait 20, polar 1 200, bend 3, write big.txt, "
                     "reset, read big.txt, note 70 127, wait 50")
    result = rig.play([*BAY.fill("struck/struck~ 2"), *lines, "probe report end"])
    left = BAY.measures(result, "end")[0]
    assert result.errors == []
    assert left.not_finite == 0 and 0.001 < left.peak <= 1
