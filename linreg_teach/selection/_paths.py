"""Whole paths of penalised fits: `lasso_path` and `lars`."""

from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, counted, listing, require_flag, warn
from linreg_teach._types import Matrix, Vector
from linreg_teach.estimation._design import Design, build_design
from linreg_teach.estimation._estimate import Estimate
from linreg_teach.estimation._scaled import Scaled, scaled
from linreg_teach.selection._active import DEPENDENT
from linreg_teach.selection._solvers import follow, lasso_problem, spread

NO_TESTS = (
    "Its slopes are shrunk and its columns were chosen by looking at the response, so "
    "the usual standard errors and tests do not apply."
)
NOT_CONVERGED = (
    "The search did not converge: some slopes miss their optimality conditions. Remove "
    "columns that nearly repeat others, or use a larger penalty."
)
_GRID = 100


def lasso_path(
    formula: Any,
    data: Any = None,
    penalties: Any = None,
    *,
    weights: Any = None,
    intercept: bool = True,
) -> Estimate:
    """The lasso at many penalties, each solution exact to rounding.

    `.coef`, `.fitted` and `.predict` are those of the last penalty.

    - `penalties`: a list of numbers. By default there are 100, evenly spaced in
      logarithm from the least that makes all slopes zero to a ten-thousandth of it (a
      hundredth, if columns outnumber rows).

    - `.coefs`: the coefficients on the original scale, with a row for each penalty.
    - `.standardised`: the same rows as slopes per standard deviation of each column.
    - `.penalties`: the penalty that goes with each row.

    >>> rows = {"x": [-1, -1, 1, 1], "y": [0, 2, 5, 5]}
    >>> lasso_path("y ~ x", rows, [3, 1.5, 0]).coefs["x"].tolist()
    [0.0, 0.5, 2.0]
    """
    design = build_design(formula, data, weights, intercept)
    ready = prepared(design)
    problem = lasso_problem(design, ready)
    grid = (
        penalty_grid(problem.largest, ready) if penalties is None else _read(penalties)
    )
    solved = problem.solve(grid)
    notes = cautions(design, ready, solved.slopes, solved.converged)
    notes += unpenalised_cautions(ready, grid.min())
    path = path_record("Lasso path", design, ready, grid, solved.slopes, notes)
    warn(path.notes)
    return path


def lars(
    formula: Any,
    data: Any = None,
    *,
    lasso: bool = False,
    weights: Any = None,
    intercept: bool = True,
) -> Estimate:
    """Least angle regression, from no slopes to least squares.

    The result is a path with a row for each step, from step 0.

    - `lasso`: if True, a column leaves when its slope reaches zero, and the steps are
      the corners of the lasso's path.

    - `.coefs`, `.standardised`: as in `lasso_path`.
    - `.penalties`: at each step, the largest |z'e|/n of a standardised column z with
      the residuals. On the lasso's path that is the penalty.
    - `.order`: the names of the columns, as they first enter.

    >>> rows = {"x": [-1, -1, 1, 1], "z": [-1, 1, -1, 1], "y": [0, 6, 2, 8]}
    >>> path = lars("y ~ x + z", rows)
    >>> path.order, path.penalties.tolist()
    (('z', 'x'), [3.0, 1.0, 0.0])
    """
    require_flag("lasso", lasso)
    design = build_design(formula, data, weights, intercept)
    ready = prepared(design)
    at, slopes, converged = follow(ready, bool(lasso), 0.0)
    first = (slopes != 0).argmax(axis=0)
    entered = np.argsort(first, kind="stable")[np.count_nonzero(first == 0) :]
    order = tuple(design.recipe.names[ready.columns[entered]])
    path = path_record(
        "Least angle regression" + " for the lasso" * bool(lasso),
        design,
        ready,
        at,
        slopes,
        cautions(design, ready, slopes, converged) + unpenalised_cautions(ready, 0),
        order,
    )
    warn(path.notes)
    return path


