"""The recipe that turns rows of a table into rows of a design matrix."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from math import prod
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from linreg_teach._errors import RegressionError, listing
from linreg_teach._model.columns import alike_levels, level_name
from linreg_teach._model.evaluation import Evaluation, Learned
from linreg_teach._model.formula import Formula, Term, term_label
from linreg_teach._model.limits import (
    require_repeated_levels,
    require_room,
    widest_term,
)
from linreg_teach._model.precision import LARGEST, require_squarable
from linreg_teach._model.variables import Variable
from linreg_teach._types import Matrix
from linreg_teach.estimation.coding import indicators, interaction

INTERCEPT = "Intercept"
_STRETCH = 2048
# Many columns are quickest taken at once, if a passing copy of them is no burden.
_FEW_COLUMNS, _SMALL = 20, 2_000_000

_Values: TypeAlias = dict[Variable, Any]


class UnseenLevelError(RegressionError):
    """A level with no column. What to do about it depends on who asked."""

    def __init__(self, label: str, level: str, known: list[str]) -> None:
        super().__init__(label, level, known)
        self.label, self.level, self.known = label, level, known

    def __str__(self) -> str:
        return (
            f"{self.label} has the level '{self.level}', which was not in the fitted "
            f"rows. The known levels are: {listing(self.known, 20)}."
            + "".join(f" {x}" for x in alike_levels("It", [*self.known, self.level]))
        )


@dataclass(frozen=True, eq=False)
class Coding:
    """The columns that one variable brings to one term."""

    variable: Variable
    names: tuple[str, ...]
    levels: pd.Index | None = None
    baseline: bool = False

    def columns(self, values: Any) -> Matrix:
        if self.levels is None:
            return values.reshape(len(values), -1)
        factor = pd.Categorical(values)
        known = {level: code for code, level in enumerate(self.levels)}
        if unseen := [level for level in factor.categories if level not in known]:
            names = [level_name(level) for level in self.levels]
            raise UnseenLevelError(self.variable.label, level_name(unseen[0]), names)
        codes = np.array([known[level] for level in factor.categories])[factor.codes]
        return indicators(codes, len(self.levels), self.baseline)


@dataclass(frozen=True, eq=False)
class Recipe:
    """A formula, with all that it learned from the rows it was fitted to."""

    formula: Formula
    learned: Learned
    codings: tuple[tuple[Coding, ...], ...]  # for each term, for each of its variables

    @cached_property
    def terms(self) -> dict[str, tuple[str, ...]]:
        """The names of each term's columns. The intercept is not a term."""
        return {
            term_label(term): reduce(_crossed, (coding.names for coding in codings))
            for term, codings in zip(self.formula.terms, self.codings, strict=True)
        }

    @cached_property
    def names(self) -> pd.Index:
        """The names of all the columns."""
        first = [INTERCEPT] if self.formula.intercept else []
        return pd.Index(first + [name for each in self.terms.values() for name in each])

    @property
    def columns_not_in_x(self) -> list[str]:
        """The columns of the data that the terms use, less those that are terms."""
        plain = {
            variable.label
            for variable, *others in self.formula.terms
            if not others and variable.columns == (variable.label,)
        }
        return [
            name
            for name in predictor_columns(self.formula)
            if name not in plain or self.learned.kinds.get(name) != "number"
        ]

    @property
    def level_cautions(self) -> tuple[str, ...]:
        """One for each factor that has two levels which look alike."""
        codings = (coding for term in self.codings for coding in term)
        factors = {c.variable.label: c.levels for c in codings if c.levels is not None}
        return tuple(note for each in factors.items() for note in alike_levels(*each))

    def matrix(self, rows: pd.DataFrame) -> Matrix:
        """The design matrix of new rows that have no missing value."""
        return self._assemble(_evaluate(self.formula, rows, self.learned), rows.index)

    def _assemble(self, values: _Values, index: pd.Index) -> Matrix:
        X = np.empty((len(index), len(self.names)), order="F")
        start = int(self.formula.intercept)
        X[:, :start] = 1
        for term in self.codings:
            parts = (coding.columns(values[coding.variable]) for coding in term)
            with np.errstate(over="ignore", invalid="ignore"):
                block = reduce(interaction, parts)
            if len(term) > 1:
                _require_finite_product(term, block, index)
            X[:, start : start + block.shape[1]] = block
            start += block.shape[1]
        return X


def _require_finite_product(
    term: tuple[Coding, ...], block: Matrix, index: pd.Index
) -> None:
    if not (block.min() > -LARGEST and block.max() < LARGEST):
        row = index[int(np.argmin((abs(block) < LARGEST).all(axis=1)))]
        raise RegressionError(
            f"{term_label(tuple(each.variable for each in term))} is too large in row "
            f"{row}: squares overflow above {LARGEST:g}. Correct that row, or change "
            "the units of its variables."
        )


