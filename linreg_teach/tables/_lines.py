"""What one line looks like beside the others: values, words or units."""

import re

import numpy as np
import pandas as pd

from linreg_teach.tables import _dates, _numbers
from linreg_teach.tables._grid import Grid, quoted
from linreg_teach.tables._missing import is_mark

_UNIT = re.compile(
    r"(?i)[(\[].*[)\]]|[%$€£]|°.?|[kcdmµμn]?(m|g|l|s|mol|pa|w|wh|j|hz|v)[23²³]?"
    r"(/\w+)?|units?|min|h|hours?|days?|years?|yrs?|ft|feet|in|inches|lbs?|mph|mpg"
    r"|usd|eur|gbp|ppm|mmhg|ha|percent"
)
# Lines looked at to learn the shape of the table.
SAMPLE = 300


def is_value(text: str) -> bool:
    return bool(_numbers.parse(text) or _dates.parse(text))


def measured_columns(rows: pd.DataFrame) -> list[int]:
    """The columns that hold mostly numbers or dates, where a word stands out."""
    sample = rows.iloc[min(1, len(rows) - 1) : SAMPLE]
    found = []
    for place in range(rows.shape[1]):
        present = [is_value(cell) for cell in sample[place] if not is_mark(cell)]
        if any(present) and np.mean(present) >= 0.5:
            found.append(place)
    return found


def tally(row: pd.Series, measured: list[int]) -> tuple[int, int]:
    """How many values and how many words a line has in the measured columns."""
    present = [is_value(cell) for cell in row[measured] if not is_mark(cell)]
    return sum(present), len(present) - sum(present)


def is_row(row: pd.Series, measured: list[int], grid: Grid) -> bool:
    values, words = tally(row, measured)
    full = grid.lengths[grid.lengths.index == row.name].item() >= grid.lengths.median()
    return bool(values and not words and full)


def are_units(row: pd.Series, measured: list[int]) -> bool:
    present = [cell for cell in row[measured] if not is_mark(cell)]
    units = [cell for cell in present if _UNIT.fullmatch(cell)]
    return len(units) > len(present) / 2 and not tally(row, measured)[0]


def shown(row: pd.Series) -> str:
    return quoted(" ".join(cell for cell in row if cell))
