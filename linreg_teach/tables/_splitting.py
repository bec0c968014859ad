"""From text to cells: where each begins and ends, and how many a line has."""

import csv
import io
import re
from collections.abc import Callable, Collection

import pandas as pd

from linreg_teach._errors import RegressionError, listing
from linreg_teach.tables import _limits
from linreg_teach.tables._grid import Grid, skip_also
from linreg_teach.tables._options import option
from linreg_teach.tables._separators import close_gaps, find_separator


def split(
    text: str,
    separator: str | None,
    decimal: str | None,
    notes: list[str],
    skip: Collection[int] = (),
    report: Callable[[str], None] = lambda state: None,
) -> Grid:
    """The cells of a text file. A separator of " " means any run of blanks."""
    # Excel understands a first line that names the separator.
    if hint := re.match(r'"?sep=(.)"?[,;\t]*\n', text):
        separator, text = separator or hint[1], text[hint.end() - 1 :]
    if not text.strip():
        raise RegressionError(
            "The file has no table in it." if skip else "The file is empty."
        )
    _limits.require_shape(text.count("\n"), 1)
    separator = separator or find_separator(text, decimal)
    text, delimiter = close_gaps(text) if separator == " " else (text, separator)
    text, lengths = _measure(text, delimiter, skip, report)
    report("cutting the cells")
    cells = pd.read_csv(
        io.StringIO(text),
        sep=delimiter,
        names=range(lengths.max()),
        dtype=object,
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
        low_memory=False,
    )
    cells = cells.map(str.strip).astype(object).set_axis(lengths.index)
    # Two stray quotation marks would swallow the lines between them.
    starts = pd.Series([*lengths.index, text.rstrip("\n").count("\n") + 2])
    if long := list(starts[starts.diff(-1) < -1]):
        notes.append(f"A quoted cell runs over several lines at line {listing(long)}.")
    in_quotes = quoted_cells(text, delimiter) if "NA" in text else frozenset()
    return Grid(cells, lengths, separator, in_quotes=in_quotes)


def quoted_cells(text: str, delimiter: str) -> frozenset[str]:
    """The quoted cells, which matter only for telling what an NA means."""
    cell = rf'(?<![^\n{re.escape(delimiter)}]) *"((?:[^"]|"")*+)"'
    found = set(re.findall(cell, text) if '"' in text else ())
    return frozenset(each.replace('""', '"').strip() for each in found)


def _double_quotes(text: str, delimiter: str) -> str:
    """Respell the escaped quotation marks that R's write.table puts in quoted cells."""
    if '\\"' not in text:
        return text
    cell = rf'(?<![^\n{re.escape(delimiter)}]) *"(?:\\"|[^"]|"")*+"'
    return re.sub(cell, lambda found: found[0].replace('\\"', '""'), text)


def _measure(
    text: str, delimiter: str, skip: Collection[int], report: Callable[[str], None]
) -> tuple[str, pd.Series]:
    """The text in standard quoting, and the number of fields from each line on.

    pandas pads a short line and forgives a broken quotation without saying so.
    """
    spellings = (
        lambda: _double_quotes(text, delimiter),
        lambda: text,
        lambda: re.sub(rf'" +(?={re.escape(delimiter)}|\n|$)', '"', text),
    )
    for spell in spellings:
        spelt, lengths, line, widest = spell(), {}, 1, 1
        reader = csv.reader(
            io.StringIO(spelt), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        try:
            for fields in reader:
                lengths[line], line = len(fields), reader.line_num + 1
                widest = max(widest, len(fields))
                _limits.require_shape(len(lengths), widest)
                if not line % 10_000:
                    report(f"line {line:,}")
        except csv.Error:
            continue
        return spelt, pd.Series(lengths)
    raise RegressionError(
        f"Line {line} has a quotation mark that is not closed at the end of its cell, "
        f"or a cell of over {csv.field_size_limit():,} characters. Mend the line, or "
        f"give {skip_also([line], skip)} to leave it out, or {option('separator')} if "
        f"the columns are not separated by {delimiter!r}."
    )
