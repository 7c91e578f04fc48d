"""The mark `needs_analysis` skips a test or a case where make has left the analysis out."""
import os

import pytest


def pytest_configure(config):
    config.addinivalue_line("markers", "needs_analysis: uses [impactfit] or `analyse`")


def pytest_collection_modifyitems(items):
    lacks = os.environ.get("ANALYSIS_LACKS")
    for item in items:
        if lacks and item.get_closest_marker("needs_analysis"):
            item.add_marker(pytest.mark.skip(f"the analysis was left out, for lack of {lacks}"))
