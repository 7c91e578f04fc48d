"""What the five gestures do with bad input, and with the messages of other links."""
import pytest

from pdtest import talk

# The outlet that leads on, and messages to refuse.
GESTURES = {
    "mallet~": (2, ["strike 2", "strike hard", "strike 1 1", "mallet sponge", "mallet 1", "mass 0",
                    "duration -1", "duration 1001", "stiffness 1e+16", "loss -1", "loss 11",
                    "exponent 0.5", "exponent", "speed 0", "speed 1e+39", "click 9"]),
    "bounce": (0, ["drop 2", "drop it", "stop 1", "interval 0", "interval 1e+39", "seed 0.5",
                   "restitution 2", "restitution", "irregularity -1"]),
    "crumple": (0, ["density 2001", "density -1", "density many", "stop 1", "strength 2",
                    "skew 5", "range -1", "range 10 20", "seed -1"]),
    "scrape~": (1, ["speed 11", "speed 1e+39", "speed", "pressure 2", "surface rough", "seed x"]),
    "roll~": (1, ["speed -11", "size 2", "wobble 1 1", "surface -1", "seed"]),
}


def say(name, script, **options):
    return talk("struck/" + name, script, outlets=[""] * GESTURES[name][0] + ["out"], **options)


@pytest.mark.parametrize("name", GESTURES)
def test_bad_input_gets_one_error_and_changes_nothing(name):
    bad = GESTURES[name][1] + ["print 1"]
    result = say(name, ["print", *bad, "print"], errors=len(bad))
    for text, error in zip(bad, result.errors):
        assert f"{name}: {text.split()[0]}: takes " in error
    state = [line for line in result.console if line.startswith(name + ":")]
    assert state and state[:len(state) // 2] == state[len(state) // 2:]
    assert result.messages() == [["print"], ["print"]]


@pytest.mark.parametrize("name", GESTURES)
def test_the_words_of_other_links_pass_on(name):
    script = ["modes 500 1 5", "xy 0 1", "grain 0.5", "damping 3 0.0004", "seed 7", "clear"]
    passed = [line.removeprefix("out: ") for line in say(name, script).console
              if line.startswith("out:")]
    assert passed == script
