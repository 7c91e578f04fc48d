"""Bodies that push back, as they are played: the presets of bank 2, and the two lessons."""
import numpy as np
import pytest

from bodies import band_power, cents, strongest_hz
from instrument import RATE, cut, hz, play
from measure import amplitude_at, db, rms
from player import Player


def note(preset, velocity=127, ms=1500, key=60):
    return play(f"preset {preset}, seed 1, {key} {velocity}", ms)


@pytest.mark.parametrize("preset", ["real-vibraphone", "real-glass", "bowed-vibraphone"])
def test_the_bow_sings_within_15_cents_from_key_48_to_96(preset):
    keys = range(48, 97, 4)
    script = [(1000 * i + late, text) for i, key in enumerate(keys)
              for late, text in ((0, f"{key} 100"), (990, "panic"))]
    result = play([f"preset {preset}, seed 1, exciter bow", *script], 1000 * len(keys))
    for i, key in enumerate(keys):
        sound = cut(result, 1000 * i + 700, 1000 * i + 980)
        assert abs(cents(strongest_hz(sound, RATE), hz(key))) < 15 and db(rms(sound)) > -40, key


def test_the_rubbed_bowl_throbs():
    envelope = np.sqrt(band_power(note("rubbed-bowl", ms=4000).sound[RATE:], RATE, 0))
    assert strongest_hz(envelope - envelope.mean(), 40, 1.5) == pytest.approx(4, abs=0.3)


def test_the_tam_tam_roars_late_and_only_when_struck_hard():
    hard, soft = (band_power(note("tam-tam", velocity).sound, RATE, 2000) for velocity in (127, 40))
    assert 0.3 < 0.025 * hard.argmax() < 1.2 and hard.max() > 100 * hard[0]
    assert soft.max() < 1e-5 * hard.max()


@pytest.mark.parametrize("preset, resting_hz, bend", [
    ("opera-gong", 608.8, 1.25), ("small-opera-gong", 901.6, 0.8), ("talking-drum", 130.8, 1.55)])
def test_only_a_hard_stroke_bends_the_pitch(preset, resting_hz, bend):
    edges = sorted([resting_hz / bend ** 0.1, resting_hz * bend])
    hard, soft = (cents(strongest_hz(note(preset, velocity, 60).sound, RATE, *edges), resting_hz)
                  for velocity in (127, 20))
    assert abs(hard) > 100 and abs(soft) < 15


def lesson(name, *clicks, ms=1000):
    player = Player(name)
    for click in clicks:
        player.click(200, click)
    return player.run(260 + ms).sound[260 * RATE // 1000:]


@pytest.mark.parametrize("click, lost_hz", [("hit 0.5", 551.3), ("hit 0.2242", 200),
                                            ("hit 0, pickup 1 0.5", 551.3)])
def test_the_lesson_s_nodes_silence_their_partials(click, lost_hz):
    whole, cut_out = (amplitude_at(lesson("15-nodes-and-positions", text, ms=300), lost_hz, RATE)
                      for text in ("shape bar", click))
    assert db(cut_out / whole) < -40


def test_the_lesson_s_bar_sings_and_its_gong_swells():
    name = "16-the-bow-and-the-gong"
    assert strongest_hz(lesson(name, "0.5")[RATE // 2:], RATE) == pytest.approx(330, abs=2)
    highs = band_power(lesson(name, "clear, strike 1"), RATE, 2000)
    assert highs.argmax() > 8 and highs.max() > 30 * highs[0]
