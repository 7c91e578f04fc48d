"""`hit` and `pickup` in [inharm], and how the links hand on a weight for each mode."""
import numpy as np
import pytest
from scipy import special

from measure import amplitude_at, db
from pdtest import Patch, talk, words

INHARM = "struck/inharm"
SHAPES = "string piano bar clamped marimba tube pipe membrane plate bell".split()


def inputs_at(base, places):
    """One row for each place."""
    script = [f"{base}, mark", *(words("hit", place) for place in places)]
    return np.array(talk(INHARM, script).messages("out", "inputs"))


def gauss(count):
    points, shares = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, shares / 2


@pytest.mark.parametrize("base", ["shape string", "shape piano", "shape bar", "shape clamped",
                                  "shape marimba", "shape tube", "shape pipe", "power 1.5"])
def test_the_shapes_of_a_long_body_are_orthonormal(base):
    places, shares = gauss(160)
    weights = inputs_at(f"{base}, partials 60", places)
    assert weights.T @ (weights * shares[:, None]) == pytest.approx(np.eye(60), abs=1e-4)


@pytest.mark.parametrize("base, rim", [("shape membrane, partials 300", True),
                                       ("shape plate, partials 300", True),
                                       ("shape bell, partials 20", False),
                                       ("ratios 1 2.8 5.2 8.3, nodes bowl", True)])
def test_the_shapes_of_a_round_body_have_a_mean_square_of_1(base, rim):
    places, shares = gauss(80)
    weights = inputs_at(base, places)
    turned = talk(INHARM, [f"{base}, hit 0.77", "pickup 1 0.77 0.7"]).messages("out")[-2:]
    has_diameters = np.array(turned[0][1:]) != np.array(turned[1][2:])
    squares = (shares * (2 * places if rim else 1)) @ weights ** 2 / (1 + has_diameters)
    assert squares == pytest.approx(1, abs=2e-4)


@pytest.mark.parametrize("base, place, partial", [
    ("shape bar", 0.5, 2), ("shape bar", 0.2242, 1), ("shape bar", 0.1321, 2),
    ("shape clamped", 0, 1), ("shape clamped", 0.7834, 2), ("shape string", 1 / 3, 3),
    ("shape pipe", 2 / 3, 2), ("shape membrane", 0, 2), ("shape membrane", 0.4357, 4),
    ("shape plate", 0.6802, 2), ("ratios 1 4 10", 0.5, 2), ("ratios 1 4 10, nodes string", 0, 1)])
def test_published_nodes(base, place, partial):
    weights = abs(inputs_at(base, [place, abs(place - 0.15)])[:, partial - 1])
    assert weights[0] < 0.01 * weights[1]


@pytest.mark.parametrize("radius", [0, 0.003, 0.41, 0.98])
def test_every_mode_of_a_long_membrane_is_its_bessel_function(radius):
    roots = sorted((x, m) for m in range(60) for x in special.jn_zeros(m, 20))[:400]
    root, order = np.transpose(roots)
    result = talk(INHARM, f"shape membrane, partials 400, hit 0.5 20, pickup 16 {radius} 57")
    wanted = (np.where(order, 2 ** 0.5, 1) * np.cos(order * np.radians(37))
              * special.jv(order, root * radius) / abs(special.jv(order + 1, root)))
    heard = np.array(result.messages("out", "outputs")[-1])
    apart = np.minimum(np.diff(root, prepend=0), np.diff(root, append=99)) > 1e-3
    assert heard[0] == 16 and heard[1:][apart] == pytest.approx(wanted[apart], abs=2e-3)


def test_a_plate_has_the_profile_that_leaves_its_edge_free():
    def moment(function, slope, x, m=3):
        return x * x * slope(m, x, 2) + 0.33 * (x * slope(m, x) - m * m * function(m, x))

    def profile(r, x):
        share = moment(special.jv, special.jvp, x) / moment(special.iv, special.ivp, x)
        return special.jv(3, x * r) - share * special.iv(3, x * r)
    places = np.linspace(0, 1, 11)
    wanted = profile(places, 12.244 ** 0.5)
    weights = inputs_at("shape plate", places)[:, 2]
    assert weights / weights[-1] == pytest.approx(wanted / wanted[-1], abs=1e-3)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_longest_lists_stay_within_what_the_engine_takes(shape):
    places = (0, 1e-20, 0.999, 1)
    talk([INHARM, "struck/roughmod~"], [f"shape {shape}, partials 4096", *(
        f"hit {place} 33" for place in places)], outlets=())


