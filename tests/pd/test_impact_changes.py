"""[impact~] while things change: no click, no spike, and nothing that stays broken."""
import numpy as np
import pytest

from measure import amplitude_at, db, error_db, formula, peak_above, rms
from pdtest import Patch, render, talk, words

IMPACT = "struck/impact~ -level raw"
LOW = "modes 200 0.3 1 310 0.3 1 470 0.3 1"
RATE = 48000


@pytest.mark.parametrize("change", [
    "modes 200 0.3 1", "modes", "modes 260 0.3 1 350 0.3 1 600 0.3 1", "modes 200 1 1 310 0 1",
    "modes 200 0.3 1 310 0.3 1 40000 0.3 1", f"{LOW} {words([(700, 1, 1)] * 40)}", "gain 0",
    "gain 2", "damp 1", "clear", "level peak", "level loudness", "kernel portable", "blur 1",
    "reset"])
def test_a_change_does_not_click(change):
    sound = render(IMPACT, [f"seed 1, {LOW}, strike", (51.3, change)], 100).sound
    assert db(peak_above(sound[1000:], 5000, RATE)) < -60


def test_a_repeated_strike_adds_to_what_rings():
    modes = [(200, 0.3, 1), (310, 0.3, 1)]
    sound = render(IMPACT, [f"modes {words(modes)}, strike", (51, "strike 0.5")], 100).sound
    expected = formula(modes, RATE, 4800) + 0.5 * formula(modes, RATE, 4800, -51 * 48)
    assert error_db(sound, expected) < -100


def test_a_mode_keeps_its_phase_through_a_new_list():
    script = ["modes 440 1 2 700 1 2, strike", (50, "modes 600 0.5 9")]
    sound = render(IMPACT, script, 150).sound
    t = np.arange(55 * 48, 150 * 48) / RATE - 0.05
    expected = 0.5 * np.exp(-0.1 - 9 * t) * np.sin(2 * np.pi * (440 * 0.05 + 600 * t))
    assert error_db(sound[55 * 48:], expected) < -100


def test_a_silent_mode_was_struck_too_and_an_added_one_was_not():
    after = [(440, 1, 2), (700, 1, 3)]
    script = ["modes 440 1 2 700 0 3, strike", (50, f"modes {words(after)} 900 1 1")]
    sound = render(IMPACT, script, 150).sound
    assert error_db(sound[2700:], formula(after, RATE, 4500, 2700)) < -100


@pytest.mark.parametrize("every_ms", [0.5, 1.4, 10])
def test_fast_changes_of_frequency_make_no_spike_and_no_noise(every_ms):
    random = np.random.default_rng(2)
    script = ["modes 500 1 0, strike"] + [(ms, f"modes {random.uniform(100, 1000):.2f} 1 0")
                                          for ms in np.arange(10, 200, every_ms)]
    sound = render(IMPACT, script + [(200, "modes 500 1 0")], 300).sound
    assert np.abs(sound).max() < 1.0001
    assert db(peak_above(sound[400:], 6000, RATE)) < -60
    assert amplitude_at(sound[-4000:], 500, RATE) == pytest.approx(1, abs=1e-3)


def test_a_shrinking_list_does_not_turn_up_what_rings():
    script = ["modes 300 1 0 500 1 0 700 1 0, strike", (100, "modes 300 1 0")]
    sound = render("struck/impact~", script, 200).sound
    assert amplitude_at(sound[-4000:], 300, RATE) == pytest.approx(0.3, abs=1e-3)


@pytest.mark.parametrize("steal", ["clear, modes 900 1 3, strike", "modes 900 1 3, clear, strike"])
def test_clear_fades_the_old_sound_while_the_new_one_starts_at_once(steal):
    sound = render(IMPACT, [f"{LOW}, strike", (50.5, steal)], 100).sound
    old = sound - formula([(900, 1, 3)], RATE, 4800, -2424)
    assert np.abs(old[2424 + 240:]).max() < 1e-5
    assert db(peak_above(old[1000:], 5000, RATE)) < -60
    assert error_db(old[:2428], formula(np.array(LOW.split()[1:], float), RATE, 2428)) < -50


def test_clear_takes_the_noise_and_a_strike_just_before_it():
    sound = render(IMPACT, ["noise 0.5, blur 0.5, strike", (50, "strike, clear")], 100).sound
    assert sound[2000:2400].any() and not sound[2400 + 240:].any()


def test_full_damping_gives_a_t60_of_30_ms():
    sound = render(IMPACT, "modes 1000 1 0, damp 1, strike", 50).sound
    assert db(rms(sound[1440:1920]) / rms(sound[:480])) == pytest.approx(-60, abs=0.1)


