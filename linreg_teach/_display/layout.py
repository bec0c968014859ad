"""Laying a table out as text, with no column and no cell cut short."""

import textwrap
from contextlib import AbstractContextManager
from typing import Any

import pandas as pd

LINE_WIDTH = 80
END_ROWS = 5  # shown from each end of a table too long for pandas to show whole
_LONGEST_CELL = 50


def uncut() -> AbstractContextManager[Any]:
    """Within this, pandas shows every column and the whole of every cell."""
    return pd.option_context("display.max_columns", None, "display.max_colwidth", None)


def too_long(table: pd.DataFrame) -> bool:
    """Whether only the ends of the table are to be shown."""
    most = pd.get_option("display.max_rows") or len(table)
    return len(table) > max(most, 2 * END_ROWS)


def as_text(table: pd.DataFrame) -> str:
    """As pandas prints it, but a column of long text comes last, and is wrapped."""
    cells, long = pd.DataFrame(table), {}
    shown = pd.concat([cells.head(END_ROWS), cells.tail(END_ROWS)])
    shown = shown if too_long(cells) else cells
    for j, (_, column) in enumerate(shown.items()):
        texts = [_words(value) for value in column]
        if max(map(len, texts), default=0) + 2 >= _LONGEST_CELL:
            long[j] = _wrapped(column, texts)
    short = [j for j in range(cells.shape[1]) if j not in long]
    with uncut():
        blocks = [repr(cells.iloc[:, short])] if short or not long else []
    return "\n\n".join([*blocks, *long.values()])


def _words(value: object) -> str:
    return ", ".join(map(str, value)) if isinstance(value, tuple) else str(value)


def _wrapped(column: pd.Series, texts: list[str]) -> str:
    labels = [_words(label) for label in column.index]
    margin = max(map(len, labels)) + 2
    return "\n".join(
        textwrap.fill(
            text,
            max(LINE_WIDTH, margin + 30),
            initial_indent=label.ljust(margin),
            subsequent_indent=" " * (margin + 2),
            break_long_words=False,
            break_on_hyphens=False,
        )
        for label, text in zip(["", *labels], [str(column.name), *texts], strict=True)
    )


class Uncut(pd.DataFrame):
    """A DataFrame that prints all its columns in full, as does what comes of it."""

    @property
    def _constructor(self) -> type["Uncut"]:
        return Uncut

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str | None:
        with uncut():
            html: str | None = pd.DataFrame(self)._repr_html_()  # type: ignore[operator]
        return html
