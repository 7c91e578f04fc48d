"""[modesolve] against published values, and what it does with a body once that is solved."""
import numpy as np
import pytest

import forms
from forms import SOLVER, arc, plate_unit_hz, rectangle, solve, warnings_in
from measure import amplitude_at, db
from pdtest import Patch, render, talk, words

SQUARE = ("outline", rectangle(200, 200))
TRIANGLE = "outline 0 0 240 0 60 200"
BEAKER = "profile 0 0 50 0 70 90 67 90 48 4 0 4"


def last(result, selector):
    return np.array(result.messages("out", selector)[-1])


def struck_at(body, place, ms):
    return render([SOLVER, "struck/impact~ -level raw"], f"{body}, hit {place}, strike", ms).sound


def assert_sounds_at(script, expected_hz, tolerance):
    """Both the list and the peaks of the sound."""
    result = solve(*script)
    assert warnings_in(result) == []
    assert result.modes()[:len(expected_hz), 0] == pytest.approx(expected_hz, rel=tolerance)
    modes = f"modes {words(result.modes()[:len(expected_hz)])}, strike"
    sound = render("struck/impact~", modes, 1000).sound
    spectrum = np.abs(np.fft.rfft(sound * np.hanning(len(sound)), 10 * len(sound)))
    for freq_hz, amplitude in zip(expected_hz, result.modes()[:, 1]):
        low, high = round(9.7 * freq_hz), round(10.3 * freq_hz)
        if amplitude > 0.05:  # some modes of a sphere move no air
            peak_hz = (low + np.argmax(spectrum[low:high])) / 10
            assert peak_hz == pytest.approx(freq_hz, rel=tolerance)


