"""Start a headless Chromium: the system's, or else Playwright's own."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

_COMMANDS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
# Chromium would call its makers, about the fields of a form among other things.
OFFLINE = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
]


class NoBrowserError(RuntimeError):
    pass


def find_chromium() -> str:
    for command in _COMMANDS:
        if path := shutil.which(command):
            return path
    with sync_playwright() as playwright:
        own = playwright.chromium.executable_path
    if Path(own).is_file():
        return own
    raise NoBrowserError(
        "this needs Chromium, and none was found. Install the system's "
        "(apt-get install chromium) or Playwright's "
        "(.venv/bin/python -m playwright install chromium)."
    )


@contextmanager
def chromium() -> Iterator[Browser]:
    path = find_chromium()
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=path, args=OFFLINE) as browser,
    ):
        yield browser
