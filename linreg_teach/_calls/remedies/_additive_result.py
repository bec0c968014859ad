"""The record of a fitted additive model."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.remedies._additive_curves import Curve
from linreg_teach._display import Report, Table, number
from linreg_teach._errors import (
    RegressionError,
    listing,
    unknown,
    warn,
)
from linreg_teach._model.design import Design
from linreg_teach._model.fitted_model import FittedModel
from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.solve import Solution

_GRID = 200


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Additive(FittedModel):
    """What `additive` returns. Each Series or table taken from it is a copy.

    - `.method`: the title under which it prints.
    - `.converged`: whether backfitting settled within `max_iterations`.
    """

    _linear: Solution  # the straight parts of all the terms
    _bends: Mapping[int, Curve]  # what is added to them, by column
    _df: Mapping[str, float]
    _refit: Callable[[Design], "Additive"]
    converged: bool

    method = "Additive model"
    _why_no_tests = (
        "Its curves are penalised, and so biased, and the t and F tests do not hold "
        "for them. Compare models with cross_validate."
    )

    @property
    def fitted(self) -> pd.Series:
        """The fitted values, with the data's labels."""
        return pd.Series(self._sum(self._design.X), self._design.index, name="fitted")

    @property
    def intercept(self) -> float:
        """The mean response, to which the components are added."""
        return float(np.average(self._design.y, weights=self._design.weights))

    @property
    def components(self) -> pd.DataFrame:
        """Each term's contribution to each row. Every column has mean zero."""
        parts = {term: self._component(term, self._design.X) for term in self._df}
        return pd.DataFrame(parts, self._design.index)

    @property
    def df(self) -> pd.Series:
        """The degrees of freedom of each term: the trace of its smoother."""
        return pd.Series(self._df, name="df", dtype=float)

    @property
    def sse(self) -> float:
        """The weighted sum of the squared residuals."""
        return float(self._design.weights @ self.residuals.to_numpy() ** 2)

    @property
    def r2(self) -> float:
        """1 - SSE/SST, on the rows that were fitted."""
        sst = self._design.weights @ (self._design.y - self.intercept) ** 2
        return float(1 - self.sse / sst)

    def curve(self, term: str) -> pd.Series:
        """A numerical term's component, indexed by 200 values across its range.

        - `term`: the term's name, as the formula writes it.
        """
        if term not in self._df:
            raise unknown("term", term, self._df)
        if (j := numerical_columns(self._design).get(term)) is None:
            raise RegressionError(
                f"{term} is not one numerical column, so it has no curve. Its value "
                "for each row is in .components."
            )
        x, X = self._design.X[:, j], np.zeros((_GRID, self._design.X.shape[1]))
        X[:, j] = np.linspace(x.min(), x.max(), _GRID)
        return pd.Series(self._component(term, X), pd.Index(X[:, j], name=term))

    def predict(self, new: Any = None) -> pd.Series:
        """The prediction for each new row; NaN if the row has a missing value.

        Beyond its data each curve goes straight on, with a warning.
        """
        X, index = self._design.new_rows(new)
        warn(self._doubts(X, index))
        return pd.Series(self._predict_rows(X), index, name="fit")

    def _doubts(self, X: Matrix, index: pd.Index) -> list[str]:
        notes, names = [], self._design.recipe.names
        for j in self._bends:
            low, high = self._design.X[:, j].min(), self._design.X[:, j].max()
            if (beyond := (X[:, j] < low) | (X[:, j] > high)).any():
                notes.append(
                    f"The curve for {names[j]} was fitted from {low:g} to {high:g}, "
                    f"and is continued straight for: {listing(index[beyond])}."
                )
        if (unsettled := ~self._linear.estimable(X) & ~np.isnan(X[:, 0])).any():
            notes.append(
                "These rows break a dependency among the fitted columns, so they are "
                f"NaN: {listing(index[unsettled])}."
            )
        return notes

    def _predict_rows(self, X: Matrix) -> Vector:
        return np.where(self._linear.estimable(X), self._sum(X), np.nan)

    def _sum(self, X: Matrix) -> Vector:
        bends = sum(bend(X[:, j]) for j, bend in self._bends.items())
        return self._linear.estimate(X) + bends

    def _component(self, term: str, X: Matrix) -> Vector:
        recipe, linear = self._design.recipe, self._linear
        columns = recipe.names.get_indexer(pd.Index(recipe.terms[term]))
        slopes = np.zeros(X.shape[1])
        slopes[linear.kept] = linear.centred_coef
        straight = (X[:, columns] - linear.x_centre[columns]) @ slopes[columns]
        bend = self._bends.get(columns[0])
        return straight if bend is None else straight + bend(X[:, columns[0]])

    def _table(self) -> Table:
        parts = self.components
        table = Table({"df": self.df, "lowest": parts.min(), "highest": parts.max()})
        table._decimals = {"df": 1}
        return table

    def _report(self) -> Report:
        lines = (
            f"n = {self.n}, intercept = {number(self.intercept)}, "
            f"SSE = {number(self.sse)}, R² = {self.r2:.3f}"
        )
        title = f"{self.method}: {self.formula}"
        notes = (*self.notes, *self._design.unit_notes(slopes=False))
        return Report(title, [self._table(), lines], notes)


def numerical_columns(design: Design) -> dict[str, int]:
    """The column of each term that is a single numerical variable."""
    recipe = design.recipe
    return {
        term: list(recipe.names).index(names[0])
        for (term, names), parts in zip(
            recipe.terms.items(), recipe.codings, strict=True
        )
        if len(parts) == 1 and parts[0].levels is None and len(names) == 1
    }
