"""A linear hypothesis Cβ = d, from text such as "a = b, c = 0" or from a matrix."""

import ast
import itertools
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import qr

from linreg_teach._errors import RegressionError, counted, listing, unknown
from linreg_teach._model.access import (
    column_names,
    design_of,
    solution_of,
)
from linreg_teach._model.columns import level_name
from linreg_teach._model.fit import Fit
from linreg_teach._model.foreign import in_pandas
from linreg_teach._model.recipe import Coding
from linreg_teach._model.spelling import as_fitted, other_orders
from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.rank import first_dependent

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_EXAMPLE = 'Write it as in "a = 0" or "a = b, 2*c + d = 1"'


@dataclass(frozen=True, eq=False)
class Restrictions:
    """Independent and estimable. `quantities` writes out each row of C."""

    C: Matrix
    d: Vector
    quantities: tuple[str, ...]

    def __str__(self) -> str:
        pairs = zip(self.quantities, self.d, strict=True)
        return listing((f"{quantity} = {value:zg}" for quantity, value in pairs), 12)


def read_restrictions(fit: Fit, hypothesis: Any, rhs: Any = 0) -> Restrictions:
    """`rhs` gives d for a matrix, or for text that has no equals sign."""
    listed = isinstance(hypothesis, list | tuple) and len(hypothesis) > 0
    if listed and all(isinstance(each, str) for each in hypothesis):
        hypothesis = ", ".join(hypothesis)
    if isinstance(hypothesis, str):
        C, d, has_equals = _from_text(fit, hypothesis)
    else:
        C, has_equals = _from_matrix(fit, hypothesis), False
        d = np.zeros(len(C))
    quantities = tuple(_written_out(row, list(column_names(fit))) for row in C)
    values = one_for_each(rhs, "rhs", quantities, hypothesis)
    if has_equals and values.any():
        raise RegressionError("The hypothesis has its own right side: give only one.")
    restrictions = Restrictions(C, d + values, quantities)
    _require_testable(fit, restrictions)
    return restrictions


def interaction_notes(fit: Fit, C: Matrix) -> tuple[str, ...]:
    """Where a term is being tested, if the hypothesis leaves out its interactions."""
    recipe = design_of(fit).recipe
    involved = set(recipe.names[np.flatnonzero(C.any(axis=0))])
    terms = dict(zip(recipe.terms, recipe.codings, strict=True))
    parts = {term: {each.variable for each in terms[term]} for term in terms}
    tested = [term for term in terms if involved.intersection(recipe.terms[term])]
    notes = []
    for term in tested:
        wider = [t for t in terms if parts[term] < parts[t] and t not in tested]
        others = (c for t in wider for c in terms[t] if c.variable not in parts[term])
        if held := dict.fromkeys(map(_where_zero, others)):
            notes.append(
                f"Since the model has {listing(wider)}, this is about {term} only "
                f"where {' and '.join(held)}."
            )
    return tuple(notes)


def _where_zero(coding: Coding) -> str:
    label = coding.variable.label
    if coding.levels is not None:
        return f"{label} is {level_name(coding.levels[0])}"
    return (
        f"{label} is 0" if len(coding.names) == 1 else f"the columns of {label} are 0"
    )


def one_for_each(
    values: Any, name: str, quantities: tuple[str, ...], hypothesis: Any
) -> Vector:
    """A number for each of q restrictions; one number serves for all."""
    q, array = len(quantities), _finite(_in_order(values, name, quantities, hypothesis))
    if array is None or array.size not in (1, q):
        raise RegressionError(
            f"{name} must be one number, or one for each of "
            f"{counted(q, 'restriction')}, but is {values!r}."
        )
    return np.broadcast_to(array.ravel(), q)


def _in_order(
    values: Any, name: str, quantities: tuple[str, ...], hypothesis: Any
) -> Any:
    """Values with names go by those: of a table's rows, or of the quantities tested."""
    table = in_pandas(values)
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1 < len(values):
        table = values.iloc[:, 0]
    if not isinstance(table, Mapping | pd.Series | pd.DataFrame):
        return values
    labels = list(table.keys())
    rows = list(hypothesis.index) if isinstance(hypothesis, pd.DataFrame) else []
    if rows and len(set(rows)) == len(rows) and set(rows) <= set(labels):
        return [table[row] for row in rows]
    if not any(isinstance(label, str) for label in labels):
        return values
    named = {as_fitted(label, quantities): table[label] for label in labels}
    if absent := [each for each in quantities if each not in named]:
        raise RegressionError(
            f"{name} has names, but none for {listing(absent)}. Name its values "
            f"{listing(quantities, 20)}, or give a list in that order."
        )
    return [named[each] for each in quantities]


def _finite(values: Any) -> Matrix | None:
    try:
        array = np.array(values, dtype=float, ndmin=2)
    except (TypeError, ValueError):
        return None
    return (
        array if array.size and array.ndim == 2 and np.isfinite(array).all() else None
    )


def _from_matrix(fit: Fit, hypothesis: Any) -> Matrix:
    names = list(column_names(fit))
    hypothesis = in_pandas(hypothesis)
    labels = list(hypothesis.keys()) if hasattr(hypothesis, "keys") else []
    if any(isinstance(label, str) for label in labels):
        # A dict, Series or DataFrame is matched by name, and what it omits is zero.
        for label in labels:
            if as_fitted(label, names) not in names:
                raise unknown("coefficient", label, names)
        given = _finite([np.ravel(hypothesis[label]) for label in labels])
        if given is not None:
            places = [names.index(as_fitted(label, names)) for label in labels]
            return given.T @ np.eye(len(names))[places]
    C = _finite(hypothesis)
    if C is None or C.shape[1] != len(names):
        raise RegressionError(
            "A hypothesis is text, or a matrix of numbers with a column for each of "
            f"the {len(names)} coefficients: {listing(names, 20)}."
        )
    return C


