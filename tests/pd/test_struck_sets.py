"""[struck~] plays a set of notes. These sets are made from a formula, which says what is right
between their notes."""
import io

import numpy as np
import pytest
from scipy.io import wavfile
from scipy.signal import hilbert

from instrument import RATE, centroid_hz, cents_from, cut, dumps, hz, play, run_song, told
from measure import amplitude_at, db, error_db, formula, lufs, rms
from notes import strikes
from pdtest import Patch, words

KEYS, VELOCITIES = (48, 60, 72), (42, 127)
QUIET = np.zeros((24, 2))


def bar(key, velocity):
    """Its third partial falls with the key, its overtones grow with force, and all of it is
    straight in logarithms."""
    octaves, force = (key - 48) / 12, (velocity - 42) / 85
    return np.transpose([hz(key) * np.array([1, 4, 10 * 0.9 ** octaves]),
                         [0.4, 0.02 * 10 ** force, -0.01 * 10 ** force],
                         np.array([2, 6, 12]) * 1.8 ** octaves])


def note_line(key, velocity, modes, noise=QUIET, knock=QUIET, pitch_hz=None):
    return words("fitted note", key, velocity, pitch_hz or hz(key), noise, knock, modes)


def set_of(*lines):
    return ", ".join([*lines, "recording"])


BARS = set_of(*(note_line(key, velocity, bar(key, velocity) * [1, 1 + key % 7, 1])
                for key in KEYS for velocity in VELOCITIES))


def modes_after(script):
    """Those that can be heard, relative to the first's amplitude."""
    modes = play(script).modes()
    modes = modes[np.abs(modes[:, 1]) > 1e-9]
    merged = [[freq, modes[np.isclose(modes[:, 0], freq, rtol=1e-4), 1].sum(), decay]
              for freq, _, decay in modes[np.unique(modes[:, 0].round(1), return_index=True)[1]]]
    return np.array(merged) / [1, merged[0][1], 1]


def one(setup, key, velocity, ms=500):
    return strikes(setup, [(key, velocity)], ms, RATE)[0]


@pytest.mark.parametrize("key, velocity", [(60, 127), (48, 42), (54, 127), (60, 84.5), (63, 70),
                                           (70.5, 110)])
def test_frequency_level_and_decay_are_interpolated(key, velocity):
    expected = bar(key, velocity) / [1, 0.4, 1]
    found = modes_after([BARS, f"note {key} {velocity}"])
    assert found[:, 0] == pytest.approx(expected[:, 0], rel=1e-3)
    assert found[:, 1:] == pytest.approx(expected[:, 1:], rel=0.03)


