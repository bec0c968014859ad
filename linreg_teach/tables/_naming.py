"""Matching the header's names to the fields below them."""

import re
from collections import Counter
from collections.abc import Sequence

import pandas as pd

from linreg_teach._display.text import as_printed
from linreg_teach._errors import RegressionError, counted, listing
from linreg_teach.tables._dates import TIME
from linreg_teach.tables._grid import Grid, NotPlain, quoted, skip_also
from linreg_teach.tables._options import option


def label(
    rows: pd.DataFrame,
    names: list[str] | None,
    given: Sequence[str] | None,
    grid: Grid,
    notes: list[str],
) -> tuple[pd.DataFrame, dict[str, int], pd.Index | None]:
    """The rows, the place of each named column, and the row names if there are any."""
    lengths = grid.lengths[rows.index]
    if names and grid.separator == " ":
        rows, lengths = _join_times(rows, lengths, len(names))
    used = (rows != "").any().tolist()
    for place, cells in grid.middle.columns.items() if grid.middle else ():
        used[place] = used[place] or any(cells.texts)
    fields = names or [""] * int(lengths.median())
    # R's write.table gives the column of row names no field in the header.
    one_more = (lengths == len(fields) + 1).all() and used[len(fields)]
    if names and one_more and fields[-1] and _row_names(rows, 0, grid) is not None:
        fields = ["", *fields]
        notes.append("The header is one name short, so each line begins with its name.")
        last = grid.coded(rows[len(names)], len(names)).texts
        if grid.separator == "," and all(map(str.isdigit, last)):
            notes.append("If a comma is really a decimal mark, the columns are wrong.")
    _check_lengths(rows, lengths, fields, grid, notes)

    places = [place for place, name in enumerate(fields) if name or used[place]]
    index = None
    if names and len(places) > 1 and not fields[places[0]]:
        index = _row_names(rows, places[0], grid)
        places = places[index is not None :]
    found = [as_printed(fields[place]) for place in places]
    if given is not None and len(given) != len(found):
        raise RegressionError(
            f"{option('header')} has {counted(len(given), 'name')}, but the table "
            f"has {counted(len(found), 'column')}: {listing(map(quoted, found))}."
        )
    final = [name or f"V{n}" for n, name in enumerate(given or found, 1)]
    if names and not given and "" in found:
        made = [new for new, old in zip(final, found, strict=True) if not old]
        notes.append(f"Columns without a name were called {listing(made)}.")
    if twice := [name for name, count in Counter(final).items() if count > 1]:
        raise RegressionError(
            f"More than one column is called {listing(map(quoted, twice))}. Rename "
            f"them in the file, or give {option('header')} a list of {len(final)} "
            "different names."
        )
    return rows, dict(zip(final, places, strict=True)), index


def _join_times(
    rows: pd.DataFrame, lengths: pd.Series, width: int
) -> tuple[pd.DataFrame, pd.Series]:
    """Rejoin each date with its time, which R and pandas write without quotes."""
    extra = lengths.iloc[0] - width
    if extra < 1 or lengths.nunique() > 1:
        return rows, lengths
    times = [
        place
        for place in range(1, rows.shape[1])
        if rows[place].str.fullmatch(TIME.pattern).all()
        and rows[place - 1].str.fullmatch(r"\d{4}-\d\d-\d\d").all()
    ]
    # One more field than that is a row name.
    if not times or extra - len(times) not in (0, 1):
        return rows, lengths
    if extra == 1 and times != [1] and _are_labels(rows[0]):
        stamp = " ".join(rows.iloc[0].loc[times[0] - 1 : times[0]])
        raise RegressionError(
            f"The header is one name short. Either {quoted(stamp)} on line "
            f"{rows.index[0]} is one cell, or each line begins with its name. Save the "
            "table as CSV, or add a name to the header for the time or the first field."
        )
    joined = rows.drop(columns=times)
    for place in times:
        joined[place - 1] = rows[place - 1] + " " + rows[place]
    return joined.set_axis(range(joined.shape[1]), axis="columns"), lengths - len(times)


def _row_names(rows: pd.DataFrame, place: int, grid: Grid) -> pd.Index | None:
    """A column as an index, if it can name the rows."""
    cells = rows[place]
    if not _are_labels(cells):
        return None
    if grid.middle and place in grid.middle.numbers:
        raise NotPlain
    _, codes, texts = grid.coded(cells, place)
    names = texts[codes]
    whole = rf"(?:(?:0|[1-9][0-9]{{0,14}})\n){{{len(names)}}}+"
    if re.fullmatch(whole, "\n".join(names.tolist()) + "\n"):
        names = names.astype("int64")
    index = pd.Index(names)
    return index if index.is_unique and "" not in index else None


def _are_labels(cells: pd.Series) -> bool:
    return cells.is_unique and bool((cells != "").all())


def _check_lengths(
    rows: pd.DataFrame,
    lengths: pd.Series,
    fields: list[str],
    grid: Grid,
    notes: list[str],
) -> None:
    """Refuse a line whose fields cannot be assigned to columns."""
    separator = grid.separator
    named = max((n for n, name in enumerate(fields, 1) if name), default=len(fields))
    short = lengths < named
    wrong = (rows.iloc[:, len(fields) :] != "").any(axis="columns")
    if separator == " ":
        wrong |= short  # blanks do not show which field is absent
    if grid.middle:
        width, columns = len(grid.middle.columns), grid.middle.columns
        beyond = (any(columns[place].texts) for place in range(len(fields), width))
        if width < named or any(beyond):
            raise NotPlain
    if wrong.any():
        line = wrong.index[wrong][0]
        raise RegressionError(
            f"Line {line} has {counted(lengths[line], 'field')}, but the table has "
            f"{counted(len(fields), 'column')} separated by {separator!r}. Put quotes "
            "around a cell that contains the separator, and NA for an absent one. Or "
            f"give another {option('separator')}, or "
            f"{skip_also(wrong.index[wrong], grid.left_out)}."
        )
    if short.any():
        notes.append(
            f"Line {listing(lengths.index[short], 4)} ends early, so its last cells "
            "are missing."
        )
