"""`transpose`, `a4` and Scala's tunings."""
import numpy as np
import pytest
from pytest import approx

from instrument import cents_from, cut, dumps, hz, play, told
from test_struck_midi import SINE

JUST = "! just.scl\n!\nA just pentatonic\n 5\n!\n 9/8\n 5/4\n 3/2\n 5/3\n 2/1\n"
JUST_RATIOS = [1, 9 / 8, 5 / 4, 3 / 2, 5 / 3]
WHITE_KEYS = "! map\n12\n21\n108\n60\n69\n432.0\n5\n! keys\n0\nx\n1\nx\n2\nX\nx\n3\nx\n4\n"


def keyboard(script, files=None, **options):
    """The frequency of every key, or 0."""
    result = play([script, *(f"note {key} 1" for key in range(128))], files=files,
                  **options)
    found, pitch = {}, None
    for line in result.messages("out"):
        pitch = line[2] if line[:2] == ["middle", "pitch"] else pitch
        if line[0] == "note":
            found[line[1]] = pitch
    return np.array([found.get(key, 0) for key in range(128)])


def repeating(ratios, period, root_hz=hz(60)):
    steps = np.arange(128) - 60
    return root_hz * np.take(ratios, steps % len(ratios)) * float(period) ** (steps // len(ratios))


@pytest.mark.parametrize("script, pitch", [
    ("transpose -12.5, 69 100", 56.5), ("a4 415.305, 69 100", 68), ("69 100, a4 466.164", 70),
    ("69 100, transpose 3", 69), ("transpose 2, preset marimba, 69 100", 71),
    ("scale just.scl, 63 100", 67.01955), ("scale just.scl, transpose 1, 65 100", 73),
    ("scale just.scl, 60.5 100", 61.01955), ("scale just.scl, scale off, 63 100", 63)])
def test_the_pitch_that_sounds(script, pitch):
    result = play([SINE, script], 400, files={"just.scl": JUST})
    assert abs(cents_from(cut(result, 50, 400), pitch)) < 0.1


@pytest.mark.parametrize("content", [
    JUST, JUST.replace("\n", "\r\n"), JUST.replace("\n", "\r").rstrip(), JUST.encode("utf-16"),
    JUST.encode("utf-8-sig"), JUST.replace("just p", "jüst ½ p").encode("latin-1"),
    "\n5 notes\n203.910 cents\n\t5/4 E\\\n\n3 / 2\n! sixth\n884.35871! A\n2\nand more text\n"],
    ids=range(7))
def test_a_scale_as_people_save_it(content):
    expected = repeating(JUST_RATIOS, 2)
    expected[(expected > 1e5) | (expected < 0.01)] = 0
    assert keyboard("scale my scale.SCL", {"my scale.SCL": content}) == approx(expected, rel=2e-5)


def test_a_scale_need_not_repeat_at_the_octave():
    content = "Bohlen-Pierce\n13\n" + "".join(f"{146.304231 * i:.5f}\n" for i in range(1, 13)) + "3"
    assert keyboard("scale bp.scl", {"bp.scl": content}) == approx(
        repeating(3 ** (np.arange(13) / 13), 3), rel=2e-5)


def test_a_map_places_the_scale_and_silences_keys():
    expected = repeating([1, 0, 9 / 8, 0, 5 / 4, 0, 0, 3 / 2, 0, 5 / 3, 0, 0], 2, 432 * 3 / 5)
    outside = [*range(21), *range(109, 128)]
    expected[outside] = hz(np.array(outside))
    files = {"just.scl": JUST, "white keys.kbm": WHITE_KEYS}
    assert keyboard("scale just.scl white keys.kbm", files) == approx(expected, rel=2e-5)


def test_the_state_holds_the_tuning_itself():
    result = play("scale just.scl, preset gong, dump", files={"just.scl": JUST})
    assert not any("just" in line for line in dumps(result)[0])
    assert keyboard(", ".join(dumps(result)[0]) + ", size 0.5")[40:90] == approx(
        repeating(JUST_RATIOS, 2)[40:90], rel=5e-5)


@pytest.mark.parametrize("scale, keys, cause", [
    ("", None, "holds no scale"), ("name\nfive\n", None, "line 2: 'five' is not the number of"),
    ("name\n0\n", None, "line 2: the number of notes must be"),
    (JUST.replace("3/2", "3/0"), None, "line 8: '3/0' is neither"),
    (JUST.replace("3/2", "-3/2"), None, "line 8"), (JUST.replace("3/2", "3:2"), None, "line 8"),
    (JUST.replace("3/2", "701,955"), None, "line 8: '701,955' has a decimal comma"),
    (JUST.replace(" 2/1\n", ""), None, "ends after 4 of its 5 notes"),
    (JUST, WHITE_KEYS.replace("69", "70"), "line 6: the reference key is unmapped"),
    (JUST, WHITE_KEYS.replace("432.0", "0"), "line 7: the reference frequency"),
    (JUST, WHITE_KEYS.replace("X", "y"), "line 15: 'y' is neither"),
    (JUST, "12\n0\n", "ends where")])
def test_a_bad_file_gets_its_line_and_cause_and_changes_nothing(scale, keys, cause):
    result = play(f"scale just.scl, dump, scale bad.scl {'bad.kbm' if keys else ''}, dump",
                  errors=1, files={"just.scl": JUST, "bad.scl": scale, "bad.kbm": keys or ""})
    assert cause in result.errors[0] and ("bad.kbm" if keys else "bad.scl") in result.errors[0]
    assert dumps(result)[0] == dumps(result)[1] and len(told(result, "param", "tuning")) == 1
