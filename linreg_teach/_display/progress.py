"""A line that shows how a long computation is going, if a person is waiting for it."""

import contextvars
import itertools
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, TypeAlias, TypeVar

_PATIENCE = 2.0  # seconds before anything is shown
_PAUSE = 0.25  # seconds between updates

_Show: TypeAlias = Callable[[str], None]
_Line: TypeAlias = Callable[[], AbstractContextManager[_Show]]
_Result = TypeVar("_Result")

# The tasks under way, outermost first. They share a line, so there is only one.
_tasks: contextvars.ContextVar[list[str]] = contextvars.ContextVar("tasks")


@contextmanager
def progress(task: str) -> Iterator[Callable[[str], None]]:
    """Gives a function that reports the state so far. The line is cleared after.

    The line has a clock, which runs even during a step that cannot report. So
    `@progress(task)` also serves, on a function that issues no warning itself.
    """
    with _shared_line() as tasks:
        place = len(tasks)

        def report(state: str) -> None:
            tasks[place] = f"{task}: {state}"

        tasks.append(task)
        try:
            yield report
        finally:
            del tasks[place:]


def counting(
    function: Callable[..., _Result], report: _Show, state: str
) -> Callable[..., _Result]:
    """The function, which now reports each call by its number, as in "step {}"."""
    numbers = itertools.count(1)

    def counted(*arguments: Any) -> _Result:
        report(state.format(next(numbers)))
        return function(*arguments)

    return counted


@contextmanager
def _shared_line() -> Iterator[list[str]]:
    tasks = _tasks.get([])
    if tasks or not (line := _line_in_view()):
        yield tasks
        return
    done = threading.Event()
    # A kernel tells from the context which cell a display belongs to.
    run = contextvars.copy_context().run
    drawer = threading.Thread(target=run, args=(_draw, line, tasks, done), daemon=True)
    token = _tasks.set(tasks)
    try:
        drawer.start()
        yield tasks
    finally:
        done.set()
        _tasks.reset(token)
        if drawer.is_alive():
            drawer.join()


def _draw(line: _Line, tasks: list[str], done: threading.Event) -> None:
    start = time.monotonic()
    if done.wait(_PATIENCE):
        return
    with line() as show:
        while not done.is_set():
            minutes, seconds = divmod(int(time.monotonic() - start), 60)
            show(f"[{minutes}:{seconds:02}] {'; '.join(tasks)}")
            done.wait(_PAUSE)


def _line_in_view() -> _Line | None:
    """Where to draw. Nowhere, if stderr is redirected or no person is there."""
    if sys.platform == "emscripten":  # a browser has no threads
        return None
    if threading.current_thread() is not threading.main_thread():
        return None  # workers would write over each other
    if type(sys.stderr).__module__.startswith("ipykernel."):
        # A program that runs a notebook, such as nbconvert, allows no typed input.
        kernel: Any = getattr(sys.modules["IPython"].get_ipython(), "kernel", None)
        request = kernel.get_parent() if hasattr(kernel, "get_parent") else {}
        return _in_notebook if request.get("content", {}).get("allow_stdin") else None
    try:
        return _on_terminal if sys.stderr.isatty() else None
    except (AttributeError, ValueError):  # there is no stderr, or it is closed
        return None


@contextmanager
def _on_terminal() -> Iterator[_Show]:
    """tqdm fits the line to the window, and keeps clear of the caller's own bars."""
    from tqdm import tqdm

    with tqdm(bar_format="{desc}", leave=False, dynamic_ncols=True) as bar:
        yield bar.set_description_str


@contextmanager
def _in_notebook() -> Iterator[_Show]:
    """A display that is emptied afterwards. tqdm's widget would be saved with text."""
    from IPython.display import display

    # It starts blank, since a console that cannot update it would keep its first text.
    handle = display({"text/plain": ""}, raw=True, display_id=True)
    try:
        yield lambda text: handle.update({"text/plain": text}, raw=True)
    finally:
        handle.update({}, raw=True)
