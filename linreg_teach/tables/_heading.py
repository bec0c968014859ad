"""The top of a table: its comments, its titles, and the line with its names."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError
from linreg_teach.tables import _dates, _numbers
from linreg_teach.tables._grid import Grid, quoted, skip_also
from linreg_teach.tables._lines import (
    SAMPLE,
    are_units,
    is_value,
    shown,
    tally,
)
from linreg_teach.tables._missing import SHEET_ERROR
from linreg_teach.tables._options import option

# Among names between blanks, these betray a sentence or a name of several words.
_PROSE = re.compile(r"(?i:of|in|on|by|the|and|for|from|per|with|is|are)|.*[:,.]|\(.*")
# As a whole cell these are never a column's name.
_NO_NAME = {"NA", "N/A", "NaN", ".", "*"}


def find_comments(rows: pd.DataFrame, grid: Grid) -> pd.Series:
    """Lines that begin with #, other than data such as #N/A, #12 or #ff0000."""
    first = rows[0]
    marked = first.str.match("#|//") & ~first.str.fullmatch(SHEET_ERROR.pattern)
    if marked.iloc[1:].all():
        return marked & False
    lengths = grid.lengths[rows.index]
    alone = (rows[marked].iloc[:, 1:] == "").all(axis="columns") & (rows.shape[1] > 1)
    misfit = lengths != lengths[~marked].median()
    spaced = first.str.match(r"(#+|//)( \D|$)")
    lonely = rows.index.isin(alone.index[alone])
    # If #dogs is a row, so is #cats with its values missing, unless it heads the file.
    tagged = (marked & ~(spaced | misfit | lonely)).iloc[1:].any()
    return marked & (spaced | misfit | (lonely & (marked.cummin() | (not tagged))))


def count_titles(rows: pd.DataFrame, measured: list[int], grid: Grid) -> int:
    """How many lines come before the header."""
    top = rows.iloc[:SAMPLE]
    present = top != ""
    if grid.separator == " ":  # a time may share its date's name
        present &= ~top.map(lambda cell: bool(_dates.TIME.fullmatch(cell)))
    filled = present.sum(axis="columns").to_numpy()
    lengths = grid.lengths[top.index].to_numpy()
    usual = np.sort(lengths)[len(top) // 2]
    wide = np.flatnonzero(filled > np.median(filled) / 2)
    start = wide[0]
    for below in wide[1:]:
        values, words = tally(top.iloc[below], measured)
        if values or not words or are_units(top.iloc[below], measured):
            break
        # Two lines of words: the upper is a title if it fits the table less well.
        apart = top.index[below] > top.index[start] + 1
        named_rows = lengths[start] == usual - 1 and words < len(measured)
        misfit = lengths[start] != usual or filled[start] < filled[below]
        if named_rows or not (apart or misfit):
            break
        start = below
    # Row names and one column make a header of a single word.
    if start and filled[start] == 2 and not tally(top.iloc[start], measured)[1]:
        above = shown(top.iloc[start - 1])
        start -= bool(measured) and " " not in above
    return int(start)


def find_header(
    rows: pd.DataFrame,
    comments: pd.DataFrame,
    measured: list[int],
    header: bool | Sequence[str] | None,
    left_out: list[int],
    grid: Grid,
    notes: list[str],
) -> tuple[list[str], int]:
    """The fields of the header, or none, and its line or that of the first row."""
    first, line = rows.iloc[0], int(rows.index[0])
    values, words = tally(first, measured)
    is_data = bool(measured) and not words
    values += sum(cell in _NO_NAME for cell in first[measured])
    if header is False:
        return [], line
    if (
        is_data
        and line - 1 in comments.index
        and (found := _uncommented(comments.loc[: line - 1].iloc[-1], first, grid))
    ):
        # In "# rooms,price" the sign may stand for "number of".
        sign = str(comments.loc[line - 1, 0])
        if header in (None, True) and grid.separator != " " and sign != found[0]:
            notes.append(f"The name {quoted(sign)} was read as {quoted(found[0])}.")
        elif header is None and line - 2 in comments.index:
            notes.append(f"The names are those in the comment on line {line - 1}.")
        return found, line - 1
    if header is None and is_data and values:
        raise RegressionError(
            f"Line {line} ({shown(first)}) looks like data, not like names. "
            f"Give {option('header', False)} if the file has no names, "
            f"{option('header')} with a name for each column to supply them, "
            f"{option('header', True)} if these are the names, or {option('skip')} "
            "with the lines above the names."
        )
    if header is None and values:
        notes.append(f"Line {line} gave the names, though some are numbers.")
    names = list(first)[: grid.lengths[line]]
    if header is None or isinstance(header, bool) or names == list(header):
        return names, line
    # The caller's names replace a header, but never a row of data.
    recurs = any((rows[p].iloc[1:SAMPLE] == c).any() for p, c in enumerate(names) if c)
    if values >= max(words, 1) or (not measured and recurs):
        if _unlike_the_rest(rows, measured):
            notes.append(
                f"Line {line} ({shown(first)}) was kept as data. If it holds names, "
                f"give {skip_also([line], left_out)}."
            )
        return [], line
    if values or not measured:
        notes.append(
            f"Line {line} ({shown(first)}) was taken for names, and replaced. If it "
            f"is data, give {option('header', False)}."
        )
    return names, line


def _uncommented(comment: pd.Series, below: pd.Series, grid: Grid) -> list[str]:
    """The names in a header such as "# x y", which is how NumPy saves one."""
    names = [cell for cell in comment if cell]
    width = int((below != "").sum())
    if grid.separator == " ":
        # The sign is no name here, and any sentence has some number of words.
        names = re.sub("^(#+|//)", "", "\t".join(names)).strip().split("\t")
        if any(map(_PROSE.fullmatch, names)) or len(set(names)) < len(names):
            return []
    elif names[0] == "#" and len(names) == width + 1:
        return names[1:]
    names[0] = re.sub("^# (?!of )", "", names[0])
    is_names = all(re.search(r"\w|^#$", name) for name in names) and not all(
        map(is_value, names)
    )
    return names if is_names and len(names) == width else []


def _unlike_the_rest(rows: pd.DataFrame, measured: list[int]) -> bool:
    """Whether the first line's numbers could be names, such as years or 0, 1, 2."""
    unlike = []
    for place in measured:
        first, *rest = rows[place].iloc[:SAMPLE]
        numbers = [
            n.with_point or n.with_comma or 0 for n in map(_numbers.parse, rest) if n
        ]
        if not first.isdecimal() or not numbers:
            return False
        low, high = min(numbers), max(numbers)
        far = len(numbers) > 2 and not 2 * low - high <= float(first) <= 2 * high - low
        unlike.append(far or (first == str(place) and all(n % 1 for n in numbers)))
    return bool(unlike) and all(unlike)
