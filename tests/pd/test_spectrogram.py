"""[spectrogram~] draws true frequencies, times and levels, and keeps a held picture."""
import numpy as np
import pytest

from pdtest import ROOT, Patch

COLUMNS, ROWS = 96, 72
RATE = 48000


def tone(freq_hz, level_db, seconds, fall_db_per_s=0, rate=RATE):
    t = np.arange(round(seconds * rate)) / rate
    return 10 ** ((level_db - fall_db_per_s * t) / 20) * np.sin(2 * np.pi * freq_hz * t)


def draw(sound, script=(), arguments="448 200 960", rate=RATE):
    """The live and the held picture once the sound is over, as shades by column and row."""
    patch = Patch()
    source = (ROOT / "abstractions/spectrogram~.pd").read_text(encoding="utf-8")
    patch.files["picture.pd"] = source.replace("\\$0", "x")
    picture = patch.obj(f"picture {arguments}")
    patch.play(sound, picture)
    for ms, text in script:
        patch.at(ms, picture, text)
    patch.record_array("shades_x")
    result = patch.run(1000 * len(sound) / rate, rate)
    return (*result.sound.reshape(2, COLUMNS, ROWS), result)


def row_of(freq_hz, low_hz=0, high_hz=20000):
    return np.interp(np.log(freq_hz + 300), np.log([low_hz + 300, high_hz + 300]), [0, ROWS])


def rows_lit(column):
    return np.flatnonzero(column == column.max()).mean() + 0.5


@pytest.mark.parametrize("rate", [44100, 96000])
def test_each_partial_has_its_row_and_loses_a_shade_every_8_db(rate):
    sound = tone(1000, -27, 1.2, 40, rate) + tone(8000, -27, 1.2, 160, rate)
    live = draw(np.r_[np.zeros(rate // 10), sound], rate=rate)[0]
    assert rows_lit(live[5, :45]) == pytest.approx(row_of(1000), abs=1)
    assert 45 + rows_lit(live[5, 45:]) == pytest.approx(row_of(8000), abs=1)
    seconds = np.arange(3, COLUMNS) / 100
    for rows, fall in ((live[3:, :45], 40), (live[3:, 45:], 160)):
        expected = np.maximum(0, np.ceil((88 - 27 - fall * seconds) / 8))
        assert np.abs(rows.max(axis=1) - expected).max() <= 1
        assert np.mean(rows.max(axis=1) == expected) > 0.75


def test_range_and_top_move_the_axes():
    live = draw(tone(1100, -3, 0.5), [(0, "range 800 1300, top 8")])[0]
    assert rows_lit(live[20]) == pytest.approx(row_of(1100, 800, 1300), abs=1.5)
    assert live[20].max() == 7


TWO_STRIKES = np.r_[tone(1000, -30, 0.4, 60), tone(5000, -30, 1.2, 60)]


def test_a_held_picture_stays_while_the_next_is_drawn():
    live, held, _ = draw(TWO_STRIKES, [(380, "hold 1")])
    assert rows_lit(held[10]) == pytest.approx(row_of(1000), abs=1)
    assert rows_lit(live[10]) == pytest.approx(row_of(5000), abs=1)
    live, held, _ = draw(TWO_STRIKES, [(380, "hold 1"), (900, "hold 0")])
    assert live.any() and not held.any()


def test_without_retrigger_a_train_is_one_picture():
    live = draw(TWO_STRIKES, [(0, "retrigger 0")])[0]
    assert rows_lit(live[10]) == pytest.approx(row_of(1000), abs=1)
    assert rows_lit(live[50]) == pytest.approx(row_of(5000), abs=1)


def test_a_steady_sound_is_followed_and_one_that_fades_in_is_noticed():
    live = draw(np.sin(2 * np.pi * np.cumsum(np.linspace(3000, 2000, 72000)) / RATE) / 30)[0]
    assert rows_lit(live[10]) == pytest.approx(row_of(2280), abs=1)
    assert draw(tone(2000, -120, 1, -100))[0].any()


def test_a_bad_message_is_told_once_and_changes_nothing():
    bad = ["time 5", "range 900 100", "top 99", "hold 2", "colour red"]
    *pictures, result = draw(TWO_STRIKES, [(1500, text) for text in bad])
    assert len(result.messages("spectrogram~")) == len(bad)
    assert np.array_equal(pictures, draw(TWO_STRIKES)[:2])


def test_turning_dsp_off_in_the_middle_of_a_picture_is_no_error():
    live = draw(TWO_STRIKES, [(200, "; pd dsp 0")])[0]
    assert live[10].any() and not live[30:].any()
