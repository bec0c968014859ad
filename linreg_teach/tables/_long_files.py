"""A quicker way from a long text file to a `Grid`, if its middle is plain.

Titles, units and totals lie at the ends of a file, which are split like any other.
pandas reads the lines between, a block at a time, once the bytes show that each is one
full row. Nothing about a cell is decided here: all words and marks stay as text, and
so do enough of the numbers to stand for the rest (see `_witnesses`).
"""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from itertools import filterfalse
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError
from linreg_teach.tables import _limits, _numbers
from linreg_teach.tables._decoding import decode
from linreg_teach.tables._grid import Coded, Grid, Middle, NotPlain
from linreg_teach.tables._missing import SHEET_ERROR, is_mark
from linreg_teach.tables._separators import SAMPLE_LINES
from linreg_teach.tables._skipping import emptied
from linreg_teach.tables._splitting import quoted_cells, split
from linreg_teach.tables._summaries import LABEL_COLUMNS, TOTAL
from linreg_teach.tables._witnesses import Block

# Lines at each end. Two thirds of them are more than `_finding` looks at.
_END = SAMPLE_LINES
_BLOCK_BYTES = 4_000_000
_LEAST_BYTES = 100_000
# In these a line can be decoded without those before it.
_BY_LINE = re.compile(r"(?i)utf.?8|(cp|windows-)125|latin|iso.?8859|ascii")
# Any other mark is found too, but its block is read more slowly.
_USUAL_MARKS = ["", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "#N/A", *".?*-"]
# Older versions of pandas must be asked for the nearest float, which `float` gives.
_PANDAS = tuple(map(int, pd.__version__.split(".")[:2]))
_EXACTLY: dict[str, Any] = {"float_precision": "round_trip"} if _PANDAS < (3, 1) else {}


def split_long(
    content: bytes,
    encoding: str | None,
    separator: str | None,
    decimal: str | None,
    skip: Collection[int],
    marks: Collection[str],
    text: Collection[str],
    report: Callable[[str], None],
) -> Grid:
    """The two ends as cells, and the middle apart. Raises `NotPlain` if it cannot."""
    encoding = encoding or "utf-8"
    if len(content) < _LEAST_BYTES or not _BY_LINE.match(encoding):
        raise NotPlain
    parts = np.array_split(np.frombuffer(content, np.uint8), 100)
    last = sum(map(_count_lines, parts)) + (not content.endswith(b"\n"))
    if last <= 2 * _END or max(skip, default=0) > last:
        raise NotPlain
    start, stop = 0, len(content)
    for _ in range(_END):
        start = content.find(b"\n", start) + 1
        stop = content.rfind(b"\n", 0, stop - 1) + 1
    ends = _decoded(content[:start] + content[stop:], encoding)
    lines = pd.Index([*range(1, _END + 1), *range(last - _END + 1, last + 1)])
    grid = _split_ends(ends, lines, separator, decimal, skip)
    width, usual = _usual_rows(grid)
    _limits.require_shape(last, grid.cells.shape[1])
    mark = decimal or _likely_mark(usual, grid)
    numeric = [p for p in range(width) if _may_be_numbers(grid, usual, p, mark, text)]

    blocks = _blocks(content, start, stop, encoding, skip)
    middle, in_quotes = _read_middle(
        ((Block(data, str(grid.separator), width, len(at)), at) for data, at in blocks),
        {place: np.full(last + 1, np.nan) for place in numeric},
        {
            p: "category" if usual[p].duplicated().mean() > 0.05 else object
            for p in range(width)
            if p not in numeric
        },
        mark,
        marks,
        lambda line: report(f"line {line:,} of {last:,}"),
    )
    middle.require_no_line([""] * width)
    return replace(grid, middle=middle, in_quotes=grid.in_quotes | in_quotes)


def _read_middle(
    blocks: Iterator[tuple[Block, np.ndarray]],
    numbers: dict[int, np.ndarray],
    types: dict[int, Any],
    mark: str,
    marks: Collection[str],
    report: Callable[[int], None],
) -> tuple[Middle, set[str]]:
    """Fill in `numbers`, gather the text, and find which of it stands in quotes."""
    texts: dict[int, list[Coded]] = defaultdict(list)
    settled: set[int] = set()
    in_quotes: set[str] = set()
    lines = []
    for block, at in blocks:
        report(at[0])
        lines.append(at)
        frame = _parsed(block, types, mark, marks)
        for place in range(block.width):
            column = frame[place]
            kept: slice | np.ndarray = slice(None)
            if types.get(place) == "category":
                levels = column.cat.categories.to_numpy(dtype=object)
                cells = Coded(at, column.cat.codes.to_numpy("int32"), levels)
                # pandas may make numbers of the categories, and lose a code's zeros.
                if pd.api.types.infer_dtype(levels) != "string":
                    cells = Coded.of(at, block.cells(place, kept))
            elif place in types:
                cells = Coded.of(at, column.to_numpy())
            else:
                if (values := column.to_numpy()).dtype.kind in "if":
                    numbers[place][at] = values
                    if place not in settled and block.shows(mark, place, values):
                        settled.add(place)
                    kept = block.witnesses(place, values, place in settled)
                cells = Coded.of(at[kept], block.cells(place, kept))
            texts[place].append(cells)
            if block.has_quotes:
                quoted = np.bincount(cells.codes[block.quoted(place)[kept]]).nonzero()
                words = filterfalse(str.isdecimal, cells.texts[quoted].tolist())
                in_quotes.update(map(str.strip, words))
    if not lines:
        raise NotPlain
    columns = {p: _trimmed(Coded.joined(texts.pop(p)), p) for p in list(texts)}
    return Middle(np.concatenate(lines), columns, numbers), in_quotes


