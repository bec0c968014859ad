"""What the tests of the assumptions share: their rows, groups and fitted values."""

from dataclasses import replace
from typing import TypeVar

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, listing, unknown, warn
from linreg_teach._model.access import (
    column_names,
    design_of,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest
from linreg_teach._model.rows import require_residuals, row_facts
from linreg_teach._model.spelling import as_fitted
from linreg_teach._types import Mask, Matrix, Positions, Vector
from linreg_teach.computation.blocks import row_blocks

# Beside the quantity that it is compared with, anything smaller is rounding noise.
NEGLIGIBLE = 1e-9

_Test = TypeVar("_Test", bound=HypothesisTest)


def require_testable(fit: Fit, function: str, *, whitened: bool = False) -> None:
    """Refuse a fit whose residuals can have only one pattern."""
    require_residuals(fit, function, whitened=whitened)
    if fit.df_resid < 2:
        raise RegressionError(
            f"{function} needs at least 2 residual degrees of freedom. With one, the "
            "predictors alone settle the pattern of the residuals. Use fewer terms or "
            "more data."
        )


def free_residuals(fit: Fit) -> tuple[Vector, Mask, list[str]]:
    """√w e in the rows whose leverage is below 1, which rows those are, and a note."""
    rows = row_facts(fit)
    free = rows.leverage < 1
    note = (
        f"These rows have leverage 1 and are left out: "
        f"{listing(design_of(fit).index[~free])}. Their residuals are zero whatever "
        "their errors."
    )
    return rows.e[free], free, [] if free.all() else [note]


def fitted_pattern(fit: Fit, function: str) -> Vector:
    """The fitted values, less a constant if there is an intercept to absorb it."""
    solution, X = solution_of(fit), design_of(fit).X
    blocks = (solution.centred(X[rows])[:, solution.kept] for rows in row_blocks(fit.n))
    fitted = np.concatenate([block @ solution.centred_coef for block in blocks])
    if np.ptp(fitted) <= NEGLIGIBLE * np.abs(solution.residuals).max():
        raise RegressionError(
            f"{function} relates the residuals to the fitted values, but the fitted "
            "values are all the same."
        )
    return fitted


def term_columns(fit: Fit, term: str) -> Matrix:
    """The columns of the design matrix that belong to one term."""
    if (term := as_fitted(term, fit.terms)) not in fit.terms:
        advice = "For a variable that is not in the model, pass its values."
        raise RegressionError(f"{unknown('term', term, fit.terms)} {advice}")
    return design_of(fit).X[:, column_names(fit).get_indexer(pd.Index(fit.terms[term]))]


def equal_rows(X: Matrix) -> Positions:
    """A number for each row, from 0, that is shared only by identical rows."""
    group = np.zeros(len(X), dtype=np.int64)
    for column in X.T:
        codes, values = pd.factorize(column + 0.0)  # adding 0 turns -0 into 0
        group = pd.factorize(group * len(values) + codes)[0]
    return group


def noted(test: _Test, notes: list[str]) -> _Test:
    """The test with its cautions, which are also issued as one warning."""
    warn(notes)
    return replace(test, notes=tuple(notes))
