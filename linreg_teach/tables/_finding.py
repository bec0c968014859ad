"""Where the table lies among the lines: below its titles, above its footnotes."""

import re
from collections.abc import Collection, Sequence

import pandas as pd

from linreg_teach._errors import RegressionError, listing
from linreg_teach.tables._grid import Grid, skip_also
from linreg_teach.tables._heading import count_titles, find_comments, find_header
from linreg_teach.tables._lines import (
    SAMPLE,
    are_units,
    is_row,
    is_value,
    measured_columns,
    shown,
    tally,
)
from linreg_teach.tables._options import option
from linreg_teach.tables._summaries import find_summaries

_FOOTNOTE = re.compile(r"(?i)[*†©]|```|(sources?|notes?|quelle|fuente)\b|\(?\d+ rows")


def find(
    grid: Grid,
    skip: Collection[int] | None,
    header: bool | Sequence[str] | None,
    notes: list[str],
) -> tuple[list[str] | None, pd.DataFrame, tuple[int, ...]]:
    """The fields of the header, if any, the lines of data, and the lines left out."""
    rows = grid.cells.drop(index=list(skip or ()), errors="ignore")
    blank = (rows == "").all(axis="columns")
    rows = rows[~blank]
    if rows.empty:
        raise RegressionError("The file has no table in it.")
    commented = find_comments(rows, grid)
    if skip is not None:  # only a comment above the table can still hold its names
        commented = commented.cummin() & (header is not True)
    rows, comments = rows[~commented], rows[commented]
    if rows.empty:
        raise RegressionError("The file has no table in it.")
    measured = measured_columns(rows)
    start = _start(rows, measured, skip is None, header, grid)
    titles, rows = rows.iloc[:start], rows.iloc[start:]

    above = [*(skip or ()), *titles.index, *comments.index]
    names, line = find_header(rows, comments, measured, header, above, grid, notes)
    if names:
        rows, comments = (
            part.drop(index=line, errors="ignore") for part in (rows, comments)
        )
        above = [each for each in above if each != line]
    if skip is None:
        _report("title", titles, notes)
        _report("comment", comments, notes)
        if names:
            rows = _trim_top(rows, names, measured, grid, notes)
    elif len(titles) or (len(comments) and (names or not _full(comments, rows, grid))):
        first = pd.concat([titles, comments]).sort_index().iloc[0]
        raise RegressionError(
            f"Line {first.name} ({shown(first)}) is above the table, but "
            f"{option('skip')} must list all the lines to leave out. Give "
            f"{skip_also(_below(rows, names, measured, blank, grid), above)}, or "
            f"{option('header', True)} if this line has the names."
        )
    else:
        rows = pd.concat([comments, rows]) if len(comments) else rows
    footnotes = _footnotes(rows, measured, blank)
    sure, doubtful = find_summaries(rows.drop(index=footnotes), measured, blank, grid)
    if skip is None:
        rows = _leave_out("footnote", rows, footnotes, notes)
        rows = _leave_out("total", rows, pd.Index(sure), notes)
    elif skip:
        # Whoever skips one bad line may not expect a total to come back.
        doubtful = sorted([*sure, *doubtful, *footnotes])
    else:
        doubtful = []
    if rows.empty:
        raise RegressionError(f"The file has names on line {line} but no data.")
    others = blank.index[~blank].difference(rows.index)
    left_out = {*(skip or ()), *others} - ({line} if names else set())
    if skip is None:
        if names:
            _require_one_header(rows, measured, line, left_out)
        _require_one_table(rows, measured, blank, line, left_out)
    _doubt(doubtful, bool(skip and len(footnotes)), left_out, notes)
    inside = blank.loc[rows.index[0] : rows.index[-1]]
    if inside.any():
        notes.append(f"Skipped as blank: line {listing(inside.index[inside], 4)}.")
    return names or None, rows, tuple(left_out)


def _start(
    rows: pd.DataFrame,
    measured: list[int],
    freely: bool,
    header: bool | Sequence[str] | None,
    grid: Grid,
) -> int:
    """How many lines are titles. Beside the caller's own list, only evident ones."""
    start = count_titles(rows, measured, grid)
    # Where no names need follow, a first row with empty cells is no title.
    if header not in (None, True):
        data = (n for n in range(start) if is_row(rows.iloc[n], measured, grid))
        start = next(data, start)
    evident = header is not True and tally(rows.iloc[start], measured)[1]
    return start if freely or evident else 0


def _full(comments: pd.DataFrame, rows: pd.DataFrame, grid: Grid) -> bool:
    """Whether lines that begin with # have as many fields as the data."""
    return bool((grid.lengths[comments.index] == grid.lengths[rows.index[0]]).all())


