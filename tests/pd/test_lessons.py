"""The course and the examples of the model: they sound at a click, and what they say is true."""
import numpy as np
import pytest

from measure import amplitude_at, db, lufs, rms
from pdtest import ROOT
from player import Player

LESSONS = sorted(path.stem for path in ROOT.glob("examples/[0-9][0-9]-*.pd"))
EXAMPLES = ["cracked-glass", "fuzzy-pitch", "four-note-chord", "percussive-synthesizer",
            "microphone-or-sample"]
# Lesson 12 waits for an analysis, and is tested with [impactfit].
SOUNDING = [name for name in LESSONS if name != "12-recordings"] + EXAMPLES
CLICK_MS = 200
RATE = 48000
# [lesson-strike] strikes this long after a change.
REST_MS = 60


def opened(name):
    """With a solver that works inside the message, since batch mode outruns its thread."""
    player = Player(name)
    if any(box and box.text == "struck/modesolve" for box in player.canvas.boxes):
        player.replace("struck/modesolve", "struck/modesolve -sync")
    return player


def after(name, *steps, ms=1000, tap=None):
    """Works controls at one time. A text is clicked; a pair is a box or receiver, and a message.

    Gives the result, and its sound from when [lesson-strike] strikes. `tap` is listened to."""
    player = opened(name)
    for step in steps:
        box, text = (step, "bang") if isinstance(step, str) else step
        (player.send_to if box.startswith("$0") else player.send)(CLICK_MS, box, text)
    if tap:
        player.listen(tap[0], outlet=tap[1])
    result = player.run(CLICK_MS + REST_MS + ms)
    return result, result.sound[(CLICK_MS + REST_MS) * RATE // 1000:]


def modes_after(name, *steps):
    return after(name, *steps, ms=10, tap=("struck/dampinglaw", 0))[0].modes()


def part(sound, start_s, length_s=0.1):
    return sound[round(start_s * RATE):][:round(length_s * RATE)]


def t60_s(sound, freq_hz, gap_s=0.1):
    early, late = (amplitude_at(part(sound, at), freq_hz, RATE) for at in (0.01, 0.01 + gap_s))
    return 60 * gap_s / db(early / late)


def centroid_hz(sound):
    power = np.abs(np.fft.rfft(sound * np.hanning(len(sound)))) ** 2
    return np.average(np.fft.rfftfreq(len(sound), 1 / RATE), weights=power)


def share_between(sound, low_hz, high_hz):
    power = np.abs(np.fft.rfft(sound)) ** 2
    freq_hz = np.fft.rfftfreq(len(sound), 1 / RATE)
    return power[(freq_hz > low_hz) & (freq_hz < high_hz)].sum() / power.sum()


@pytest.mark.parametrize("name", SOUNDING)
@pytest.mark.parametrize("rate", [44100, 96000])
def test_is_silent_until_its_first_control_is_clicked(name, rate):
    player = opened(name)
    player.click(CLICK_MS, player.buttons()[0])
    result = player.run(1200, rate)
    click = CLICK_MS * rate // 1000
    assert not result.sound[:click - 64].any()
    assert rms(result.sound[click:]) > 0.005
    assert np.abs(result.sound).max() <= 1


def test_no_patch_is_much_louder_than_the_next():
    def loudness(name):
        player = opened(name)
        player.click(CLICK_MS, player.buttons()[0])
        return lufs(part(np.trim_zeros(player.run(1200).sound, "f"), 0, 0.4))
    levels = {name: round(loudness(name)) for name in SOUNDING}
    assert -38 <= min(levels.values()) and max(levels.values()) <= -24, levels


@pytest.mark.parametrize("name", SOUNDING)
def test_every_message_and_both_ends_of_every_slider_are_safe(name):
    player = opened(name)
    buttons = player.buttons()
    sliders = [box for box in player.canvas.boxes if box and box.name == "hsl"]
    steps = [(box, "bang") for box in buttons if box.kind == "msg"]
    steps += [(box, box.words[end]) for end in (3, 4) for box in sliders]
    for i, step in enumerate([*steps, (buttons[0], "bang")], 1):
        player.send(CLICK_MS * i, *step)
        if buttons[0].name == "bng":
            player.click(CLICK_MS * i, buttons[0])
    assert 0 < np.abs(player.run(CLICK_MS * (len(steps) + 5)).sound).max() <= 1


def test_one_mode_shows_its_true_t60():
    result, sound = after("01-one-mode", "strike", tap=("T60 in s", 0))
    assert t60_s(sound, 440) == pytest.approx(result.messages()[-1][0], rel=0.01)


def test_two_modes_beat_six_times_in_the_picture():
    sound = after("02-many-modes", "modes 400 1 2 403 1 2", ms=2000)[1]
    level = np.abs(sound).reshape(-1, 480).max(axis=1)
    assert np.sum((level[1:-1] < level[:-2]) & (level[1:-1] < level[2:])) == 6


def test_damping_changes_only_the_decay():
    metal, wood = (modes_after("03-damping", text)
                   for text in ("damping 0.6 0.0002", "damping 3 0.0004"))
    assert list(metal[:, 0]) == list(wood[:, 0]) == list(range(500, 20001, 500))
    sound = after("03-damping", "damping 3 0.0004")[1]
    assert t60_s(sound, 500) == pytest.approx(0.28, abs=0.01)
    halved = modes_after("03-damping", "damping 0.6 0.0002", ("αG", "1.3"))
    assert halved[:, 2] == pytest.approx(2 * metal[:, 2], rel=0.01)


@pytest.mark.parametrize("steps, partials_hz", [
    (["dilation 1 0"], [500, 1000, 1500]),
    (["dilation 0.5 0.1"], [262, 592, 1034]),
    (["dilation 0.85 0.05"], [435, 931, 1535]),
    (["dilation 2.4 0.2"], [1315, 3220, 6024]),
    (["dilation 1 0", "shape bell"], [500, 1000, 1183]),
])
def test_inharmonicity_names_the_true_partials(steps, partials_hz):
    assert list(np.rint(modes_after("04-inharmonicity", *steps)[:3, 0])) == partials_hz


@pytest.mark.parametrize("rate, distance_hz", [(0.025, 4), (0.25, 41), (1, 162)])
def test_roughness_names_the_true_distances(rate, distance_hz):
    result = after("05-roughness", f"index 1, rate {rate}", ms=10, tap=("struck/describe", 0))[0]
    assert list(np.rint(result.modes()[:, 0] - 1000)) == [0, -distance_hz, distance_hz]


@pytest.mark.parametrize("mode_hz, band_hz, roughest_hz", [(1000, 162, 23), (250, 104, 14)])
def test_roughness_peaks_where_the_answers_say(mode_hz, band_hz, roughest_hz):
    rates = np.arange(1, 50) / 100
    result = after("05-roughness", ("struck/roughmod~", f"modes {mode_hz} 1 2, index 1"),
                   *(("rate", str(rate)) for rate in rates), ms=10, tap=("struck/describe", 1))[0]
    roughness = result.messages("out", "roughness")[-len(rates):]
    assert round(rates[np.argmax(roughness)] * band_hz) == roughest_hz


def test_noise_darkens_and_one_band_lies_between_the_edges_shown():
    sound = after("06-noise-and-bark-bands", "noise 1, band 0")[1]
    assert centroid_hz(part(sound, 0.8)) < centroid_hz(part(sound, 0)) / 2
    result, sound = after("06-noise-and-bark-bands", "noise 1, band 9", tap=("its edges in Hz", 0))
    assert result.messages()[-1] == [920, 1080]
    assert share_between(sound, 920, 1080) > 0.6


@pytest.mark.parametrize("position, step", [(0.5, 2), (1 / 3, 3)])
def test_the_position_removes_harmonics(position, step):
    sound = part(after("07-the-strike", ("position", str(position)))[1], 0.01)
    gone = [k for k in range(1, 10) if db(amplitude_at(sound, 200 * k, RATE)) < -80]
    assert gone == list(range(step, 10, step))


def test_halfway_from_metal_to_wood_is_glass():
    result = after("08-the-borders", "damping 1.8", ms=100, tap=("struck/dampingmap", 1))[0]
    assert result.messages("out", "material")[-1] == ["glass"]


def test_the_rim_passes_through_glass_where_the_answers_say():
    moves = [("struck/materialdisk", f"polar 1 {degrees}") for degrees in (155, 160, 190, 195)]
    result = after("09-the-disk", *moves, ms=10, tap=("struck/materialspace", 1))[0]
    assert result.messages("out", "material")[-4:] == [["metal"], ["glass"], ["glass"], ["wood"]]


@pytest.mark.parametrize("step, moved", [
    (("material wood", "bang"), {"αG αR", "SG SR"}),
    (("size", "0.2"), {"pitch in Hz", "brightness in Hz"}),
    (("hardness", "0.9"), {"brightness in Hz", "attack in ms"}),
    (("force", "0.3"), {"brightness in Hz"}),
])
def test_the_top_layer_moves_the_numbers_that_the_answers_name(step, moved):
    labels = ["pitch in Hz", "brightness in Hz", "attack in ms", "αG αR", "SG SR"]

    def shown(*steps):
        player = Player("10-the-three-layers")
        for i, label in enumerate(labels):
            player.listen(label, f"number{i}")
        for box, text in [("material metal", "bang"), *steps]:
            player.send(CLICK_MS, box, text)
        result = player.run(2 * CLICK_MS)
        return [result.messages(f"number{i}")[-1] for i in range(len(labels))]
    assert {label for label, a, b in zip(labels, shown(), shown(step)) if a != b} == moved


def test_midi_plays_and_the_same_key_keeps_its_voice():
    player = Player("11-midi")
    player.listen("voice")
    for i, key in enumerate((69, 69, 72), 1):
        player.patch.at(CLICK_MS * i, None, f"; #notein {key} 100 1")
    result = player.run(CLICK_MS * 4)
    first, again, other = result.messages()
    assert first == again != other
    assert amplitude_at(part(result.sound, 0.25), 440, RATE) > 0.003


def test_a_crack_gives_every_mode_two_neighbours():
    whole, cracked = (modes_after("cracked-glass", text) for text in ("index 0", "index 1"))
    whole, cracked = (m[(m[:, 1] != 0) & (m[:, 0] < 18000)] for m in (whole, cracked))
    assert len(cracked) == 3 * len(whole) > 0
    assert cracked[:, 2] == pytest.approx(np.exp(2.5 + 1.5e-4 * cracked[:, 0]), rel=1e-4)


def test_blur_widens_the_peaks_where_they_are():
    precise, fuzzy = (after("fuzzy-pitch", f"blur {blur}, noise 0", ("struck/impact~", "seed 1"))[1]
                      for blur in (0, 1))
    narrow = [share_between(s, 497, 503) / share_between(s, 250, 750) for s in (precise, fuzzy)]
    assert narrow[0] > 0.85 and narrow[1] < 0.6
    assert share_between(fuzzy, 450, 550) / share_between(fuzzy, 250, 750) > 0.85


def test_the_chord_is_96_modes_and_stays_in_tune_when_stiff():
    modes = modes_after("four-note-chord", "chord 220", "dilation 1 0.05")
    assert len(modes) == 96
    assert {220, 261.63, 329.63, 392} <= set(modes[:, 0])


def test_velocity_widens_the_band_of_the_percussive_synthesizer():
    soft, hard = (after("percussive-synthesizer", ("$0-velocity", velocity), "strike")[1]
                  for velocity in ("10", "127"))
    assert rms(hard) > 10 * rms(soft)
    assert share_between(soft, 1300, 1900) > 2 * share_between(hard, 1300, 1900)


@pytest.mark.parametrize("roughness", ["0.9", "8.9"])
@pytest.mark.parametrize("centre_hz", ["400", "1600"])
def test_the_hardest_blow_of_the_percussive_synthesizer_is_safe(roughness, centre_hz):
    result = after("percussive-synthesizer", ("$0-velocity", "127"), ("$0-global", "0"),
                   ("$0-roughness", roughness), ("$0-centre", centre_hz), "strike")[0]
    assert 0.1 < np.abs(result.sound).max() <= 1


def test_the_axes_of_the_percussive_synthesizer():
    result, sound = after("percussive-synthesizer", ("$0-noise", "0"), "strike", tap=("γ", 0))
    assert result.messages()[-1] == pytest.approx([1], abs=0.001)
    assert t60_s(sound, 1540) == pytest.approx(6.908 / np.exp(1.5 + 3e-4 * 1600), rel=0.1)
    result = after("percussive-synthesizer", ("$0-roughness", "5"), ms=10, tap=("γ", 0))[0]
    assert result.messages()[-1][0] < 0.6


@pytest.mark.parametrize("scale, ratio", [
    ("just", 5 / 4), ("pelog", 2 ** (675 / 1200)), ("bohlen-pierce", 3 ** (4 / 13))])
def test_the_tunings_of_the_midi_lesson_give_their_fourth_degree(scale, ratio):
    (choice,) = [box.text for box in Player("11-midi").canvas.subpatch("tunings").boxes
                 if box.text.endswith(f"/{scale}.scl")]
    result = after("11-midi", ("$0-keys", choice), ("$0-keys", "64"), ms=10,
                   tap=("struck/struck~", 2))[0]
    assert result.modes()[0, 0] == pytest.approx(261.626 * ratio, rel=1e-4)
