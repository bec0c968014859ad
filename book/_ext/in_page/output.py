"""Running some code, and sending the page what a notebook would show."""

import ast
import base64
import io
import itertools
import linecache
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any

Send = Callable[..., None]

# An endless loop that prints would otherwise freeze the page, and Stop with it.
_MOST_CHARACTERS, _MOST_WRITES, _MOST_DISPLAYS = 200_000, 4000, 100
_LINES_OF_TRACEBACK = 4
_AVAILABLE = "In the page there are numpy, scipy, pandas, matplotlib and linreg_teach."
_RUNS = itertools.count()
_screens: list["_Screen"] = []


class _Screen(io.TextIOBase):
    def __init__(self, send: Send, kind: str = "text") -> None:
        self.send, self.kind = send, kind
        self.room = 1.0

    def write(self, text: str) -> int:
        cost = max(len(text) / _MOST_CHARACTERS, 1 / _MOST_WRITES)
        self.show(self.kind, text[:_MOST_CHARACTERS], cost)
        return len(text)

    def show(self, kind: str, content: str, cost: float = 1 / _MOST_DISPLAYS) -> None:
        if self.room > 0 and content:
            self.send(kind=kind, content=content)
            self.room -= cost
            if self.room <= 0:
                self.send(
                    kind="warning", content="The rest of the output is not shown."
                )


def execute(source: str, names: dict[str, Any], send: Send) -> bool:
    """Run code in `names`, show its last value, and say whether it ended well."""
    file = f"<cell {next(_RUNS)}>"
    linecache.cache[file] = (len(source), None, source.splitlines(True), file)
    names.update(__name__="__main__", display=display, input=_no_input)
    with _showing(send):
        try:
            tree = ast.parse(source, file)
            last = tree.body[-1] if tree.body else None
            shown = isinstance(last, ast.Expr) and not source.rstrip().endswith(";")
            if shown:
                tree.body.pop()
            exec(compile(tree, file, "exec"), names)
            if shown and isinstance(last, ast.Expr):
                value = eval(compile(ast.Expression(last.value), file, "eval"), names)
                if value is not None:
                    display(value)
            show_figures()
        except BaseException as error:  # exit() must not end the session
            send(kind="error", content=short_traceback(error))
            return False
    return True


@contextmanager
def _showing(send: Send) -> Iterator[None]:
    errors = _Screen(send, "warning")

    def show_warning(message: Any, category: type, *_: Any, **__: Any) -> None:
        errors.write(f"{category.__name__}: {message}\n")

    _screens.append(_Screen(send))
    # Not catch_warnings, which would undo the filters that a cell sets.
    before, warnings.showwarning = warnings.showwarning, show_warning
    try:
        with redirect_stdout(_screens[-1]), redirect_stderr(errors):
            yield
    finally:
        warnings.showwarning = before
        _screens.pop()
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close("all")


def _no_input(prompt: str = "") -> str:
    raise RuntimeError("A cell in the page cannot ask for input. Write the value in.")


def display(*values: Any) -> None:
    """Show each value as a figure, a table, mathematics or text."""
    for value in values:
        _screens[-1].show(*_richest(value))


def _richest(value: Any) -> tuple[str, str]:
    if not isinstance(value, type):
        if hasattr(type(value), "savefig"):
            return "image", _png(value)
        for form in "html", "markdown", "latex":
            if hasattr(type(value), method := f"_repr_{form}_"):
                if (text := getattr(value, method)()) is None:
                    continue
                return "html", text if form == "html" else _from_markdown(text)
    return "value", repr(value)[:_MOST_CHARACTERS]


def show_figures() -> None:
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        display(*map(pyplot.figure, pyplot.get_fignums()))


def _png(figure: Any) -> str:
    figure.savefig(image := io.BytesIO(), format="png", bbox_inches="tight")
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)
    return base64.b64encode(image.getvalue()).decode()


def _from_markdown(text: str) -> str:
    """HTML, with the TeX of each formula in an element of class "math"."""
    from markdown_it import MarkdownIt
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    return parser.use(dollarmath_plugin).render(text)


def short_traceback(error: BaseException) -> str:
    """The reader's own lines, then the error. The libraries' lines would not help."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if frame.filename.startswith("<cell ")]
    lines = [f"Line {f.lineno}: {f.line}" for f in own[-_LINES_OF_TRACEBACK:]]
    message = str(error)
    if isinstance(error, SyntaxError) and str(error.filename).startswith("<cell "):
        lines.append(f"Line {error.lineno}: {(error.text or '').strip()}")
        message = error.msg
    elif isinstance(error, ModuleNotFoundError):
        message = f"No module named {error.name!r}. {_AVAILABLE}"
    return "\n".join([*lines, f"{type(error).__name__}: {message[:2000]}".strip(": ")])
