"""What a patcher expects of any object: plain numbers, creation arguments and right inlets."""
import numpy as np
import pytest

from pdtest import Patch, render, talk

MODES = "modes 440 1 5 1200 0.5 9"
NOISE = np.random.default_rng(1).uniform(-0.5, 0.5, 4800)


def said(name, script):
    """All that an object says to `print`, after a script."""
    console = talk(f"struck/{name}", [*script, "print"], outlets=()).console
    assert console
    return console


@pytest.mark.parametrize("box, messages", [
    ("inharm 220", "pitch 220"),
    ("inharm bar 220 -partials 3", "shape bar, pitch 220, partials 3"),
    ("inharm 220 bar", "shape bar, pitch 220"),
    ("materialspace wood", "material wood"),
    ("materialspace 0.5 -30 -layout even", "polar 0.5 -30, layout even"),
    ("roughmod~ fm 0.4", "type fm, index 0.4"),
    ("dampinglaw 3 0.0004", "damping 3 0.0004"),
    ("modemorph 0.3", "mix 0.3"),
    ("bark_env~ 20", "attack 20"),
    ("mallet~ rubber", "mallet rubber"),
    ("scrape~ 0.3", "speed 0.3"),
    ("roll~ 0.3", "speed 0.3"),
    ("bounce 250", "interval 250"),
    ("crumple 0.001", "density 0.001")])
def test_the_obvious_arguments_are_messages(box, messages):
    name = box.split()[0]
    assert said(box, []) == said(name, [messages]) != said(name, [])


@pytest.mark.parametrize("box, error", [
    ("inharm 0", "pitch: takes"), ("inharm 220 330", "pitch: takes"),
    ("inharm cube", "shape: takes"), ("inharm pitch 220", "pitch: no such flag"),
    ("materialspace stone", "material: takes"), ("describe 3 4", "3: no such flag"),
    ("mallet~ 3", "3: no such flag")])
def test_a_bad_argument_gets_one_error_and_changes_nothing(box, error):
    result = talk(f"struck/{box}", "print", outlets=(), errors=1)
    assert error in result.errors[0]
    assert result.console[1:] == said(box.split()[0], [])


@pytest.mark.parametrize("name, before, inlet, number, message", [
    ("inharm", "chord 200 300", 1, 220, "pitch 220"),
    ("materialspace", "material glass", 1, 0.5, "polar 0.5 0"),
    ("materialspace", "xy 0 0.5", 2, 200, "polar 0.5 200"),
    ("materialspace", "polar 0 200", 1, 0.5, "polar 0.5 200"),
    ("materialspace", "material centre", 2, 200, "polar 1 200"),
    ("dampinglaw", f"{MODES}, damping 1 0.001", 1, 2, "damping 2 0.001"),
    ("dampinglaw", f"{MODES}, damping 1 0.001", 2, 0.002, "damping 1 0.002"),
    ("roughmod~", f"{MODES}, band 3 1", 1, 0.4, "index 0.4")])
def test_a_right_inlet_sets_its_number_and_sends(name, before, inlet, number, message):
    patch, outlet = Patch(), int(name.endswith("~"))
    box = patch.obj(f"struck/{name}")
    patch.listen(box, outlet)
    patch.at(0, box, before)
    for text in ("symbol x", "1 2", "-1e+30", str(number)):
        patch.at(0, box, text, inlet)
    told = talk(f"struck/{name}", [before, message], outlets=(None,) * outlet + ("out",))
    assert patch.run(errors=3).messages() == told.messages()


@pytest.mark.parametrize("name, before, message, signal", [
    ("bark_env~", "attack 0", "strike", NOISE), ("mallet~", "click 0", "strike", None),
    ("scrape~", "seed 1", "speed", None), ("roll~", "seed 1", "speed", None)])
def test_a_plain_number_is_a_message_and_no_constant_signal(name, before, message, signal):
    def played(script, errors=0):
        return render(f"struck/{name}", [before, *script], 50, signal, errors=errors)
    told, careless = played([f"{message} 0.5"]), played(["0.5", (20, "440")], errors=1)
    assert abs(told.sound).max() > 0
    assert np.array_equal(careless.sound, told.sound)
    assert np.array_equal(played(["list 0.5"]).sound, told.sound)
    assert f"440: a plain number means '{message}', which takes" in careless.errors[0]


def test_a_plain_number_passes_through_roughmod_and_leaves_its_signal_alone():
    assert talk("struck/roughmod~", "440", outlets=(None, "out")).messages() == [[440]]
    assert not render("struck/roughmod~", "440", 10).sound.any()


def test_a_plain_number_drops_a_bounce():
    assert talk("struck/bounce", "0.5").messages() == [["strike", 0.5]]


def offline(name, setup, block, script):
    """What an object under a stopped [switch~] plays. A script has (ms, message), where a number
    computes so many times 64 samples."""
    inner = Patch()
    inner.chain("r switch", f"switch~ {block}")
    _, box, recorder = inner.chain("r cord", f"struck/{name}", "tabwrite~ rendered")
    inner.connect(inner.obj("loadbang"), recorder)
    if name == "bark_env~":
        inner.connect(inner.obj("osc~ 3000"), box)
    patch = Patch()
    patch.subpatch(inner)
    patch.obj("table rendered 9600")
    patch.record_array("rendered")
    patch.chain("r blocks", "until", "s switch")
    patch.at(0, None, f"; cord {setup}")
    for ms, step in script:
        patch.at(ms, None, f"; blocks {step * 64 // block}" if isinstance(step, int) else step)
    return patch.run(100).sound


STRIKERS = {"impact~": ("modes 3000 1 900", "strike 0.5"),
            "bark_env~": ("bands" + " 900" * 24, "strike"),
            "mallet~": ("duration 1", "strike"),
            "struck~": ("damping 6.8 0, noise 0, attack 0", "note 100 100")}
each_striker = pytest.mark.parametrize("name", STRIKERS)


def loud_blocks(sound):
    """The blocks of 64 in which a short sound starts."""
    loud = abs(sound).reshape(-1, 64).max(axis=1) > 0.1 * abs(sound).max()
    return np.flatnonzero(np.diff(loud * 1, prepend=0) > 0).tolist()


@each_striker
@pytest.mark.parametrize("block", [16, 64, 256])
@pytest.mark.parametrize("times", [(5, 5, 5, 5), (5, 6, 6, 6), (5, 20, 40, 60)])
def test_every_strike_sounds_when_a_stopped_switch_is_banged(name, block, times):
    setup, strike = STRIKERS[name]
    strike = f"; cord {strike}"
    first, second, third, last = times
    script = [(first, strike), (first, 40), (second, strike), (second, 48), (third, strike),
              (last, 60)]
    assert loud_blocks(offline(name, setup, block, script)) == [0, 40, 88]


@each_striker
def test_after_such_a_render_strikes_fall_on_their_samples_again(name):
    setup, strike = STRIKERS[name]
    strike = f"; cord {strike}"
    live = [(20, "; switch 1"), (60.5, strike)]
    after = offline(name, setup, 64, [(5, strike), (5, 30), *live])[30 * 64:][1800:2400]
    fresh = offline(name, setup, 64, live)[1800:2400]
    assert abs(fresh).max() > 0
    assert abs(after - fresh).max() < 0.01 * abs(fresh).max()
