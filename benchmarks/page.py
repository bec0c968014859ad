"""How long a reader waits for Python in the page, from loopback in a new browser."""

import statistics
import time
from collections.abc import Iterator

from playwright.sync_api import Locator

from benchmarks._timing import Race
from tools.browser import chromium
from tools.page import ROOT
from tools.pyodide import cached
from tools.site_server import serve

_ROUNDS = 5
_READING = 5000  # milliseconds over the first result
_SUMMARY = 'lt.summary(lt.lm("dist ~ speed", lt.load("cars")))'


def _wait(cell: Locator) -> float:
    """Seconds from pressing Run to the result, by the clock."""
    run = cell.get_by_role("button", name="Run").element_handle()
    status = cell.locator(".run-bar").element_handle()
    start = time.perf_counter()
    state = run.evaluate(
        """(run, bar) => new Promise((resolve) => {
            run.click();
            new MutationObserver(() => resolve(bar.dataset.state))
                .observe(bar, {attributeFilter: ["data-state"]});
        })""",
        status,
    )
    elapsed = time.perf_counter() - start
    assert state == "done", status.text_content()
    assert not cell.locator("[data-kind=error]").count()
    return elapsed


def _visit(scratch: bool) -> list[float]:
    with serve(ROOT / "_build/html") as site, chromium() as browser:
        tab = browser.new_page(proxy=site.proxy)
        tab.goto(f"{site.address}book/estimation/02-projection.html")
        tab.wait_for_timeout(_READING)
        if scratch:
            exercise = tab.locator("div.exercise").first
            exercise.get_by_text("Scratch cell").click()
            exercise.locator("textarea.editor").fill(_SUMMARY)
            return [_wait(exercise)]
        first, *others = tab.locator("div.cell").all()
        waits = [_wait(first)]
        tab.wait_for_timeout(_READING)
        return waits + list(map(_wait, others))


def run() -> Iterator[Race]:
    cached()
    chapter = [_visit(scratch=False) for _ in range(_ROUNDS)]
    first, *later = map(statistics.median, zip(*chapter, strict=True))
    summary = statistics.median(_visit(scratch=True)[0] for _ in range(_ROUNDS))
    yield Race(
        "In the page, chapter 2's first cell, from cold", "the aim", first, 12, 1
    )
    yield Race("In the page, a summary, from cold", "the aim", summary, 12, 1)
    yield Race(
        "In the page, its median cell", "the aim", statistics.median(later), 1, 1
    )
    yield Race("In the page, its slowest cell", "the aim", max(later), 1)
