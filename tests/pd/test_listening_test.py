"""Lesson 13: what a class hears, and how its answers are counted."""
from collections import Counter

import numpy as np
import pytest

from measure import error_db, lufs
from pdtest import render, talk, words
from player import Player, label_of

MATERIALS = ["wood", "metal", "glass"]
SETS = {"rim": 12, "chords": 21, "radii": 21}
CHAIN = ["struck/materialspace", "struck/inharm", "struck/dampinglaw",
         "struck/impact~ -level loudness"]
TRIAL_MS = 500
BAR_PX = 100


def places(name):
    """The points of the disk, as complex numbers."""
    corners = np.exp(2j * np.pi * np.arange(4) / 3)
    return {"rim": np.exp(2j * np.pi * np.arange(12) / 12),
            "chords": np.concatenate([np.linspace(*corners[i:i + 2], 7) for i in range(3)]),
            "radii": np.concatenate([np.linspace(0, corner, 7) for corner in corners[:3]])}[name]


def predictions(name):
    script = ", ".join(words("xy", point.real, point.imag) for point in places(name))
    return [m[0] for m in talk("struck/materialspace", script).messages("info", "material")]


class Classroom(Player):
    def __init__(self, name="rim"):
        super().__init__("13-listening-test")
        self.now_ms = 100
        self.count = SETS[name]
        self.columns = [f"{row}-{k}" for k in range(1, self.count + 1)
                        for row in (*MATERIALS, "borders")]
        for tag in ("play", "listeners", "agreement", "question", "page-stay", *self.columns):
            self.listen(self.add(f"r $0-{tag}"), tag)
        self.send_to(50, "$0-choice", str(list(SETS).index(name)))

    def answer(self, answers, clicks=1):
        self.click(self.now_ms, "start a new listener")
        for answer in answers:
            self.now_ms += TRIAL_MS
            for click in range(clicks):
                self.send_to(self.now_ms + 100 * click, f"$0-{answer}", "bang")
        self.now_ms += TRIAL_MS

    def finish(self):
        return self.run(self.now_ms + 100, 8000)


def last(result, tag, selector=None):
    return result.messages(tag, selector)[-1][-1]


def shares(result, sound):
    """Of wood, metal and glass, as one column of the chart draws them."""
    ends = [last(result, f"{material}-{sound}", "vis_size") - 1 for material in MATERIALS]
    return np.diff([0, *ends]) / BAR_PX


@pytest.mark.parametrize("name", SETS)
def test_three_listeners_are_shuffled_counted_and_compared(name):
    room = Classroom(name)
    answers = np.random.default_rng(13).choice(MATERIALS, (3, room.count))
    for listener in answers:
        room.answer(listener)
    result = room.finish()
    orders = np.reshape(result.messages("play"), answers.shape).astype(int)
    assert (np.sort(orders) == np.arange(1, room.count + 1)).all()
    assert len({tuple(order) for order in [*orders, sorted(orders[0])]}) == 4
    given, predicted = Counter(zip(orders.flat, answers.flat)), predictions(name)
    for sound, prediction in enumerate(predicted, 1):
        expected = [given[sound, material] / 3 for material in MATERIALS]
        assert shares(result, sound) == pytest.approx(expected, abs=1e-4)
        assert last(result, f"borders-{sound}", "label") == prediction
    agreeing = sum(given[pair] for pair in enumerate(predicted, 1))
    assert last(result, "agreement") == round(100 * agreeing / answers.size)
    assert last(result, "listeners") == 3


def test_each_session_has_a_new_order():
    def order():
        room = Classroom()
        room.answer(["wood"] * 12)
        return room.finish().messages("play")
    assert order() != order()


def test_stray_clicks_double_clicks_and_unfinished_tests_do_not_count():
    room = Classroom()
    room.send_to(60, "$0-glass", "bang")
    room.answer(["metal"] * 11)
    room.answer(["wood"] * 12 + ["glass"], clicks=2)
    result = room.finish()
    assert last(result, "listeners") == 1
    assert [list(shares(result, sound)) for sound in range(1, 13)] == [[1, 0, 0]] * 12


