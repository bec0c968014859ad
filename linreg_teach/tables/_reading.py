"""`read_table`: its arguments, and the order of its steps."""

import numbers
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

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
from linreg_teach.tables._naming import label
from linreg_teach.tables._options import option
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
    - `skip`: all the lines to leave out, counted from 1. No others are then taken for
      titles, comments, units, totals or footnotes, so `skip=[]` keeps everything.
    - `header`: True if the table's first line has the names; False if it is data,
      which gives the names V1, V2, ...; or a list that replaces the file's names.
    - `decimal`: the decimal mark, "." or ",". The other may then separate thousands.
    - `dates`: "dmy", "mdy" or "ymd", for dates that do not show their order.
    - `missing`: more marks for a missing value, as a list or a list for each column.
    - `text`: the columns to keep as they are written.

    Refuses a file of over 250 MB, a workbook that unpacks to over 500 MB, and a table
    of over 25 million cells or 50,000 columns.

    Taught in "Your own data".
    """
    by_column = isinstance(missing, Mapping)
    table, row_names, notes = read(
        path,
        sheet=sheet,
        encoding=encoding,
        separator=separator,
        skip=skip,
        header=header,
        decimal=decimal,
        dates=dates,
        missing=() if by_column else missing,
        missing_in=missing if by_column else {},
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
    has_names = None if header is None else header is not False

    notes: list[str] = []
    content = read_bytes(Path(os.path.expanduser(path)))
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        _refuse("a workbook", encoding=encoding, separator=separator)
        grid = read_sheet(content, sheet, notes)
    else:
        _refuse("a text file", sheet=sheet)
        grid = split(decode(content, encoding, notes), separator, decimal, notes)
    if lines and max(lines) > grid.cells.index[-1]:
        raise RegressionError(
            f"{option('skip')} has line {max(lines)}, but the last is "
            f"{grid.cells.index[-1]}."
        )
    names, rows, left_out = find(grid, lines, has_names, notes)
    grid = replace(grid, left_out=left_out)
    table, index = label(rows, names, given, grid, notes)

    everywhere = _marks(missing)
    marks = dict.fromkeys(table.columns, everywhere)
    marks |= {name: everywhere + _marks(own) for name, own in missing_in.items()}
    kept = _listed(text)
    for name in [*marks, *kept]:
        if name not in list(table.columns):
            raise unknown("column", name, table.columns)
    table = interpret(table, grid, decimal, dates, marks, kept, notes)
    return Reading(table, index, notes)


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
