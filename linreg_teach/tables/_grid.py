"""What a text file and a worksheet have in common: cells, not yet interpreted."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from linreg_teach.tables._options import Marks, option, runs


class NotPlain(Exception):
    """The middle of a long file holds something that needs every line as text."""


@dataclass(frozen=True)
class Middle:
    """The full rows between the two ends of a long file, by the place of the column."""

    lines: np.ndarray
    # Every cell of a column of text, and a few of a column of numbers, by line.
    texts: dict[int, pd.Series]
    # The value on each line of the file, where pandas has read one.
    numbers: dict[int, np.ndarray]

    def among(self, cells: pd.Series, place: int) -> pd.Series:
        """Cells from the two ends, with the text that lies between them."""
        between = self.texts.get(place)
        if between is None:
            between = pd.Series("", self.lines, dtype=object)
        above = cells.index < self.lines[0]
        return pd.concat([cells[above], between, cells[~above]])

    def all_lines(self, ends: pd.Index) -> pd.Index:
        """Lines from the two ends, with those between them."""
        above = ends < self.lines[0]
        return pd.Index(np.concatenate([ends[above], self.lines, ends[~above]]))

    def others(self, place: int) -> np.ndarray:
        """The numbers of a column that were not kept as text."""
        if place not in self.numbers:
            return np.empty(0)
        values = self.numbers[place].copy()
        values[self.texts[place].index] = np.nan
        return np.compress(~np.isnan(values), values)

    def require_no_line(self, cells: Sequence[str]) -> None:
        """Give up if a line begins with these cells, none of which is a number."""
        lines = None
        for place in sorted(self.texts, key=lambda place: len(self.texts[place])):
            if place < len(cells):
                text = self.texts[place]
                same = text.index[text.to_numpy() == cells[place]]
                lines = same if lines is None else lines.intersection(same)
                if lines.empty:
                    return
        raise NotPlain


@dataclass(frozen=True)
class Grid:
    """Every cell as trimmed text, indexed by its line as an editor numbers it."""

    cells: pd.DataFrame
    # How many fields each line had before it was padded.
    lengths: pd.Series
    # None for a worksheet.
    separator: str | None = None
    # Cells that a worksheet held as numbers, whose point is surely a decimal point.
    exact: frozenset[str] = frozenset()
    # Cells that stood in quotation marks, if the file also has an NA.
    in_quotes: frozenset[str] = frozenset()
    # Lines found to be outside the table, other than blank ones.
    left_out: tuple[int, ...] = ()
    # If there is one, `cells` has only the two ends of the file.
    middle: Middle | None = None


@dataclass(frozen=True)
class Column:
    """A column's different cells, each under the first line that has it."""

    distinct: pd.Series
    # How many lines have each.
    counts: pd.Series
    # The lines that are held as text, and the place in `distinct` of each one's cell.
    lines: pd.Index
    codes: np.ndarray

    @classmethod
    def of(cls, cells: pd.Series, name: str) -> "Column":
        codes, texts = pd.factorize(cells.to_numpy())
        first = np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))
        distinct = pd.Series(texts, cells.index[first], dtype=object, name=name)
        counts = pd.Series(np.bincount(codes), distinct.index)
        return cls(distinct, counts, cells.index, codes.astype(np.int32))

    def lines_with(self, texts: Iterable[str]) -> pd.Index:
        return self.lines[self.distinct.isin(list(texts)).to_numpy()[self.codes]]


def skip_also(lines: Iterable[int], left_out: Iterable[int]) -> str:
    """The argument that leaves out more lines. It must list the others too.

    >>> skip_also([9], [1, 12])
    'skip=[1, 9, 12]'
    """
    every = sorted(int(each) for each in {*lines, *left_out})
    if len(runs(every)) > 50:
        return f"{option('skip')} with every such line and all the titles and comments"
    return option("skip", every)


def missing_also(column: object, cells: Sequence[str]) -> str:
    """The argument that makes these cells missing, or the first few of them."""
    if marks := [cell for cell in cells[:8] if shortened(cell) == cell]:
        return option("missing", Marks(str(column), marks))
    return f"{option('missing')} with the whole cell"


def shortened(text: str) -> str:
    """Text from the file, cut to a length that suits a message."""
    return text if len(text) <= 50 else text[:47] + "..."


def quoted(text: str) -> str:
    """The same in quotation marks."""
    return repr(shortened(text))


def where(column: pd.Series, text: str) -> str:
    """The start of a message about a cell."""
    line = (column == text).idxmax()
    return f"Column {column.name!r} has {quoted(text)} on line {line}"