def test_the_listener_is_told_nothing_that_depends_on_the_sound_or_on_other_answers():
    def told(answer):
        room = Classroom()
        room.answer([answer] * 12)
        room.answer([answer] * 12)
        return room.finish().messages("question")
    first = told("wood")
    assert first == told("glass") and first[:13] == first[13:]
    window = Classroom().canvas.subpatch("\\$0-listen")
    assert sorted(label_of(box) for box in window.boxes) == [
        "Nobody is listening.", "glass", "hear it again", "metal", "next listener", "wood"]


def test_the_next_listener_cannot_start_in_the_middle_of_a_test():
    room = Classroom()
    room.answer(["wood"] * 12)
    for ms in (3 * TRIAL_MS, room.now_ms - 100):
        room.send_to(ms, "$0-another", "bang")
    room.now_ms += TRIAL_MS
    result = room.finish()
    assert last(result, "listeners") == 1 and len(result.messages("play")) == 13


@pytest.mark.parametrize("answers, file, stays", [
    (0, None, 0), (5, None, 1), (12, None, 1), (12, "answers.txt", 0), (12, "no/folder.txt", 1)])
def test_the_lesson_stays_open_while_answers_are_not_saved(answers, file, stays, tmp_path):
    room = Classroom()
    if answers:
        room.answer(["wood"] * answers)
    if file:
        room.send_to(room.now_ms, "$0-save-file", f"symbol {tmp_path / file}")
    assert last(room.run(room.now_ms + 100, 8000, errors=None), "page-stay") == stays


def test_answers_are_saved_added_and_forgotten(tmp_path):
    file = tmp_path / "answers.txt"
    room = Classroom()
    room.answer(["glass"] * 12)
    room.click(room.now_ms, "forget all")
    room.now_ms += 1100
    room.click(room.now_ms, "forget all")
    room.send_to(room.now_ms, "$0-save-file", f"symbol {file}")
    room.click(room.now_ms + 50, "forget all")
    assert [count for count, in room.finish().messages("listeners")][-2:] == [1, 0]
    assert sorted(file.read_text().splitlines()) == sorted(f"rim {k} glass" for k in range(1, 13))

    faulty = ["rim 0 wood", "rim 22 wood", "rim 1.5 wood", "rim one wood", "rim 1 tin", "rim 1",
              "edge 1 wood", "7"]
    room = Classroom()
    room.patch.files["other.txt"] = "\r\n".join([*faulty, "", "radii 3 wood", ""])
    room.answer(["metal"] * 12)
    for name in (file, "other.txt"):
        room.send_to(room.now_ms, "$0-add-file", f"symbol {name}")
    result = room.finish()
    assert last(result, "listeners") == 2
    assert [list(shares(result, sound)) for sound in range(1, 13)] == [[0, 0.5, 0.5]] * 12
    assert sum("not an answer" in line for line in result.console) == len(faulty)


@pytest.mark.parametrize("name", SETS)
def test_the_sounds_are_the_papers_and_equally_loud(name):
    room = Classroom(name)
    script = []
    for sound, point in enumerate(places(name)):
        at_ms = TRIAL_MS * (sound + 1)
        room.send_to(at_ms, "$0-audition", str(sound))
        script.append((at_ms, words("xy", point.real, point.imag, ", clear, strike")))
    ms = TRIAL_MS * (room.count + 1)
    sound = room.run(ms).sound
    heard, expected = (np.trim_zeros(each, "f")[:len(sound) - 48000]  # [catch~] can be a block late
                       for each in (sound, render(CHAIN, script, ms).sound))
    assert error_db(heard, expected) < -40
    assert np.ptp([lufs(strike) for strike in sound.reshape(room.count + 1, -1)[1:]]) < 1
