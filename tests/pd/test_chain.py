"""What the links of the chain do alike, and what they do together."""
import pytest

from descriptors import roughness
from pdtest import Patch, render, talk, words
from test_patches import public_messages

CHAIN = ["struck/materialspace", "struck/inharm", "struck/dampinglaw", "struck/describe"]
# For each link, a message that gives it a state, and messages that it must refuse.
LINKS = {
    "materialspace": ("polar 0.5 30", [
        "polar 1", "polar 2 0", "polar -1 0", "polar 1 x", "polar 1 1e+999", "xy 0 0 0", "xy 9 0",
        "material", "material stone", "material 1", "reference centre 1 0", "reference wood 1",
        "reference wood 1 0 1", "reference wood 1 0 0 0", "reference wood 1 0 1 0 9 0.3",
        "strategy both", "layout odd", "classify 1", "classify 1 1e+999", "references 1",
        "where 1", "probe 0", "box 1", "border", "border 4", "border 1 1", "border 1 2 3",
        "reset 1"]),
    "inharm": ("dilation 2 0.1", [
        "pitch", "pitch 0", "pitch -1", "pitch 1 2", "pitch 1e+999", "partials 0", "partials 1.5",
        "partials 4097", "tilt 99", "dilation 1", "dilation 0 0", "dilation 3 x", "law 1 0",
        "law 2 0 9", "power 0", "power 2.1", "roughness -1", "ratios", "ratios 1 0", "ratios 2 x",
        words("ratios", [1] * 4097), "shape cube", "window 1 2", "window 9 1 0", "window 1 9 3",
        "chord 1 2 3 4 5", "chord 300 0", "tuned 2", "slope 2", "modes 1 1", "modes -1 1 1",
        words("modes", [1] * 3 * 4097), "reset 1"]),
    "dampinglaw": ("modes 100 1 2 900 1 3, damping 1 0.001", [
        "damping 1", "damping x 0", "damping 1e+999 0", "t60 1 1", "t60 100 0 200 1",
        "t60 100 1 100 2", "t60 1 1 2 2 2", "friction -1", "rayleigh 1", "rayleigh 1 -1",
        "bandlaw 1", words("bandlaw", [-1] * 24), "banded 2", "off 1", "at", "at -1", "fit 1",
        "modes 1 1 -1", "modes 1 1 100001", "reset 1"]),
    "describe": ("modes 100 1 2", ["modes 1", "modes 1 x 1"]),
}
each_link = pytest.mark.parametrize("name", LINKS)


@each_link
def test_bad_input_gets_one_error_and_changes_nothing(name):
    state, refused = LINKS[name]
    refused = refused + ["print 1", "seed -1"]
    result = talk(f"struck/{name}", [state, "mark", *refused, "bang"], errors=len(refused))
    for error, message in zip(result.errors, refused):
        assert f"{name}: {message.split()[0]}: takes " in error
    assert result.messages() == talk(f"struck/{name}", [state, "mark", "bang"]).messages()


@each_link
def test_flags_mirror_the_messages_and_go_out_before_anything_is_passed_on(name):
    state = LINKS[name][0]
    flagged = talk(f"struck/{name} -{state.replace(', ', ' -')}", "strike, strike 0.5")
    told = talk(f"struck/{name}", [state, "mark", "bang"]).messages()
    assert flagged.messages() == told[told.index(["mark"]) + 1:] + [["strike"], ["strike", 0.5]]


@pytest.mark.parametrize("name", ["materialspace", "inharm", "dampinglaw"])
def test_after_reset_a_link_is_like_a_new_one(name):
    used = talk(f"struck/{name}", [LINKS[name][0], "reset", "strike"]).messages()
    assert used[used.index(["reset"]) + 1:] == talk(f"struck/{name}", "strike").messages()


def test_other_messages_pass_through_as_they_came_and_print_reaches_every_link():
    result = talk(CHAIN, "bang, mark, 3, 1 2 3, symbol x, misspelt 1 a, seed 7, print")
    passed = result.messages()
    assert passed[passed.index(["mark"]) + 1:] == [
        [3], [1, 2, 3], ["symbol", "x"], ["misspelt", 1, "a"], ["seed", 7], ["print"]]
    assert {line.split(":")[0] for line in result.console} >= set(LINKS)


