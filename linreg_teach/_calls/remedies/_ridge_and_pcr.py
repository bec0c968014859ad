"""What `ridge` and `pcr` share: a design taken apart along its axes, and its folds."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.selection._paths import prepared
from linreg_teach._errors import RegressionError
from linreg_teach._model.design import Design
from linreg_teach._model.folds import fold_numbers, hold_out
from linreg_teach._model.scaled import Scaled, scaled
from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.rank import rounding_noise
from linreg_teach.remedies import filtering
from linreg_teach.selection import scores
from linreg_teach.selection.validation import mean_and_se


@dataclass(frozen=True, eq=False)
class Spectrum:
    """A design with the one SVD of its columns, centred and scaled to length 1."""

    design: Design
    data: Scaled
    axes: filtering.Components

    @property
    def n(self) -> int:
        return len(self.data.y)

    @property
    def rank(self) -> int:
        return len(self.axes.eigenvalues)

    @property
    def df_resid(self) -> int:
        """That of least squares."""
        return self.n - self.data.intercept - self.rank

    @property
    def cautions(self) -> tuple[str, ...]:
        columns = self.data.Z.shape[1]
        if self.rank == columns or not self.df_resid:
            return self.data.cautions
        return (
            *self.data.cautions,
            f"The {columns} predictor columns have rank {self.rank}, so the data "
            "cannot tell some apart, and those share their slope. lm names them.",
        )

    def standardised(self, f: Matrix) -> Matrix:
        """The slopes per standard deviation that keep the shares f."""
        return filtering.filtered_slopes(self.axes, self.data.y, f) / np.sqrt(self.n)

    def sse(self, f: Matrix) -> Vector:
        """With the caller's weights, which `scaled` divided by their mean."""
        unit = self.design.weights.mean()
        return unit * filtering.filtered_sse(self.axes, self.data.y, f)

    def cp(self, f: Matrix) -> Vector:
        """Mallows's statistic, with the s² of least squares; NaN if there is none."""
        least, total = self.sse(np.outer([1.0, 0.0], np.ones(self.rank)))
        usable = self.df_resid and least > 1e-26 * total
        s2 = least / self.df_resid if usable else np.nan
        p = self.data.intercept + f.sum(axis=-1)
        return scores.mallows_cp(self.sse(f), self.n, p, s2)

    def require_residuals(self, rule: str) -> None:
        """Refuse a rule that needs least squares to leave some error."""
        if np.isnan(self.cp(np.ones(self.rank))):
            raise RegressionError(
                f"{rule!r} needs the residuals of least squares, which here fits all "
                f"{self.n} rows exactly. Use 'cv'"
                + (f" with folds={self.n}." if self.n < 10 else ".")
            )


def spectrum(design: Design) -> Spectrum:
    """Refuses a constant response."""
    data = prepared(design)
    return Spectrum(design, data, _axes(data))


def _axes(data: Scaled) -> filtering.Components:
    noise = rounding_noise(np.ones_like(data.scale), abs(data.centre) / data.scale)
    axes = filtering.decompose(data.Z / np.sqrt(len(data.y)), noise)
    if not len(axes.eigenvalues):
        raise RegressionError("No predictor varies by more than its rounding error.")
    return axes


class HeldOut:
    """Cross-validation that centres, scales and decomposes afresh in each fold."""

    def __init__(self, design: Design, folds: Any, seed: int | None) -> None:
        self.design, self.numbers = design, fold_numbers(design, folds, seed)
        advice = "Use other folds or another rule."
        self.folds = hold_out(design, self.numbers, _along_axes, advice)
        self.rows = [np.flatnonzero(self.numbers == j) for j in range(len(self.folds))]
        self.rank = min(len(eigenvalues) for eigenvalues, _, _ in self.folds)

    def errors(self, shares: Callable[[Vector, Any], Matrix], values: Any) -> Matrix:
        """Two rows: the mean squared error at each value, and its standard error."""
        found, squared = [], np.empty(len(self.numbers))
        for value in values:
            for rows, (eigenvalues, parts, y) in zip(
                self.rows, self.folds, strict=True
            ):
                squared[rows] = (y - parts @ shares(eigenvalues, value)) ** 2
            found.append(mean_and_se(self.design.weights * squared, self.numbers))
        return np.array(found).T


def _along_axes(train: Design, test: Design) -> tuple[Vector, Matrix, Vector]:
    """The eigenvalues, what each axis predicts of the rows held out, and their y."""
    data = scaled(train)
    Q, eigenvalues, V = _axes(data)
    Z = (test.X[:, data.columns] - data.centre) / data.scale
    parts = Z @ V * (data.y @ Q) / np.sqrt(eigenvalues * len(data.y))
    return eigenvalues, parts, test.y - data.y_centre


def inner_folds(design: Design, folds: Any) -> int:
    """How many folds to deal when the tuning is repeated on some of the rows."""
    count = folds if np.ndim(folds) == 0 else len(pd.unique(np.ravel(folds)))
    return min(count, len(design.y))
