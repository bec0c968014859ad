"""What a call may know of a fit, beyond what its user sees.

These are functions and not attributes, so that a result shows only what is public.
"""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, listing, warn
from linreg_teach._model.design import Design
from linreg_teach._model.fitted_model import FittedModel
from linreg_teach._model.whitening import Whitening
from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.solve import Solution

if TYPE_CHECKING:
    from linreg_teach._model.fit import Fit


def design_of(model: FittedModel) -> Design:
    """X, y, the weights and the labels of the rows. A fit from sums has no rows."""
    return model._design


def solution_of(fit: "Fit") -> Solution:
    """R, Q'y and the residuals, which give any c'b and its variance accurately."""
    return fit._solution


def whitening_of(fit: "Fit") -> Whitening | None:
    """What takes the place of √w if the errors are correlated, and otherwise None."""
    return fit._whitening


def column_names(fit: "Fit") -> pd.Index:
    """The name of every column of X, aliased or not."""
    return fit._design.recipe.names


def kept_rows(fit: "Fit") -> Matrix:
    """Each estimated coefficient, written as a combination of all of them."""
    return np.eye(len(column_names(fit)))[fit._solution.kept]


def inverse_factor(fit: "Fit") -> Matrix:
    """R⁻¹, with a row for each estimated coefficient: R⁻¹R⁻ᵀ is (X'WX)⁻¹."""
    return fit._solution.coordinates(kept_rows(fit))


def whitened(fit: "Fit", values: Vector) -> Vector:
    """A value for each row, times √w or whitened: on the scale of the solution."""
    if fit._whitening:
        return fit._whitening.apply(values[:, None])[:, 0]
    return np.sqrt(fit._design.weights) * values


def estimable_rows(fit: "Fit", new: Any) -> tuple[Matrix, pd.Index]:
    """X and the labels of new rows; NaN, with a warning, if the mean is unsettled."""
    X, index = fit._design.new_rows(new)
    beyond = ~fit._solution.estimable(X) & ~np.isnan(X[:, 0])
    if beyond.any():
        X[beyond] = np.nan
        warn(
            [
                f"The mean is not estimable, and is NaN, in these rows: "
                f"{listing(index[beyond])}. It depends on an aliased column "
                f"({listing(fit.aliased)}) in a way that the data cannot settle."
            ]
        )
    return X, index


def by_row(fit: "Fit", values: Vector, name: str) -> pd.Series:
    """A value for each row, with the data's labels."""
    require_rows(fit, name)
    return pd.Series(values, fit._design.index, name=name, copy=True)


def by_column(fit: "Fit", kept_values: Vector, name: str) -> pd.Series:
    """A value for each estimated coefficient, by name, with NaN for an aliased one."""
    values = np.full(len(column_names(fit)), np.nan)
    values[fit._solution.kept] = kept_values
    return pd.Series(values, column_names(fit), name=name)


def require_rows(fit: "Fit", function: str) -> None:
    """Refuse a fit from sums or from chunks."""
    if fit._totals:
        raise RegressionError(
            f"{function} needs the rows of data, but a fit {fit._totals.origin} "
            "does not hold them."
        )
