"""Numbers as people write them: 1,234.5 and 1.234,5 and (12) and 7% and $3."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

from linreg_teach._errors import RegressionError
from linreg_teach.tables._grid import quoted, where
from linreg_teach.tables._options import option

_SIGN = r"%|(?:US|[ACR]|NZ|HK)?\$|[€£¥₹₩₽₺₪]|USD|EUR|GBP|CHF|kr\.?|zł|Kč"
_DRESSED = re.compile(
    rf"(?P<minus>[-+]?) ?(?P<before>{_SIGN})? ?(?P<inner>[-+]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*[\d.,])?(?:[eE][-+]?\d{1,3})?|(?i:inf(?:inity)?))"
    rf"(?P<last>-?) ?(?P<after>{_SIGN})?"
)
_PLAIN = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d{1,3})?")
# How any number begins. Most words fail this at once.
_START = re.compile(rf"[^A-Za-z]|{_SIGN}|(?i:inf)")
# The well 1E2 of a plate. A program writes a number with a point or a signed exponent.
_LIKE_A_LABEL = re.compile(r"\d+E\d+")
_TYPOGRAPHY = str.maketrans("−–\xa0\u202f\u2009’", "--   '")
# The wide digits and punctuation of East Asian keyboards.
_TYPOGRAPHY |= {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}


def _grammar(point: str, group: str) -> re.Pattern[str]:
    # Groups of three, or the Indian 12,34,567.
    whole = rf"\d*|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+|[1-9]\d?(?:{group}\d\d)+"
    whole += rf"{group}\d{{3}}"
    return re.compile(rf"(?:{whole})(?:{point}\d*)?(?:[eE][-+]?\d+)?|(?i:inf.*)")


_GRAMMAR = {".": _grammar(r"\.", ","), ",": _grammar(",", r"\.")}


class Number(NamedTuple):
    """A cell's value under each decimal mark (None if impossible), and its sign."""

    with_point: float | None
    with_comma: float | None
    unit: str = ""


def parse(text: str) -> Number | None:
    """Both readings of a cell, or None if it is no number.

    >>> parse("1,234")
    Number(with_point=1234.0, with_comma=1.234, unit='')
    >>> parse("(2,5 €)")
    Number(with_point=None, with_comma=-2.5, unit='€')
    """
    if _PLAIN.fullmatch(text) and text[-4:-3] != ".":
        return Number(float(text), None if "." in text else float(text))
    text = re.sub(r"^([-+]?\d*\.\d+)[dD](?=[-+]\d+$)", r"\1e", text)  # Fortran's
    # Accountants put a loss in brackets.
    text = re.sub(rf"^({_SIGN})? ?\((.*)\)$", r"-\1\2", text.translate(_TYPOGRAPHY))
    # They also write a dash for no money.
    text = re.sub(rf"^({_SIGN}) *-$|^- *({_SIGN})$", r"0\1\2", text)
    found = _DRESSED.fullmatch(text)
    if not found or (found["before"] and found["after"]):
        return None
    sign = found["minus"] + found["inner"] + found["last"]
    unit = found["before"] or found["after"] or ""
    readings: list[float | None] = [None, None]
    for place, (mark, grammar) in enumerate(_GRAMMAR.items()):
        if len(sign) < 2 and grammar.fullmatch(found["digits"]):
            bare = re.sub(rf"(?!\{mark})[.,' ]", "", found["digits"]).replace(",", ".")
            value = float(sign + bare)
            # Rounding makes 7.3% the very number that 0.073 is.
            readings[place] = float(f"{value / 100:.15g}") if unit == "%" else value
    return Number(readings[0], readings[1], unit) if readings != [None] * 2 else None


def plain(cells: pd.Series) -> pd.Series | None:
    """A column that needs no judgement, converted at once; None for any other."""
    present = cells.dropna()
    joined = "\n".join(present)
    ordinary = rf"(?:(?!0\d|\d{{16}}){_PLAIN.pattern}\n){{{len(present)}}}+"
    if not re.fullmatch(ordinary, joined + "\n"):
        return None
    if all(map(_LIKE_A_LABEL.fullmatch, present)) and len(present):
        return None
    if "." in joined and not re.search(r"\.(?!\d{3}(?!\d))", joined):
        return None  # every point could be separating thousands
    return cells.astype(float)


def parse_all(texts: Iterable[str], exact: frozenset[str]) -> dict[str, Number]:
    """The readings of those texts that are numbers."""
    return {
        text: number
        for text in filter(_START.match, texts)
        if (
            number := Number(float(text), float(text)) if text in exact else parse(text)
        )
    }