@each_link
@pytest.mark.parametrize("outlet", [0, 1])
def test_a_cord_back_to_the_inlet_ends_and_the_link_goes_on_working(name, outlet):
    patch = Patch()
    link, gate = patch.obj(f"struck/{name}"), patch.obj("spigot 1")
    patch.connect(link, gate, outlet)
    patch.connect(gate, link)
    patch.listen(link)
    patch.at(0, link, LINKS[name][0] + ", roughness 1, fit, strike")
    patch.at(1, gate, "0", inlet=1)
    patch.at(2, link, "mark")
    assert patch.run(errors=None).messages()[-1] == ["mark"]


@pytest.mark.parametrize("answer", ["material wood", "strategy dilation"])
@pytest.mark.parametrize("outlet", [0, 1])
def test_a_change_made_from_an_outlet_is_the_one_that_stands(answer, outlet):
    patch = Patch()
    space = patch.obj("struck/materialspace -strategy roughness")
    patch.listen(space)
    once, _, order = patch.chain("route rate material", "spigot 1", "t b b")
    patch.connect(space, once, outlet)
    patch.connect(once, once + 1, outlet=1)
    shut, change = patch.msg("0"), patch.msg(answer)
    patch.connect(order, shut, outlet=1)
    patch.connect(shut, once + 1, inlet=1)
    patch.connect(order, change)
    patch.connect(change, space)
    patch.at(0, space, "material metal")
    last = {message[0]: message[1:] for message in patch.run().messages()}
    assert last["damping"] == ([3, 4e-4] if answer == "material wood" else [0.6, 2e-4])
    assert last.get("index", [0]) == ([0.5] if answer == "material wood" else [0])


def test_each_link_takes_what_the_one_before_sends_at_its_limits():
    result = talk(CHAIN, "partials 4096, shape plate, pitch 100000, tilt 24, law 1000 1000 4,"
                  "reference wood 1000 1 1000 1000, material wood,"
                  "reference wood -1000 -1 0.001 -1000, roughness 100", outlets=(None, "info"))
    assert not any(word in line for line in result.console for word in ("nan", " inf", "-inf"))
    assert len(result.messages("info", "audible")) >= 9


@pytest.mark.parametrize("name", ["materialspace", "inharm", "roughmod~", "dampinglaw",
                                  "bark_env~", "modemorph",
                                  pytest.param("impactfit", marks=pytest.mark.needs_analysis)])
def test_the_end_of_the_chain_names_the_link_for_each_of_its_words(name):
    own = sorted(public_messages(name) - public_messages("impact~"))
    console = talk("struck/impact~", own * 2, outlets=()).console
    assert [line.split("impact~: ")[-1] for line in console] == [
        f"'{word}' is for [{name}], which is not in this chain" for word in own]


def test_the_end_of_the_chain_names_a_gesture_that_takes_each_of_their_words():
    takes = {name: public_messages(name) - public_messages("impact~")
             for name in ("bounce", "crumple", "mallet~", "scrape~", "roll~")}
    own = sorted(set.union(*takes.values()))
    console = talk("struck/impact~", own, outlets=()).console
    assert len(console) == len(own)
    for word, line in zip(own, console):
        assert word in takes[line.split("[")[1].split("]")[0]]


def test_the_chain_sounds_on_its_first_strike_and_says_nothing():
    result = render([*CHAIN, "struck/impact~"], ["strike", (5, "material wood, reset")], 10)
    assert abs(result.sound).max() > 0.1
    assert [line for line in result.console if "biggest amplitude" not in line] == []


def through_roughmod(script):
    """The last model at the end of the chain with [roughmod~] in it."""
    patch = Patch()
    space, _, roughmod = patch.chain(*CHAIN[:2], "struck/roughmod~")
    law = patch.obj("struck/dampinglaw")
    patch.connect(roughmod, law, outlet=1)
    patch.listen(law)
    patch.at(0, space, script)
    return patch.run().modes()


def test_the_roughness_strategy_makes_metal_roughest_and_glass_smoothest():
    metal, wood, glass = (roughness(through_roughmod(f"strategy roughness, material {material}"))
                          for material in ("metal", "wood", "glass"))
    assert metal > 1.25 * wood and wood > 1.25 * glass


@pytest.mark.parametrize("first, then", [("roughness", "dilation"), ("dilation", "roughness")])
def test_switching_strategy_leaves_nothing_of_the_other_in_the_model(first, then):
    switched = through_roughmod(f"strategy {first}, material metal, strategy {then}")
    direct = through_roughmod(f"strategy {then}, material metal")
    assert switched[switched[:, 1] != 0].tolist() == direct[direct[:, 1] != 0].tolist()
