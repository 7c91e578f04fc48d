"""[impact~] under the bow."""
import numpy as np
import pytest

from bodies import band_power, bar_script, cents, strongest_hz
from measure import db, peak_above, rms
from pdtest import Patch, render

IMPACT = "struck/impact~ -level raw -seed 1"
RATE = 48000
BAR = bar_script(440, 6, 0)
SHAPES = "string piano bar clamped marimba tube pipe membrane plate bell".split()


def bowed(bow, script=BAR, rate=RATE):
    """The half second after 2.5 s."""
    return render(IMPACT, f"{script}, bow {bow}", 3000, rate=rate).sound[int(2.5 * rate):]


def test_the_bar_sings_in_tune_and_the_speed_sets_its_loudness():
    slow, fast = bowed("0.1 0.5"), bowed("0.2 0.5")
    assert abs(cents(strongest_hz(slow, RATE), 440)) < 5
    assert db(rms(fast) / rms(slow)) == pytest.approx(6, abs=0.1)
    assert db(rms(bowed("0.1 0.1")) / rms(slow)) < -40
    assert abs(slow.mean()) < 0.01 * rms(slow)


def test_there_is_noise_between_the_harmonics():
    sound = bowed("0.1 0.5")
    for low, high in ((500, 800), (4500, 4750)):
        between, whole = (band_power(sound, RATE, *edges, frame_s=0.1).mean()
                          for edges in ((low, high), (0, RATE)))
        assert -75 < 10 * np.log10(between / whole) < -30


def test_more_pressure_speaks_sooner():
    def rise(pressure):
        power = band_power(render(IMPACT, f"{BAR}, bow 0.1 {pressure}", 1500).sound, RATE, 0)
        return np.argmax(power > power[-1] / 2)
    assert rise(1) < rise(0.5) < rise(0.35)


def test_it_speaks_as_soon_whatever_its_noise():
    patch = Patch()
    for seed in range(60):
        box = patch.obj(f"struck/impact~ -seed {seed}")
        patch.at(0, box, "modes 330 1 1.4, bow 0.5 0.5")
        patch.record(box)
    half_ms = [1000 * np.argmax(abs(sound) > abs(sound).max() / 2) / RATE
               for sound in patch.run(700).audio]
    assert 50 < min(half_ms) and max(half_ms) < 140


@pytest.mark.parametrize("material", ["wood", "metal", "glass"])
def test_every_shape_sings_within_15_cents_from_key_48_to_96(material):
    patch = Patch()
    cases = [(shape, 440 * 2 ** ((key - 69) / 12)) for shape in SHAPES for key in (48, 57, 72, 96)]
    for shape, pitch in cases:
        top, *_, box = patch.chain("struck/materialspace", "struck/inharm", "struck/dampinglaw",
                                   "struck/impact~ -seed 1")
        patch.at(0, top, f"material {material}, shape {shape}, tuned 1, pitch {pitch}, bow 0.5 0.5")
        patch.record(box)
    for (shape, pitch), sound in zip(cases, patch.run(1000).audio):
        assert abs(cents(strongest_hz(sound[-12000:], RATE), pitch)) < 15, (shape, pitch)
        assert 0.2 < rms(sound[-12000:]) < 0.5, (shape, pitch)


def test_at_a_node_of_the_first_mode_the_second_sings():
    sound = bowed("0.1 0.5", bar_script(440, 6, 0.2242))
    assert abs(cents(strongest_hz(sound, RATE), 440 * 2.7565)) < 5


def test_it_sings_through_a_tube():
    sound = render("struck/impact~", "modes 220 1 3, tube 0.7, bow 1 0.5", 1500).sound[-12000:]
    assert abs(cents(strongest_hz(sound, RATE), 220)) < 15 and 0.3 < rms(sound) < 0.6


@pytest.mark.parametrize("rate", [44100, 96000])
def test_the_rate_changes_neither_pitch_nor_level(rate):
    usual, other = bowed("0.1 0.7"), bowed("0.1 0.7", rate=rate)
    assert abs(cents(strongest_hz(other, rate), strongest_hz(usual, RATE))) < 1
    assert abs(db(rms(other) / rms(usual))) < 0.1


def test_a_lifted_bow_leaves_the_body_to_ring_out():
    patch = Patch()
    box = patch.obj(IMPACT)
    for ms, text in ((0, "modes 440 1 10, bow 0.3"), (1000, "bow 0"), (3500, "status")):
        patch.at(ms, box, text)
    patch.record(box)
    patch.listen(box, 1)
    result = patch.run(3600)
    held, free = result.sound[-RATE // 10 + RATE:RATE], result.sound[RATE + 4800:RATE + 9600]
    assert db(rms(free) / rms(held)) == pytest.approx(db(np.exp(-1.5)), abs=1.5)
    assert result.messages("out", "status") == [[0, 0]]


@pytest.mark.parametrize("change", ["bow 0", "bow 0.6", "bow 0.3 0.7", "inputs -1 0.2", "clear",
                                    "outputs 1 -1 1", "orbit 3", "tube 0.3", "partner 300 0.3 1"])
def test_moving_the_bow_does_not_click(change):
    script = ["modes 200 0.3 1 310 0.3 1, bow 0.3 0.5", (1001.3, change)]
    assert db(peak_above(render(IMPACT, script, 1100).sound[RATE - 480:], 5000, RATE)) < -50


def test_signals_do_what_the_message_does_and_a_fault_lifts_the_bow():
    patch = Patch()
    box = patch.obj(IMPACT)
    patch.at(0, box, BAR)
    patch.play(np.repeat([0.25, np.nan], RATE // 2), box, inlet=1)
    patch.play(np.full(RATE, 0.75), box, inlet=2)
    patch.record(box)
    expected = render(IMPACT, [f"{BAR}, bow 0.25 0.75", (500.5, "bow 0")], 900).sound
    assert np.array_equal(patch.run(900).sound, expected) and rms(expected) > 0.1


def test_a_bowl_throbs_as_the_bow_goes_round():
    script = "modes 300 1 0.5 300.6 1 0.5 830 0.3 1 831.7 0.3 1, orbit 1.5, bow 0.3"
    envelope = np.sqrt(band_power(render(IMPACT, script, 5000).sound[2 * RATE:], RATE, 0))
    assert strongest_hz(envelope - envelope.mean(), 40) == pytest.approx(6, abs=0.3)
    assert envelope.min() < 0.8 * envelope.max()


def test_the_touch_does_not_reach_the_bow_even_through_glide_and_bloom():
    plain, touched = (render("struck/impact~ -seed 1", f"{BAR}, bloom 1, glide 100, {touch}", 500)
                      for touch in ("bow 0.5", "brightness 300, position 0.3, cavity 20, bow 0.5"))
    assert np.array_equal(plain.sound, touched.sound)