def test_a_tail_ends_in_zeros_and_never_turns_denormal():
    patch = Patch()
    box = patch.obj(IMPACT)
    patch.at(0, box, "noise 0.3, blur 0.3, modes 440 1 40 900 1 1000 2000 1 100000, strike, status")
    for ms in (100, 900):
        patch.at(ms, box, "status")
    patch.record(box)
    patch.listen(box, 1)
    result = patch.run(1000)
    assert np.abs(result.sound[result.sound != 0]).min() > 1e-30
    assert not result.sound[-4800:].any()
    waiting, ringing, ended = result.messages("out", "status")
    assert waiting == [1, 0] and ringing[1] == 1 and ended == [0, 0]


@pytest.mark.parametrize("fault", [np.nan, np.inf, -np.inf, 1e30])
def test_a_fault_at_the_inlet_leaves_the_sound_as_it_was(fault):
    signal = np.zeros(1000)
    signal[[0, 500, 900]] = 1, fault, 1
    script = "seed 3, noise 0.3"
    assert np.array_equal(render(IMPACT, script, 50, signal=signal).sound,
                          render(IMPACT, script, 50, signal=1.0 * (signal == 1)).sound)


def test_strikes_under_a_stopped_switch_are_dropped_but_a_clear_is_not():
    inner = Patch()
    inner.chain("r on", "switch~")
    inner.chain("r cord", IMPACT, "outlet~")
    patch = Patch()
    patch.record(patch.subpatch(inner))
    patch.at(0, None, "; on 1; cord modes 440 1 0; cord strike")
    patch.at(20, None, "; on 0")
    patch.at(30, None, "; cord clear" + "; cord strike" * 300)
    patch.at(100, None, "; on 1")
    patch.at(200, None, "; cord strike 0.5")
    sound = patch.run(300).sound
    assert not sound[110 * 48:200 * 48].any()
    assert error_db(sound[9600:], formula([(440, 0.5, 0)], RATE, 4800)) < -100


def test_more_strikes_than_the_queue_holds_all_count():
    sound = render(IMPACT, "modes 440 1 3" + ", strike 0.001" * 1000, 20).sound
    assert error_db(sound, formula([(440, 1, 3)], RATE, 960)) < -90


BAD = ["modes 1 2", "modes 440 1 x", "modes -440 1 1", "modes 440 1 -1", "modes 440 1 100001",
       "modes 440 1e+39 1", "modes" + " 440 1 1" * 4097, "440 1", "strike x", "strike 1 1",
       "strike 64", "level loud", "level", "gain -1", "gain 1e+39", "drive 1", "damp 9", "clear 1",
       "brightness -1", "attack -1", "attack 1 2", "position x", "cavity 100", "blur", "noise 2",
       "grain -1", "bands 1 2 3", "bands" + " -1" * 24, "bandgains" + " x" * 24, "seed 0.5",
       "kernel mmx", "status 1", "reset 1", "print 1"]


def test_bad_input_gets_one_error_and_the_sound_goes_on_unchanged():
    start = f"seed 1, {LOW}, noise 0.2, strike"
    script = [start] + [(10 + i, text) for i, text in enumerate(BAD)] + [(80, "strike")]
    result = render(IMPACT, script, 100, errors=len(BAD))
    assert np.array_equal(result.sound, render(IMPACT, [start, (80, "strike")], 100).sound)
    for text, error in zip(BAD, result.errors):
        name = "list" if text[0].isdigit() else text.split()[0]
        assert error.startswith(f"error: impact~: {name}: takes ")


def test_a_word_for_a_missing_link_is_named_once_and_a_misspelt_one_is_an_error():
    result = talk(IMPACT, "damping 3 0, damping 2 0, pitch 9, stirke", outlets=(), errors=1)
    assert [line.split("[")[1].split("]")[0] for line in result.console if "[" in line] == [
        "dampinglaw", "inharm"]
    assert result.errors == ["error: impact~: no method for 'stirke'"]


def test_cords_back_to_the_inlet_do_no_harm():
    patch = Patch()
    box, again = patch.obj("struck/impact~"), patch.msg("status, status")
    patch.connect(box, box, outlet=1)
    patch.connect(box, patch.chain("t b")[0], outlet=1)
    patch.connect(again + 1, again)
    patch.connect(again, box)
    patch.at(0, box, "strike, status")
    patch.record(box)
    result = patch.run(50, errors=None)
    assert any("break the loop" in error for error in result.errors)
    assert np.array_equal(result.sound, render("struck/impact~", "strike", 50).sound)


def test_deleting_it_while_it_rings_is_safe():
    inner = Patch()
    inner.chain("r cord", "struck/impact~ -noise 0.5", "throw~ bus")
    patch = Patch()
    patch.subpatch(inner)
    patch.record(patch.obj("catch~ bus"))
    patch.at(0, None, "; cord strike")
    patch.at(20, None, "; cord strike; pd-sub clear")
    sound = patch.run(60).sound
    assert sound[:900].any() and not sound[1200:].any()
