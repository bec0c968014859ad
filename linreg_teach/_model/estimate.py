"""The record of a linear model whose coefficients are not those of least squares."""

import copy
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from linreg_teach._display import Report, Table
from linreg_teach._errors import counted
from linreg_teach._model.design import Design
from linreg_teach._model.fitted_model import FittedModel
from linreg_teach._types import Vector

_TABLES = (pd.Series, pd.DataFrame)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Estimate(FittedModel):
    """What a penalised, robust or other special estimator returns.

    Each estimator returns a subclass with attributes of its own, such as `penalty`.
    Each Series or table taken from it is a copy.

    - `.method`: the estimator's name, such as "Lasso", under which it prints.

    Taught in Chapter 12.
    """

    method: str
    _coef: Vector  # on the original scale
    _why_no_tests: str  # a sentence for the error when it is given to `summary`
    _lines: tuple[str, ...] = ()  # printed under the coefficients
    _beside: tuple[str, ...] = ()  # attributes to print beside the coefficients
    # The whole procedure, tuning included, so that it can be repeated on other rows.
    _refit: Callable[[Design], "Estimate"] | None = None

    @property
    def coef(self) -> pd.Series:
        """The estimates on the original scale, intercept first; NaN if aliased."""
        return pd.Series(self._coef, self._design.recipe.names, name="coef", copy=True)

    @property
    def fitted(self) -> pd.Series:
        """The fitted values, with the data's labels."""
        values = self._design.X @ self.coef.fillna(0).to_numpy()
        return pd.Series(values, self._design.index, name="fitted")

    def predict(self, new: Any = None) -> pd.Series:
        """The prediction for each new row; NaN if the row has a missing value."""
        X, index = self._design.new_rows(new)
        return pd.Series(X @ self.coef.fillna(0).to_numpy(), index, name="fit")

    if not TYPE_CHECKING:  # or an editor would take any name for an attribute

        def __getattribute__(self, name: str) -> Any:
            value = super().__getattribute__(name)
            held = name in super().__getattribute__("__dict__")
            return copy.copy(value) if held and isinstance(value, _TABLES) else value

    def _report(self) -> Report:
        beside = {name: getattr(self, name) for name in self._beside}
        table = pd.DataFrame({"estimate": self.coef, **beside})
        lines = [f"n = {self.n}", *self._lines]
        if not beside and (zeros := int((self._coef == 0).sum())):
            table = table[self._coef != 0]
            lines.append(f"{counted(zeros, 'coefficient')} of exactly zero not shown")
        parts: list[Table | str] = [Table(table), "\n".join(lines)]
        notes = (*self.notes, *self._design.unit_notes())
        return Report(f"{self.method}: {self.formula}", parts, notes)
