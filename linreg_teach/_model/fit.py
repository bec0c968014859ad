"""The record of one least-squares fit."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._display import Report, Table, number
from linreg_teach._model.access import (
    by_column,
    by_row,
    column_names,
    estimable_rows,
    inverse_factor,
    kept_rows,
    require_rows,
    whitened,
)
from linreg_teach._model.describing import cautions_of, title_of
from linreg_teach._model.fitted_model import FittedModel
from linreg_teach._model.whitening import Whitening
from linreg_teach._types import Matrix
from linreg_teach.computation.solve import Solution
from linreg_teach.estimation.projection import (
    SumsOfSquares,
    adjusted_r_squared,
    r_squared,
    sums_of_squares,
)
from linreg_teach.estimation.sampling import (
    coefficient_covariance,
    maximised_log_likelihood,
    residual_variance,
)

UNCENTRED = (
    "With no intercept R² is uncentred, and not comparable with the R² of a model that "
    "has one."
)


@dataclass(frozen=True)
class Totals:
    """What stands for the rows in a fit that has not kept them."""

    origin: str  # as in "from sums"
    n: int
    sums: SumsOfSquares
    mean_log_weight: float = 0.0


@dataclass(frozen=True, eq=False, repr=False)
class Fit(FittedModel):
    """What `lm`, `gls` and `ar1` return. Each Series or table taken from it is a copy.

    A fit from sums has tests and intervals, but nothing with a value for each row.
    With correlated errors, sums of squares and R² are those of the whitened rows.

    Taught in Chapter 2.
    """

    _solution: Solution
    _totals: Totals | None = None
    _whitening: Whitening | None = None

    @property
    def has_intercept(self) -> bool:
        """Whether the first column is the intercept. If not, R² is uncentred."""
        return self._design.recipe.formula.intercept

    @property
    def terms(self) -> dict[str, tuple[str, ...]]:
        """The names of each term's columns. The intercept is not a term."""
        return dict(self._design.recipe.terms)

    @property
    def X(self) -> pd.DataFrame:
        """The design matrix, aliased columns included."""
        require_rows(self, "X")
        return pd.DataFrame(
            self._design.X.copy(), self._design.index, column_names(self)
        )

    @property
    def y(self) -> pd.Series:
        """The response, transformed as the formula says."""
        return by_row(self, self._design.y, self._design.recipe.formula.response.label)

    @property
    def weights(self) -> pd.Series | None:
        """The weights of the rows used, if there are any."""
        weighted = self._design.weighted
        return by_row(self, self._design.weights, "weights") if weighted else None

    @property
    def rho(self) -> float | None:
        """The correlation of neighbouring errors, if the fit is from `ar1`."""
        return self._whitening.rho if self._whitening else None

    @property
    def aliased(self) -> tuple[str, ...]:
        """The columns that are combinations of earlier ones."""
        return tuple(column_names(self).delete(self._solution.kept))

    @property
    def coef(self) -> pd.Series:
        """The estimates, intercept first; NaN for an aliased column."""
        b = self._solution.refined
        if b is None:
            b = self._solution.estimate(kept_rows(self))
        return by_column(self, b, "coef")

    @property
    def se(self) -> pd.Series:
        """The standard errors of the estimates."""
        return by_column(self, np.sqrt(np.diag(self._covariance)), "se")

    @property
    def vcov(self) -> pd.DataFrame:
        """The estimated covariance matrix of the estimates."""
        kept = column_names(self)[self._solution.kept]
        matrix = pd.DataFrame(self._covariance.copy(), kept, kept)
        return matrix.reindex(index=column_names(self), columns=column_names(self))

    @property
    def fitted(self) -> pd.Series:
        """The fitted values, with the data's labels."""
        return by_row(self, self._design.y - self._solution.residuals, "fitted")

    @property
    def residuals(self) -> pd.Series:
        """The response less the fitted values, not multiplied by any weight."""
        return by_row(self, self._solution.residuals, "residuals")

    @property
    def n(self) -> int:
        """The number of rows used."""
        return self._totals.n if self._totals else len(self._design.y)

    @property
    def rank(self) -> int:
        """The number of coefficients estimated: the book's p."""
        return len(self._solution.kept)

    @property
    def df_resid(self) -> int:
        """The residual degrees of freedom, n - p."""
        return self.n - self.rank

    @property
    def sse(self) -> float:
        """The sum of the squared residuals, each times its weight."""
        return self._sums.sse

    @property
    def ssr(self) -> float:
        """The regression sum of squares."""
        return self._sums.ssr

    @property
    def sst(self) -> float:
        """The total sum of squares: about the mean, or about 0 with no intercept."""
        return self._sums.sst

    @property
    def sigma(self) -> float:
        """s, the estimated standard deviation of an error of weight 1."""
        return residual_variance(self.sse, self.n, self.rank) ** 0.5

    @property
    def r2(self) -> float:
        """R²; NaN if the response does not vary."""
        return r_squared(self.sse, self.sst) if self.sst else np.nan

    @property
    def adj_r2(self) -> float:
        """Adjusted R²; NaN if the response does not vary."""
        if not self.sst:
            return np.nan
        df_total = self.n - self.has_intercept
        return adjusted_r_squared(self.sse, self.sst, self.df_resid, df_total)

    @property
    def loglik(self) -> float:
        """The maximised log-likelihood under normal errors; inf for a perfect fit."""
        if not self.sse:
            return np.inf
        if self._totals:  # n rows contribute n times what their average does
            weight = np.exp([self._totals.mean_log_weight])
            return self.n * maximised_log_likelihood(self.sse / self.n, weight)
        log_det = self._whitening.log_det if self._whitening else 0.0
        return maximised_log_likelihood(self.sse, self._design.weights) - log_det / 2

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the results must know. They are printed with the fit."""
        notes = [*cautions_of(self), *self._design.unit_notes()]
        if self._whitening:
            notes.append(
                "R² is that of the whitened rows, and not comparable with lm's."
            )
        if self._whitening and self._whitening.estimated:
            notes.append(
                "Tests and intervals treat the estimated ρ as known, which in a short "
                "series makes them too confident."
            )
        if not self.has_intercept:
            notes.append(UNCENTRED)
        return tuple(notes)

    def predict(self, new: Any = None) -> pd.Series:
        """The estimated mean response for each new row, on the scale of `y`.

        A row gets NaN if it has a missing value or its mean is not estimable.
        """
        X, index = estimable_rows(self, new)
        return pd.Series(self._solution.estimate(X), index, name="fit")

    @cached_property
    def _sums(self) -> SumsOfSquares:
        if self._totals:
            return self._totals.sums
        design, solution = self._design, self._solution
        constant = np.ptp(design.y) <= 4 * np.spacing(abs(design.y[0]))
        if self.has_intercept and constant:
            return SumsOfSquares(0.0, 0.0, 0.0)  # and not the squares of rounding noise
        if self._whitening:
            e = whitened(self, solution.residuals)
            explained = solution.effects[int(self.has_intercept) :]
            ssr, sse = float(explained @ explained), float(e @ e)
            return SumsOfSquares(sst=ssr + sse, ssr=ssr, sse=sse)
        return sums_of_squares(
            design.y, solution.residuals, design.weights, self.has_intercept
        )

    @cached_property
    def _whitened_basis(self) -> Matrix:
        """Q, where WX = QR. It is kept, since W needs all the rows at once."""
        assert self._whitening
        return self._whitening.apply(self._solution.coordinates(self._design.X))

    @cached_property
    def _covariance(self) -> Matrix:
        R_inverse = inverse_factor(self)
        return coefficient_covariance(R_inverse, self.sigma**2)

    def _report(self) -> Report:
        line = f"n = {self.n}, s = {number(self.sigma)}, R² = {self.r2:z.4f}"
        return Report(
            title_of(self), [Table({"estimate": self.coef}), line], self.notes
        )