def test_a_note_between_keys_that_differ_does_not_beat():
    sound = one(set_of(note_line(60, 127, [[hz(60), 1, 1], [4 * hz(60), 1, 1]]),
                       note_line(66, 127, [[hz(66), -1, 1], [4.04 * hz(66), 1, 1]])), 62, 127, 1000)
    spectrum = np.fft.rfft(sound * np.exp(np.arange(len(sound)) / RATE))
    for low, high in ((100, 600), (900, 1500)):
        band = np.fft.irfft(spectrum * np.isin(np.arange(len(spectrum)), np.arange(low, high)))
        assert np.ptp(db(np.abs(hilbert(band))[RATE // 5:-RATE // 5])) < 0.5


def swelling(key):
    return note_line(key, 127, [[hz(key), 5, 3], [hz(key) + 0.1, -5, 15]])


@pytest.mark.parametrize("key, change", [(60, "decay 1"), (62, "decay 1"), (66, "decay 1"),
                                         (90, "decay 1"), (66, "damping 1 0"), (66, "decay 100")])
def test_a_swell_stays_a_swell(key, change):
    envelope = np.abs(hilbert(one(f"{set_of(swelling(60), swelling(72))}, {change}", key, 127)))
    assert envelope[200:400].max() < 0.4 * envelope[:-4800].max()
    assert envelope[:-4800].max() > 0.02


@pytest.mark.parametrize("recorded_cents, played_cents", [(-40, 0), (30, 0), (80, 30)])
def test_a_note_moves_into_tune_by_at_most_50_cents(recorded_cents, played_cents):
    pitch_hz = hz(69 + recorded_cents / 100)
    sound = one(set_of(note_line(69, 127, [[pitch_hz, 1, 2]], pitch_hz=pitch_hz)), 69, 100)
    assert cents_from(sound, 69) == pytest.approx(played_cents, abs=0.5)


def test_a_bell_sounds_at_its_key_without_a_partial_there():
    bell = set_of(note_line(60, 127, [[ratio * hz(60), 1, 2] for ratio in (1.22, 2, 3, 4.2)]))
    assert abs(cents_from(one(bell, 65, 100), 77)) < 0.5


def test_beyond_the_ends_notes_keep_their_pitch_and_their_loudness():
    keys = (12, 36, 84, 108, 127)
    sounds = strikes(BARS, [(key, 127) for key in keys], 400, RATE)
    assert max(abs(cents_from(sound, key)) for sound, key in zip(sounds[1:], keys[1:])) < 2
    assert np.ptp([lufs(sound) for sound in sounds[1:]]) < 1
    assert np.abs(sounds).max() < 0.98
    low, high = (modes_after([BARS, f"{key} 127"])[0, 2] for key in (36, 84))
    assert 0.5 < low / bar(48, 127)[0, 2] < 1 < high / bar(72, 127)[0, 2] < 2


def test_under_the_softest_layer_it_gets_duller_still():
    assert modes_after([BARS, "60 10"])[2, 1] / modes_after([BARS, "60 42"])[2, 1] < 0.5


@pytest.mark.parametrize("kind", ["noise", "knock"])
def test_noise_moves_with_the_key(kind):
    bands = QUIET.copy()
    bands[9:12] = 0.5, 10
    noisy = set_of(note_line(60, 127, [[hz(60), 0.01, 10]], **{kind: bands}))
    low, own, high = map(centroid_hz, strikes(noisy, [(48, 127), (60, 127), (72, 127)], 300, RATE))
    assert own == pytest.approx(1400, rel=0.1)
    assert (own / low, high / own) == pytest.approx((2, 2), rel=0.12)


def test_loudness_follows_the_velocity_whatever_the_levels_of_the_files():
    velocities = np.arange(7, 128, 8)
    levels = [lufs(sound) for sound in strikes(BARS, [(57, v) for v in velocities], 400, RATE)]
    assert np.diff(levels) == pytest.approx(np.diff(40 * np.log10(velocities)), abs=0.1)


def test_the_disk_acts_relatively_and_comes_back():
    home = play([BARS, "63 90"]).messages("out", "home")[-1]
    own = modes_after([BARS, "63 90"])
    moved = modes_after([BARS, "63 90, material wood"])
    damped = modes_after([BARS, "63 90, relative damping, material wood"])
    assert (moved[:, 2] > 2 * own[:, 2]).all() and moved[2, 0] != pytest.approx(own[2, 0], rel=0.01)
    assert damped[:, 0] == pytest.approx(own[:, 0]) and (damped[:, 2] > 2 * own[:, 2]).all()
    back = modes_after([BARS, f"63 90, material wood, polar {words(home)}"])
    assert back == pytest.approx(own, rel=1e-3)


def test_decay_bend_hardness_damp_and_mappings_act_on_it():
    own, plain = modes_after([BARS, "63 90"]), one(BARS, 63, 90)
    assert modes_after([BARS, "decay 2, 63 90"])[:, 2] == pytest.approx(own[:, 2] / 2, rel=1e-4)
    assert modes_after([BARS, "63 90, bend 12"])[:, 0] == pytest.approx(own[:, 0] * 2, rel=1e-4)
    soft = one(f"{BARS}, hardness 0", 63, 90)
    assert amplitude_at(soft, own[2, 0], RATE) < 0.2 * amplitude_at(plain, own[2, 0], RATE)
    for damping in ("damp 0.3", "map velocity damp 0.3 0.4"):
        assert rms(one(f"{BARS}, {damping}", 63, 90)[-4800:]) < 0.01 * rms(plain[-4800:])
    assert modes_after([BARS, "size 0.25, 51 90"]) == pytest.approx(own, rel=1e-3)


def test_a_note_has_its_own_modes_whatever_was_played_before():
    notes = np.random.default_rng(1).choice([50, 55, 67], 30), np.resize([90, 90, 100, 40], 30)
    result = play([BARS, *((5 * i, words(*note)) for i, note in enumerate(zip(*notes)))], 160)
    latest = None
    for name, *values in result.messages():
        latest = np.reshape(values, (-1, 3)) if name == "modes" else latest
        if name == "note":
            assert latest[-1, ::2] == pytest.approx(bar(values[0], 90)[2, ::2], rel=0.02)


def test_a_soft_repeat_does_not_cut_the_loud_note_short():
    alone, repeated = (play([BARS, "48 127", (100, again)], 300) for again in ("status", "48 20"))
    assert abs(db(rms(cut(repeated, 200, 300)) / rms(cut(alone, 200, 300)))) < 1


def test_a_note_rings_out_as_it_was_when_another_sound_comes():
    alone, changed = (play([BARS, "48 127", (100, later)], 300)
                      for later in ("status", "preset gong"))
    assert error_db(cut(changed, 0, 300), cut(alone, 0, 300)) < -60


@pytest.mark.parametrize("sound", [BARS, "preset marimba, hardness 1"], ids=["set", "preset"])
def test_vary_makes_strikes_differ_a_little_and_seed_repeats_them(sound):
    def overtones_db(setup):
        sounds = strikes(setup, [(60, 100)] * 8, 100, RATE)
        return np.array([db(amplitude_at(sound, 4 * hz(60), RATE)) for sound in sounds])
    assert np.ptp(overtones_db(sound)) < 0.01
    varied = overtones_db(f"{sound}, vary 0.5")
    assert 0.5 < varied.std() < 4
    assert np.array_equal(varied, overtones_db(f"{sound}, vary 0.5"))


# Saving

def test_it_is_written_whole_and_survives_pds_text(tmp_path):
    saved, rewritten = tmp_path / "a.txt", tmp_path / "b.txt"
    first = play([BARS, f"seed 1, vary 0.3, material glass, write {saved}, 63 90"], 100)
    assert saved.read_text().startswith("struck 2;\n")
    assert np.array_equal(play(f"read {saved}, 63 90", 100).sound, first.sound)
    patch = Patch()
    patch.at(0, patch.obj("text define"), f"read {saved}, write {rewritten}")
    patch.run()
    assert error_db(play(f"read {rewritten}, 63 90", 100).sound, first.sound) < -50
    restored = play([*dumps(play([f"read {saved}", "dump"]))[0], "63 90"], 100)
    assert error_db(restored.sound, first.sound) < -50


@pytest.mark.parametrize("script, version", [
    ("preset gong, map 1 angle 0 360, map 2 shape bar bell", 1), ("vary 0.5", 2),
    ("vary 0.5, vary 0, relative off", 1), ("map 1 vary 0 1", 2), ("preset real-tom", 2),
    ("preset real-tom, preset tom", 1), ("preset real-tom, fitted modes 500 1 5", 1),
    ("read frozen.txt", 1)])
def test_format_1_is_written_unless_the_state_needs_more(script, version, request):
    frozen = (request.path.parents[1] / "frozen" / "1.0" / "every-setting.txt").read_text()
    state = dumps(play([script, "dump"], files={"frozen.txt": frozen}))[0]
    assert state[0] == f"struck {version}"
    assert version == 2 or {line.split()[0] for line in state} <= set(
        frozen.replace(";", " ").split())


def test_a_set_of_the_most_notes_reads_back_and_takes_no_more(tmp_path):
    modes = np.round(np.random.default_rng(1).uniform((50, -1, 1), (9000, 1, 9), (48, 3)), 4)
    rest = note_line(1, 1, modes).split(" ", 4)[4]
    text = "struck 2;\n" + "".join(f"fitted note {key} {velocity} {rest};\n"
                                   for key in range(128) for velocity in range(15, 128, 16))
    assert len(text) > 10 ** 6
    result = play(["read big.txt, recording", f"fitted note 60 1 {rest}", "60 100",
                   f"write {tmp_path}/b.txt"], 50, files={"big.txt": text}, errors=1)
    assert "1024 notes" in result.errors[0] and rms(result.sound) > 1e-3
    assert (tmp_path / "b.txt").read_text().count("fitted note") == 1024


@pytest.mark.parametrize("line", [
    note_line(60, 0, [[1, 1, 1]]), note_line(60.5, 9, [[1, 1, 1]]), note_line(60, 9, [1, 1]),
    note_line(60, 9, []), note_line(60, 9, [[1, 1, -1]]), note_line(60, 9, [[1, 1, 1]], QUIET - 1),
    note_line(60, 9, [[1, 1, 1]] * 513), "fitted note 60 9 262"], ids=range(8))
def test_a_bad_note_is_refused_whole(line):
    before, after = dumps(play([BARS, "dump", line, "dump"], errors=1))
    assert before == after


# Analysing

def wav(key, velocity):
    file = io.BytesIO()
    wavfile.write(file, RATE, np.float32(formula(bar(key, velocity), RATE, RATE // 2)))
    return file.getvalue()


@pytest.fixture(name="folder")
def write_folder(tmp_path):
    folder = tmp_path / "my bars"
    folder.mkdir()
    for name, key, velocity in (("C4_pp", 60, 42), ("C4_ff", 60, 127), ("C5_pp", 72, 42),
                                ("C5_ff", 72, 127)):
        (folder / f"Bar_{name}.wav").write_bytes(wav(key, velocity))
    (folder / "Bar_C6_ff.wav").write_text("no sound")
    (folder / "bars.SFZ").write_text("<region> sample=Bar_C4_ff.wav key=60\n"
                                     "<region> sample=Bar_C5_ff.wav key=c5\n")
    return folder


@pytest.mark.needs_analysis
@pytest.mark.parametrize("request_, notes", [("-folder {}", 4), ("{}/bars.SFZ", 2)])
def test_a_folder_or_an_sfz_file_becomes_the_sound(folder, request_, notes):
    script = [f"preset gong, analyse -sync {request_.format(folder)}", "66 127"]
    result = play(script)
    assert result.messages("out", "analysis")[-1] == ["done"]
    assert told(result, "analysis", "notes") == [[notes]]
    assert told(result, "analysis", "note")[-1][:3] == pytest.approx([72, 127, 0], abs=0.1)
    assert any("Bar_C5_ff.wav" in line and "key 72" in line for line in result.console)
    assert notes == 2 or any("Bar_C6_ff.wav: left out" in line for line in result.console)
    found, expected = modes_after(script), bar(66, 127) / [1, 0.4, 1]
    assert np.abs(found[np.abs(found[:, 1]) > 0.01]) == pytest.approx(np.abs(expected), rel=0.05)


@pytest.mark.needs_analysis
def test_the_old_sound_stays_until_it_is_done_and_after_a_failure(folder, tmp_path):
    (tmp_path / "empty").mkdir()
    result = play(["preset gong, dump", f"analyse -folder {folder}, dump, cancel",
                   f"analyse -sync -folder {tmp_path}/empty, analyse -sync none.sfz",
                   (50, "dump")], 60, errors=2)
    assert dumps(result) == [dumps(result)[0]] * 3
    assert ["done"] not in result.messages("out", "analysis")


@pytest.mark.needs_analysis
def test_maxmodes_fits_the_set_again(folder):
    result = play(f"analyse -sync -folder {folder}, maxmodes 2")
    assert [note[3] for note in told(result, "analysis", "note")[4:]] == [2] * 4


@pytest.mark.needs_analysis
def test_the_fit_finishes_on_its_thread(folder):
    console = run_song(folder.parent, "analyse -folder my bars", "analysis done")
    assert sum("key" in line for line in console) >= 4
