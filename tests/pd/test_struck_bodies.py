"""[struck~] with a body that pushes back: the exciters, the places and the pickups."""
import numpy as np
import pytest
from pytest import approx

from instrument import RATE, cents_from, cut, dumps, hz, level_db, play, voices_of
from measure import amplitude_at, db, error_db, peak_above
from pdtest import Patch

STRING = "shape string, dilation 1 0, partials 4, t60 100 3000 1000 3000, hardness 1, spread 0"


def partials(sound, key=57):
    return np.array([amplitude_at(sound, k * hz(key), RATE) for k in (1, 2, 3, 4)])


@pytest.mark.parametrize("exciter", ["bow", "scrape", "roll"])
def test_a_key_keeps_its_object_sounding_until_it_lifts(exciter):
    result = play([f"preset marimba, seed 1, sustain 1, exciter {exciter}, 69 100", (2000, "69 0")],
                  3200)
    held = level_db(result, 1000, 2000)
    assert -50 < held < -20 and level_db(result, 3100, 3200) < held - 40
    assert abs(cents_from(cut(result, 1000, 2000), 69)) < 15


@pytest.mark.parametrize("exciter", ["bow", "scrape", "roll"])
def test_velocity_is_the_speed(exciter):
    slow, fast = (level_db(play(f"preset marimba, seed 1, exciter {exciter}, 69 {velocity}", 1500),
                           800, 1500) for velocity in (50, 127))
    assert fast > slow + 5


def test_pressure_is_the_bows_and_does_not_damp():
    light, heavy = (play(f"preset vibraphone, exciter bow, 69 100, pressure {pressure}", 200)
                    for pressure in (0, 1))
    assert level_db(heavy, 50, 100) > level_db(light, 50, 100) + 6


def test_a_bowed_note_that_is_still_faint_keeps_its_voice():
    result = play(["preset vibraphone, 40 127, 40 0, exciter bow, 69 60", (50, "72 60")], 60, "2")
    assert voices_of(result) == [1, 2, 1]


def test_bow_bows_the_latest_note_by_hand():
    result = play(["preset marimba, 64 1, 64 0, bow 0.2", (1000, "bow 0.4 0.5"), (2000, "bow 0")],
                  3200)
    assert level_db(result, 1700, 2000) - level_db(result, 700, 1000) == approx(6, abs=1.5)
    assert abs(cents_from(cut(result, 1500, 2000), 64)) < 15 and level_db(result, 3100, 3200) < -70


def test_a_bowed_note_outlasts_a_program_change():
    result = play(["preset vibraphone, exciter bow, 69 100", (300, "program 4")], 1500)
    assert level_db(result, 1300, 1500) > level_db(result, 200, 300)
    assert abs(cents_from(cut(result, 1000, 1500), 69)) < 15


def test_a_key_drops_a_ball_and_lifting_it_catches_it():
    result = play(["t60 100 30 1000 30, hardness 1, exciter bounce, interval 100, restitution 0.8, "
                   "60 127", (270, "60 0")], 400)
    loud = np.flatnonzero(np.abs(cut(result, 0, 400)) > 0.02) * 1000 / RATE
    assert loud[np.diff(loud, prepend=-99) > 20] == approx([0, 100, 180, 244], abs=0.2)


@pytest.mark.parametrize("place", ["hit 0.5", "pickup 1 0.5", "inputs 1 0 1 0", "outputs 1 1 0 1 0",
                                   "hit 0.25, inputs 1 0 1 0", "inputs 0 1 0 1, hit 0.5"])
def test_a_node_silences_its_partials(place):
    found = partials(cut(play(f"{STRING}, {place}, 57 100", 200), 0, 200))
    assert db(found[[1, 3]].max() / found[[0, 2]].min()) < -70


def test_the_pickups_are_left_and_right_and_are_saved():
    state = dumps(play(f"{STRING}, pickup 1 0.5, outputs 2 0 1 0 1, dump"))[0]
    left, right = map(partials, play([*state, "57 100"], 200).audio)
    assert db(left[[1, 3]].max() / left[0]) < -70 and db(right[[0, 2]].max() / right[1]) < -70


def test_a_pickup_moves_on_a_ringing_note_without_a_click():
    result = play([f"{STRING}, 57 100", (100.3, "pickup 1 0.5"), (200.7, "pickup 2 0.1")], 300)
    assert db(partials(result.audio[0][7200:])[1] / partials(result.audio[0][:4800])[1]) < -60
    for side in result.audio:
        assert peak_above(side[2400:], 6000, RATE) < 3e-3 * np.abs(side).max()


@pytest.mark.parametrize("body", ["hit 0.3, pickup 1 0.8", "contact wood, weight 0.2", "glide 100",
                                  "bloom 0.8", "tube 0.6 1", "partner 225 1 2, coupling 0.5"])
def test_it_is_the_body_of_the_chain(body):
    shared = f"shape plate, partials 12, index 0.4, damping 1 0.0002, brightness 2000, {body}"
    patch = Patch()
    boxes = patch.chain("struck/inharm", "struck/roughmod~")
    law, impact = patch.chain("struck/dampinglaw", "struck/impact~")
    patch.connect(boxes[1], law, outlet=1)
    patch.at(0, boxes[0], f"pitch 220, level loudness, {shared}, strike 1")
    patch.record(impact)
    played = play(f"pitch 220, dilation 1 0, hardness 1, spread 0, {shared}, strike", 100)
    assert error_db(cut(played, 0, 100), patch.run(100).sound) < -80


@pytest.mark.parametrize("script, setting", [
    ("map 1 hit 0 1", ["hit", 1]), ("hit 0.2 30, map 1 hit 0 1 1", ["hit", 1, 30]),
    ("hit 0.2, map 1 hit 0 360 2", ["hit", 0.2, 360]), ("map 1 pickup 0 1 2", ["pickup", 2, 1]),
    ("pickup 2 0.1 45, map 1 pickup 0 1 2", ["pickup", 2, 1, 45]),
    ("tube 0.4, map 1 tube -2 2 2", ["tube", 0.4, 2])])
def test_a_controller_moves_a_place(script, setting):
    assert play(f"{script}, control 1 127").messages("out", "param")[-1] == setting


def test_the_largest_body_with_the_largest_partner_can_be_struck_twice():
    partner = " ".join(f"{200 + k} 0.01 50" for k in range(4096))
    result = play([f"dilation 1 0, pitch 4, partials 4096, tube 0.5, partner {partner}, strike",
                   (3, "strike")], 6, "1")
    assert 0 < np.abs(result.audio).max() < 1
