"""What a text file and a worksheet have in common: cells, not yet interpreted."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np
import pandas as pd

from linreg_teach.tables._options import Marks, option, runs


class NotPlain(Exception):
    """The middle of a long file holds something that needs every line as text."""


class Coded(NamedTuple):
    """Cells of one column: that on `lines[i]` is `texts[codes[i]]`."""

    lines: np.ndarray
    codes: np.ndarray
    texts: np.ndarray

    @classmethod
    def of(cls, lines: np.ndarray, cells: np.ndarray) -> "Coded":
        return cls(lines, np.arange(len(cells)), cells)

    @classmethod
    def joined(cls, parts: Sequence["Coded"]) -> "Coded":
        lines, codes, texts = zip(*parts, strict=True)
        before = np.cumsum([0, *map(len, texts[:-1])])
        shifted = [each + np.int32(n) for each, n in zip(codes, before, strict=True)]
        return cls(
            np.concatenate(lines),
            np.concatenate(shifted, dtype=np.int32),
            np.concatenate(texts),
        )


@dataclass(frozen=True)
class Middle:
    """The full rows between the two ends of a long file, by the place of the column."""

    lines: np.ndarray
    # Every cell of a column of text, and a few of a column of numbers.
    columns: dict[int, Coded]
    # The value on each line of the file, where pandas has read one.
    numbers: dict[int, np.ndarray]

    def all_lines(self, ends: pd.Index) -> pd.Index:
        """Lines from the two ends, with those between them."""
        above = ends < self.lines[0]
        return pd.Index(np.concatenate([ends[above], self.lines, ends[~above]]))

    def others(self, place: int) -> np.ndarray:
        """The numbers of a column that were not kept as text."""
        if place not in self.numbers:
            return np.empty(0)
        values = self.numbers[place].copy()
        values[self.columns[place].lines] = np.nan
        return np.asarray(values[~np.isnan(values)])

    def require_no_line(self, cells: Sequence[str]) -> None:
        """Give up if a line begins with these cells, none of which is a number."""
        found = []
        for place, (lines, codes, texts) in self.columns.items():
            if place < len(cells):
                if not (same := texts == cells[place]).any():
                    return
                found.append(lines[same[codes]])
        if not len(reduce(np.intersect1d, sorted(found, key=len))):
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

    def coded(self, cells: pd.Series, place: int) -> Coded:
        """Some cells of a column, with any that the middle holds between them."""
        lines, texts = cells.index.to_numpy(), cells.to_numpy()
        if not (self.middle and len(lines) and lines[-1] > self.middle.lines[0]):
            return Coded.of(lines, texts)
        at = self.middle.lines
        empty = Coded(at, np.zeros(len(at), np.int32), np.array([""], dtype=object))
        above = lines < at[0]
        top, bottom = (Coded.of(lines[end], texts[end]) for end in (above, ~above))
        return Coded.joined([top, self.middle.columns.get(place, empty), bottom])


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
    def of(cls, cells: Coded, name: str = "") -> "Column":
        same, texts = pd.factorize(cells.texts)
        codes, order = pd.factorize(same[cells.codes])
        first = cells.lines[first_places(codes)]
        distinct = pd.Series(texts[order], first, dtype=object, name=name)
        counts = pd.Series(np.bincount(codes), distinct.index)
        return cls(distinct, counts, pd.Index(cells.lines), codes.astype(np.int32))

    def lines_with(self, texts: Iterable[str]) -> pd.Index:
        return self.lines[self.distinct.isin(list(texts)).to_numpy()[self.codes]]


def first_places(codes: np.ndarray) -> np.ndarray:
    """Where each code first comes, if they were given in that order."""
    highest = np.maximum.accumulate(codes)
    return np.searchsorted(highest, np.arange(codes.max(initial=-1) + 1))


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
