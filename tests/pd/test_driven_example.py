"""examples/microphone-or-sample.pd, with a file and with a room that feeds back."""
import io

import numpy as np
import pytest
from scipy.io import wavfile

from measure import amplitude_at, rms
from player import Player

NAME = "microphone-or-sample"


def in_a_room(loop_gain):
    """The microphone hears a little noise, and the example's own sound 10 ms late."""
    player = Player(NAME)
    player.replace("adc~ 1", "r~ room")
    patch = player.patch
    patch.connect(player.heard, patch.obj("delwrite~ air 20"))
    room = patch.chain("delread~ air 10", f"*~ {loop_gain}", "s~ room")[-1]
    patch.connect(patch.chain("noise~", "*~ 0.01")[-1], room)
    return player


def test_the_microphone_is_off_until_it_is_clicked_and_then_stays_on():
    player = in_a_room(0)
    player.click(500, "microphone")
    sound = player.run(4000).sound
    assert not sound[:23000].any()
    assert 0.001 < rms(sound[-24000:]) < 0.01


@pytest.mark.parametrize("loop_gain", [0.5, 3, 100])
def test_a_howl_is_cut_short(loop_gain):
    player = in_a_room(loop_gain)
    player.click(100, "microphone")
    sound = player.run(6000).sound
    loud = np.flatnonzero(np.abs(sound) > 0.2)
    assert 0 < loud[-1] - loud[0] < 0.4 * 48000
    assert np.abs(sound).max() <= 0.5
    assert not sound[-48000:].any()


def test_a_file_plays_at_its_own_rate():
    file = io.BytesIO()
    wavfile.write(file, 22050, np.float32(0.1 * np.sin(np.arange(11025) * 2 * np.pi / 22.05)))
    player = Player(NAME)
    player.patch.files["tone.wav"] = file.getvalue()
    player.record("pd sample")
    player.click(50, "again")
    player.send_to(100, "$0-file", "symbol tone.wav")
    player.click(1000, "again")
    sound, sample = player.run(1600).audio
    for start in (4800, 48000):
        assert amplitude_at(sample[start:][:24000], 1000, 48000) == pytest.approx(0.1, rel=0.02)
    assert not sound[:4700].any() and rms(sound) > 1e-4
