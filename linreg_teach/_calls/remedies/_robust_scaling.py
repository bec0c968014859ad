"""What the robust fits share: a scaling safe from outliers, and the way back."""

from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from linreg_teach._errors import listing
from linreg_teach._model.access import solution_of
from linreg_teach._model.design import Design
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.fitting import fit_design
from linreg_teach._types import Matrix, Positions, Vector

_Kind = TypeVar("_Kind", bound=Estimate)

NO_TESTS = (
    "The formulas of least squares do not hold for it, even with its weights, which "
    "depend on the response. For intervals, resample the rows, if they are "
    "independent, and repeat the whole fit: "
    "bootstrap(fit, 'case').confint('percentile') (Chapter 22). Prefer that to the "
    "standard errors, which a few wild draws can inflate. Resampling fails for lms, so "
    "there use robust(..., loss='bisquare', start='lms'). It fails for power=np.inf "
    "too, so there use a finite power."
)


@dataclass(frozen=True, eq=False)
class Problem:
    """The columns that are not aliased, and y, centred and scaled by medians.

    A mean would let one wild value round away the digits of all the others. The roots
    of the caller's weights are already in X and y.
    """

    design: Design
    X: Matrix
    y: Vector
    kept: Positions
    centre: Vector  # of the kept columns and then of y
    size: Vector  # likewise
    negligible: float  # a residual of this y that is no larger is rounding error
    cautions: tuple[str, ...]

    @property
    def unit(self) -> float:
        """What 1 in this y is in the caller's."""
        return float(self.size[-1])

    def per_row(self, values: Vector, name: str) -> pd.Series:
        """The values with the data's labels."""
        return pd.Series(values, self.design.index, name=name)

    def estimate(
        self, kind: type[_Kind], b: Vector, notes: list[str], **fields: Any
    ) -> _Kind:
        """The record of the fit whose coefficients in this problem are b."""
        coef = np.full(self.design.X.shape[1], np.nan)
        coef[self.kept] = b * self.unit / self.size[:-1]
        if self.design.recipe.formula.intercept:
            coef[0] += self.centre[-1] - coef[self.kept] @ self.centre[:-1]
        return kind(
            _design=self.design,
            _coef=coef,
            _why_no_tests=NO_TESTS,
            _warnings=(*self.cautions, *notes),
            **fields,
        )


def prepare(design: Design) -> Problem:
    """Refuse too few rows, and set aside the columns that least squares would."""
    solution = solution_of(fit_design(design))
    columns = np.column_stack([design.X[:, solution.kept], design.y])
    root = np.sqrt(design.weights)
    stored = np.median(abs(design.y) * root)
    centre = np.zeros(columns.shape[1])
    if design.recipe.formula.intercept:
        centre[1:] = np.median(columns[:, 1:], axis=0)
    columns = (columns - centre) * root[:, None]
    size = np.array([np.median(abs(c[c != 0])) if c.any() else 1 for c in columns.T])
    columns /= size
    cautions = []
    if solution.aliased.size:
        cautions.append(
            "Aliased with earlier columns, and given the coefficient NaN: "
            f"{listing(design.recipe.names[solution.aliased])}."
        )
    return Problem(
        design=design,
        X=columns[:, :-1],
        y=columns[:, -1],
        kept=solution.kept,
        centre=centre,
        size=size,
        negligible=float(1e-11 + 4 * np.spacing(stored) / size[-1]),
        cautions=tuple(cautions),
    )