def marks_shown(numbers: dict[str, Number]) -> dict[str, str]:
    """The decimal marks that some number cannot do without, each with such a number."""
    shown: dict[str, str] = {}
    for text, number in numbers.items():
        if number.with_point is None or number.with_comma is None:
            shown.setdefault("," if number.with_point is None else ".", text)
    return shown


def to_numbers(
    cells: pd.Series,
    numbers: dict[str, Number],
    decimal: str | None,
    elsewhere: set[str],
    separator: str | None,
    notes: list[str],
) -> pd.Series:
    """A column's values. `elsewhere` has the decimal marks that the file shows."""
    shown = marks_shown(numbers)
    first_mark = next(iter(shown), ".")
    for mark, text in shown.items():
        if mark != (decimal or first_mark):
            other = option("decimal", decimal) if decimal else quoted(shown[first_mark])
            # The other mark helps only if no number of the column contradicts it.
            instead = f"{option('decimal', mark)}, or " if len(shown) == 1 else ""
            raise RegressionError(
                f"{where(cells, text)}, whose decimal mark conflicts with {other} "
                f"{'as given' if decimal else 'in the same column'}. Mend the file, or "
                f"give {instead}{option('text', [cells.name])}."
            )
    if not decimal:
        decimal = _decimal(cells, numbers, set(shown) or elsewhere, separator, notes)
    values = {text: number[decimal == ","] for text, number in numbers.items()}
    # A zero is the same in every unit, and is often typed without one.
    units: dict[str, str] = {}
    for text in filter(values.get, numbers):
        units.setdefault(numbers[text].unit, text)
    if len(units.keys() - {""}) > 1 or {"%", ""} <= units.keys():
        first, second = list(units.values())[:2]
        raise RegressionError(
            f"{where(cells, second)}, but it also has {quoted(first)}. Put them in "
            f"one unit, or give {option('text', [cells.name])}."
        )
    if "%" in units:
        notes.append(f"The percentages in {cells.name!r} are proportions: 5% is 0.05.")
    elif unit := "".join(units):
        notes.append(f"The sign {unit} was taken off {cells.name!r}.")
    # (1) may number a footnote, and 2- may be a grade.
    odd = [text for text in numbers if re.search(r"\)$|\d-$", text)]
    if odd or (numbers and all(map(_LIKE_A_LABEL.fullmatch, numbers))):
        text = (odd or list(numbers))[0]
        notes.append(
            f"{where(cells, text)}, which was read as {values[text]:g}. If it is a "
            f"label, give {option('text', [cells.name])}."
        )
    return cells.map(values).astype(float)


def _decimal(
    cells: pd.Series,
    numbers: dict[str, Number],
    marks: set[str],
    separator: str | None,
    notes: list[str],
) -> str:
    """The mark that the file shows, or a point where that is safe."""
    unsure = [text for text, (point, comma, _) in numbers.items() if point != comma]
    if not unsure:
        return "."
    # Between commas, a quoted "1,2" is too little to make 1.125 into a thousand.
    against_habit = marks == {","} and separator == ","
    if against_habit and (marks_shown(numbers) or "," in unsure[0]):
        notes.append(
            f"In {cells.name!r}, commas were read as decimal marks and points as "
            f"separating thousands: {quoted(unsure[0])} is "
            f"{numbers[unsure[0]].with_comma:.15g}."
        )
        return ","
    if len(marks) == 1 and not against_habit:
        return next(iter(marks))
    point, comma, _ = numbers[unsure[0]]
    doubt = f"{where(cells, unsure[0])}, which is {point:g} or {comma:g}."
    # 987 beside 1.234 looks like counts, and a semicolon hints at decimal commas.
    whole = [n.with_point or 0 for text, n in numbers.items() if text not in unsure]
    counts = max(whole, default=0) > max(numbers[t].with_point or 0 for t in unsure)
    # Programs write these two kinds of file, and they do not group thousands.
    usual = separator in (",", " ")
    suspect = separator == ";" or (not usual and bool(whole))
    if marks or suspect or any("," in text for text in unsure):
        raise RegressionError(
            f"{doubt} Give {option('decimal', '.')} for the first or "
            f"{option('decimal', ',')} for the second."
        )
    if not usual or (counts and max(whole) >= 100):
        notes.append(
            f"{doubt} The first was taken. Give {option('decimal', '.')} if that is "
            f"right, or {option('decimal', ',')}."
        )
    return "."
