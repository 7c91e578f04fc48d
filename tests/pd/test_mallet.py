"""[mallet~] against the laws of contact."""
import itertools

import numpy as np
import pytest

from measure import db, error_db
from pdtest import Patch, render, talk

MALLET = "struck/mallet~"
RATES = [22050, 44100, 48000, 96000, 192000]
NAMES = ["felt", "yarn", "rubber", "plastic", "wood", "glass", "steel"]


def strikes(scripts, rate, gap_ms=20):
    """The force that follows each script, from its first sample on."""
    sound = render(MALLET, [(gap_ms * i, text) for i, text in enumerate(scripts)],
                   gap_ms * len(scripts), rate=rate).sound
    return sound.reshape(len(scripts), -1)


def contact_ms(force, rate):
    return 1000 * np.count_nonzero(force) / rate


@pytest.mark.parametrize("rate", [44100, 96000])
def test_contact_time_is_hertzs_and_follows_the_speed(rate):
    head = "mass 0.1, stiffness 3e+06, loss 0, exponent 1.5, "
    forces = strikes([head + "speed 0.2, bang", "speed 1, bang", "speed 5, bang", "strike 0.1"],
                     rate)
    for force, speed in zip(forces, [0.2, 1, 5, 0.5]):
        hertz_ms = 2943.3 * (5 * 0.1 * speed**2 / (4 * 3e6))**0.4 / speed
        assert contact_ms(force, rate) == pytest.approx(hertz_ms, rel=0.01)


@pytest.mark.parametrize("rate", RATES)
def test_strikes_equally_hard_at_every_rate(rate):
    scripts = [f"mallet {name}, strike 0.7" for name in NAMES]
    scripts += [f"duration {ms}, strike 0.7" for ms in (0.0001, 0.004, 0.03, 5)]
    scripts += ["mass 0.0001, stiffness 1e+15, exponent 1, loss 10, speed 10, strike 0.7"]
    forces = strikes(scripts, rate)
    assert forces.sum(axis=1) * 48000 / rate == pytest.approx(0.7, rel=1e-5)
    assert forces.min() >= 0
    assert np.count_nonzero(forces[-1]) == 1


def test_the_spectrum_is_the_same_at_every_rate():
    def level_db(rate):
        forces = strikes(["mallet wood, bang", "mallet steel, bang"], rate)
        turn = np.exp(-2j * np.pi * np.outer(np.arange(forces.shape[1]), [500, 2000, 4000]) / rate)
        return db(forces @ turn / rate)
    assert level_db(44100) == pytest.approx(level_db(192000), abs=0.15)


def test_a_duration_gives_a_raised_cosine():
    force, back = strikes(["duration 5, bang", "mass 0.02, bang"], 48000)
    t = (np.arange(len(force)) + 0.5) / 240
    assert error_db(force, np.where(t < 1, 1 - np.cos(2 * np.pi * t), 0) / 240) < -60
    assert contact_ms(back, 48000) < 0.3


@pytest.mark.parametrize("block, up", [(64, 1), (1, 1), (1024, 1), (64, 2)])
def test_a_strike_lands_on_the_nearest_sample(block, up):
    times_ms = [3.31, 4.02, 4.09, 30.77, 55.555]
    inner, patch = Patch(), Patch()
    inner.obj(f"block~ {block} 1 {up}")
    mallet = inner.chain("inlet", MALLET + " -duration 0.001", "tabwrite~ force")
    inner.connect(inner.obj("loadbang"), mallet[2])
    box = patch.subpatch(inner)
    patch.obj("table force 16384")
    for time_ms in times_ms:
        patch.at(time_ms, box, "bang")
    player = patch.obj("tabplay~ force")
    patch.at(200, player, "bang")
    patch.record(player)
    landed = np.flatnonzero(patch.run(400).sound)
    expected = np.round(np.array(times_ms) * 48 * up)
    assert list(landed - landed[0]) == list(expected - expected[0])


def test_overlapping_strikes_add_and_keep_their_own_mallet():
    first, second = (1, "mallet felt, bang"), (1.5, "duration 3, strike 0.5")
    alone = [render(MALLET, [step], 10).sound for step in (first, second)]
    assert np.flatnonzero(alone[0])[0] == 48
    assert error_db(render(MALLET, [first, second], 10).sound, sum(alone)) < -120


def test_a_flood_of_strikes_is_bounded_and_passes():
    flood = "duration 5, " + ", ".join(["bang"] * 400)
    assert strikes([flood, "bang"], 48000).sum(axis=1) == pytest.approx([32, 1], rel=1e-5)


@pytest.mark.parametrize("rate", [8000, 96000])
def test_every_corner_of_the_allowed_values_delivers_its_strike(rate):
    corners = list(itertools.product((0.0001, 100), (1000, 1e15), (0, 10), (1, 4), (0.01, 10)))
    script = [(100 * i, "mass {}, stiffness {}, loss {}, exponent {}, speed {}, bang".format(*each))
              for i, each in enumerate(corners)]
    force = render(MALLET, script, 100 * len(corners) + 1000, rate=rate).sound
    assert force.min() > -1e-9
    assert force.sum() * 48000 / rate == pytest.approx(len(corners), rel=1e-5)


def click(script, rate=48000):
    patch = Patch()
    mallet = patch.obj(MALLET)
    patch.at(1, mallet, script)
    patch.record(mallet, 0)
    patch.record(mallet, 1)
    return patch.run(20, rate).audio


def test_the_click_is_what_a_sphere_radiates():
    force, sound = click("click 1, mallet plastic, bang", 192000)
    s = 2j * np.pi * np.fft.rfftfreq(len(force), 1 / 192000) * 0.015 / 343
    assert error_db(sound, np.fft.irfft(np.fft.rfft(force) * 2 * s / (s * s + 2 * s + 2))) < -40
    assert not sound[-1000:].any()
    usual = click("click 1, mallet plastic, bang", 44100)[1]
    assert db(np.abs(usual).max() / np.abs(sound).max()) == pytest.approx(0, abs=0.5)


def test_the_click_follows_its_fader_and_the_hardness():
    peak = {text: np.abs(click(text + ", bang")[1]).max()
            for text in ("click 0", "mallet felt", "mallet steel")}
    assert peak["click 0"] == 0
    assert 100 * peak["mallet felt"] < peak["mallet steel"] < 0.5


def test_print_gives_the_contact_time():
    result = talk(MALLET + " -mass 1 -stiffness 1e+06 -exponent 1 -loss 0", "print", outlets=())
    assert "mallet~: a full strike is in contact for 3.141 ms" in result.console