def test_close_modes_of_a_list_are_one_partial_whatever_their_order():
    weights = inputs_at("modes 440 1 2 1200 1 5 90 1 1 440 -1 30 1207 1 5", [0.1])[0]
    first, second = inputs_at("shape bar, partials 2", [0.1])[0]
    assert weights.tolist() == [first, second, first, first, second]


def heard(script, ms=200, later=()):
    """The sound at two pickups, through [roughmod~]."""
    patch = Patch()
    top, roughmod = patch.chain(INHARM, "struck/roughmod~")
    law, impact = patch.chain("struck/dampinglaw -1 0", "struck/impact~ -pickups 2 -level raw")
    patch.connect(roughmod, law, outlet=1)
    patch.record(impact)
    patch.record(impact, 1)
    for time_ms, text in [(0, f"partials 6, pitch 400, {script}, strike"), *later]:
        patch.at(time_ms, top, text)
    return patch.run(ms).audio


@pytest.mark.parametrize("shape, on_node, off_node, ratio", [
    ("bar", "hit 0.5", "hit 0.4", 2.7565), ("bar", "hit 0.2242", "hit 0.4", 1),
    ("bar", "hit 0, pickup 1 0.5", "hit 0, pickup 1 0.4", 2.7565),
    ("membrane", "hit 0", "hit 0.5", 1.5933),
    ("membrane", "hit 0.5 10, pickup 1 0.5 100", "hit 0.5 10, pickup 1 0.5 10", 1.5933),
    ("plate", "hit 1 0, pickup 1 1 45", "hit 1 0, pickup 1 1 0", 1),
    ("bell", "hit 1 0, pickup 1 1 22.5", "hit 1 0, pickup 1 1 0", 4),
    ("bar, rate 1, index 1", "hit 0.2242", "hit 0.4", 1 + 111.2 / 400)])
def test_a_node_weakens_its_partial_by_40_db(shape, on_node, off_node, ratio):
    on, off = (amplitude_at(heard(f"shape {shape}, {points}")[0], 400 * ratio, 48000)
               for points in (on_node, off_node))
    assert off > 0.2 and db(on / off) < -40


def test_the_two_ends_of_a_bar_move_together_in_odd_modes_and_against_each_other_in_even():
    left, right = heard("shape bar, partials 2, hit 0, pickup 1 0, pickup 2 1")
    levels = [[amplitude_at(sound, hz, 48000) for hz in (400, 1102.6)]
              for sound in (left + right, left - right)]
    assert np.array(levels) == pytest.approx(8 * np.eye(2), rel=0.05, abs=0.01)


def test_a_bowl_whose_hit_goes_round_throbs_four_times_a_turn():
    turning = [(ms, f"hit 1 {0.54 * ms:.2f}") for ms in range(5, 1000, 5)]
    sound = heard("ratios 1, nodes bowl, hit 1 0, pickup 1 1 0", 1000, turning)[0]
    envelope = abs(sound).reshape(200, -1).max(axis=1)
    assert np.argmax(abs(np.fft.rfft(envelope - envelope.mean()))) == 6


def names(result):
    told = result.messages()
    return [m[0] + (f" {m[1]:.0f}" if m[0] == "outputs" else "")
            + (" off" if len(m) == 1 + (m[0] == "outputs") else "")
            for m in told[told.index(["mark"]) + 1:]]


@pytest.mark.parametrize("message, sent", [
    ("hit 0.4", ["inputs"]), ("hit 0.4 10", ["inputs", "outputs 2"]), ("hit", ["inputs off"]),
    ("pickup 2 0.1", ["outputs 2"]), ("pickup 2", ["outputs 2 off"]), ("pickup 3", []),
    ("pitch 300, dilation 2 0", ["modes", "modes"]), ("outputs 5", ["outputs 5 off"]),
    ("chord 200 300", ["modes", "inputs", "outputs 2"]),
    ("shape plate", ["modes", "inputs", "outputs 2"]), ("bang", ["modes", "inputs", "outputs 2"]),
    ("reset, bang", ["reset off", "modes"])])
def test_only_what_has_changed_goes_out(message, sent):
    assert names(talk(f"{INHARM} -hit 0.3 -pickup 2 0.8", ["mark", message])) == sent


