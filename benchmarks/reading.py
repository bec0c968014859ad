"""How long chapter 6 takes to become readable, with the processor slowed four times.

BEFORE names the _build/html of an edition whose mathematics the browser typeset.
"""

import os
import statistics
from collections.abc import Iterator
from pathlib import Path

from benchmarks._timing import Race
from tools.browser import chromium
from tools.page import ROOT
from tools.site_server import serve

_ROUNDS = 5
_READABLE = """async () => {
    await globalThis.MathJax?.startup?.promise;
    document.body.getBoundingClientRect();
    await document.fonts.ready;
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    return performance.now() / 1000;
}"""


def _seconds(folder: Path) -> float:
    """Until every script has run, no formula waits, and the first screen is drawn."""
    with serve(folder) as site, chromium() as browser:
        tab = browser.new_page(proxy=site.proxy, viewport={"width": 390, "height": 844})
        session = tab.context.new_cdp_session(tab)
        session.send("Emulation.setCPUThrottlingRate", {"rate": 4})
        tab.goto(f"{site.address}book/inference/06-f-tests.html", timeout=0)
        return tab.evaluate(_READABLE)


def run() -> Iterator[Race]:
    if "BEFORE" in os.environ:
        folders = ROOT / "_build/html", Path(os.environ["BEFORE"])
        rounds = [[_seconds(folder) for folder in folders] for _ in range(_ROUNDS)]
        ours, before = map(statistics.median, zip(*rounds, strict=True))
        yield Race(
            "Chapter 6 readable, slowed 4 times", "with MathJax", ours, before, 3
        )
