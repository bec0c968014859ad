"""The sandwich covariance of a fit, in the form that tests and intervals use."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, listing, require_choice, warn
from linreg_teach._model.access import (
    by_column,
    column_names,
    design_of,
    kept_rows,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest, f_result
from linreg_teach._model.require import require_estimates, require_fit
from linreg_teach._model.rows import orthonormal_basis, scaled_residuals
from linreg_teach._types import Matrix, Vector
from linreg_teach.diagnostics.residuals import leverages
from linreg_teach.inference.coefficients import factored_se
from linreg_teach.inference.hypotheses import hypothesis_ss
from linreg_teach.inference.sandwich import row_variances, sandwich_factor, sandwich_se

_COVARIANCES = ["classical", "HC0", "HC1", "HC2", "HC3"]
_NEAR_ONE = 1 - 1e-10
_NOISE = 1e-9  # of the classical standard error: anything smaller is zero
_NO_SPREAD = (
    "depends only on rows whose residuals are zero, so the sandwich has no estimate "
    "of its variance"
)


@dataclass(frozen=True, eq=False)
class Sandwich:
    """Var(Cb) is estimated by (ZM)(ZM)', where Z holds the coordinates of C."""

    fit: Fit
    kind: str
    M: Matrix  # (rank, rank); the classical covariance has s I here
    cautions: tuple[str, ...]

    @property
    def notes(self) -> tuple[str, ...]:
        """What is printed with a result."""
        note = f"{self.kind} sandwich standard errors: inference is approximate."
        return (note, *self.cautions)

    @property
    def se(self) -> pd.Series:
        """The coefficients' standard errors; NaN where there is none."""
        return by_column(self.fit, self.standard_errors(kept_rows(self.fit)), "se")

    def standard_errors(self, C: Matrix) -> Vector:
        """That of c'b for each row c; NaN if only zero residuals bear on it."""
        Z = solution_of(self.fit).coordinates(C)
        se, classical = sandwich_se(Z, self.M), factored_se(Z, self.fit.sigma)
        return np.where(se >= _NOISE * classical, se, np.nan)

    def mean_errors(self, X: Matrix, index: pd.Index) -> Vector:
        """Those of the estimated means at new rows; NaN if a row has no estimate."""
        se = self.standard_errors(X)
        if (lost := np.isnan(se) & ~np.isnan(solution_of(self.fit).estimate(X))).any():
            raise RegressionError(
                f"These new rows have no standard error: {listing(index[lost])}. The "
                f"mean of each {_NO_SPREAD}. Leave them out, or use "
                'cov="classical".'
            )
        return se

    def can_test(self, C: Matrix) -> bool:
        """Whether every combination of the rows of C has a standard error."""
        basis, _ = np.linalg.qr(solution_of(self.fit).coordinates(C).T)
        least = np.linalg.svd(basis.T @ self.M, compute_uv=False).min()
        return bool(least > _NOISE * self.fit.sigma)

    def require_testable(self, C: Matrix) -> None:
        """Refuse a hypothesis whose estimated covariance is singular."""
        if not self.can_test(C):
            raise RegressionError(
                f"What is tested, or some combination of it, {_NO_SPREAD}. Merge "
                'levels that have one row, or use cov="classical".'
            )

    def f_test(self, null: str, C: Matrix, d: Vector) -> HypothesisTest:
        """Wald's form of the F test of Cβ = d. Sums of squares play no part in it."""
        self.require_testable(C)
        solution, q, df = solution_of(self.fit), len(C), self.fit.df_resid
        miss = solution.estimate(C) - d
        f = hypothesis_ss(miss, solution.coordinates(C) @ self.M) / q
        return f_result("Sandwich F test", null, f, (q, df), notes=self.notes)


def chosen_sandwich(fit: Fit, cov: str, function: str) -> Sandwich | None:
    """What a caller's `cov=` asks for, with its warning issued; None if classical."""
    if not isinstance(cov, str):
        raise RegressionError(
            f"cov must be one of {listing(_COVARIANCES)}, but got {type(cov).__name__}."
        )
    require_choice("covariance", cov, _COVARIANCES)
    if cov == "classical":
        return None
    function = f'{function} with cov="{cov}"'
    require_fit(fit, function)
    require_estimates(fit, function)

    with progress("Making the sandwich"):
        Q = orthonormal_basis(fit)
    leverage = leverages(Q)
    cautions = _leverage_cautions(design_of(fit).index[leverage > _NEAR_ONE], cov)
    variances = row_variances(scaled_residuals(fit), leverage, fit.rank, cov)
    with progress("Making the sandwich"):
        M = sandwich_factor(Q, variances)
    sandwich = Sandwich(fit, cov, M, ())
    if len(lost := column_names(fit)[sandwich.se.isna() & fit.coef.notna()]):
        cautions.append(
            f"The standard error is NaN for {listing(lost)}. Such a coefficient "
            f"{_NO_SPREAD}."
        )
    warn(cautions)
    return Sandwich(fit, cov, M, tuple(cautions))


def _leverage_cautions(pinned: pd.Index, cov: str) -> list[str]:
    if pinned.empty:
        return []
    cause = (
        f"These rows have leverage 1: {listing(pinned)}. The residual of such a row "
        "is zero whatever its variance"
    )
    if cov in ("HC2", "HC3"):
        raise RegressionError(
            f"{cov} divides each residual by a power of 1 - leverage. {cause}, so that "
            "would be 0/0. Drop the row, or the term or level that singles it out."
        )
    return [f"{cause}, so the standard errors that depend on it are too small."]
