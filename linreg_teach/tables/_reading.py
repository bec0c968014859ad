"""`read_table`: its arguments, and the order of its steps."""

import numbers
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    require_choice,
    require_count,
    unknown,
    warn,
)
from linreg_teach.tables._columns import interpret
from linreg_teach.tables._dates import ORDERS
from linreg_teach.tables._decoding import decode, read_bytes
from linreg_teach.tables._finding import find
from linreg_teach.tables._grid import Grid, NotPlain
from linreg_teach.tables._long_files import split_long
from linreg_teach.tables._naming import label
from linreg_teach.tables._options import Keywords, option, spelt_by
from linreg_teach.tables._skipping import emptied
from linreg_teach.tables._splitting import split
from linreg_teach.tables._xlsx import read_sheet

_Marks = str | float | Iterable[str | float]


class Reading(NamedTuple):
    """A table indexed by the file's lines, its row names if any, and the notes."""

    table: pd.DataFrame
    row_names: pd.Index | None
    notes: list[str]


def read_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    skip: Iterable[int] | None = None,
    header: bool | Sequence[str] | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    missing: _Marks | Mapping[str, _Marks] = (),
    text: str | Iterable[str] = (),
) -> pd.DataFrame:
    """The table in a CSV, TSV, whitespace-separated or xlsx file.

    Start with the path alone. Whatever is skipped or assumed is listed in one
    `RegressionWarning`. Where the file can be read in two ways, a `RegressionError`
    names the argument that settles it.

    - `path`: where the file is, as text or a Path.
    - `sheet`: the name of a workbook's sheet.
    - `encoding`: how a text file stores its characters, such as "cp1250".
    - `separator`: one character; " " stands for any run of blanks.
    - `skip`: all the lines to leave out, counted from 1, whatever they hold. No others
      are then left out as titles, comments, units, totals or footnotes, so `skip=[]`
      keeps everything.
    - `header`: True if the table's first line has the names; False if it is data,
      which gives the names V1, V2, ...; or a list of names, which replace the file's
      own if it has any.
    - `decimal`: the decimal mark, "." or ",". The other may then separate thousands.
    - `dates`: "dmy", "mdy" or "ymd", for dates that do not show their order.
    - `missing`: more marks for a missing value, as a list or a list for each column.
    - `text`: the columns to keep as they are written.

    Refuses a file of over 250 MB, a workbook that unpacks to over 500 MB, and a table
    of over 25 million cells or 50,000 columns.

    Taught in "Your own data".
    """
    everywhere = [] if isinstance(missing, Mapping) else _listed(missing)
    by_column = missing if isinstance(missing, Mapping) else {}
    missing_in = {name: _listed(marks) for name, marks in by_column.items()}
    text = _listed(text)
    with spelt_by(Keywords(everywhere, missing_in, text)):
        table, row_names, notes = read(
            path,
            sheet=sheet,
            encoding=encoding,
            separator=separator,
            skip=skip,
            header=header,
            decimal=decimal,
            dates=dates,
            missing=everywhere,
            missing_in=missing_in,
            text=text,
        )
    warn(notes)
    if row_names is None:
        return table.reset_index(drop=True)
    return table.set_axis(row_names)


def read(
    path: str | os.PathLike[str],
    *,
    sheet: str | None,
    encoding: str | None,
    separator: str | None,
    skip: Iterable[int] | None,
    header: bool | Sequence[str] | None,
    decimal: str | None,
    dates: str | None,
    missing: Any,
    missing_in: Any,
    text: str | Iterable[str],
) -> Reading:
    """The work of `read_table`, with the marks for all columns and for some apart."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise RegressionError(
            f"path must name a file, as in 'data.csv', but is {type(path).__name__}."
        )
    _check_options(sheet, encoding, separator, decimal, dates)
    lines = None if skip is None else _lines(skip)
    given = None if header is None or isinstance(header, bool) else _names(header)
    skipped = frozenset(lines or ())
    everywhere, kept = _marks(missing), _listed(text)
    own = {name: _marks(marks) for name, marks in missing_in.items()}
    content = read_bytes(Path(os.path.expanduser(path)), skipped)

    def tabulate(
        grid: Grid, notes: list[str], report: Callable[[str], None]
    ) -> Reading:
        report("finding the table")
        names, rows, left_out = find(grid, lines, given or header, notes)
        grid = replace(grid, left_out=left_out)
        rows, places, index = label(rows, names, given, grid, notes)
        for name in [*own, *kept]:
            if name not in list(places):
                raise unknown("column", name, places)
        marks = {name: everywhere + own.get(name, []) for name in places}
        table = interpret(
            rows, places, grid, decimal, dates, marks, kept, notes, report
        )
        return Reading(table, index, notes)

    notes: list[str] = []
    with progress(f"Reading {Path(path).name}") as report:
        if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            _refuse("a workbook", encoding=encoding, separator=separator)
            grid = read_sheet(content, sheet, skipped, notes, report)
            return tabulate(grid, notes, report)
        _refuse("a text file", sheet=sheet)
        with suppress(NotPlain):
            marks = everywhere + [mark for each in own.values() for mark in each]
            grid = split_long(
                content, encoding, separator, decimal, skipped, marks, kept, report
            )
            return tabulate(grid, [], report)
        whole = emptied(decode(content, encoding, notes, skipped), skipped, notes)
        grid = split(whole, separator, decimal, notes, skipped, report)
        return tabulate(grid, notes, report)


def _check_options(
    sheet: object, encoding: object, separator: object, decimal: object, dates: object
) -> None:
    for name, value in {"sheet": sheet, "encoding": encoding}.items():
        if not isinstance(value, str | None):
            raise RegressionError(f"{name} must be a name in quotes, but is {value!r}.")
    one = isinstance(separator, str) and len(separator) == 1 and separator.isascii()
    if separator is not None and (not one or separator in ('"', "\n", "\r", "\0")):
        raise RegressionError(
            f"separator must be one character, such as ',', ';', '\\t' or ' ', but is "
            f"{separator!r}."
        )
    if decimal not in (None, ".", ","):
        raise RegressionError(f"decimal must be '.' or ',', but is {decimal!r}.")
    if dates is not None:
        require_choice("order of dates", dates, ORDERS)


def _refuse(kind: str, **options: str | None) -> None:
    for name, value in options.items():
        if value is not None:
            raise RegressionError(f"The file is {kind}, so leave out {option(name)}.")


def _lines(skip: Any) -> list[int]:
    # In pandas and R a single number is a count, so here it would be misunderstood.
    if isinstance(skip, str) or not isinstance(skip, Iterable):
        raise RegressionError(
            f"skip must be a list of line numbers, such as [1, 2], but is {skip!r}."
        )
    lines = list(skip)
    for line in lines:
        require_count("Each line in skip", line)
    return lines


def _names(header: Any) -> list[str]:
    names = [] if isinstance(header, str) else _listed(header)
    if not names or not all(isinstance(name, str) and name for name in names):
        raise RegressionError(
            f"header must be True, False or a list of names, but is {header!r}. To "
            "leave out lines above the names, give skip=."
        )
    return names


def _listed(value: Any) -> list[Any]:
    many = isinstance(value, Iterable) and not isinstance(value, str)
    return list(value) if many else [value]


def _marks(missing: Any) -> list[str]:
    return [_mark(each) for each in _listed(missing)]


def _mark(value: object) -> str:
    if isinstance(value, numbers.Real):
        return f"{float(value):.15g}"
    if not isinstance(value, str):
        raise RegressionError(f"missing must list text or numbers, but has {value!r}.")
    return value.strip()
