import os
import sys

import pandas as pd
import pytest
from hypothesis import settings

# pandas keeps text in pyarrow if that is installed, as it is for a few tests only.
pd.options.mode.string_storage = "python"

settings.register_profile(
    "quick", max_examples=40, derandomize=True, deadline=None, database=None
)
settings.load_profile("quick")

# The tests read a child's output as UTF-8, which is not the default on Windows.
os.environ["PYTHONIOENCODING"] = "utf-8"


def pytest_collection_modifyitems(items):
    for item in items:
        for mark in item.iter_markers("not_on_windows"):
            reason = f"not on Windows: {mark.args[0]}"
            item.add_marker(pytest.mark.skipif(sys.platform == "win32", reason=reason))


@pytest.fixture
def small():
    """Six rows on which y ~ x has slope 32/35."""
    return pd.DataFrame(
        {
            "x": [1, 2, 3, 4, 5, 6],
            "y": [2, 1, 4, 3, 7, 5],
            "z": [3, 1, 4, 1, 5, 9],
            "g": list("aabbcc"),
        }
    )


@pytest.fixture(scope="session")
def needs_browser():
    """Without Chromium a test is skipped, except in CI, where it fails."""
    # Imported here, so that the package's own tests run without the book's tools.
    from tools.browser import NoBrowserError, find_chromium

    try:
        find_chromium()
    except NoBrowserError as error:
        if "CI" in os.environ:
            pytest.fail(f"CI is set, and {error}", pytrace=False)
        pytest.skip(str(error))


# Not for the session: a thread can run only one Playwright, and the PDF starts its own.
@pytest.fixture(scope="module")
def browser(needs_browser):
    from tools.browser import chromium

    with chromium() as browser:
        yield browser
