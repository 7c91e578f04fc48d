"""[strikesave~], and the patches that record and analyse."""
import numpy as np
import pytest

from measure import error_db, formula, rms
from pdtest import STAGE, Patch, words
from player import Player
from takes import CUP, RATE, read, ring

MODES = [[500, 0.4, 20], [1300, 0.3, 30]]


def save(script, rate=RATE, ms=1200, **options):
    patch = Patch()
    engine, saver = patch.chain("struck/impact~ -level raw", "struck/strikesave~")
    half = patch.obj("*~ 0.5")
    patch.connect(engine, half)
    patch.connect(half, saver, inlet=1)
    patch.connect(saver, engine)
    patch.listen(saver, 1)
    patch.at(0, engine, f"modes {words(MODES)}, strike")
    patch.at(40, saver, script)
    return patch.run(ms, rate, **options)


@pytest.mark.parametrize("rate", [44100, 96000])
def test_the_file_holds_one_strike_until_it_has_died_away(rate, tmp_path):
    result = save(rf"write {tmp_path}/my\ café.wav", rate)
    sound, file_rate = read(tmp_path / "my café.wav")
    assert result.messages() == [["done"]] and file_rate == rate
    assert 0.35 < len(sound) / rate < 0.5
    start = np.flatnonzero(sound)[0] - 1
    assert start <= 64
    assert error_db(sound[start:], formula(MODES, rate, len(sound) - start)) < -80


def test_length_and_channels(tmp_path):
    save(f"length 100, channels 2, write {tmp_path}/short.wav")
    sound, _ = read(tmp_path / "short.wav")
    assert sound.shape == (4800, 2)
    assert rms(sound) > 0.03 and error_db(2 * sound[:, 1], sound[:, 0]) < -100


@pytest.mark.needs_analysis
def test_a_relative_path_starts_at_the_patch_where_impactfit_finds_it():
    patch = Patch()
    engine, saver = patch.chain("struck/impact~ -level raw", "struck/strikesave~")
    fit = patch.obj("struck/impactfit -sync")
    patch.connect(saver, engine)
    patch.listen(fit)
    patch.at(0, engine, f"modes {words(MODES)}")
    patch.at(0, saver, "write near.wav")
    patch.at(900, fit, "open near.wav")
    assert patch.run(1000).modes() == pytest.approx(np.array(MODES), rel=0.01)
    assert not (STAGE / "struck" / "near.wav").exists()


def test_failures_are_told(tmp_path):
    result = save(f"write {tmp_path}/no/such/folder.wav", errors=None)
    assert result.messages() == [["failed"]] and result.errors
    result = save(f"length 300, write {tmp_path}/quiet.wav; pd dsp 0")
    assert result.messages() == [["failed"]] and list(tmp_path.iterdir()) == []
    result = save("write, write a b, length x, channels, foo")
    assert result.messages() == [] and len(result.messages("strikesave~")) == 5


@pytest.mark.needs_analysis
def test_the_lesson_plays_the_impactfit_model_of_its_cup():
    player = Player("12-recordings")
    player.replace("struck/impactfit", "struck/impactfit -sync")
    player.listen("struck/impactfit")
    player.click(0, "cup")
    result = player.run(2500)
    start = np.flatnonzero(result.sound)[0] - 1
    assert start / RATE == pytest.approx(1.51, abs=0.01)
    cup = [[612, 0.2, 4], [615, 0.14, 4.6], [1633, 0.18, 8], [3050, 0.1, 15], [4810, 0.06, 30],
           [6900, 0.03, 60]]
    assert len(result.modes()) == 6
    assert error_db(result.sound[start:], formula(cup, RATE, len(result.sound) - start)) < -35


@pytest.mark.needs_analysis
def test_the_kitchen_plays_what_impactfit_found_in_the_microphone():
    player = Player("sample-your-kitchen")
    player.replace("adc~ 1", "r~ microphone")
    player.replace(r"analyse -array \$1", r"analyse -sync -array \$1")
    player.patch.play(np.r_[np.zeros(RATE // 2), ring(CUP, 2)], player.patch.obj("s~ microphone"))
    player.click(0, player.buttons()[0])
    player.send(4200, "struck/struck~", "note 81 127")
    sound = player.run(5200).sound
    assert not sound[:int(4.19 * RATE)].any()
    assert np.abs(np.fft.rfft(sound[-RATE:])).argmax() == pytest.approx(880, abs=2)
