"""[materialspace]: the disk, its strategies and its answers."""
import numpy as np
import pytest
from numpy.testing import assert_allclose

from pdtest import talk

SPACE = "struck/materialspace"
GLASS, METAL, WOOD = REFERENCES = np.array(
    [[2.5, 1.5e-4, 2.4, 0.2], [0.6, 2e-4, 0.5, 0.1], [3, 4e-4, 0.85, 0.05]])
CENTRE = np.array([2.0333, 2.5e-4, 1.25, 0.11667])


def parameters(script):
    result = talk(SPACE, script)
    return np.hstack([result.messages("out", "damping"), result.messages("out", "dilation")])


def test_the_named_places():
    found = parameters(["bang"] + [f"material {m}" for m in ("glass", "metal", "wood", "centre")])
    assert_allclose(found, [CENTRE, GLASS, METAL, WOOD, CENTRE], rtol=5e-5)


def test_any_place_is_linear_in_radius_and_angle_by_polar_and_by_xy():
    places = np.random.default_rng(1).uniform([0, -720], [1, 720], (40, 2))
    rim = np.array([np.interp(places[:, 1], [0, 120, 240], column, period=360)
                    for column in REFERENCES.T]).T
    expected = (1 - places[:, :1]) * REFERENCES.mean(0) + places[:, :1] * rim
    assert_allclose(parameters([f"polar {r} {a}" for r, a in places]), expected, rtol=1e-5)
    points = places[:, 0] * np.exp(1j * np.radians(places[:, 1]))
    assert_allclose(parameters([f"xy {p.real} {p.imag}" for p in points]), expected, rtol=1e-5)


def test_a_place_beyond_the_rim_is_taken_on_it():
    assert_allclose(parameters("polar 1.2 45, xy 1 1"), parameters("polar 1 45, polar 1 45"))


def test_a_reference_can_be_replaced_whole_or_in_part():
    found = parameters("material wood, reference wood 2 0.0001 3 0.5, reference wood 1 0.0003,"
                       "material centre")
    assert_allclose(found[1:3], [[2, 1e-4, 3, 0.5], [1, 3e-4, 3, 0.5]])
    assert_allclose(found[3], (GLASS + METAL + found[2]) / 3, rtol=1e-5)


def test_a_move_reports_the_verdict_of_the_borders():
    material, borders, confidence, calibrated = talk(SPACE, "material glass").messages("info")
    assert (material, calibrated) == (["material", "glass"], ["calibrated", 1])
    assert borders == ["borders", -8.1775, 4.465, -3.7125]
    odds = np.exp([4.465, 0, 8.1775])
    assert_allclose(confidence[1:], odds / odds.sum(), rtol=1e-5)


def test_questions_are_answered_on_the_right_and_change_nothing():
    result = talk(SPACE + " -polar 0.5 450", "classify 3 0.0004, classify 9 0.0004,"
                  "classify 3.34 0.000664, references, probe -0.5 0.866026, box, border 1, where")
    assert result.messages() == []
    assert result.messages("info", "material") == [["wood"]] * 3
    assert result.messages("info", "calibrated") == [[1], [0], [1]]
    assert result.messages("info", "reference") == [
        ["glass", *GLASS], ["metal", *METAL], ["wood", *WOOD]]
    assert result.messages("info", "probe") == [[-0.5, 0.866026, "metal", 1, 0.6, 2e-4]]
    assert result.messages("info", "box") == [[0.25, 3.34, 0.5e-4, 6.64e-4]]
    assert result.messages("info")[-2:] == [["xy", 0, 0.5], ["polar", 0.5, 90]]


def test_a_border_comes_as_one_polyline_for_each_arc():
    lines = talk(SPACE, "border 1, border 2 5, border 3 2").messages("info", "border")
    sizes = [(line[0], len(line) // 2) for line in lines]
    assert sizes == [(1, 32), (2, 5), (2, 5), (3, 2), (3, 2)]
    assert_allclose(lines[0][1:3], [1.94, 3.37e-4], rtol=2e-3)


@pytest.mark.parametrize("layout, between", [("paper", "glass"), ("even", "metal")])
def test_moves_and_probes_follow_the_layout(layout, between):
    result = talk(f"{SPACE} -layout {layout}", "polar 1 170, probe -0.984808 0.173648")
    assert result.messages("info", "material") == [[between]]
    [probe] = result.messages("info", "probe")
    assert probe[2] == between
    assert_allclose([probe[4:]], result.messages("out", "damping"), rtol=1e-5)


def test_switching_strategy_takes_back_the_others_messages_once():
    result = talk(SPACE, "material metal, strategy roughness, material metal, strategy dilation,"
                  "material metal")
    dilation, roughness = [["dilation", 0.5, 0.1]], [["rate", 0.25], ["index", 1]]
    assert [m for m in result.messages() if m[0] != "damping"] == (
        dilation + [["dilation", 1, 0], ["type", "am"]] + roughness * 2
        + [["index", 0], ["rate", 0.3], ["type", "am"]] + dilation * 2)


def test_a_strategy_that_never_went_out_has_nothing_to_take_back():
    result = talk(SPACE + " -strategy roughness", "reference glass 1 0 1 0 0.9 0.2, material glass")
    assert result.messages("out", "dilation") == []
    assert result.messages()[-3:-1] == [["rate", 0.2], ["index", 0.9]]
