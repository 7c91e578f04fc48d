"""[materialdisk], [dampingmap] and [modeview]: by message, and under the mouse on a real screen."""
import numpy as np
import pytest
from pytest import approx

from panel import clicks
from pdtest import Patch, talk, words
from screen import Screen, drawn_patch, wait_for

DISK, MAP, VIEW = "struck/materialdisk", "struck/dampingmap", "struck/modeview"
GLASS, METAL, WOOD, PUCK, STEM = 0xC0FFE0, 0xC0C0E0, 0xFFE0A0, 0xE04020, 0x204080
DISK_AT, OTHER_DISK_AT, MAP_AT, VIEW_AT = (20, 100), (300, 100), (600, 100), (20, 400)
BIG_DISK_AT, BIG_MAP_AT = (480, 280), (860, 280)
MESSAGES = {  # where each message box lies, its text, and the picture that it feeds
    "even": (20, 20, "layout even", 0), "polar": (300, 20, "set polar 0.5 120", 1),
    "reference": (300, 50, "reference glass 0.6 0.0002", 1),
    "modes": (20, 330, "modes 200 1 6.9078 2000 -0.1 69.078 30000 1 1 5000 0 1", 3),
    "one mode": (20, 360, "modes 632.5 0.5 1", 3),
}


@pytest.mark.parametrize("picture", [DISK, MAP, VIEW])
def test_every_message_is_passed_on_once_but_set(picture):
    script = ["bang", "1 2 3", "strike 0.5", "layout even", "damping 3 0.0004", "modes 500 1 5"]
    result = talk(picture, [*script, "set xy 0 1", "set modes 1 1 1"], ms=400, outlets=["out"])
    assert [words(message) for message in result.messages()] == script


@pytest.mark.parametrize("script, polar, material", [
    ("material wood", [1, 240], "wood"),
    ("set polar 1 120", [1, 120], "metal"),
    ("xy -0.5 0", [0.5, 180], "glass"),
    ("layout even, polar 1 170", [1, 170], "metal"),
    ("layout even, reset, polar 1 170", [1, 170], "glass"),
    ("material glass, reference glass 0.6 0.0002", [1, 0], "metal"),
])
def test_messages_move_the_puck(script, polar, material):
    result = talk(DISK, script, ms=100)
    assert result.messages("info", "polar")[-1] == approx(polar)
    assert result.messages("info", "material")[-1] == [material]


def test_a_bad_place_leaves_the_puck():
    result = talk(DISK, ["material wood", (50, "xy 9 nowhere")], ms=200, errors=1)
    assert result.messages("info", "polar")[-1] == [1, 240]


@pytest.mark.parametrize("chain, bad", [
    ([DISK, "struck/materialspace"], "xy 9 nowhere"), ([DISK, "struck/materialspace"], "material"),
    ([DISK, MAP, "struck/materialspace"], "layout round"),
    ([MAP, "struck/materialspace"], "reference tin 1 1"), ([MAP, "struck/dampinglaw"], "damping 1"),
])
def test_a_bad_message_is_reported_once(chain, bad):
    assert talk(chain, bad, ms=100, errors=1).messages() == []


@pytest.mark.parametrize("picture", [DISK, MAP])
def test_a_reference_that_only_the_instrument_knows_is_passed_on(picture):
    assert talk(picture, "reference glass recording").messages() == [
        ["reference", "glass", "recording"]]


def test_the_disk_reports_at_a_bounded_rate_and_ends_on_the_last_place():
    result = talk(DISK, [(ms, f"polar 1 {ms}") for ms in range(200)], ms=300)
    assert 5 <= len(result.messages("info", "polar")) <= 9
    assert result.messages("info", "polar")[-1] == [1, 199]


@pytest.mark.parametrize("damping", ["0.6 0.0002", "2.0333 0.00025", "1.9 0.00036", "5 0.001"])
def test_the_map_agrees_with_materialspace(damping):
    shown = talk(MAP, f"damping {damping}", ms=400)
    truth = talk("struck/materialspace", f"classify {damping}")
    for tag in ("material", "calibrated"):
        assert shown.messages("info", tag) == truth.messages("info", tag)
    assert shown.messages("info", "confidence") == [[max(truth.messages("info", "confidence")[0])]]


