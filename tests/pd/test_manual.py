"""The manual's links lead somewhere, and its tutorial plays."""
import re

import numpy as np
import pytest

from instrument import cut, play
from measure import error_db
from pdtest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors_of(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
    texts = (re.sub(r"\]\([^)]*\)", "", heading).lower() for heading in headings)
    return {re.sub(r"[^\w\- ]", "", text).replace(" ", "-") for text in texts}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    prose = re.sub(r"(?m)^    .*|`[^`\n]*`", "", page.read_text())
    for file, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors_of(target)), f"{file}#{anchor}"


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_each_step_of_the_tutorial_sounds_new():
    steps = re.findall(r"(?m)^    (.*)", (ROOT / "docs" / "tutorial.md").read_text())
    result = play([(200 * i + late, text) for i, step in enumerate(steps)
                   for late, text in ((0, step), (190, "clear"))], 200 * len(steps))
    sounds = [cut(result, 200 * i, 200 * i + 190) for i, step in enumerate(steps) if "note" in step]
    assert len(sounds) == 10 and all(0.005 < np.abs(sound).max() < 0.9 for sound in sounds)
    assert all(error_db(before, after) > -25 for before, after in zip(sounds, sounds[1:]))
    assert result.messages("out", "written") == [["slate.txt"]]
