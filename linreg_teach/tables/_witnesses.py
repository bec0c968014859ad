"""Which numbers of a long file must stay as text, to stand for all the others.

How a column is read depends on the shapes of its numbers (007, 1.234, 2.5, 1E2), on
where each shape first comes, and on the largest of each. Those cells are its witnesses.
Once one of them can be read with only one decimal mark, as 2.5 can, the rest follow it.
"""

from functools import cached_property

import numpy as np
import pandas as pd

from linreg_teach.tables import _numbers
from linreg_teach.tables._grid import NotPlain, first_places

_SHAPE = bytes.maketrans(b"123456789", b"000000000")
_POWERS = 10.0 ** np.arange(16)
_FIRST_BYTES = np.array([256**count - 1 for count in range(9)], dtype=np.uint64)
# So many cells at the top of a block are always witnesses.
_TOP = 8
_NEWLINE, _QUOTE = b'\n"'


class Block:
    """Lines of a file, each known to be one row of `width` well-quoted cells."""

    def __init__(self, data: bytes, separator: str, width: int, rows: int) -> None:
        self.data, self.separator, self.width = data, separator, width
        self.has_quotes = b'"' in data
        self._bytes = np.frombuffer(data, np.uint8)
        newlines = self._bytes == _NEWLINE
        ends = np.flatnonzero(newlines | (self._bytes == ord(separator)))
        if self.has_quotes:
            ends = self._outside_quotes(ends)
        if not (
            len(ends) == rows * width
            and np.count_nonzero(newlines) == rows
            and newlines[ends[width - 1 :: width]].all()
        ):
            raise NotPlain
        # Cell k lies between bounds k and k + 1.
        self._bounds = np.concatenate([[-1], ends])
        self.longest_line = np.diff(self._bounds[::width]).max()

    def _outside_quotes(self, ends: np.ndarray) -> np.ndarray:
        quotes = np.flatnonzero(self._bytes == _QUOTE)
        opening, closing = quotes[::2], quotes[1::2]
        beside = self._bytes[np.concatenate([opening - 1, closing + 1])]
        allowed = [_NEWLINE, _QUOTE, ord(self.separator)]
        if len(quotes) % 2 or not np.isin(beside, allowed).all():
            raise NotPlain
        following = ends.take(np.searchsorted(ends, opening), mode="clip")
        if (following > closing).all():
            return ends
        return ends[np.searchsorted(quotes, ends) % 2 == 0]

    def _span(
        self, place: int, rows: np.ndarray | slice = slice(None)
    ) -> tuple[np.ndarray, np.ndarray]:
        before = self._bounds[place : -1 : self.width]
        return before[rows] + 1, self._bounds[place + 1 :: self.width][rows]

    def quoted(self, place: int) -> np.ndarray:
        """Which cells of a column stand in quotation marks."""
        return np.equal(self._bytes[self._span(place)[0]], _QUOTE)

    def cells(self, place: int, rows: np.ndarray | slice) -> np.ndarray:
        """Some cells of a column, as text."""
        starts, ends = (each.tolist() for each in self._span(place, rows))
        raw = [self.data[start:end] for start, end in zip(starts, ends, strict=True)]
        text = {cell: _unquoted(cell.decode()) for cell in set(raw)}
        return np.array([text[cell] for cell in raw], dtype=object)

    def shows(self, mark: str, place: int, values: np.ndarray) -> bool:
        """Whether a number at the top, other than 0, can have only this mark."""
        top = np.flatnonzero(np.abs(values[:_TOP]) > 0)
        numbers = _numbers.parse_all(self.cells(place, top), frozenset())
        return mark in _numbers.marks_shown(numbers)

    def witnesses(self, place: int, values: np.ndarray, settled: bool) -> np.ndarray:
        """The rows that have no ordinary number, and those that stand for the rest."""
        kept = ~np.isfinite(values)
        kept[:_TOP] = True
        if values.dtype.kind == "f":
            rows, places = self._odd_exponents
            kept[rows[places == place]] = True
        if settled:
            return np.flatnonzero(kept)
        starts, ends = self._span(place)
        if values.dtype.kind == "i" and self._are_bare(starts, ends, values):
            kept[[values.argmin(), values.argmax()]] = True
            return np.flatnonzero(kept)
        kept |= ends - starts > 16
        if (others := np.flatnonzero(~kept)).size:
            sizes = np.searchsorted(_POWERS, np.abs(values), "right") + (values != 0)
            shapes = self._shapes(starts, ends - starts, sizes)
            kept[others[_first_and_largest(shapes[others], values[others])]] = True
        return np.flatnonzero(kept)

    def _are_bare(
        self, starts: np.ndarray, ends: np.ndarray, whole: np.ndarray
    ) -> bool:
        """Whether integers are short, with no zero, plus sign or blank to pad them."""
        digits = ends - starts - (whole < 0)
        if digits.max() > 15:
            return False
        return bool((np.maximum(np.abs(whole), 1) >= _POWERS[digits - 1]).all())

    def _shapes(
        self, starts: np.ndarray, widths: np.ndarray, sizes: np.ndarray
    ) -> np.ndarray:
        """A code for each cell's first 16 bytes, with all digits alike, and its size.

        The size tells 007 from 107, and 0.123 from 1.123.
        """
        codes = sizes
        for offset in range(0, min(widths.max(), 16), 8):
            mask = _FIRST_BYTES[np.clip(widths - offset, 0, 8)]
            words, _ = pd.factorize(self._words[starts + offset] & mask)
            codes = codes * np.int64(len(starts)) + words
        return codes

    @cached_property
    def _words(self) -> np.ndarray:
        """The shape of the eight bytes from each position on, as one integer."""
        shapes = self.data.translate(_SHAPE) + bytes(16)
        return np.ndarray(len(shapes) - 7, "<u8", shapes, strides=(1,))

    @cached_property
    def _odd_exponents(self) -> tuple[np.ndarray, np.ndarray]:
        """The rows and columns of such as 1e0001, which only pandas would accept."""

        def digit(at: np.ndarray) -> np.ndarray:
            return np.less(self._bytes.take(at, mode="clip") - np.uint8(ord("0")), 10)

        before = self._bytes[:-1]
        in_number = (before - np.uint8(ord(",")) < 14) & (before != ord(self.separator))
        at = np.flatnonzero(in_number & ((self._bytes[1:] | 32) == ord("e"))) + 2
        at += np.isin(self._bytes[at], list(b"+-"))
        odd = ~digit(at) | (digit(at + 1) & digit(at + 2) & digit(at + 3))
        return np.divmod(np.searchsorted(self._bounds, at[odd]) - 1, self.width)


def _unquoted(cell: str) -> str:
    return (cell[1:-1].replace('""', '"') if cell.startswith('"') else cell).strip()


def _first_and_largest(shapes: np.ndarray, values: np.ndarray) -> np.ndarray:
    codes, distinct = pd.factorize(shapes)
    first = first_places(codes)
    largest = np.full(len(distinct), -np.inf)
    np.maximum.at(largest, codes, values.astype(float))
    ties = np.flatnonzero(values == largest[codes])
    return np.append(first, ties[~pd.Index(codes[ties]).duplicated()])
