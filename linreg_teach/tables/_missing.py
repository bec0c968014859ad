"""The marks for a missing value, and where each can be believed."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from linreg_teach._errors import counted, listing
from linreg_teach.tables._grid import (
    Grid,
    quoted,
)
from linreg_teach.tables._options import Marks, option

# A spreadsheet's errors, in several languages, are missing in every column.
SHEET_ERROR = re.compile(r"#(N/?[AVDB]|[¡¿]?[A-ZÀ-Я/0]{3,12}[!?]|NOM\?|##+)|Err:\d+")
# The others are missing only among numbers or dates: NA is also Namibia.
MARK = re.compile(
    r"(?i:n[./]?a\.?|-?nan|nat|<na>|null|missing|\\N)|None|[-–—.?]{1,3}|\*|"
    + SHEET_ERROR.pattern
)
# Away from numbers these are words: a level, an element, two names and a flag.
WORDS = {"None", "Na", "Nan", "Nat", "*"}
_CODES = (-99, -999, -9999)


def is_mark(text: str) -> bool:
    """Whether a cell among numbers would be missing."""
    return not text or bool(MARK.fullmatch(text))


def without(cells: pd.Series, marks: Collection[str]) -> pd.Series:
    """Blank the caller's marks. The code -99 is also written -99.0 or -99,00."""
    if not marks:
        return cells
    zeros = r"([.,](0|00|0{4,}))?"
    pattern = "|".join(
        re.escape(mark) + (zeros if mark.lstrip("-").isdigit() else "")
        for mark in marks
    )
    return cells.mask(cells.str.fullmatch(pattern, na=False))


def became_missing(marks: str, counts: dict[str, int]) -> str:
    cells = counted(sum(counts.values()), "cell")
    if len(counts) == 1:
        return f"In {next(iter(counts))!r}, {marks} became missing ({cells})."
    each = (f"{count:,} in {name!r}" for name, count in counts.items())
    return f"{marks} became missing ({cells}: {listing(each)})."


def only_na_is_bare(cells: pd.Series, numbers: Collection[str], grid: Grid) -> bool:
    """Whether NA is R's missing value. R puts every word in quotes, "NA" included."""
    words = set(cells.dropna()) - {"NA", *numbers}
    # Other programs quote too, but only a cell that needs it.
    special = {'"', "\n", grid.separator}
    needless = any(special.isdisjoint(word) for word in words)
    return needless and words <= grid.in_quotes and "NA" not in grid.in_quotes


def missing_in_text(cells: pd.Series, marks: list[str], notes: list[str]) -> list[str]:
    """Those marks that cannot be levels. The doubtful ones get a note."""
    errors = [mark for mark in marks if SHEET_ERROR.fullmatch(mark)]
    # Beside a plus, a dash is the low level of a factor.
    levels = WORDS | set("-–" if marks and (cells == "+").any() else "")
    if kept := [m for m in marks if m not in errors and m not in levels]:
        advice = option("missing", Marks(str(cells.name), kept, everywhere=False))
        notes.append(
            f"In {cells.name!r}, {listing(map(quoted, kept))} stayed as text. If it "
            f"means missing, give {advice}."
        )
    return errors


def notice_code(column: pd.Series, notes: list[str]) -> None:
    values = column.to_numpy()
    least = np.fmin.reduce(values)
    if least in _CODES and (values[values < 0] == least).all():
        advice = option("missing", Marks(str(column.name), [int(least)]))
        notes.append(
            f"The only negative value in {column.name!r} is {least:g}. If it means "
            f"missing, give {advice}."
        )
