"""Text that looks the same, or nearly, but is spelt in two ways."""

from collections import Counter

import pandas as pd

from linreg_teach._display.text import as_printed
from linreg_teach.tables._grid import (
    quoted,
    where,
)


def as_levels(cells: pd.Series, notes: list[str]) -> pd.Series:
    """Text, in which cells that print alike are one level."""
    levels = cells.dropna().tolist()
    joined = "|".join(levels)
    if "  " in joined or not joined.isprintable():
        printed = dict(zip(levels, map(as_printed, levels), strict=True))
        spellings = Counter(printed.values())
        if alike := {a: b for a, b in printed.items() if a != b and spellings[b] > 1}:
            first = next(iter(alike))
            notes.append(
                f"{where(cells, first)}, which was read as {quoted(alike[first])}: "
                "levels that differ only in blanks or unseen characters are one."
            )
            cells = cells.mask(cells.isin(list(alike)), cells.map(alike))
            levels = cells.dropna().unique().tolist()
    one_case = joined.isascii() and (joined.isupper() or joined.islower())
    if not one_case and len(set(map(str.casefold, levels))) < len(levels):
        seen: dict[str, str] = {}
        level = next(x for x in levels if seen.setdefault(x.casefold(), x) != x)
        other = quoted(seen[level.casefold()])
        notes.append(f"{where(cells, level)} and also {other}: two levels.")
    return cells.infer_objects()