def test_each_note_of_a_chord_has_the_weights_of_the_first():
    alone = inputs_at("shape bar", [0.3])[0]
    assert inputs_at("shape bar, chord 200 300", [0.3])[0].tolist() == 2 * alone[:24].tolist()
    given = talk(INHARM, "hit 0.3, modes 100 1 1 250 1 1, inputs -2, chord 200 300")
    assert given.messages("out", "inputs")[-1] == [-2, 1, -2, 1]


@pytest.mark.parametrize("script", ["{modes}, index 1, {weights}", "{weights}, index 1, {modes}",
                                    "{modes}, {weights}, index 1, type fm"])
def test_sidebands_take_their_parents_weights(script):
    script = script.format(modes="modes 1000 1 1 5000 1 1 12000 1 1",
                           weights="inputs 2 -3, outputs 4 5 6 7")
    result = talk("struck/roughmod~", f"rate 0.1, {script}", outlets=(None, "out"))
    parent = np.searchsorted([3000, 8000], result.modes()[:, 0])
    assert len(parent) == (21 if "fm" in script else 9)
    assert result.messages("out", "inputs")[-1] == np.take([2, -3, 1], parent).tolist()
    assert result.messages("out", "outputs")[-1] == [4, *np.take([5, 6, 7], parent)]


def test_a_morph_joins_the_weights_of_its_sounds_and_moves_between_their_masses():
    patch = Patch()
    morph = patch.obj("struck/modemorph 0.5")
    patch.listen(morph)
    patch.at(0, morph, "inputs 2, modes 100 1 1 200 1 1, weight 0.25")
    patch.at(0, morph, "modes 300 1 1, outputs 2 -4, weight 16, inputs 3, inputs", inlet=1)
    result = patch.run()
    assert result.messages("out", "inputs")[-2:] == [[2, 1, 3], [2, 1, 1]]
    assert result.messages("out", "outputs")[-1] == [2, 1, 1, -4]
    assert result.messages("out", "weight")[-1] == [2]


def whole_chain(script, end, errors=0):
    patch = Patch()
    top, _, roughmod = patch.chain("struck/materialspace", INHARM, "struck/roughmod~")
    law, _, _, last = patch.chain("struck/dampinglaw", "struck/modemorph", "struck/describe", end)
    patch.connect(roughmod, law, outlet=1)
    patch.at(0, top, script)
    return patch.run(errors=errors)


@pytest.mark.parametrize("message", [
    "inputs 1 x", "inputs 1001", "inputs 1e+999", words("inputs", [1] * 4097), "outputs",
    "outputs 0 1", "outputs 17", "outputs 1.5 1", "hit 2", "hit x", "hit 0 0 0", "pickup",
    "pickup 17 0", "pickup 1 0 0 0", "nodes plate", "weight 0", "knock 1 2", "440", "strike 9",
    "seed -1", "bands 1", "modes 1", "print 1", "reset 1", "misspelt"], ids=lambda m: m[:16])
def test_a_bad_message_down_the_whole_chain_is_reported_once(message):
    assert message.split()[0] in whole_chain(message, "struck/impact~", errors=1).errors[0]


def test_bark_env_lets_the_rest_of_a_body_go_by_in_silence():
    script = words("hit 0.2, pickup 1 0.4, bang, weight 2, knock", [1] * 48)
    patch = Patch()
    top, _ = patch.chain(INHARM, "struck/bark_env~")
    patch.at(0, top, script)
    assert not [line for line in patch.run().console if "bark_env~" in line]


@pytest.mark.parametrize("mix, rms, decay", [(0, 0.2, 100), (1, 0.6, 300), (0.5, 0.1334, 280)])
def test_a_morph_mixes_the_knocks_in_power_as_they_are_heard(mix, rms, decay):
    patch = Patch()
    morph = patch.obj(f"struck/modemorph {mix}")
    patch.listen(morph)
    patch.at(0, morph, words("modes 300 1 5, knock", [0.2, 100] * 24))
    patch.at(0, morph, words("modes 500 1 9, gain 2, knock", [0.3, 300] * 24), inlet=1)
    result = patch.run()
    knock = np.reshape(result.messages("out", "knock")[-1], (24, 2))
    heard = knock * [result.messages("out", "gain")[-1][0], 1]
    assert heard == pytest.approx(np.tile([rms, decay], (24, 1)), rel=0.01)
