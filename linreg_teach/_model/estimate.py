"""The record of a linear model whose coefficients are not those of least squares."""

import copy
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from linreg_teach._display import Report, Table
from linreg_teach._errors import counted, warn
from linreg_teach._model.design import Design
from linreg_teach._types import Vector


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Estimate:
    """What a penalised, robust or other special estimator returns.

    Each estimator adds attributes of its own, such as `penalty`, which its function
    documents. Each Series or table taken from it is a copy.

    - `.method`: the estimator's name, such as "Lasso", under which it prints.
    """

    method: str
    _design: Design
    _coef: Vector  # on the original scale
    _why_no_tests: str  # a sentence for the error when it is given to `summary`
    _details: Mapping[str, Any] = field(default_factory=dict)  # the added attributes
    _lines: tuple[str, ...] = ()  # printed under the coefficients
    _beside: tuple[str, ...] = ()  # details with a value for each coefficient, to print
    _warnings: tuple[str, ...] = ()
    # The whole procedure, tuning included, so that it can be repeated on other rows.
    _refit: Callable[[Design], "Estimate"] | None = None

    @property
    def formula(self) -> str:
        """The model as text."""
        return self._design.recipe.formula.text

    @property
    def n(self) -> int:
        """The number of rows used."""
        return len(self._design.y)

    @property
    def dropped(self) -> pd.Index:
        """The labels of the rows that were not used."""
        return self._design.dropped

    @property
    def coef(self) -> pd.Series:
        """The estimates on the original scale, intercept first; NaN if aliased."""
        return pd.Series(self._coef, self._design.recipe.names, name="coef", copy=True)

    @property
    def fitted(self) -> pd.Series:
        """The fitted values, with the data's labels."""
        values = self._design.X @ self.coef.fillna(0).to_numpy()
        return pd.Series(values, self._design.index, name="fitted")

    @property
    def residuals(self) -> pd.Series:
        """The response less the fitted values."""
        return (self._design.y - self.fitted).rename("residuals")

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the results must know. They are printed with the fit."""
        return (*self._design.cautions, *self._warnings)

    def predict(self, new: Any) -> pd.Series:
        """The prediction for each new row; NaN if the row has a missing value."""
        X, index = self._design.new_rows(new)
        return pd.Series(X @ self.coef.fillna(0).to_numpy(), index, name="fit")

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._details:
            why = f" {self._why_no_tests}" if name in ("se", "cov") else ""
            raise AttributeError(f"This estimate has no attribute {name!r}.{why}")
        return copy.copy(self._details[name])

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._details]

    def _report(self) -> Report:
        beside = {name: self._details[name] for name in self._beside}
        table = pd.DataFrame({"estimate": self.coef, **beside})
        lines = [f"n = {self.n}", *self._lines]
        if not beside and (zeros := int((self._coef == 0).sum())):
            table = table[self._coef != 0]
            lines.append(f"{counted(zeros, 'coefficient')} of exactly zero not shown")
        parts: list[Table | str] = [Table(table), "\n".join(lines)]
        notes = (*self.notes, *self._design.unit_notes())
        return Report(f"{self.method}: {self.formula}", parts, notes)

    def __repr__(self) -> str:
        return self._report().text()

    def _repr_html_(self) -> str:
        return self._report().html()


def announced(estimate: Estimate) -> Estimate:
    """Issue the estimate's notes as one warning."""
    warn(estimate.notes)
    return estimate
