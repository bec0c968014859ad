"""The predictors of a model as a picture needs them: along an axis, or held still."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._display import number
from linreg_teach._errors import RegressionError, unknown
from linreg_teach._model.columns import as_factor, kind_of, level_name, read
from linreg_teach._model.design import Design
from linreg_teach._model.functions import FACTORS
from linreg_teach._model.parts import predictor_values
from linreg_teach._model.variables import function_name

_GRID = 300
_FEW = 4


@dataclass(frozen=True, eq=False)
class Predictor:
    """A column of the data: levels, numbers, dates or durations."""

    name: str
    values: Any  # a Categorical, or an array that matplotlib can place

    @property
    def is_factor(self) -> bool:
        return isinstance(self.values, pd.Categorical)

    @property
    def grid(self) -> Any:
        """Every level, or evenly spaced values from the least to the greatest."""
        if self.is_factor:
            return self.values.categories
        least, greatest = self.values.min(), self.values.max()
        inner = least + (greatest - least) * np.linspace(0, 1, _GRID)[:-1]
        return np.append(inner, greatest)

    @property
    def typical(self) -> Any:
        """The first level, or the mean."""
        return self.grid[0] if self.is_factor else pd.Series(self.values).mean()

    @property
    def spread(self) -> Any:
        """Every level, or the three quartiles."""
        if self.is_factor:
            return self.grid
        return pd.Series(self.values).quantile([0.25, 0.5, 0.75]).unique()

    def as_levels_if_few(self) -> "Predictor":
        """A number that was set at a few values is best shown at just those."""
        numeric = not self.is_factor and self.values.dtype.kind == "f"
        few = numeric and len(np.unique(self.values)) <= _FEW
        return Predictor(self.name, as_factor(self.values)) if few else self

    def among(self, rows: Any) -> "Predictor":
        """As it is in some of the rows. A factor keeps all its levels."""
        return Predictor(self.name, self.values[rows])

    def saying(self, value: Any) -> str:
        """As in "rank = Prof" or "age = 41.3"."""
        if isinstance(value, pd.Timestamp):
            return f"{self.name} = {value.round('min')}".removesuffix(" 00:00:00")
        rounded = isinstance(value, float) and not (
            self.is_factor or value.is_integer()
        )
        return f"{self.name} = {number(value, 3) if rounded else level_name(value)}"


def predictor(column: pd.Series, is_factor: bool = False) -> Predictor:
    """Read a column that has no missing value."""
    name, kind = str(column.name), "factor" if is_factor else kind_of(column)
    if kind in ("factor", "logical"):
        return Predictor(name, as_factor(column))
    values: Any = read(column, kind)
    if kind == "number":
        return Predictor(name, values)
    spans = pd.to_timedelta(values, unit="D").round("us").to_numpy()
    return Predictor(name, np.datetime64(0, "s") + spans if kind == "date" else spans)


def predictors(design: Design) -> dict[str, Predictor]:
    """The columns that the formula's terms use, in its order."""
    variables = [each for term in design.recipe.formula.terms for each in term]
    as_levels = {
        variable.columns[int(node.args[0].id[1:])]
        for variable in variables
        for node in ast.walk(variable.tree)
        if isinstance(node, ast.Call)
        and function_name(node) in FACTORS
        and isinstance(node.args[0], ast.Name)
    }
    return {
        name: predictor(pd.Series(values, name=name), name in as_levels)
        for name, values in predictor_values(design).items()
    }


def named(name: Any, known: Mapping[str, Predictor]) -> Predictor:
    """The predictor of this name, which is a column's and not a term's."""
    if not isinstance(name, str):
        raise RegressionError(
            f"Name a column that the model uses, as in {next(iter(known))!r}, and not "
            f"a {type(name).__name__}."
        )
    if name not in known:
        raise unknown("predictor", name, known)
    return known[name]


def along_axis(values: Any) -> Any:
    """What matplotlib can place. It has no axis for durations, so they are days."""
    is_span = np.asarray(values).dtype.kind == "m"
    return values / np.timedelta64(1, "D") if is_span else values


def axis_label(shown: Predictor) -> str:
    """The predictor's name, with its unit if `along_axis` gave it one."""
    return shown.name + " (days)" * (np.asarray(shown.values).dtype.kind == "m")