def prepared(design: Design) -> Scaled:
    """The standardised design, if there is anything to explain."""
    data = scaled(design)
    if not (np.ptp(design.y) if data.intercept else design.y.any()):
        raise RegressionError("The response is constant: there is nothing to explain.")
    return data


def penalty_grid(largest: float, data: Scaled) -> Vector:
    """Falling penalties, which stop sooner where small ones would fit every row."""
    n, k = data.Z.shape
    largest = max(largest, 1e-12 * spread(data))  # y may be orthogonal to every column
    return largest * np.geomspace(1, 1e-2 if k > n else 1e-4, _GRID)


def cautions(
    design: Design, data: Scaled, slopes: Matrix, converged: bool
) -> tuple[str, ...]:
    """What a reader of these rows of slopes must know."""
    notes = [*data.cautions, *[NOT_CONVERGED] * (not converged)]
    Z, names = data.Z, design.recipe.names[data.columns]
    used = np.count_nonzero(slopes, axis=0)
    # Copies have the same product with any vector, so few pairs need comparing.
    marks = np.abs(np.sin(np.arange(1, len(Z) + 1) ** 2.0) @ Z) / len(Z)
    ranked = np.argsort(marks)
    runs = np.cumsum(np.diff(marks[ranked], prepend=-1) > 1e-9)
    pairs = []
    for run in np.flatnonzero(
        (np.bincount(runs) > 1) & (np.bincount(runs, used[ranked]) > 0)
    ):
        j, *others = np.sort(ranked[runs == run])
        copies = [i for i in others if abs(Z[:, i] @ Z[:, j]) > (1 - 1e-12) * len(Z)]
        pairs += [(j, i) for i in copies]
    if pairs:
        shown = listing(f"{names[i]} repeats {names[j]}" for j, i in sorted(pairs))
        notes.append(f"Apart from scale, {shown}: either could carry the slope.")
    return tuple(notes)


def unpenalised_cautions(data: Scaled, penalty: float) -> tuple[str, ...]:
    """Without a penalty, nothing chooses among the fits of dependent columns."""
    if penalty > 0:
        return ()
    n, k = data.Z.shape
    # The path refuses a column that is this close to the span of the others.
    if k <= n and np.linalg.eigvalsh(data.Z.T @ data.Z / n)[0] > DEPENDENT:
        return ()
    return (
        "The columns are dependent, or very nearly so. With no penalty, other slopes "
        "fit as well or better: use lm for least squares.",
    )


def path_record(
    method: str,
    design: Design,
    data: Scaled,
    penalties: Vector,
    slopes: Matrix,
    notes: tuple[str, ...],
    order: tuple[str, ...] | None = None,
) -> Estimate:
    """The record of a path, which stands for its last row."""
    coefs, names = data.original(slopes), design.recipe.names
    steps = pd.RangeIndex(len(penalties), name="step")
    details: dict[str, Any] = {
        "coefs": pd.DataFrame(coefs, steps, names),
        "standardised": pd.DataFrame(slopes, steps, names[data.columns]),
        "penalties": pd.Series(penalties, steps, name="penalty"),
    }
    lines = [
        f"The last of {counted(len(steps), 'row')} in .coefs, whose penalties run "
        f"from {penalties[0]:.4g} to {penalties[-1]:.4g}"
        if len(steps) > 1
        else f"penalty = {penalties[0]:.4g}"
    ]
    if order is not None:
        details["order"] = order
        lines.append(f"Order of entry: {listing(order, 12) or 'none'}")
    return Estimate(
        method=method,
        _design=design,
        _coef=coefs[-1].copy(),
        _why_no_tests=NO_TESTS,
        _details=details,
        _lines=tuple(lines),
        _warnings=notes,
    )


def _read(penalties: Any) -> Vector:
    values = np.array(penalties, dtype=object, ndmin=1)
    numeric = int | float | np.integer | np.floating
    usable = (isinstance(each, numeric) and 0 <= each < np.inf for each in values)
    if not values.size or not all(usable):
        raise RegressionError(
            "penalties must be a list of finite numbers, none of them negative, or "
            "None for the usual 100."
        )
    return values.astype(float)
