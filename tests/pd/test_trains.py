"""[bounce] and [crumple] in real Pd."""
import numpy as np
import pytest

from pdtest import Patch, render, talk

BOUNCE, CRUMPLE = "struck/bounce", "struck/crumple"
CLICKS = "struck/mallet~ -duration 0.001"


def train(name, script, ms):
    """The times and forces of the strikes."""
    patch = Patch()
    source, route, split = patch.chain(name, "route strike", "t b f")
    timer, pack = patch.chain("timer", "pack 0 0")
    patch.connect(route, patch.obj("print other"), outlet=1)
    patch.connect(split, timer, inlet=1)
    patch.connect(split, pack, outlet=1, inlet=1)
    patch.listen(pack)
    for time_ms, text in script:
        patch.at(time_ms, source, text)
    return np.array(patch.run(ms, rate=8000).messages()).reshape(-1, 2).T


@pytest.mark.parametrize("rate", [44100, 48000, 96000])
def test_each_bounce_lands_on_its_sample_with_its_force(rate):
    sound = render([BOUNCE, CLICKS], [(3.3, "interval 101, restitution 0.7, drop 0.8")], 400,
                   rate=rate).sound
    shrunk = 0.7 ** np.arange(14)
    times_ms = 3.3 + 101 * (1 - shrunk) / 0.3
    landed = np.flatnonzero(sound)
    assert list(landed) == list(np.round(times_ms * rate / 1000))
    assert sound[landed] * 48000 / rate == pytest.approx(0.8 * shrunk, rel=1e-5)


def test_an_irregular_bounce_is_seeded_and_pairs_each_gap_with_its_force():
    def drop(seed):
        return train(BOUNCE, [(0, f"seed {seed}, irregularity 0.6, drop")], 2000)
    times, forces = drop(1)
    share = forces[1:] / 0.75 ** np.arange(1, len(forces))
    assert 0.4 <= share.min() < 0.55 and 0.85 < share.max() <= 1
    assert np.diff(times)[:12] == pytest.approx(400 / 0.75 * forces[1:13], rel=2e-3)
    assert np.array_equal(drop(1)[0], times)
    assert not np.array_equal(drop(2)[0], times)


@pytest.mark.parametrize("script, count", [
    ("restitution 0", 1), ("restitution 1, interval 20", 300), ("interval 1, irregularity 1", 2)])
def test_a_bounce_always_ends_and_says_so(script, count):
    result = talk(BOUNCE, script + ", bang", 2500, rate=8000)
    assert len(result.messages("out", "strike")) == count
    assert result.messages("info") == [["done"]]


def test_stop_ends_a_bounce_and_a_new_drop_replaces_it():
    times, _ = train(BOUNCE, [(0, "drop"), (100, "drop"), (600, "stop")], 2000)
    assert list(times) == [0, 100, 500]


def test_done_can_start_the_next_drop_for_ever():
    patch = Patch()
    bounce = patch.obj(BOUNCE + " -restitution 0")
    again = patch.obj("b")
    patch.connect(bounce, again, outlet=1)
    patch.connect(again, bounce)
    patch.listen(bounce)
    patch.at(0, bounce, "drop")
    patch.at(49.5, bounce, "stop")
    assert len(patch.run(60).messages()) == 50


def test_strikes_fed_back_as_drops_do_not_hang():
    patch = Patch()
    bounce, _, again = patch.chain(BOUNCE + " -interval 1", "route strike", "b")
    patch.connect(again, bounce)
    patch.at(0, bounce, "drop")
    assert "break the loop" in patch.run(20, errors=None).errors[0]


@pytest.mark.parametrize("density, ms", [(100, 20000), (2000, 2000)])
def test_crumple_is_a_poisson_train_with_a_power_law(density, ms):
    times, forces = train(CRUMPLE, [(0, f"seed 1, strength 0.8, skew 2, range 20, "
                                        f"density {density}")], ms)
    expected = density * ms / 1000
    assert abs(len(times) - expected) < 3 * np.sqrt(expected)
    gaps = np.diff(times)
    assert gaps.std() / gaps.mean() == pytest.approx(1, abs=0.07)
    assert 0.08 <= forces.min() < 0.081 and 0.6 < forces.max() <= 0.8
    assert np.mean((forces / 0.8)**2 > 0.1) == pytest.approx(9 / 99, abs=0.02)


def test_crumple_is_silent_until_it_has_a_density_and_after_stop():
    times, _ = train(CRUMPLE, [(100, "density 1000"), (200, "stop"), (300, "density 1e-30")], 500)
    assert 100 < times.min() < 120 and 180 < times.max() < 200


def test_a_seed_repeats_the_train_however_often_the_density_is_sent():
    times, forces = train(CRUMPLE + " -seed 5 -density 200", [], 300)
    again = train(CRUMPLE, [(0, "seed 5")] + [(ms, "density 200") for ms in range(0, 300, 3)], 300)
    assert again[0] == pytest.approx(times, abs=2e-3) and list(again[1]) == list(forces)
    unseeded = [train(CRUMPLE + " -density 200", [], 300)[1] for _ in range(2)]
    assert not np.array_equal(*unseeded)
