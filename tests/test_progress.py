"""Progress reaches a person who waits, and no file, pipe or stored notebook."""

import io
import sys
import threading
import time

import numpy as np
import pytest
from jupyter_client.manager import start_new_kernel

import linreg_teach as lt
from linreg_teach._display import progress as module
from linreg_teach._display.progress import progress
from tools.kernel import kernel_environment


class Terminal(io.StringIO):
    def isatty(self):
        return True

    def wait_for(self, text):
        for _ in range(3000):
            if text in self.getvalue():
                return
            time.sleep(0.01)
        pytest.fail(f"{text!r} was never shown")

    @property
    def left(self):
        line = ""
        for piece in self.getvalue().split("\r"):
            line = piece + line[len(piece) :]
        return line.strip(" ")


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(module, "_PATIENCE", 0)
    monkeypatch.setattr(module, "_PAUSE", 0.01)


def test_nested_tasks_share_a_line_that_is_then_cleared(monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    with progress("Search") as report:
        screen.wait_for("] Search")
        report("half")
        with progress("Fit") as inner:
            inner("step 3")
            screen.wait_for("] Search: half; Fit: step 3")
    assert screen.left == ""


def test_an_interruption_clears_the_line_each_time(monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Terminal())

    @progress("Search")
    def interrupted(shown):
        screen.wait_for(shown)
        raise KeyboardInterrupt

    for _ in range(2):
        screen.seek(screen.truncate(0))
        with pytest.raises(KeyboardInterrupt):
            interrupted("] Search")
        assert screen.left == ""


def test_a_quick_task_shows_nothing(monkeypatch):
    monkeypatch.setattr(module, "_PATIENCE", 600)
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    with progress("Search") as report:
        report("half")
    assert screen.getvalue() == ""


@pytest.mark.parametrize(
    ("platform", "stream"),
    [("linux", io.StringIO()), ("linux", None), ("emscripten", Terminal())],
    ids=["redirected", "no stderr", "in the page"],
)
def test_with_nowhere_to_draw_no_thread_starts(platform, stream, monkeypatch):
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(sys, "stderr", stream)
    before = set(threading.enumerate())
    with progress("Search") as report:
        report("half")
        assert set(threading.enumerate()) <= before


CARS, SLEEP = lt.load("cars"), lt.load("sleepstudy")
MODEL = "dist ~ speed", CARS
LONG_CALLS = {
    "Smoothing: line 76 of 76": lambda: lt.lowess(*MODEL),
    "Estimating the variances": lambda: lt.mixed("Reaction ~ (1 | Subject)", SLEEP),
    "ACE: step 1": lambda: lt.ace(*MODEL),
    "AVAS: step 1": lambda: lt.avas(*MODEL),
    "Backfitting": lambda: lt.additive(*MODEL),
    "Reweighting: iteration 2": lambda: lt.robust(*MODEL),
    "Minimising": lambda: lt.lp(*MODEL),
    "Growing the tree": lambda: lt.tree(*MODEL),
    "Reading chunks: 50 rows": lambda: lt.lm_chunks(MODEL[0], [CARS[:9], CARS[9:]]),
    "Refining": lambda: lt.lm(*MODEL, refine=True),
    "Simulating": lambda: lt.qq_envelope(lt.lm(*MODEL)),
    "Fitting": lambda: lt.lm(np.eye(400, 200), np.arange(400.0)),
    "Finding the leverages": lambda: lt.influence(lt.lm(*MODEL)),
    "Inverting the correlations": lambda: lt.vif(lt.lm(*MODEL)),
    "Finding the axes": lambda: lt.collinearity(lt.lm(*MODEL)),
    "Dropping each term": lambda: lt.anova(lt.lm(*MODEL), "marginal"),
    "Making the sandwich": lambda: lt.summary(lt.lm(*MODEL), "HC3"),
    "Regressing the squares": lambda: lt.white_test(lt.lm(*MODEL)),
    "Finding the curvatures": lambda: lt.local_influence(lt.lm(*MODEL)),
    "Checking the nesting": lambda: lt.compare(lt.lm("dist ~ 1", CARS), lt.lm(*MODEL)),
}


@pytest.mark.parametrize("state", LONG_CALLS)
def test_calls_that_can_run_long_report(state):
    seen = []

    class Tasks(list):
        def __setitem__(self, place, text):
            seen.append(text)

        def append(self, text):
            seen.append(text)

    token = module._tasks.set(Tasks(["A test"]))
    try:
        LONG_CALLS[state]()
    finally:
        module._tasks.reset(token)
    assert state in seen


SLOW_CELL = """
import contextlib, io, time
from linreg_teach._display import progress
progress._PATIENCE = 0
print("before", flush=True)
with {redirection}, progress.progress("Search"):
    time.sleep(1)
"""


@pytest.fixture(scope="module")
def kernel():
    with kernel_environment() as environment:
        manager, client = start_new_kernel(env=environment)
        yield client
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def outputs(kernel, person, redirection="contextlib.nullcontext()"):
    sent = []
    code = SLOW_CELL.format(redirection=redirection)
    kernel.execute_interactive(code, allow_stdin=person, output_hook=sent.append)
    return [
        (each["msg_type"], each["content"].get("data", each["content"].get("text")))
        for each in sent
        if each["msg_type"] not in ("status", "execute_input")
    ]


def test_a_notebook_shows_it_and_keeps_no_text(kernel):
    before, (kind, _), *updates = outputs(kernel, person=True)
    assert (before, kind) == (("stream", "before\n"), "display_data")
    assert {kind for kind, _ in updates} == {"update_display_data"}
    assert updates[0][1]["text/plain"].endswith("] Search")
    assert updates[-1][1] == {}


def test_a_program_that_runs_a_notebook_gets_nothing(kernel):
    assert outputs(kernel, person=False) == [("stream", "before\n")]


def test_a_notebook_with_stderr_redirected_gets_nothing(kernel):
    redirection = "contextlib.redirect_stderr(io.StringIO())"
    assert outputs(kernel, True, redirection) == [("stream", "before\n")]