def learn_recipe(
    formula: Formula, rows: pd.DataFrame, specimen: bool = False
) -> tuple[Recipe, Matrix]:
    """The recipe that these rows settle, and their design matrix.

    A `specimen` stands for a longer table, so it may show each level just once.
    """
    learned = Learned()
    X = _plain_matrix(formula, rows)
    if X is not None and _is_bounded(X):
        columns = X.T[int(formula.intercept) :]
        values = {v: x for (v,), x in zip(formula.terms, columns, strict=True)}
        learned.kinds.update({variable.label: "number" for variable in values})
    else:
        X, values = None, _evaluate(formula, rows, learned, fitting=True)
    recipe = Recipe(formula, learned, tuple(_codings(formula, values)))
    _require_modest(recipe, len(rows), specimen)
    labels = pd.Index([term_label(term) for term in formula.terms])
    for names in labels, recipe.names:
        if names.has_duplicates:
            raise RegressionError(
                f"Two parts of the model would be called "
                f"{names[names.duplicated()][0]!r}. Rename that column of the data."
            )
    if X is None:
        X = recipe._assemble(values, rows.index)
    require_squarable(X, recipe.names.tolist())
    return recipe, X


def _require_modest(recipe: Recipe, n: int, specimen: bool) -> None:
    """Count the columns without naming or building them."""
    widths = {}
    for term, codings in zip(recipe.formula.terms, recipe.codings, strict=True):
        widths[term_label(term)] = prod(len(coding.names) for coding in codings)
        for coding in codings:
            if coding.levels is not None and not specimen:
                require_repeated_levels(coding.variable.label, len(coding.levels), n)
    # A design at most twice as wide as the caller's own columns has no limit.
    if (p := sum(widths.values())) > 2 * len(predictor_columns(recipe.formula)):
        require_room(n, p + recipe.formula.intercept, widest_term(widths))


def _plain_matrix(formula: Formula, rows: pd.DataFrame) -> Matrix | None:
    """X, if each term is a column of floats as it stands; else nothing."""
    if any(rest or v.columns != (v.label,) for v, *rest in formula.terms):
        return None
    names = [variable.label for (variable,) in formula.terms]
    dtypes = dict(zip(rows.columns.tolist(), rows.dtypes.tolist(), strict=True))
    if not names or any(dtypes[name] != np.float64 for name in names):
        return None
    first = int(formula.intercept)
    X = np.empty((len(rows), first + len(names)), order="F")
    X[:, :first] = 1
    # A column of a row-major array is scattered through memory. Copying a stretch of
    # rows at a time reads that memory once, and not once for each column.
    if len(names) > _FEW_COLUMNS and X.size <= _SMALL:
        block, step = rows[names].to_numpy(), _STRETCH // 8
        for start in range(0, len(X), step):
            X[start : start + step, first:] = block[start : start + step]
        return X
    columns: dict[Any, Any] = {name: column.values for name, column in rows.items()}
    for start in range(0, len(X), _STRETCH):
        for j, name in enumerate(names, first):
            X[start : start + _STRETCH, j] = columns[name][start : start + _STRETCH]
    return X


def _is_bounded(X: Matrix) -> bool:
    """True, from one reading, only if every entry is finite and can be squared."""
    with np.errstate(over="ignore", invalid="ignore"):
        return bool(np.linalg.norm(X) < LARGEST)


def predictor_columns(formula: Formula) -> list[str]:
    """The columns of the data that the terms use."""
    variables = (variable for term in formula.terms for variable in term)
    return list(dict.fromkeys(name for each in variables for name in each.columns))


def _evaluate(
    formula: Formula, rows: pd.DataFrame, learned: Learned, fitting: bool = False
) -> _Values:
    variables = dict.fromkeys(variable for term in formula.terms for variable in term)
    return {v: Evaluation(v, rows, learned, fitting).values() for v in variables}


def _codings(formula: Formula, values: _Values) -> Iterator[tuple[Coding, ...]]:
    """R's rule: a factor drops its baseline if the model has the rest of its term."""
    has_constant = formula.intercept
    for position, term in enumerate(formula.terms):
        codings = []
        for variable in term:
            levels = _levels(variable, values[variable])
            if levels is None:
                codings.append(_numeric_coding(variable, values[variable]))
                continue
            # With no intercept, the first factor keeps every level in its place.
            earlier = formula.terms[:position]
            baseline = has_constant and _rest_is_present(term, variable, earlier)
            has_constant = True
            shown = levels[1:] if baseline else levels
            names = tuple(f"{variable.label}[{level_name(each)}]" for each in shown)
            codings.append(Coding(variable, names, levels, baseline))
        yield tuple(codings)


def _rest_is_present(term: Term, variable: Variable, earlier: tuple[Term, ...]) -> bool:
    rest = set(term) - {variable}
    return not rest or any(rest <= set(other) for other in earlier)


def _levels(variable: Variable, values: Any) -> pd.Index | None:
    if not isinstance(values, pd.Categorical):
        return pd.Index([False, True]) if values.dtype == bool else None
    if len(values.categories) < 2:
        raise RegressionError(
            f"{variable.label} is '{values.categories[0]}' in every row used, so it "
            "has no levels to compare. Leave it out of the formula."
        )
    return values.categories


def _numeric_coding(variable: Variable, values: Matrix) -> Coding:
    if values.ndim == 1:
        return Coding(variable, (variable.label,))
    numbers = range(1, values.shape[1] + 1)
    return Coding(variable, tuple(f"{variable.label}[{j}]" for j in numbers))


def _crossed(first: tuple[str, ...], second: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(f"{a}:{b}" for b in second for a in first)
