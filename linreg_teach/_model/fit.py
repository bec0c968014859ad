"""The record of one least-squares fit."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._display import Report, Table, number
from linreg_teach._errors import RegressionError, listing, warn
from linreg_teach._model.design import Design
from linreg_teach._model.precision import dependent_in_single
from linreg_teach._model.whitening import Whitening
from linreg_teach._types import Matrix, Vector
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
class Fit:
    """What `lm`, `gls` and `ar1` return. Each Series or table taken from it is a copy.

    A fit from sums has tests and intervals, but nothing with a value for each row.
    With correlated errors, sums of squares and R² are those of the whitened rows.
    """

    _design: Design
    _solution: Solution
    _totals: Totals | None = None
    _whitening: Whitening | None = None

    @property
    def formula(self) -> str:
        """The model as text."""
        return self._design.recipe.formula.text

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
        self._require_rows("X")
        return pd.DataFrame(self._design.X.copy(), self._design.index, self._names)

    @property
    def y(self) -> pd.Series:
        """The response, transformed as the formula says."""
        return self._by_row(self._design.y, self._design.recipe.formula.response.label)

    @property
    def weights(self) -> pd.Series | None:
        """The weights of the rows used, if there are any."""
        weighted = self._design.weighted
        return self._by_row(self._design.weights, "weights") if weighted else None

    @property
    def rho(self) -> float | None:
        """The correlation of neighbouring errors, if the fit is from `ar1`."""
        return self._whitening.rho if self._whitening else None

    @property
    def dropped(self) -> pd.Index:
        """The labels of the rows that were not used."""
        return self._design.dropped

    @property
    def aliased(self) -> tuple[str, ...]:
        """The columns that are combinations of earlier ones."""
        return tuple(self._names.delete(self._solution.kept))

    @property
    def coef(self) -> pd.Series:
        """The estimates, intercept first; NaN for an aliased column."""
        b = self._solution.refined
        if b is None:
            b = self._solution.estimate(self._kept_rows)
        return self._by_column(b, "coef")

    @property
    def se(self) -> pd.Series:
        """The standard errors of the estimates."""
        return self._by_column(np.sqrt(np.diag(self._covariance)), "se")

    @property
    def vcov(self) -> pd.DataFrame:
        """The estimated covariance matrix of the estimates."""
        kept = self._names[self._solution.kept]
        matrix = pd.DataFrame(self._covariance.copy(), kept, kept)
        return matrix.reindex(index=self._names, columns=self._names)

    @property
    def fitted(self) -> pd.Series:
        """The fitted values, with the data's labels."""
        return self._by_row(self._design.y - self._solution.residuals, "fitted")

    @property
    def residuals(self) -> pd.Series:
        """The response less the fitted values, not multiplied by any weight."""
        return self._by_row(self._solution.residuals, "residuals")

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
        notes = [*self._cautions, *self._design.unit_notes()]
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

    def predict(self, new: Any) -> pd.Series:
        """The estimated mean response for each new row, on the scale of `y`.

        A row gets NaN if it has a missing value or its mean is not estimable.
        """
        X, index = self._new_rows(new)
        return pd.Series(self._solution.estimate(X), index, name="fit")

    def _new_rows(self, new: Any) -> tuple[Matrix, pd.Index]:
        X, index = self._design.new_rows(new)
        beyond = ~self._solution.estimable(X) & ~np.isnan(X[:, 0])
        if beyond.any():
            X[beyond] = np.nan
            warn(
                [
                    f"The mean is not estimable, and is NaN, in these rows: "
                    f"{listing(index[beyond])}. It depends on an aliased column "
                    f"({listing(self.aliased)}) in a way that the data cannot settle."
                ]
            )
        return X, index

    @property
    def _cautions(self) -> tuple[str, ...]:
        cautions = list(self._design.cautions)
        if self._whitening:
            cautions += self._whitening.cautions
        if self.aliased:
            cautions.append(
                f"Aliased, with the coefficient NaN: {listing(self.aliased)}. An "
                "aliased column is a linear combination of the columns before it."
            )
        single = np.flatnonzero(self._names.isin(self._design.single)).tolist()
        if (j := dependent_in_single(self._solution, single)) is not None:
            cautions.append(
                f"{self._names[j]} is a linear combination of the columns before it to "
                "within the seven digits of float32, so their coefficients may be "
                "rounding noise. Leave it out, or read the data again as float64."
            )
        if self._solution.exact:
            cause = "The fit is perfect" if self.sst else "The response is constant"
            cautions.append(
                f"{cause} to within rounding, so the residuals are zero and no test "
                "or interval can be computed."
            )
        return tuple(cautions)

    @cached_property
    def _sums(self) -> SumsOfSquares:
        if self._totals:
            return self._totals.sums
        design, solution = self._design, self._solution
        constant = np.ptp(design.y) <= 4 * np.spacing(abs(design.y[0]))
        if self.has_intercept and constant:
            return SumsOfSquares(0.0, 0.0, 0.0)  # and not the squares of rounding noise
        if self._whitening:
            e = self._scaled(solution.residuals)
            explained = solution.effects[int(self.has_intercept) :]
            ssr, sse = float(explained @ explained), float(e @ e)
            return SumsOfSquares(sst=ssr + sse, ssr=ssr, sse=sse)
        return sums_of_squares(
            design.y, solution.residuals, design.weights, self.has_intercept
        )

    def _scaled(self, values: Vector) -> Vector:
        """A value for each row, times √w or whitened: on the scale of the solution."""
        if self._whitening:
            return self._whitening.apply(values[:, None])[:, 0]
        return np.sqrt(self._design.weights) * values

    @cached_property
    def _whitened_basis(self) -> Matrix:
        """Q, where WX = QR. It is kept, since W needs all the rows at once."""
        assert self._whitening
        return self._whitening.apply(self._solution.coordinates(self._design.X))

    @cached_property
    def _covariance(self) -> Matrix:
        R_inverse = self._solution.coordinates(self._kept_rows)
        return coefficient_covariance(R_inverse, self.sigma**2)

    @property
    def _kept_rows(self) -> Matrix:
        """Each estimated coefficient, written as a combination of all of them."""
        return np.eye(len(self._names))[self._solution.kept]

    @property
    def _names(self) -> pd.Index:
        return self._design.recipe.names

    def _require_rows(self, function: str) -> None:
        if self._totals:
            raise RegressionError(
                f"{function} needs the rows of data, but a fit {self._totals.origin} "
                "does not hold them."
            )

    def _by_row(self, values: Vector, name: str) -> pd.Series:
        self._require_rows(name)
        return pd.Series(values, self._design.index, name=name, copy=True)

    def _by_column(self, kept_values: Vector, name: str) -> pd.Series:
        values = np.full(len(self._names), np.nan)
        values[self._solution.kept] = kept_values
        return pd.Series(values, self._names, name=name)

    @property
    def _title(self) -> str:
        method = "Weighted least squares" if self._design.weighted else "Least squares"
        if self._whitening:
            rho = "" if self.rho is None else f", ρ = {self.rho:z.4f}"
            method = self._whitening.method + rho
        origin = f" {self._totals.origin}" if self._totals else ""
        return f"{method}{origin}: {self.formula}"

    def _report(self) -> Report:
        line = f"n = {self.n}, s = {number(self.sigma)}, R² = {self.r2:z.4f}"
        return Report(self._title, [Table({"estimate": self.coef}), line], self.notes)

    def __repr__(self) -> str:
        return self._report().text()

    def _repr_html_(self) -> str:
        return self._report().html()
