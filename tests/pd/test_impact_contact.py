"""[impact~] under a mallet that feels it."""
import numpy as np
import pytest

from bodies import bar_script, free_bar
from measure import amplitude_at, db, error_db, rms
from pdtest import Patch, render

IMPACT = "struck/impact~ -level raw -seed 1"
RATE = 48000
BAR = bar_script(220, 10, 0.4)
BAR_HZ, _ = free_bar(220, 10, 0.4)


def with_mallet_object(name, force=1, script=BAR):
    patch = Patch()
    mallet, box = patch.chain("struck/mallet~", IMPACT)
    patch.at(0, box, script)
    patch.at(0, mallet, f"mallet {name}, strike {force}")
    patch.record(box)
    return patch.run(100).sound


def struck(name, weight, force=1, script=BAR, rate=RATE):
    script = f"{script}, weight {weight}, contact {name}, strike {force}"
    return render(IMPACT, script, 100, rate=rate).sound


def partial_db(sound, number, rate=RATE):
    return db(amplitude_at(sound[rate // 50:], BAR_HZ[number - 1], rate))


@pytest.mark.parametrize("name", "felt yarn rubber plastic wood glass steel".split())
def test_on_a_very_heavy_body_it_equals_the_mallet_object(name):
    for force, script in ((1, BAR), (0.2, f"{BAR}, brightness 900, cavity 6")):
        expected = with_mallet_object(name, force, script)
        assert error_db(struck(name, 1e5, force, script), expected) < -26


def test_it_makes_the_noise_that_the_mallet_object_does():
    script = f"{BAR}, noise 1"
    expected = with_mallet_object("plastic", 1, script)
    assert abs(db(rms(struck("plastic", 1e5, 1, script)) / rms(expected))) < 0.5


@pytest.mark.parametrize("weight, expected_db, within_db", [(10, 0, 0.2), (0.05, -8.5, 1)])
def test_a_light_bar_gives_way(weight, expected_db, within_db):
    loss_db = partial_db(struck("rubber", weight), 1) - partial_db(with_mallet_object("rubber"), 1)
    assert loss_db == pytest.approx(expected_db, abs=within_db)


def test_a_harder_strike_is_brighter():
    soft, hard = (struck("yarn", 0.15, force) for force in (0.1, 1))
    gain_db = [partial_db(hard, number) - partial_db(soft, number) for number in (1, 3)]
    assert gain_db[1] - gain_db[0] > 25


@pytest.mark.parametrize("weight, contacts", [(10, 1), (0.05, 2)])
def test_a_light_bar_comes_back_at_the_mallet(weight, contacts):
    """What is heard is a stiff mode that follows the force, and that the mallet hardly feels."""
    freqs, shapes = free_bar(220, 10, 0.4)
    script = ("modes " + " ".join(f"{freq} 1e-9 {1 + 4e-7 * freq ** 2}" for freq in freqs)
              + " 12000 1000 24000, inputs " + " ".join(map(str, shapes)) + " 0.001")
    pressed = struck("rubber", weight, 1, script) > 1e-3
    assert np.count_nonzero(pressed[1:] & ~pressed[:-1]) == contacts


@pytest.mark.parametrize("rate", [44100, 96000])
def test_the_rate_does_not_change_the_sound(rate):
    usual, other = struck("rubber", 0.1), struck("rubber", 0.1, rate=rate)
    for number in (1, 2, 3):
        assert partial_db(other, number, rate) == pytest.approx(partial_db(usual, number), abs=0.3)


def test_a_strike_keeps_its_mallet_and_its_sample():
    script = [f"{BAR}, contact yarn", (10.5, "strike, contact off")]
    sound = render(IMPACT, script, 100).sound
    assert error_db(sound[504:], struck("yarn", 1)[:-504]) < -90 and not sound[:504].any()
