"""Lines that sum up the others: totals, means, standard deviations and the like."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

import numpy as np
import pandas as pd

from linreg_teach._types import Vector
from linreg_teach.tables import _numbers
from linreg_teach.tables._grid import Column, Grid

_MEAN = "mean|average|avg|mittelwert|moyenne"
TOTAL = re.compile(
    r"(?i)(grand |sub-?)?(totals?|totale|totaal|sum|summe|suma|somme|gesamt|insgesamt"
    r"|mean|average|mittelwert|moyenne|итого|合計|合计)\b"
)
# A label stands in one of a line's first columns.
LABEL_COLUMNS = 3
# Each of these can also be data: SD is South Dakota, and Max is a name.
_STATISTICS: dict[str, Callable[[Vector], Iterable[float]]] = {
    _MEAN: lambda x: [x.mean()],
    r"s\.?d|std?\.? ?dev(\.?[sp])?|std|standard ?(deviation|abweichung)": (
        lambda x: [x.std(ddof=1), x.std()]
    ),
    r"s\.?e\.?m?|std?\.? ?err(or)?|standard error": (
        lambda x: [x.std(ddof=1) / len(x) ** 0.5]
    ),
    "var(iance)?": lambda x: [x.var(ddof=1), x.var()],
    "median|50%": lambda x: np.quantile(x, [0.5]),
    "q[13]|[27]5%": lambda x: np.quantile(x, [0.25, 0.75]),
    "min(imum)?": lambda x: [x.min()],
    "max(imum)?": lambda x: [x.max()],
    "range": lambda x: [x.max() - x.min()],
    "n|count": lambda x: [len(x)],
}
_MOST_LINES = 12


def find_summaries(
    rows: pd.DataFrame, measured: list[int], blank: pd.Series, grid: Grid
) -> tuple[list[int], list[int]]:
    """The lines that surely sum up the table, and those that may."""
    labelled = _labelled_total(rows, measured, grid)
    data = rows[~labelled]
    sure: list[int] = []
    doubtful = set(rows.index[labelled])
    start = len(rows)
    while start > max(len(rows) - _MOST_LINES, 1) and (
        labelled.iloc[start - 1] or _statistic(rows.iloc[start - 1])
    ):
        start -= 1
    # The first of the labelled lines may still be data, so try each as the start.
    for first in rows.index[start:]:
        block, above = rows.loc[first:], data.loc[: first - 1]
        right = [n for n in block.index if _holds(block.loc[n], above, measured, grid)]
        apart = blank.get(first - 1, False)
        if right and (apart or first in right):
            if labelled[right].any() or len(right) > 1:
                sure = list(block.index) if apart else list(block.loc[right].index)
            if sure or apart or _count_numbers(block.iloc[0], measured) > 1:
                doubtful.update(block.index)
            if sure:
                break
        elif apart and len(block) > 1:
            doubtful.update(block.index)
    doubtful.update(
        _unlabelled(data.drop(index=sure, errors="ignore"), measured, blank, grid)
    )
    return sure, sorted(doubtful.difference(sure))


def _labelled_total(rows: pd.DataFrame, measured: list[int], grid: Grid) -> pd.Series:
    """Lines with a word such as Total in their first columns, unless most have one."""
    labelled = pd.Series(False, rows.index)
    labels = rows.iloc[:, :LABEL_COLUMNS]
    for _, cells in labels.items():
        labelled |= cells.isin(list(filter(TOTAL.match, cells.unique())))
    # Average is also a rating. Then it recurs, and is not the mean of the lines above.
    for _, cells in labels[labelled].items():
        lines = cells.index[cells.str.fullmatch(_MEAN, case=False).astype(bool)]
        if len(lines) > 1:
            above = rows[~labelled].loc[: lines[0]]
            if not _holds(rows.loc[lines[0]], above, measured, grid):
                labelled.loc[lines] = False
    return labelled & bool(labelled.sum() <= len(rows) / 2)


def _statistic(row: pd.Series) -> Callable[[Vector], Iterable[float]] | None:
    """What a line's label says that it holds."""
    for cell in row.iloc[:LABEL_COLUMNS]:
        for label, statistic in _STATISTICS.items():
            if re.fullmatch(label, cell.rstrip(":.= "), re.IGNORECASE):
                return statistic
    return None