@pytest.mark.parametrize("damping, shown", [("3 0.0004", "100%"), ("5 0.001", "outside")])
def test_the_map_says_when_a_law_is_outside_its_box(damping, shown):
    patch = Patch()
    for text in ("struck/picture-kit 7 light", "pd 7-map"):
        patch.obj(text)
    patch.at(0, patch.obj("struck/picture-surface 7 map"), "316 150")
    painter = patch.obj("struck/picture-map 7 map")
    patch.at(0, painter, "35 6 198 124", inlet=1)
    patch.at(100, painter, f"damping {damping}")
    patch.listen(patch.obj("r 7-type-item"))
    written = [message[-1] for message in patch.run(300).messages()]
    assert written[written.index(shown) - 1] == "wood"


@pytest.mark.parametrize("modes", [
    "", "1 2", "a b c", "0 0 0", "500 1 0", "-5 1 1 500 1 -1", "19999.9 1e-30 1e+30 20 1e+30 0",
    words(np.random.default_rng(1).uniform(1, 25000, 3 * 4096)), words([500] * (3 * 4097)),
], ids=lambda modes: modes[:12])
def test_modeview_takes_any_list_in_silence(modes):
    assert talk(VIEW, f"set modes {modes}", ms=200, outlets=["out"]).console == []


@pytest.fixture(scope="module")
def screen(tmp_path_factory):
    pictures = [(*DISK_AT, DISK, "disk"), (*OTHER_DISK_AT, DISK, "other"), (*MAP_AT, MAP, "map"),
                (*VIEW_AT, VIEW, "view"), (*BIG_DISK_AT, f"{DISK} 300", "big"),
                (*BIG_MAP_AT, f"{MAP} 200", "big")]
    path = drawn_patch(tmp_path_factory.mktemp("pictures"), pictures, MESSAGES.values())
    with Screen([str(path)]) as opened:
        opened.show(path.name)
        wait_for(lambda: opened.colour(on_disk(0.8, 0)) == GLASS, "the disk to be drawn")
        yield opened
        assert opened.said.errors == []


def on_disk(x, y, corner=DISK_AT):
    return round(corner[0] + 89 + 82 * x), round(corner[1] + 90 - 82 * y)


def on_map(global_damping, relative_per_hz):
    """The plot is 198 by 124 px, and shows the calibrated box and 8 % more on each side."""
    across = ((global_damping - 0.25) / 3.09 + 0.08) / 1.16
    up = ((relative_per_hz - 0.5e-4) / 6.14e-4 + 0.08) / 1.16
    return round(MAP_AT[0] + 35 + 198 * across), round(MAP_AT[1] + 130 - 124 * up)


def send(screen, name):
    screen.drag((MESSAGES[name][0] + 10, MESSAGES[name][1] + 10))


def wait_for_xy(screen, tag, x, y):
    wait_for(lambda: screen.said.messages(tag, "xy")[-1:] == [approx([x, y], abs=0.04)],
             f"{tag} to send xy {x} {y}")


def wait_for_colour(screen, point, colour):
    wait_for(lambda: screen.colour(point) == colour, f"{colour:06x} at {point}")


def test_a_click_jumps_and_a_drag_follows(screen):
    before = len(screen.said.messages("disk", "xy"))
    screen.drag(on_disk(0.5, 0.5), on_disk(0, 0.25), on_disk(-0.3, -0.6))
    wait_for_xy(screen, "disk", -0.3, -0.6)
    assert screen.said.messages("disk", "xy")[before] == approx([0.5, 0.5], abs=0.04)
    wait_for_colour(screen, on_disk(-0.3, -0.6), PUCK)


def test_past_the_rim_the_puck_slides_along_it(screen):
    screen.drag(on_disk(0, 0), on_disk(1.5, 0), on_disk(1.5, -1), on_disk(1.5, -2))
    wait_for_xy(screen, "disk", 0.6, -0.8)


