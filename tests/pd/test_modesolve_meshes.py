"""[modesolve] with the files that people export. test_mesh.c has the readers' finer points."""
import numpy as np
import pytest

import forms
from forms import (arc, binary_stl, mesh_message, obj, prism, rectangle, solve, sphere, text_stl,
                   together, tumbled, turned, warnings_in)
from pdtest import ROOT

BAR = prism(rectangle(500, 12), 5)
BAR_HZ = forms.THIN_BAR[0] * forms.plate_unit_hz(500, 5, 0)
BAR_KG = 0.5 * 0.012 * 0.005 * 7850


def solved(tmp_path, content, *settings, **options):
    return solve("maxmodes 1", *settings, mesh_message(tmp_path, content), **options)


def test_a_sphere(tmp_path):
    result = solved(tmp_path, binary_stl(tumbled(sphere())), "elastic 200 0.25 7850, maxmodes 10")
    expected_hz = forms.SPHERE * forms.sphere_unit_hz(100)
    assert result.modes()[:, 0] == pytest.approx(expected_hz, rel=0.005)
    assert warnings_in(result) == []


def test_a_bowl_has_the_modes_and_shapes_of_its_profile(tmp_path):
    settings = "maxmodes 8, hit 60 80 -5"
    mesh = solved(tmp_path, obj(turned(forms.bowl(), 72)), settings)
    profile = solve(settings, ("profile", forms.bowl()))
    assert mesh.modes()[:, 0] == pytest.approx(profile.modes()[:, 0], rel=0.01)
    assert mesh.modes()[:, 1] == pytest.approx(profile.modes()[:, 1], rel=0.1)
    pairs = [np.hypot(*np.reshape(result.messages("out", "inputs")[-1], (-1, 2)).T)
             for result in (mesh, profile)]
    assert pairs[0] == pytest.approx(pairs[1], rel=0.03)


def test_a_square_plate_in_metres(tmp_path):
    plate = text_stl(tumbled(prism(rectangle(0.2, 0.2), 0.002)))
    freq_hz = solved(tmp_path, plate, "maxmodes 7, unit m").modes()[:, 0]
    assert freq_hz == pytest.approx(forms.SQUARE * forms.plate_unit_hz(200, 2, 0.3), rel=0.01)


FLIPPED = BAR[0], [face[::(-1) ** i] for i, face in enumerate(BAR[1])]
HALVES = together(prism(rectangle(300, 12), 5), prism(rectangle(300, 12) + [200, 0], 5))
EXPORTS = {
    "binary with a header that starts with solid": binary_stl(tumbled(BAR), b"solid bar"),
    "text with CRLF": text_stl(tumbled(FLIPPED, 2)).replace("\n", "\r\n"),
    "negative indices and groups": obj(BAR, lambda i: f"{i - 8}/1/1").replace("f ", "g part\nf "),
    "parts that overlap": obj(HALVES),
    "a missing face": obj((BAR[0], BAR[1][:-1])),
}


@pytest.mark.parametrize("kind", EXPORTS)
def test_every_export_of_a_bar_is_that_bar(kind, tmp_path):
    result = solved(tmp_path, EXPORTS[kind])
    assert result.modes()[0, 0] == pytest.approx(BAR_HZ, rel=0.004)
    assert result.messages("out", "weight") == [[pytest.approx(BAR_KG, rel=0.002)]]
    assert ["hole" in line for line in warnings_in(result)] == [True] * (kind == "a missing face")


def test_the_unit_only_rescales_and_a_wrong_one_is_named(tmp_path):
    result = solved(tmp_path, obj((BAR[0] / 1000, BAR[1])))
    assert "'unit'" in warnings_in(result)[0]
    result = solve("maxmodes 1", mesh_message(tmp_path, obj(BAR)),
                   "sync 0, unit cm, unit in, unit m")
    first_hz = [modes[0] for modes in result.messages("out", "modes")]
    assert first_hz == pytest.approx(BAR_HZ / np.array([1, 10, 25.4, 1000]), rel=0.004)


def test_of_separate_parts_the_largest_is_solved(tmp_path):
    result = solved(tmp_path, obj(together(BAR, prism(rectangle(50, 12) + [550, 0], 5))))
    assert result.modes()[0, 0] == pytest.approx(BAR_HZ, rel=0.004)
    assert "separate parts" in warnings_in(result)[0]


REFUSED = {
    "open sheet": obj(turned(arc(100, -90, 0, 12), 24, closed=False)),
    "no thickness": "v 0 0 0\nv 9 0 0\nv 0 9 0\nf 1 2 3\nf 3 2 1\n",
    "a wall of 0.1": obj(turned(forms.bowl(0.1), 72)),
    "a slit of 0.05": obj(prism(forms.slit_square(0.05), 5)),
    "cut short": binary_stl(BAR)[:-30],
    "not an OBJ or STL": "Dear reader,\n",
    "more than 500000 triangles": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf" + " 1 2 3" * 170000,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(cause, tmp_path):
    result = solved(tmp_path, REFUSED[cause], errors=1)
    assert "body.obj" in result.errors[0] and cause in result.errors[0]
    assert result.messages("info") == [["failed"]] and result.messages() == []


def test_a_folder_and_a_huge_file_are_refused(tmp_path):
    with (tmp_path / "huge.stl").open("wb") as file:
        file.truncate(65 << 20)
    result = solve(f"mesh {tmp_path}", f"mesh {tmp_path}/huge.stl", errors=2)
    assert "folder" in result.errors[0] and "64 MB" in result.errors[1]


def test_the_tuning_fork_gives_an_a():
    result = solve(f"mesh {ROOT}/examples/tuning-fork.obj")
    assert result.modes()[0, 0] == pytest.approx(440, rel=0.005) and warnings_in(result) == []