def _holds(row: pd.Series, data: pd.DataFrame, measured: list[int], grid: Grid) -> bool:
    """Whether a labelled line has a column's sum, or its statistic in most columns."""
    total = any(map(TOTAL.match, row.iloc[:LABEL_COLUMNS]))
    if total and any(_agree(row, data, measured, grid, _sum, slack=0.002)):
        return True
    # A row of data is easily near one mean, so that needs an unmistakable label.
    statistic = _statistic(row)
    if not statistic and any(TOTAL.fullmatch(cell.rstrip(":")) for cell in row):
        statistic = _STATISTICS[_MEAN]
    return bool(
        statistic
        and _most(
            _agree(row, data, measured, grid, statistic, 0.002),
            _count_numbers(row, measured),
        )
    )


def _unlabelled(
    data: pd.DataFrame, measured: list[int], blank: pd.Series, grid: Grid
) -> list[int]:
    """The last lines, from one that holds sums or means without saying so."""
    for start in range(len(data) - 1, max(len(data) - 4, 2), -1):
        row, above = data.iloc[start], data.iloc[:start]
        # The centre of a designed experiment holds the means, but looks like any row.
        stands_out = blank.get(data.index[start] - 1, False) or any(
            not cell and (above[place].iloc[-20:] != "").all()
            for place, cell in enumerate(row)
        )
        count = _count_numbers(row, measured)
        several = count > 1
        if not stands_out and (start < len(data) - 1 or start < (3 if several else 9)):
            continue
        tests = (
            [_true_sum, _STATISTICS[_MEAN]] if stands_out and several else [_true_sum]
        )
        if any(
            _most(_agree(row, above, measured, grid, test, 0), count) for test in tests
        ):
            return list(data.index[start:])
    return []


def _sum(x: Vector) -> list[float]:
    return [x.sum()]


def _true_sum(x: Vector) -> list[float]:
    # The second 1 of an indicator is the sum of all before it.
    return _sum(x) if np.count_nonzero(x) > 1 else []


def _most(answers: Iterable[bool], count: int) -> bool:
    """Whether more than half of so many are true. It asks for no more than it must."""
    wrong = (answer for answer in answers if not answer)
    fatal = (count + 1) // 2
    return len(list(islice(wrong, fatal))) < fatal


def _count_numbers(row: pd.Series, measured: list[int]) -> int:
    return sum(bool(_numbers.parse(cell)) for cell in row[measured])


def _agree(
    row: pd.Series,
    data: pd.DataFrame,
    measured: list[int],
    grid: Grid,
    statistic: Callable[[Vector], Iterable[float]],
    slack: float,
) -> Iterator[bool]:
    """For each number in a line, whether it is this statistic of its column."""
    for place in reversed(measured):  # row names, which are slow to parse, come last
        if number := _numbers.parse(row[place]):
            # Printed summaries are rounded.
            decimals = re.search(r"[.,](\d+) ?(%?)\D*$", row[place])
            digits = len(decimals[1]) + 2 * len(decimals[2]) if decimals else np.inf
            readings = zip(_readings(data, place, grid), number[:2], strict=True)
            with np.errstate(all="ignore"):
                agrees = any(
                    abs(value - stated)
                    <= max((slack + 1e-9) * abs(stated), 0.5 * 0.1**digits)
                    for values, stated in readings
                    if len(values) > (statistic is not _sum) and stated is not None
                    for value in statistic(values)
                    if stated or statistic not in (_sum, _true_sum)
                )
            yield agrees


def _readings(data: pd.DataFrame, place: int, grid: Grid) -> list[Vector]:
    """A column's numbers under each decimal mark: none, if the mark is impossible."""
    column, others = Column.of(grid.coded(data[place], place)), np.empty(0)
    if grid.middle and len(data) and data.index[-1] > grid.middle.lines[0]:
        others = grid.middle.others(place)
    found = _numbers.parse_all(column.distinct, grid.exact)
    pairs = np.array([number[:2] for number in found.values()], dtype=float)
    counts = column.counts[column.distinct.isin(list(found))]
    pairs = np.repeat(pairs.reshape(-1, 2), counts, axis=0)
    return [x[:0] if np.isnan(x).any() else np.append(x, others) for x in pairs.T]
