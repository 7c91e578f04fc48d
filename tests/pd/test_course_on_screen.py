"""The course with real windows and a mouse. `PD=` runs it in another version of Pd."""
import numpy as np

import patchfile
from pdtest import STAGE
from screen import Screen, wait_for

EXAMPLES = STAGE / "struck" / "examples"
DSP_ON, DARKEST_SHADES = 0xFFC83C, (0x000020, 0x400040, 0x602060)


def box(lesson, text):
    return next(box for box in patchfile.read(EXAMPLES / f"{lesson}.pd").boxes
                if box and text in box.text.replace("\\", ""))


def area(screen, lesson, text):
    left, top, right, bottom = patchfile.rectangle(box(lesson, text), folders=[EXAMPLES.parent])
    return screen.pixels()[top:bottom, left:right]


def follow(screen, lesson, link):
    screen.show(f"{lesson}.pd")
    wait_for(lambda: DSP_ON in area(screen, lesson, "struckout~"), "the lesson to be drawn")
    screen.click(box(lesson, f"lesson-link {link}"))


def test_next_next_back_leaves_one_window():
    with Screen([str(EXAMPLES / "01-one-mode.pd")]) as screen:
        walk = ["01-one-mode", "02-many-modes", "03-damping", "02-many-modes"]
        for here, there in zip(walk, walk[1:]):
            follow(screen, here, there)
            wait_for(lambda there=there: screen.titles() == [f"{there}.pd"], f"{there} alone")
        assert screen.said.errors == []


def test_a_strike_is_drawn_and_held():
    lesson = "03-damping"

    def dark_columns():
        return np.isin(area(screen, lesson, "spectrogram~")[24:], DARKEST_SHADES).any(axis=0)
    with Screen([str(EXAMPLES / f"{lesson}.pd")]) as screen:
        screen.show(f"{lesson}.pd")
        wait_for(lambda: DSP_ON in area(screen, lesson, "struckout~"), "the DSP light")
        assert not dark_columns().any()
        screen.click(box(lesson, "damping 0.6"))
        wait_for(lambda: dark_columns().sum() > 20, "the picture")
        assert not dark_columns()[245:].any()
        picture = box(lesson, "spectrogram~")
        screen.drag((picture.x + 50, picture.y + 10))
        wait_for(lambda: dark_columns()[:245].any() and dark_columns()[245:].any(), "two pictures")
        assert screen.said.errors == []


def test_a_listener_sees_only_the_question_and_a_running_test_is_not_closed():
    lesson = "13-listening-test"
    with Screen([str(EXAMPLES / f"{lesson}.pd")]) as screen:
        screen.show(f"{lesson}.pd")
        wait_for(lambda: DSP_ON in area(screen, lesson, "struckout~"), "the DSP light")
        screen.click(box(lesson, "start a new listener"))
        wait_for(lambda: any(title.endswith("-listen") for title in screen.titles()), "its window")
        screen.show(f"{lesson}.pd")
        for text in ("Sound 1 is glass", "pd chart", "Sound 7 of the rim"):
            wait_for(lambda text=text: (area(screen, lesson, text) == 0xFFFFFF).all(), "a cover")
        follow(screen, lesson, "12-recordings")
        follow(screen, "12-recordings", lesson)
        wait_for(lambda: "12-recordings.pd" not in screen.titles(), "the way back")
        assert screen.titles().count(f"{lesson}.pd") == 1