def test_the_argument_is_the_height(screen):
    screen.drag((BIG_DISK_AT[0] + 149 - 71, BIG_DISK_AT[1] + 150 + 71))
    wait_for_xy(screen, "big", -0.5, -0.5)
    # The far corner of the plot, in a box of 394 by 200 px.
    screen.drag((BIG_MAP_AT[0] + 310, BIG_MAP_AT[1] + 7))
    wait_for(lambda: screen.said.messages("big", "damping") == [approx([3.58, 7.1e-4], rel=0.01)],
             "the greatest damping")


def test_a_word_takes_no_click(screen):
    before = len(screen.said.messages("map", "damping"))
    x, y = on_map(3, 4e-4)
    clicks(screen, (x, y - 12), 4)  # on the word "wood"
    wait_for(lambda: len(screen.said.messages("map", "damping")) == before + 4, "four clicks")


def test_two_disks_keep_apart(screen):
    screen.drag(on_disk(0.2, 0.2, OTHER_DISK_AT), on_disk(-0.6, 0.3, OTHER_DISK_AT))
    wait_for_xy(screen, "other", -0.6, 0.3)
    others = screen.said.messages("other")
    screen.drag(on_disk(0.1, 0.1), on_disk(0.4, -0.2))
    wait_for_xy(screen, "disk", 0.4, -0.2)
    wait_for_colour(screen, on_disk(0.4, -0.2), PUCK)
    wait_for_colour(screen, on_disk(-0.6, 0.3, OTHER_DISK_AT), PUCK)
    send(screen, "polar")
    wait_for_colour(screen, on_disk(-0.25, 0.433, OTHER_DISK_AT), PUCK)
    assert screen.said.messages("other") == others


def test_the_tint_follows_the_layout_and_the_references(screen):
    for corner in (DISK_AT, OTHER_DISK_AT):
        for point, colour in (((-0.4, 0.8), METAL), ((-0.4, -0.8), WOOD), ((-0.9, 0.1), GLASS)):
            wait_for_colour(screen, on_disk(*point, corner), colour)
    send(screen, "even")
    wait_for_colour(screen, on_disk(-0.9, 0.1), METAL)
    send(screen, "reference")
    wait_for_colour(screen, on_disk(0.8, 0, OTHER_DISK_AT), METAL)
    assert screen.colour(on_disk(0.8, 0)) == GLASS


def test_dragging_on_the_map_sends_the_damping(screen):
    for point, colour in (((0.6, 5e-4), METAL), ((3, 6.2e-4), WOOD), ((3.15, 1.1e-4), GLASS)):
        wait_for_colour(screen, on_map(*point), colour)
    screen.drag(on_map(1, 2e-4), on_map(2.2, 5.5e-4))
    wanted = [approx(2.2, abs=0.06), approx(5.5e-4, abs=0.2e-4)]
    wait_for(lambda: screen.said.messages("map", "damping")[-1:] == [wanted], "the damping")
    wait_for_colour(screen, on_map(2.2, 5.5e-4), PUCK)


def marks(screen, left, colour):
    """The top left corner of each mark in a plot of 180 by 88 px: log frequency and height."""
    plot = screen.pixels()[VIEW_AT[1] + 20:, VIEW_AT[0] + left:][:88, :180] == colour
    columns = np.flatnonzero(np.diff(plot.any(axis=0).astype(int), prepend=0) == 1)
    return [[20 * 10 ** (x / 60), int(plot[:, x].argmax())] for x in columns]


def test_modeview_shows_levels_and_decay_times(screen):
    def near(*points):
        return [[approx(hz, rel=0.09), approx(y, abs=2)] for hz, y in points]
    send(screen, "modes")
    # 20 dB is a third of the height. A T60 of 1 s lies at 3/8 of it, and a decade is a quarter.
    wait_for(lambda: marks(screen, 32, STEM) == near((200, 0), (2000, 29)), "the spectrum")
    wait_for(lambda: marks(screen, 262, PUCK) == near((200, 32), (2000, 54)), "the T60s")
    send(screen, "one mode")
    wait_for(lambda: marks(screen, 32, STEM) == near((632.5, 0)), "the old modes to go")