def _from_text(fit: Fit, text: str) -> tuple[Matrix, Vector, bool]:
    # Each side becomes rows of multipliers, with its constant in a last column. The
    # name of a factor or a spline stands for all of its columns, a row each.
    unit = np.eye(len(column_names(fit)) + 1)
    meanings = {name: unit[[j]] for j, name in enumerate(column_names(fit))}
    for term, columns in fit.terms.items():
        meanings.setdefault(term, np.vstack([meanings[name] for name in columns]))
    meanings |= {a: meanings[b] for a, b in other_orders(text, meanings).items()}
    code = _with_placeholders(text, list(meanings))
    values: list[Matrix] = list(meanings.values())

    rows: list[Matrix] = []
    try:
        for equation in re.split("[,;]", code):
            sides = [
                _linear(ast.parse(side.strip(), mode="eval").body, values, unit[[-1]])
                for side in re.split("==?", equation)
            ]
            rows += [a - b for a, b in itertools.pairwise(sides)] or sides
    except (RecursionError, MemoryError):
        raise RegressionError(
            "The hypothesis is too long to read as text. Give a dict of each "
            'coefficient\'s multiplier, as in {"a": 1, "b": -1}.'
        ) from None
    except (SyntaxError, ValueError):
        raise RegressionError(
            f"Cannot read {text!r} as a linear hypothesis. {_EXAMPLE}, with the "
            f"names of the coefficients: {listing(column_names(fit), 20)}."
        ) from None
    table = np.vstack(rows)
    return table[:, :-1], -table[:, -1], "=" in code


def _with_placeholders(text: str, names: list[str]) -> str:
    """Names may hold any character, so they are found first, the longest first."""
    order = sorted(range(len(names)), key=lambda j: -len(names[j]))
    choices = []
    for j in order:
        pieces = map(re.escape, re.findall(r"[\w.]+|\S", names[j]))
        spelled = r"\s*".join(pieces) + r"(?![\w.\[:])"
        bare = "" if re.fullmatch(_NUMBER, names[j]) else f"|{spelled}"
        # As in a formula, a backslash may stand before a backtick or a backslash.
        inner = "".join(r"\\?" * (c in "`\\") + re.escape(c) for c in names[j])
        choices.append(f"(?P<_{j}>`{inner}`{bare})")
    other = r"(?P<other>`[^`]*`|[^\W\d][\w.:]*(?:\[[^]]*\]|\([^)]*\))?)"

    def placeholder(found: re.Match[str]) -> str:
        if found["other"]:
            raise _no_coefficient(found["other"].strip("`"), names)
        return f" {found.lastgroup} " if found.lastgroup else found[0]

    return re.sub("|".join([*choices, _NUMBER, other]), placeholder, text)


def _no_coefficient(label: str, names: list[str]) -> RegressionError:
    term, bracket, _ = label.partition("[")
    levels = [name for name in names if name.startswith(f"{term}[") and ":" not in name]
    if not (bracket and levels):
        return unknown("coefficient", label, names)
    # The nearest spelling would be another level, which is a different hypothesis.
    return RegressionError(
        f"There is no coefficient {label!r}. Those of {term} are {listing(levels)}. "
        "A factor's baseline level has none: the others are measured from it."
    )


def _linear(node: ast.expr, values: list[Matrix], one: Matrix) -> Matrix:
    match node:
        case ast.Name(name):
            return values[int(name[1:])]
        case ast.Constant(int() | float() as value) if np.isfinite(float(value)):
            return value * one
        case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
            return (-1 if isinstance(sign, ast.USub) else 1) * _linear(
                operand, values, one
            )
        case ast.BinOp(left, op, right):
            a, b = _linear(left, values, one), _linear(right, values, one)
            a_constant, b_constant = not a[:, :-1].any(), not b[:, :-1].any()
            match op:
                case ast.Add():
                    return a + b
                case ast.Sub():
                    return a - b
                case ast.Mult() if a_constant or b_constant:
                    return a[0, -1] * b if a_constant else a * b[0, -1]
                case ast.Div() if b_constant and b[0, -1]:
                    return a / b[0, -1]
    raise ValueError("not linear")


def _written_out(row: Vector, names: list[str]) -> str:
    text = "".join(
        f" {'-' if c < 0 else '+'} {'' if abs(c) == 1 else f'{abs(c):g}*'}{name}"
        for c, name in zip(row, names, strict=True)
        if c
    )
    return ("-" if text.startswith(" -") else "") + text[3:]


def _require_testable(fit: Fit, restrictions: Restrictions) -> None:
    C, quantities = restrictions.C, restrictions.quantities
    if not C.any(axis=1).all():
        row = int(np.argmin(C.any(axis=1))) + 1
        raise RegressionError(f"Restriction {row} involves no coefficient. {_EXAMPLE}.")
    if not (estimable := solution_of(fit).estimable(C)).all():
        raise RegressionError(
            f"{quantities[int(np.argmin(estimable))]} is not estimable: the data "
            "cannot tell it from the effect of an aliased column "
            f"({listing(fit.aliased)}). Fit a model without that column, or test a "
            "combination that is estimable."
        )
    Z = solution_of(fit).coordinates(C)
    R = qr(Z.T, mode="r")[0][: len(C), : fit.rank]
    first = first_dependent(R, 1e-13 * np.linalg.norm(R, axis=0))
    if first < len(C):
        raise RegressionError(
            f"Restriction {first + 1}, on {quantities[first]}, is redundant or "
            "contradictory: the restrictions before it already fix that quantity."
        )
