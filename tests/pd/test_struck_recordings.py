"""[struck~] plays an analysed recording."""
import io
import shutil

import numpy as np
import pytest
from scipy.io import wavfile

from instrument import RATE, cents_from, cut, dumps, hz, play, run_song, told
from measure import amplitude_at, db, error_db, formula
from pdtest import STAGE
from tables import HAS_ANALYSIS

LAW = (1.5, 3e-4)
# The weak hum lies below the note, and each mode departs from the law by a factor of its own.
FREQS_HZ, AMPLITUDES = np.array([210, 700, 1730, 3100, 5200]), [0.004, 0.3, 0.2, 0.15, 0.1]
DECAYS = np.exp(LAW[0] + LAW[1] * FREQS_HZ) * [1, 1.1, 0.9, 1.1, 0.95]
CUP = formula(np.transpose([FREQS_HZ, AMPLITUDES, DECAYS]), RATE, RATE)
ANALYSE = "spread 0, seed 1, analyse -sync my cup.wav"


def cup_file():
    file = io.BytesIO()
    wavfile.write(file, RATE, np.float32(np.concatenate([np.zeros(2000), CUP])))
    return {"my cup.wav": file.getvalue()}


def with_cup(script, ms=10, **options):
    return play(script, ms, files=cup_file(), **options)


def shape_db(sound, start):
    levels = db([amplitude_at(sound[start:start + 4800], f, RATE) for f in FREQS_HZ[1:]])
    return levels - db(amplitude_at(sound[:4800], FREQS_HZ[1], RATE))


@pytest.mark.needs_analysis
def test_it_starts_neutral_whatever_was_set_before():
    before = "preset cracked-glass, hardness 0, position 0.5, tilt -9, strategy roughness, 40 1"
    result = with_cup([before, (20, f"panic, {ANALYSE}"), (40, "strike")], 400)
    assert result.messages("out", "analysis")[-1] == ["done"]
    for start in (0, 9600):
        assert shape_db(cut(result, 40, 400), start) == pytest.approx(shape_db(CUP, start), abs=0.5)


@pytest.mark.needs_analysis
def test_any_pitch_takes_its_decay_from_the_fitted_law():
    result = with_cup([ANALYSE, "note 89.5 100"], 300)
    own, moved = (np.reshape(modes, (-1, 3)) for modes in result.messages("out", "modes")[-2:])
    slope = told(result, "analysis", "damping")[0][1]
    assert told(result, "middle", "damping")[-1] == told(result, "analysis", "damping")[0]
    assert abs(cents_from(cut(result, 0, 300), 89.5)) < 1
    assert moved[:, 0] == pytest.approx(own[:, 0] * hz(89.5) / 700, rel=1e-3)
    assert moved[:, 2] == pytest.approx(own[:, 2] * np.exp(slope * (moved - own)[:, 0]), rel=1e-3)


@pytest.mark.needs_analysis
def test_a_material_replaces_its_law_and_dilates_it():
    result = with_cup([ANALYSE, "tuned 0, material wood"])
    own = np.reshape(told(result, "param", "fitted")[-4][1:], (-1, 3))[:, 0]
    wood = 0.85 * own * np.sqrt(1 + 0.05 * (own / own[0]) ** 2)
    assert result.modes()[:, 0] == pytest.approx(wood, rel=1e-4)
    assert result.modes()[:, 2] == pytest.approx(np.exp(3 + 4e-4 * wood), rel=1e-3)


@pytest.mark.needs_analysis
def test_a_shape_replaces_it_whole_and_one_message_brings_it_back():
    result = with_cup([ANALYSE, "strike", (100, "panic, index 0.7, shape bar, index 0"),
                       (120, "60 100"), (200, "panic, material wood, recording"), (220, "strike")],
                      320)
    bar = play(["spread 0, hardness 1, shape bar", (120, "60 100")], 200)
    assert error_db(cut(result, 120, 200), cut(bar, 120, 200)) < -80
    assert error_db(cut(result, 220, 320), cut(result, 0, 100)) < -40


@pytest.mark.needs_analysis
def test_a_preset_holds_it_without_the_recording(tmp_path):
    saved = tmp_path / "cup.txt"
    first = with_cup([ANALYSE, f"write {saved}, 72 100"], 100)
    assert np.array_equal(play(f"read {saved}, 72 100", 100).sound, first.sound)
    with_cup([ANALYSE, f"shape bar, write {saved}"])
    assert np.array_equal(play(f"read {saved}, recording, 72 100", 100).sound, first.sound)


@pytest.mark.needs_analysis
def test_it_can_replace_a_reference_of_the_disk():
    result = with_cup([ANALYSE, "reference wood recording, shape string, material wood"])
    assert told(result, "middle", "damping")[-1] == told(result, "analysis", "damping")[0]
    assert told(result, "middle", "dilation")[-1] == [0.85, 0.05]


@pytest.mark.needs_analysis
def test_a_failed_analysis_leaves_the_sound():
    result = with_cup([ANALYSE, "dump, analyse none.wav, analyse -array none, dump"], errors=2)
    assert result.messages("out", "analysis")[-2:] == [["failed"]] * 2
    assert dumps(result)[0] == dumps(result)[1]


@pytest.mark.needs_analysis
def test_the_analysis_finishes_on_its_thread(tmp_path):
    (tmp_path / "cup.wav").write_bytes(cup_file()["my cup.wav"])
    assert run_song(tmp_path, "analyse cup.wav", "analysis done") == []


@pytest.mark.needs_analysis
def test_analyse_does_without_the_binary_of_impactfit(tmp_path):
    shutil.copytree(STAGE / "struck", tmp_path / "struck",
                    ignore=shutil.ignore_patterns("impactfit*", "docs", "examples"))
    (tmp_path / "cup.wav").write_bytes(cup_file()["my cup.wav"])
    assert run_song(tmp_path, "analyse cup.wav", "analysis done", library=tmp_path) == []


@pytest.mark.skipif(HAS_ANALYSIS, reason="for a build without the analysis")
def test_without_impactfit_only_analyse_complains(tmp_path):
    console = run_song(tmp_path, "60 100, analyse cup.wav", "analysis failed")
    assert len(console) == 1 and "needs [impactfit]" in console[0]
