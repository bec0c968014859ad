"""What each column holds: numbers, dates, truth values or text."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, listing
from linreg_teach.tables import _dates, _numbers
from linreg_teach.tables._grid import (
    Column,
    Grid,
    NotPlain,
    missing_also,
    quoted,
    skip_also,
    where,
)
from linreg_teach.tables._levels import as_levels
from linreg_teach.tables._missing import (
    MARK,
    WORDS,
    became_missing,
    is_mark,
    missing_in_text,
    notice_code,
    only_na_is_bare,
    without,
)
from linreg_teach.tables._options import option

_TRUTH = {"true": True, "false": False}


def interpret(
    rows: pd.DataFrame,
    places: Mapping[str, int],
    grid: Grid,
    decimal: str | None,
    dates: str | None,
    missing: Mapping[str, Collection[str]],
    text: Collection[str],
    notes: list[str],
    report: Callable[[str], None],
) -> pd.DataFrame:
    """The table with each column in its own type. Each different cell is read once."""
    middle = grid.middle
    lines = middle.all_lines(rows.index) if middle else rows.index
    columns: dict[str, Column] = {}
    values, numbers = {}, {}
    # One column with 2,5 in it shows how to read 1,234 in the next.
    shown: set[str] = set()
    for name, place in places.items():
        report(f"column {len(columns) + 1} of {len(places)}")
        columns[name] = Column.of(grid.coded(rows[place], place), name)
        cells = columns[name].distinct
        values[name] = cells = without(cells.mask(cells == ""), missing.get(name, ()))
        present = cells.dropna().tolist()
        if name in text:
            values[name] = cells.infer_objects()
        elif decimal != "," and (plain := _numbers.plain(cells)) is not None:
            values[name] = plain
            if any("." in cell and cell not in grid.exact for cell in present):
                shown.add(".")
        else:
            numbers[name] = found = _numbers.parse_all(present, grid.exact)
            if all(cell in found or is_mark(cell) for cell in present):
                shown.update(_numbers.marks_shown(found))

    blanked: dict[str, dict[str, int]] = defaultdict(dict)
    table: dict[str, pd.Series] = {}
    for name, column in columns.items():
        report(f"the values of column {len(table) + 1} of {len(places)}")
        result = values.pop(name)
        if name in numbers:
            unseen = len(lines) - len(column.lines)
            cells, found = result, numbers.pop(name)
            kind, marks, days = _kind(cells, column, found, unseen, grid, notes)
            if marks:
                count = int(column.counts[cells.isin(marks)].sum())
                blanked[listing(map(quoted, marks))][name] = count
                cells = cells.mask(cells.isin(marks))
            if kind == "numbers":
                result = _numbers.to_numbers(
                    cells, found, decimal, shown, grid.separator, notes
                )
            elif kind == "dates":
                result = _dates.to_dates(cells, days, dates, notes)
            elif kind == "truth":
                truth = cells.str.lower().map(_TRUTH)
                result = truth.astype("boolean" if truth.hasnans else "bool")
            else:
                result = as_levels(cells, notes)
        result = pd.Series(
            result.array.take(column.codes),
            column.lines,
            result.dtype,
            name,
            copy=False,
        )
        if middle and places[name] in middle.numbers:
            result = _among_others(result, middle.numbers.pop(places[name]), lines)
        if result.dtype == float and name not in text:
            result = _narrowed(result)
            notice_code(result, notes)
        result.index = lines
        table[name] = result
    notes += [became_missing(marks, counts) for marks, counts in blanked.items()]
    # A copy gathers the columns, without which pandas finds a wide table fragmented.
    return pd.DataFrame(table, copy=len(table) > 20)


def _kind(
    cells: pd.Series,
    column: Column,
    numbers: Collection[str],
    unseen: int,
    grid: Grid,
    notes: list[str],
) -> tuple[str, list[str], dict[str, dict[str, str]]]:
    """What a column holds, the marks that are missing in it, and its dates."""
    present = cells.dropna()
    marks = list(filter(MARK.fullmatch, present.tolist()))
    if marks:
        present = present[~present.isin(marks)]
    if present.empty and WORDS.intersection(marks):
        return "text", missing_in_text(cells, marks, notes), {}
    if _are_codes(cells, numbers, notes):
        return "text", marks, {}
    if _mostly(present, column, numbers, "numbers", unseen, grid):
        return "numbers", marks, {}
    if unseen:
        raise NotPlain
    days = _dates.parse_all(cell for cell in present.tolist() if cell not in numbers)
    if _mostly(present, column, days, "dates", 0, grid):
        return "dates", marks, days
    if all(cell.lower() in _TRUTH for cell in present):
        return "truth", marks, {}
    if stray := next((n for n in numbers if not re.search("[A-Za-z]", n)), None):
        notes.append(f"{where(cells, stray)} but is mostly text.")
    bare = ["NA"] if "NA" in marks and only_na_is_bare(cells, numbers, grid) else []
    others = [mark for mark in marks if mark not in bare]
    return "text", bare + missing_in_text(cells, others, notes), {}


def _among_others(known: pd.Series, by_line: np.ndarray, lines: pd.Index) -> pd.Series:
    """All of a long column, provided that pandas read its witnesses rightly."""
    if known.dtype != float:
        raise NotPlain
    ours, theirs = known.to_numpy(), by_line[known.index]
    if ((ours != theirs) & ~np.isnan(theirs)).any():
        raise NotPlain
    by_line[known.index] = ours
    return pd.Series(by_line[lines], lines, name=known.name, copy=False)


def _narrowed(column: pd.Series) -> pd.Series:
    values = column.to_numpy()
    whole = (values == np.floor(values)).all() and (np.abs(values) < 2**53).all()
    return column.astype("int64") if whole else column


def _mostly(
    present: pd.Series,
    column: Column,
    kind: Collection[str],
    noun: str,
    unseen: int,
    grid: Grid,
) -> bool:
    """Whether a column is of one kind. A few cells of another are an error."""
    if not kind:
        return present.empty
    strays = present[~present.isin(list(kind))]
    total = column.counts[present.index].sum() + unseen
    if 0 < column.counts[strays.index].sum() <= total / 2:
        lines = column.lines_with(strays)
        raise RegressionError(
            f"{where(present, strays.iloc[0])}, among {noun}. Mend it, or give "
            f"{missing_also(present.name, strays.tolist())}, or "
            f"{skip_also(lines, grid.left_out)} to leave "
            f"{'the line' if len(lines) == 1 else 'all such lines'} out, or "
            f"{option('text', [present.name])} to keep the column as text."
        )
    return strays.empty


def _are_codes(cells: pd.Series, numbers: Collection[str], notes: list[str]) -> bool:
    """Whether the digits are identifiers, which a number would not preserve."""
    code = next((n for n in numbers if re.fullmatch(r"0\d+|\d{16,}", n)), None)
    if code is None or not all(number.isdigit() for number in numbers):
        return False
    notes.append(f"{where(cells, code)}, so it was kept as text.")
    return True