def _count_lines(codes: np.ndarray) -> int:
    return int(np.count_nonzero(codes == ord("\n")))  # far quicker than bytes.count


def _decoded(content: bytes, encoding: str) -> str:
    try:
        text = decode(content, encoding, [])
    except RegressionError:
        raise NotPlain from None
    if "\\" in text and '\\"' in text:
        raise NotPlain
    return text


def _split_ends(
    text: str,
    lines: pd.Index,
    separator: str | None,
    decimal: str | None,
    skip: Collection[int],
) -> Grid:
    notes: list[str] = []
    try:
        text = emptied(text, [n for n, at in enumerate(lines, 1) if at in skip], notes)
        grid = split(text, separator, decimal, notes)
    except RegressionError:
        raise NotPlain from None
    if notes or grid.separator == " " or len(grid.cells) != len(lines):
        raise NotPlain
    return replace(
        grid,
        cells=grid.cells.set_axis(lines),
        lengths=grid.lengths.set_axis(lines),
        in_quotes=quoted_cells(text, str(grid.separator)),
    )


def _unusual(place: int) -> re.Pattern[str]:
    """The start of a cell that could make its line a total or a comment."""
    comment = rf"|(?!(?-i:{SHEET_ERROR.pattern})$)#|//"
    return re.compile(TOTAL.pattern + comment) if place == 0 else TOTAL


def _usual_rows(grid: Grid) -> tuple[int, pd.DataFrame]:
    """The number of fields, and some lines of data. Most at each end must be such."""
    width = int(grid.lengths.median())
    usual = (grid.lengths == width) & (grid.cells != "").any(axis="columns")
    for place in range(min(LABEL_COLUMNS, width)):
        usual &= ~grid.cells[place].map(_unusual(place).match).astype(bool)
    if min(usual.iloc[:_END].mean(), usual.iloc[_END:].mean()) < 2 / 3:
        raise NotPlain
    return width, grid.cells[usual].iloc[20:-20:3]


def _likely_mark(usual: pd.DataFrame, grid: Grid) -> str:
    cells = " ".join(usual.to_numpy().ravel())
    points, commas = (len(re.findall(rf"\d[{mark}]\d", cells)) for mark in ".,")
    return "," if commas > points and grid.separator != "," else "."


def _may_be_numbers(
    grid: Grid, usual: pd.DataFrame, place: int, mark: str, text: Collection[str]
) -> bool:
    """A guess. If it is wrong, time is lost and nothing else."""
    top = grid.cells[place].iloc[:20]
    if mark == grid.separator or top.isin(list(text)).any():
        return False
    if place == 0:  # row names, below a header that has none for them
        filled = (grid.cells.iloc[:20] != "").sum(axis="columns")
        words = grid.cells.iloc[:20, -1].map(lambda cell: not _numbers.parse(cell))
        if (words & (filled == filled.max() - 1)).any():
            return False
    number = re.compile(rf"[-+]?(?!0\d|\d{{16}})\d*[{mark}]?\d+([eE][-+]?\d+)?")
    present = [cell for cell in usual[place] if not is_mark(cell)]
    return bool(present) and all(map(number.fullmatch, present))


def _blocks(
    content: bytes, start: int, stop: int, encoding: str, skip: Collection[int]
) -> Iterator[tuple[bytes, np.ndarray]]:
    """Whole lines in UTF-8, and their numbers, without those that are skipped."""
    line, size = _END + 1, max(_BLOCK_BYTES, 4 * start)
    while start < stop:
        end = content.find(b"\n", min(start + size, stop - 1)) + 1
        data = content[start:end]
        codes = np.frombuffer(data, np.uint8)
        at = np.arange(line, line + _count_lines(codes))
        start, line = end, line + len(at)
        if not data.isascii() or codes.min() < 9 or any(c in data for c in b"\r\\"):
            data = _decoded(data, encoding).encode()
        if skip and (left_out := np.isin(at, list(skip))).any():
            rows = np.array(data.splitlines(keepends=True), dtype=object)
            if len(rows) != len(at) or any(r.count(b'"') % 2 for r in rows[left_out]):
                raise NotPlain
            data, at = b"".join(rows[~left_out]), at[~left_out]
        if len(at):
            yield data, at


def _parsed(
    block: Block, types: dict[int, Any], mark: str, marks: Collection[str]
) -> pd.DataFrame:
    if block.longest_line > csv.field_size_limit():
        raise NotPlain
    numeric = [place for place in range(block.width) if place not in types]
    settings: dict[str, Any] = {
        "names": range(block.width),
        "dtype": types,
        "decimal": mark if numeric else ".",
        "na_values": {place: [*_USUAL_MARKS, *marks] for place in numeric},
        "keep_default_na": False,
        "skip_blank_lines": False,
        "low_memory": False,
    }
    source = io.BytesIO(block.data)
    return pd.DataFrame(pd.read_csv(source, sep=block.separator, **settings | _EXACTLY))


def _trimmed(cells: Coded, place: int) -> Coded:
    trimmed = list(map(str.strip, cells.texts.tolist()))
    words = filterfalse(str.isdecimal, trimmed)
    if place < LABEL_COLUMNS and any(map(_unusual(place).match, words)):
        raise NotPlain
    return cells._replace(texts=np.array(trimmed, dtype=object))
