"""What the page can ask for. worker.js passes each request to `answer`."""

import contextlib
import importlib
import io
import json
import shlex
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import linreg_teach as lt

from .output import Send, execute, short_traceback
from .session import Session

_SESSION = Session()
_REPORT = Path("/tmp/report.html")
_ROWS_SHOWN = 5
_SLOW = ["scipy.optimize", "scipy.stats", "matplotlib.pyplot", "linreg_teach.plots"]


def answer(request: str, post: Callable[[str], None]) -> None:
    """Both the request and each reply are JSON."""

    def send(**reply: Any) -> None:
        post(json.dumps(reply))

    arguments = json.loads(request)
    task = {"cell": _SESSION.run, "scratch": scratch, "file": analyse}
    task[arguments.pop("task")](**arguments, send=send)  # type: ignore[operator]


def scratch(source: str, id: str, variant: str | None, send: Send) -> None:
    """Run code beside an exercise, apart from the chapter and its warning filters."""
    with warnings.catch_warnings(action="default", category=lt.RegressionWarning):
        names = {"np": np, "pd": pd, "lt": lt, "ex": lt.exercise(id, variant)}
        send(kind="begin")
        send(kind="end", passed=execute(source, names, send))


def analyse(name: str, formula: str, options: str, send: Send) -> None:
    """Show a file's first rows and, given a formula, the command's report."""
    from linreg_teach.command._file_flags import read_file
    from linreg_teach.command._main import _parser

    send(kind="begin")
    refusal = io.StringIO()
    try:
        line = ["fit", *_words(options), "--report", str(_REPORT), "--", name, formula]
        with contextlib.redirect_stderr(refusal), contextlib.redirect_stdout(refusal):
            arguments = _parser().parse_args(line)
        table, row_names, notes = read_file(arguments)
        send(kind="warning", content=" ".join(notes))
        shown = table if row_names is None else table.set_axis(row_names)
        rows = shown.head(_ROWS_SHOWN).to_html(border=0, max_cols=60)
        send(kind="table", content=rows, rows=len(table), names=list(table.columns))
        if formula.strip():
            # The report repeats all that the command prints and warns of.
            quiet = contextlib.redirect_stdout(io.StringIO())
            with quiet, warnings.catch_warnings(action="ignore"):
                arguments.run(arguments)
            send(kind="report", content=_REPORT.read_text(encoding="utf-8"))
    except SystemExit:
        reason = refusal.getvalue().strip().rpartition("error: ")[2]
        send(kind="error", content=f"The options cannot be read: {reason}")
    except lt.RegressionError as error:
        send(kind="error", content=str(error))
    except Exception as error:
        send(kind="error", content=short_traceback(error))


def _words(options: str) -> Sequence[str]:
    # A phone's keyboard turns two hyphens into a dash, and curls the quotes.
    typed = options.translate(str.maketrans({"—": "--", "“": '"', "”": '"'}))
    try:
        return shlex.split(typed)
    except ValueError as error:
        raise lt.RegressionError(f"The options cannot be read: {error}.") from None


def warm() -> bool:
    """Import one more slow module, and say whether there was one."""
    waiting = [name for name in _SLOW if name not in sys.modules]
    return bool(waiting and importlib.import_module(waiting[0]))
