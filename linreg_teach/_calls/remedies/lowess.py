"""`lowess`: Lowess on a caller's data, and its result."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._display import Report, number
from linreg_teach._display.progress import counting, progress
from linreg_teach._errors import (
    RegressionError,
    counted,
    listing,
    require_count,
    require_not_negative,
    require_number,
    warn,
)
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.fitted_model import FittedModel
from linreg_teach._model.limits import require_few_repeats
from linreg_teach._model.refitting import require_unweighted
from linreg_teach._types import Vector
from linreg_teach.remedies.local import local_line, lowess_curve

# A local line at each of 20,000 different values reads all the rows 20,000 times.
_MOST_WORK = 20_000**2
_SLOW_WORK = 10_000**2  # several seconds
_PLOT_GRID = 60
_PLOT_ROWS = 50_000  # more would not move the curve by the width of its line


@dataclass(frozen=True, eq=False, repr=False)
class Lowess(FittedModel):
    """What `lowess` returns. Each Series taken from it is a copy.

    - `.span`: the share of the rows to which each local line was fitted.
    - `.iterations`: the number of refits, with outliers discounted, that was asked for.
    """

    _grid: Vector
    _curve: Vector
    _trust: Vector
    _interpolated: bool
    span: float
    iterations: int

    @property
    def fitted(self) -> pd.Series:
        """The curve at each row, in the input's order and with its labels."""
        heights = np.interp(self._design.X[:, 1], self._grid, self._curve)
        return pd.Series(heights, self._design.index, name="fitted")

    @property
    def weights(self) -> pd.Series:
        """The trust put in each row: near 1 as a rule, and 0 for an outlier."""
        return pd.Series(self._trust, self._design.index, name="weights", copy=True)

    def predict(self, new: Any = None) -> pd.Series:
        """The curve at new values; NaN if one is missing or beyond the data."""
        X, index = self._design.new_rows(new)
        at, (low, high) = X[:, 1], self._grid[[0, -1]]
        heights = np.interp(at, self._grid, self._curve, np.nan, np.nan)
        if not self._interpolated:
            x, y = self._design.X[:, 1], self._design.y
            q = _neighbours(self.span, len(x))
            between = (at > low) & (at < high) & ~np.isin(at, self._grid)
            with progress("Smoothing") as report:
                line = counting(local_line, report, f"line {{:,}} of {between.sum():,}")
                heights[between] = [line(x, y, self._trust, a, q) for a in at[between]]
        if (beyond := (at < low) | (at > high)).any():
            warn(
                [
                    f"Lowess gives no curve beyond the data, which run from {low:g} to "
                    f"{high:g}, so these rows are NaN: {listing(index[beyond])}."
                ]
            )
        return pd.Series(heights, index, name="fit")

    def _report(self) -> Report:
        n = len(self._trust)
        q = _neighbours(self.span, n)
        lines = [
            f"n = {n}, span = {self.span:.3g} ({q} neighbours), "
            f"{counted(self.iterations, 'iteration')}",
            f"Median absolute residual: {number(self.residuals.abs().median())}",
        ]
        if self._interpolated:
            lines.append(f"Fitted at {len(self._grid)} values and interpolated.")
        title = f"Lowess: {self.formula}"
        return Report(title, ["\n".join(lines)], self.notes)


