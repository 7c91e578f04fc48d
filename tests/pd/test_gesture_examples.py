"""The examples of the gestures: silent until their button is clicked, then at a sound level."""
import numpy as np
import pytest

from measure import rms
from player import Player

EXAMPLES = ["breaking-glass", "dripping-water", "dropped-marble", "gravel-steps", "rolling-ball",
            "rustling-cloth", "scraped-plate", "wind-chimes", "wooden-floor-steps"]
CLICK_MS, RELEASE_MS = 200, 2500


def play(name, ms, material=None, rate=48000):
    """Sends a material to the example's disk and clicks its button. A toggle is clicked again."""
    player = Player(name)
    (button,) = [box for box in player.buttons() if box.name in ("bng", "tgl")]
    if material:
        player.send(CLICK_MS / 2, "struck/materialdisk", f"material {material}")
    player.click(CLICK_MS, button)
    if button.name == "tgl":
        player.click(RELEASE_MS, button)
    return player.run(ms, rate)


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("material, rate", [(None, 48000), ("metal", 44100), ("glass", 96000)])
def test_sounds_at_a_click_and_stays_within_full_scale(name, material, rate):
    result = play(name, 3000, material, rate)
    click = CLICK_MS * rate // 1000
    assert not result.sound[:click - 64].any()
    assert rms(result.sound[click:click + rate]) > 0.005
    assert np.abs(result.sound).max() <= 1


@pytest.mark.parametrize("name", EXAMPLES)
def test_comes_to_rest(name):
    sound = play(name, 14000).sound
    assert np.abs(sound[-48000:]).max() < 1e-4 * np.abs(sound).max()
