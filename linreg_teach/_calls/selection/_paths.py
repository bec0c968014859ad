"""What the penalised fits share: the grid, the cautions and the record of a path."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.selection._penalty_problem import spread
from linreg_teach._errors import RegressionError, counted, listing
from linreg_teach._model.design import Design
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.scaled import Scaled, scaled
from linreg_teach._types import Matrix, Vector
from linreg_teach.selection.active_set import DEPENDENT

NO_TESTS = (
    "Its slopes are shrunk and its columns were chosen by looking at the response, so "
    "the usual standard errors and tests do not apply."
)
NOT_CONVERGED = (
    "The search did not converge: some slopes miss their optimality conditions. Remove "
    "columns that nearly repeat others, or use a larger penalty."
)
_GRID = 100


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PenaltyPath(Estimate):
    """The `Estimate` that `lasso_path`, `lars` and `ridge_path` return.

    `.coef`, `.fitted` and `.predict` are those of the last penalty.

    - `.coefs`: the coefficients on the original scale, with a row for each penalty.
    - `.standardised`: the same rows as slopes per standard deviation of each column.
    - `.penalties`: the penalty that goes with each row. For `lars` it is the largest
      |z'e|/n of a standardised column z with the residuals.
    - `.order`: for `lars`, the names of the columns as they first enter; else None.
    - `.scores`: for ridge, a table with the same rows; else None. A score that does not
      exist, such as cp when least squares fits every row, is NaN.
      - [penalty, df]: each penalty, and the effective degrees of freedom that it leaves
        the slopes.
      - [sse]: the sum of the squared residuals, without the penalty.
      - [gcv, cp, bic]: those of `criteria`, with df for p, or df + 1 if there is an
        intercept. Cp takes s² from least squares.
      - [press]: the sum of the squared errors when each row is predicted from the
        others, with the columns' scales held fixed.
      - [max_vif]: the largest of the slopes' variance inflation factors.
    """

    coefs: pd.DataFrame
    standardised: pd.DataFrame
    penalties: pd.Series
    order: tuple[str, ...] | None = None
    scores: pd.DataFrame | None = None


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
) -> PenaltyPath:
    """The record of a path, which stands for its last row."""
    coefs, names = data.original(slopes), design.recipe.names
    steps = pd.RangeIndex(len(penalties), name="step")
    lines = [
        f"The last of {counted(len(steps), 'row')} in .coefs, whose penalties run "
        f"from {penalties[0]:.4g} to {penalties[-1]:.4g}"
        if len(steps) > 1
        else f"penalty = {penalties[0]:.4g}"
    ]
    if order is not None:
        lines.append(f"Order of entry: {listing(order, 12) or 'none'}")
    return PenaltyPath(
        method=method,
        _design=design,
        _coef=coefs[-1].copy(),
        _why_no_tests=NO_TESTS,
        coefs=pd.DataFrame(coefs, steps, names),
        standardised=pd.DataFrame(slopes, steps, names[data.columns]),
        penalties=pd.Series(penalties, steps, name="penalty"),
        order=order,
        _lines=tuple(lines),
        _warnings=notes,
    )


def read_penalties(penalties: Any) -> Vector:
    values = np.array(penalties, dtype=object, ndmin=1)
    numeric = int | float | np.integer | np.floating
    usable = (isinstance(each, numeric) and 0 <= each < np.inf for each in values)
    if not values.size or not all(usable):
        raise RegressionError(
            "penalties must be a list of finite numbers, none of them negative, or "
            "None for the usual 100."
        )
    return values.astype(float)