def lowess(
    x: Any,
    y: Any = None,
    span: float = 2 / 3,
    iterations: int = 3,
    *,
    grid: int | None = None,
    delta: float | None = None,
) -> Lowess:
    """A smooth curve through a scatter plot. By default, R's `lowess(delta=0)`.

    - `x`, `y`: the points' coordinates, or a formula with one predictor and its table.
    - `span`: each point of the curve lies on a line fitted to this share of the rows,
      the nearest. A larger one gives a smoother curve.
    - `iterations`: how many times to fit again with outliers discounted.
    - `grid`: for many rows, fit at no more than this many values of x, such as 200, and
      interpolate.
    - `delta`: for many rows, fit at values of x about this far apart, and interpolate.
      It is in the units of x, as in R, whose default is a hundredth of their range. If
      a few values lie far from the rest, `grid` is safer. 0 fits at every value,
      however long that takes.

    Taught in Chapter 23. Mathematics: `local_line` and `lowess_curve` in
    remedies/local.py.

    >>> from linreg_teach import load
    >>> lowess("dist ~ speed", load("cars")).predict({"speed": [10, 20]}).round(2)
    0    21.28
    1    56.49
    Name: fit, dtype: float64
    """
    require_number("span", span, positive=True)
    if span > 1:
        raise RegressionError(f"span is a share of the rows, at most 1, but is {span}.")
    require_count("iterations", iterations, least=0)
    require_few_repeats("iterations", iterations, 1000)
    if grid is not None:
        require_count("grid", grid, least=4)
    if delta is not None:
        require_not_negative("delta", delta)
        if grid is not None:
            raise RegressionError(
                "grid and delta both say where to fit the lines. Give only one."
            )
    design = build_design(x, y, None, intercept=True)
    require_unweighted(design, "lowess")
    _require_one_predictor(design)
    x = design.X[:, 1]
    distinct = np.unique(x)
    if len(distinct) < 2:
        raise RegressionError("lowess needs at least two different values of x.")
    if grid is not None:
        most = max(200, _MOST_WORK // len(x))
        require_few_repeats("grid", grid, most, made=len(distinct))
    slow = _if_slow(distinct, len(x)) if grid is None and delta is None else []
    at = _spread_out(distinct, grid) if grid else _spaced(distinct, delta or 0)
    warn([*design.cautions, *slow])  # now, while there is still time to interrupt
    q, lines = _neighbours(span, len(x)), len(at) * (iterations + 1)
    with progress("Smoothing") as report:
        line = counting(local_line, report, f"line {{:,}} of {lines:,}")
        curve, trust = lowess_curve(x, design.y, at, q, iterations, line)
    return Lowess(design, at, curve, trust, len(at) < len(distinct), span, iterations)


def trend(x: Vector, y: Vector) -> tuple[Vector, Vector]:
    """The corners of the default curve, for a plot. With too few points, none."""
    rows = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    if len(rows) > _PLOT_ROWS:
        rows = np.random.default_rng(0).choice(rows, _PLOT_ROWS, replace=False)
    rows = rows[np.argsort(x[rows], kind="stable")]  # sorted rows are quicker to read
    x, y = x[rows], y[rows]
    grid = _spread_out(np.unique(x), _PLOT_GRID)
    if len(x) < 6 or len(grid) < 2:
        return np.empty(0), np.empty(0)
    return grid, lowess_curve(x, y, grid, _neighbours(2 / 3, len(x)), 3)[0]


def _neighbours(span: float, n: int) -> int:
    # In floating point 0.29 * 100 falls just short of 29.
    return max(2, int(span * n + 1e-7))


def _spread_out(values: Vector, most: int) -> Vector:
    """Some of the ascending values: half evenly by rank, and half evenly by size."""
    if len(values) <= most:
        return values
    by_rank = np.linspace(0, len(values) - 1, most // 2).round().astype(int)
    by_size = np.searchsorted(values, np.linspace(values[0], values[-1], most // 2))
    return values[np.union1d(by_rank, by_size)]


def _spaced(values: Vector, delta: float) -> Vector:
    """R's rule: go to the last of the ascending values within delta, or to the next."""
    reach = np.searchsorted(values, values + delta, side="right") - 1
    chosen = [0]
    while (last := chosen[-1]) < len(values) - 1:
        chosen.append(max(int(reach[last]), last + 1))
    return values[chosen]


def _if_slow(values: Vector, n: int) -> list[str]:
    """What to do if a line at every value would be slow. Far too slow is refused."""
    task = f"A line at each of {len(values):,} values, from {n:,} rows,"
    advice = (
        f"Pass delta={np.ptp(values) / 100:.2g}, a hundredth of the range of x, or "
        "grid=200, to fit at fewer values and interpolate. To fit at them all, pass "
        "delta=0."
    )
    if len(values) * n > _MOST_WORK:
        raise RegressionError(f"{task} would take too long. {advice}")
    slow = len(values) * n > _SLOW_WORK and len(values) > 400  # or little is saved
    return [f"{task} is slow. {advice}"] * slow


def _require_one_predictor(design: Design) -> None:
    recipe = design.recipe
    factor = any(part.levels is not None for term in recipe.codings for part in term)
    if factor or design.X.shape[1] != 2 or not recipe.formula.intercept:
        raise RegressionError(
            "lowess smooths y against one numerical predictor, as in y ~ x, but got "
            f"{recipe.formula.text}" + (", which has a factor." if factor else ".")
        )