@pytest.mark.parametrize("seed", range(4))
def test_a_square_at_any_rotation_offset_scale_and_order(seed):
    random = np.random.default_rng(seed)
    size, angle = random.uniform(100, 300), random.uniform(0, 7)
    turn = [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
    corners = np.roll(rectangle(size, size) @ turn, seed, axis=0) + random.uniform(-5000, 5000, 2)
    assert_sounds_at(["thickness 2", ("outline", corners[::(-1) ** seed])],
                     forms.SQUARE * plate_unit_hz(size, 2, 0.3), 0.002)


def test_a_disc_whose_last_corner_repeats_the_first():
    assert_sounds_at(["elastic 200 0.33 7850", ("outline", arc(100, 0, 360, 181))],
                     forms.DISC * plate_unit_hz(100, 3, 0.33), 0.002)


def test_a_thin_bar():
    assert_sounds_at(["beam 250 10 1"], forms.THIN_BAR * plate_unit_hz(250, 1, 0), 0.002)


def test_an_undercut_bar():
    thickness = 0.3303 + 0.6697 * (np.abs(np.linspace(-0.5, 0.5, 101)) / 0.3087) ** 3
    freq_hz = solve(("beam 400 50", 24 * np.minimum(1, thickness))).modes()[:, 0]
    assert freq_hz[:3] / freq_hz[0] == pytest.approx([1, 4, 10], rel=0.002)


def test_a_sphere_and_a_bowl_as_profiles():
    assert_sounds_at(["elastic 200 0.25 7850", "maxmodes 12", ("profile", arc(200, 90, -90, 60))],
                     forms.SPHERE * forms.sphere_unit_hz(200), 0.002)
    freq_hz = solve("maxmodes 8", ("profile", forms.bowl() + [0, 500])).modes()[:, 0]
    assert freq_hz / freq_hz[0] == pytest.approx(forms.BOWL_RATIOS, rel=0.003)


def test_a_thin_disc_is_the_same_as_an_outline_and_as_a_profile():
    """Two theories agree on the frequencies, the weight, the shapes and how each mode radiates."""
    plate = solve("thickness 1, hit 37 41", ("outline", arc(100, 0, 360, 181)))
    solid = solve("hit 37 41 1", ("profile", rectangle(100, 1)))
    assert solid.modes()[:40, 0] == pytest.approx(plate.modes()[:40, 0], rel=0.01)
    assert last(solid, "weight") == pytest.approx(last(plate, "weight"), rel=0.001)
    for pair in ([0, 1], [2], [3, 4], [5, 6]):
        assert np.linalg.norm(last(solid, "inputs")[pair]) == pytest.approx(
            np.linalg.norm(last(plate, "inputs")[pair]), rel=0.01)
    assert np.abs(db(solid.modes()[:40, 1] / plate.modes()[:40, 1])).max() < 1.5


def test_the_ends_of_a_ring_with_a_narrow_gap_move_freely():
    """Its frequencies continue the trend of gaps that are wider than a spline."""
    narrow, wide, wider = (
        solve("maxmodes 6", ("outline", arc(100, gap, 360 - gap, 60), arc(88, 360 - gap, gap, 60)))
        for gap in (0.01, 6, 12))
    assert warnings_in(narrow) == []
    assert narrow.modes()[:, 0] == pytest.approx(wide.modes()[:, 0] ** 2 / wider.modes()[:, 0],
                                                 rel=0.01)


def test_a_slit_is_not_welded_shut_and_its_error_is_named():
    result = solve("maxmodes 2", ("outline", forms.slit_square(0.1)))
    assert result.modes()[0, 0] < 0.53 * forms.SQUARE[0] * plate_unit_hz(200, 3, 0.3)
    assert "slit" in "".join(warnings_in(result))


def test_a_comb_that_every_grid_would_weld_is_refused():
    teeth = [(x, 1 + 100 * (x % 2)) for x in range(1001)]
    assert "slits" in solve("maxmodes 1", ("outline", teeth, "1000 0 0 0"), errors=1).errors[0]


def test_a_hoop_of_thin_wire():
    """It bends in its plane as a thin ring does. The first pair bends out of it."""
    result = solve("maxmodes 4", ("profile", rectangle(1, 1) + [499.5, 0]))
    assert result.modes()[2, 0] == pytest.approx(6 / 5 ** 0.5 * plate_unit_hz(500, 1, 0), rel=0.005)


def test_it_sends_the_whole_model_in_order_and_passes_the_rest_on():
    result = solve(words(*SQUARE), "strike 0.5")
    assert [m[0] for m in result.messages()] == ["modes", "weight", "inputs", "outputs", "strike"]
    assert result.messages("info") == [["progress", 1], ["done"]]
    assert len(result.modes()) == len(last(result, "inputs")) == 64
    assert last(result, "weight") == pytest.approx(0.2 * 0.2 * 0.003 * 7850)


def test_shapes_are_signed_have_a_mean_square_of_one_and_need_no_solve():
    places = np.linspace(0, 250, 101)
    result = solve("maxmodes 4, beam 250 10 1", *(("hit", x, 0) for x in places), "hit 900 50")
    assert len(result.messages("out", "modes")) == len(result.messages("info", "done")) == 1
    shapes = np.array(result.messages("out", "inputs")[1:])
    assert np.abs(shapes[0]) == pytest.approx([2] * 4, rel=0.01)
    assert list(shapes[-1]) == list(shapes[-2])
    assert np.trapz(shapes[:-1] ** 2, dx=0.01, axis=0) == pytest.approx([1] * 4, rel=0.01)
    assert list((np.diff(np.sign(shapes[:-1] + 1e-9), axis=0) != 0).sum(axis=0)) == [2, 3, 4, 5]


def test_a_pickup_hears_what_a_hit_there_would_excite_until_it_is_taken_off():
    result = solve("maxmodes 8", BEAKER, "hit 30 62 88", "pickup 2 30 62 88", "pickup 2")
    placed, removed = [m[1:] for m in result.messages("out", "outputs") if m[0] == 2]
    assert placed == list(last(result, "inputs")) and removed == []


def test_a_strike_on_a_nodal_line_leaves_that_mode_silent():
    def level_db(place):
        sound = struck_at(f"maxmodes 8, {words(*SQUARE)}", place, 200)
        return db(amplitude_at(sound, forms.SQUARE[0] * plate_unit_hz(200, 3, 0.3), 48000))
    assert level_db("100 30") < level_db("0 0") - 60


def test_a_rectangle_struck_at_its_centre_sounds_only_its_even_modes():
    body = f"maxmodes 3, outline {words(rectangle(300, 200))}"
    corner, centre = struck_at(body, "0 0", 2000), struck_at(body, "150 100", 2000)
    twist, bend, two_one = (db(amplitude_at(centre, hz, 48000) / amplitude_at(corner, hz, 48000))
                            for hz in solve(body).modes()[:, 0])
    assert max(twist, two_one) < -40 and bend > -10


def test_a_round_body_sounds_the_same_all_the_way_round():
    def sound(degrees):
        place = words(arc(70, degrees, degrees, 1), 89)
        return struck_at(f"maxmodes 4, {BEAKER}", place, 20)
    assert sound(67.5) == pytest.approx(sound(0), abs=1e-3) and sound(0).max() > 0.5


def test_modes_that_move_little_air_are_quiet():
    plate = solve(SQUARE).modes()
    assert plate[:, 1].max() == 1 and db(plate[0, 1]) < -10
    ball = solve("elastic 200 0.25 7850, maxmodes 10", ("profile", arc(100, 90, -90, 60))).modes()
    assert db(ball[:5, 1]).max() < -40 and db(ball[5:, 1]).min() > -3  # the first five only twist


@pytest.mark.parametrize("form, change, factor", [
    (TRIANGLE, "thickness 6", 2), (TRIANGLE, "elastic 50 0.3 7850", 0.5),
    (TRIANGLE, "solid hardwood", np.sqrt(16 / 900 * 7850 / 200)),
    (TRIANGLE, "outline 10 10 490 10 130 410", 0.25),
    (BEAKER, "profile 0 0 25 0 35 45 33.5 45 24 2 0 2", 2),
    ("beam 300 40 9 5 9", "beam 600 80 18 10 18", 0.5)])
def test_size_and_stiffness_only_rescale(form, change, factor):
    result = solve("maxmodes 8", form, "sync 0", change)
    before, after = (np.array(m)[::3] for m in result.messages("out", "modes"))
    assert after == pytest.approx(factor * before, rel=2e-5)
    assert result.messages("info") == [["progress", 1], ["done"], ["done"]]


def test_a_rescaled_body_keeps_its_own_coordinates():
    result = solve("maxmodes 8, hit 100 50", TRIANGLE, "outline 10 10 490 10 130 410, hit 210 110")
    first, _, moved = result.messages("out", "inputs")
    assert moved == pytest.approx(first, abs=1e-4)


@pytest.mark.parametrize("name, speed_m_per_s", [
    ("steel", 5050), ("aluminium", 5050), ("bronze", 3470), ("glass", 5290), ("ceramic", 5590),
    ("stone", 4300), ("hardwood", 4220)])
def test_each_solid_has_its_speed_of_sound(name, speed_m_per_s):
    first_hz = solve(f"maxmodes 1, solid {name}, beam 1000 10 1").modes()[0, 0]
    assert 1000 * 12 ** 0.5 * 2 * np.pi * first_hz / 22.373 == pytest.approx(speed_m_per_s, abs=10)


def test_sand_lies_on_the_nodal_lines():
    result = solve("maxmodes 4", SQUARE, "figure 1", "figure 2", BEAKER, "figure 1")
    cross, diagonals, beaker = (np.reshape(m, (-1, 3)) for m in result.messages("info", "sand"))
    assert len(cross) > 90 and np.abs(cross[:, :2] - 100).min(axis=1).max() < 1
    assert len(diagonals) > 90 and np.abs(np.diff(np.abs(diagonals[:, :2] - 100))).max() < 2
    on_meridians = np.abs(np.abs(beaker[:, 0]) - np.abs(beaker[:, 1])) < 0.01
    assert on_meridians[beaker[:, 2] > 20].mean() == 1
    assert result.messages("info", "figure")[-1] == [1, result.modes()[0, 0]]


@pytest.mark.parametrize("message, cause", [
    ("outline 0 0 100 100 100 0 0 100", "crosses or touches itself at 50 50"),
    ("outline 0 0 100 0 100 100 50 0 0 100", "touches itself at 50 0"),
    ("outline 0 0 50 50 100 100", "itself"), ("outline 1 1 1 1 1 1", "three different"),
    ("outline 0 0 1 1", "3 to 2048"), ("outline 0 0 9 0 9 9 0", "3 to 2048"),
    ("outline " + words(arc(100, 0, 359, 2049)), "3 to 2048"), ("outline 0 0 1e+30 0 0 1", "1e+06"),
    ("profile -50 0 50 0 50 5 -50 5", "crosses the axis"), ("beam 100 10", "thicknesses"),
    ("beam 100 10 0", "0.01"), ("beam 100 10 80", "too thick"), ("beam 10 100 1", "too wide"),
    ("beam 100000 10 0.01", "too thin"), ("mesh missing.obj", "missing.obj"),
    ("solid cheese", "hardwood"), ("elastic 200 0.5 7850", "Poisson"), ("maxmodes 257", "256"),
    ("pickup 17 0 0", "16"), ("figure 5", "must have been solved")], ids=lambda text: text[:30])
def test_bad_input_gets_one_error_that_names_the_cause_and_changes_nothing(message, cause):
    result = solve("maxmodes 4", TRIANGLE, message, "thickness 3", errors=1)
    assert cause in result.errors[0] and f"modesolve: {message.split()[0]}:" in result.errors[0]
    before, after = result.messages("out", "modes")
    assert before == after


def test_it_warns_once_of_a_thick_plate_and_of_a_body_too_small_to_hear():
    thick = warnings_in(solve("maxmodes 4", SQUARE, "thickness 30", "thickness 31"))
    assert len(thick) == 1 and "too thick" in thick[0]
    assert "too high to hear" in warnings_in(solve("maxmodes 1, beam 1 0.1 0.1"))[0]


def threaded(script, flags=""):
    """In batch mode logical time outruns the thread, so this quits at the answer."""
    patch = Patch()
    solver = patch.obj(f"struck/modesolve {flags}")
    patch.listen(solver)
    patch.listen(solver, 1, "info")
    ends = patch.obj("route done")
    patch.connect(solver, ends, 1)
    patch.connect(ends, patch.msg("; pd quit"))
    patch.at(0, solver, script)
    return patch.run(1e9)


def test_the_thread_answers_the_last_request_as_sync_would():
    changes = "solid glass, maxmodes 8, thickness 5, hit 9 9"
    late = threaded(f"{BEAKER}, {TRIANGLE}, {changes}, foo")
    assert late.messages() == [["foo"], *solve(changes, TRIANGLE).messages()]
    progress = [value for value, in late.messages("info", "progress")]
    assert progress == sorted(progress) and (progress[0], progress[-1]) == (0, 1)
    flags = f"-{TRIANGLE} -" + changes.replace(", ", " -")
    assert threaded("bang", flags).messages() == late.messages()[1:]


def test_cancel_and_reset_leave_no_answer_and_deleting_at_work_is_safe():
    for word in ("cancel", "reset"):
        result = talk("struck/modesolve", f"{BEAKER}, {word}, thickness 2, bang", ms=1e5)
        assert result.messages("info") == [["progress", 0]] and not result.messages("out", "modes")
    inner = Patch()
    inner.chain("r solver", "struck/modesolve", "print out")
    patch = Patch()
    patch.subpatch(inner)
    patch.at(0, None, f"; solver {BEAKER}; solver {TRIANGLE}; pd-sub clear")
    assert patch.run(1000).messages() == []