def _below(
    rows: pd.DataFrame,
    names: list[str],
    measured: list[int],
    blank: pd.Series,
    grid: Grid,
) -> pd.Index:
    """The lines below the names that are left out when the caller skips none."""
    data = rows[~find_comments(rows, grid)] if len(rows) else rows
    data = _trim_top(data, names, measured, grid, []) if names else data
    data = data.drop(index=_footnotes(data, measured, blank))
    sure, _ = find_summaries(data, measured, blank, grid)
    return rows.index.difference(data.index.difference(sure))


def _trim_top(
    rows: pd.DataFrame,
    names: list[str],
    measured: list[int],
    grid: Grid,
    notes: list[str],
) -> pd.DataFrame:
    """Leave out a line of units, a ruled line, and repeats of the header."""
    first = list(rows.iloc[0]) if len(rows) else []
    # Single signs are a run of a factorial design, unless numbers stand below them.
    ruled = measured or any(len(cell) > 1 for cell in first)
    if ruled and re.fullmatch(r"[-=][-=+: ]*", "".join(first)):
        rows = _leave_out("rule", rows, rows.index[:1], notes)
    if len(rows) and are_units(rows.iloc[0], measured):
        rows = _leave_out("units", rows, rows.index[:1], notes)
    repeats = (rows.iloc[:, : len(names)] == names).all(axis="columns")
    if measured and not any(map(is_value, names)):
        if grid.middle:
            grid.middle.require_no_line(names)
        rows = _leave_out("repeated header", rows, rows.index[repeats], notes)
    return rows


def _require_one_header(
    rows: pd.DataFrame, measured: list[int], line: int, left_out: set[int]
) -> None:
    """Refuse a second line of words below the names."""
    if len(rows):
        values, words = tally(rows.iloc[0], measured)
        if words > 1 and not values:
            raise RegressionError(
                f"Lines {line} and {rows.index[0]} could each hold the names. Give "
                f"{option('skip')} with all the lines to leave out, such as "
                f"{skip_also([line], left_out)} or "
                f"{skip_also(rows.index[:1], left_out)}."
            )


def _footnotes(rows: pd.DataFrame, measured: list[int], blank: pd.Series) -> pd.Index:
    """The last lines, if they are words about the table."""
    end = len(rows)
    for place in range(len(rows) - 1, max(len(rows) - SAMPLE, 0), -1):
        row = rows.iloc[place]
        values, words = tally(row, measured)
        alone = (row != "").sum() == 1 and rows.shape[1] > 1
        cited = _FOOTNOTE.match(shown(row).strip("'\""))
        prose = cited and (words or ":" in next(cell for cell in row if cell))
        # An NA where a number belongs is as good a sign of data as the number.
        recorded = values or (not words and any(row[measured]))
        if not prose and (recorded or not (alone or words or cited)):
            break
        apart = blank.get(rows.index[place] - 1, False)
        if cited or apart or (alone and words and " " in shown(row)):
            end = place
    return rows.index[end:]


def _require_one_table(
    rows: pd.DataFrame,
    measured: list[int],
    blank: pd.Series,
    header: int,
    left_out: set[int],
) -> None:
    """Refuse a second line of names below a gap, and say which lines each table has."""
    for line in rows.index.intersection(blank.index[blank] + 1)[:SAMPLE]:
        values, words = tally(rows.loc[line], measured)
        if words > 1 and not values and line < rows.index[-1]:
            first = skip_also(range(line, rows.index[-1] + 1), left_out)
            raise RegressionError(
                f"Line {line} ({shown(rows.loc[line])}) seems to begin another table. "
                f"Give {first} for the first, or "
                f"{skip_also(range(header, line), left_out)} for the second."
            )


def _doubt(
    lines: list[int], footnote: bool, left_out: set[int], notes: list[str]
) -> None:
    if lines:
        kind = "a total or a footnote" if footnote else "a total"
        notes.append(
            f"Line {listing(lines, 12)} may be {kind}, but was kept. To leave "
            f"{'it' if len(lines) == 1 else 'them'} out, give "
            f"{skip_also(lines, left_out)}."
        )


def _leave_out(
    kind: str, rows: pd.DataFrame, lines: pd.Index, notes: list[str]
) -> pd.DataFrame:
    _report(kind, rows.loc[lines], notes)
    return rows.drop(index=lines)


def _report(kind: str, rows: pd.DataFrame, notes: list[str]) -> None:
    if len(rows):
        lines = listing(rows.index, 6)
        notes.append(f"Skipped as {kind}: line {lines} ({shown(rows.iloc[0])}).")
