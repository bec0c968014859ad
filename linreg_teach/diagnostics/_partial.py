"""One predictor's part in a fit: partial residuals and added variables."""

import numpy as np
import pandas as pd

from linreg_teach._display import Table
from linreg_teach._errors import RegressionError, listing, unknown, warn
from linreg_teach._types import Matrix
from linreg_teach.diagnostics import graphical
from linreg_teach.diagnostics._rows import (
    orthonormal_basis,
    require_residuals,
    scaled_residuals,
)
from linreg_teach.estimation import Fit
from linreg_teach.estimation._columns import level_name


def partial_residuals(fit: Fit, term: str) -> pd.DataFrame:
    """The points of a term's partial-residual plot.

    - `term`: one of the names in `fit.terms`.

    - [x]: the term's column or its level. For a term of several columns, such as a
      spline, it is the component again.
    - [component]: what the term adds to the fitted values, centred if there is an
      intercept.
    - [partial]: the component plus the residual, as in R's partial residuals.

    >>> from linreg_teach import lm, load
    >>> fit = lm("prestige ~ income + education", load("duncan"))
    >>> partial_residuals(fit, "income").loc["minister"].round(2).to_dict()
    {'x': 21.0, 'component': -12.49, 'partial': 22.15}
    """
    require_residuals(fit, "partial_residuals", whitened=True)
    term = _find(term, "term", list(fit.terms))
    coef = fit.coef[list(fit.terms[term])]
    if coef.isna().all():
        raise _aliased(term)
    part = graphical.component(
        _columns(fit, term), coef.fillna(0).to_numpy(), fit.has_intercept
    )
    x = term_values(fit, term)
    table = Table(
        {
            "x": part if x is None else x,
            "component": part,
            "partial": part + fit._solution.residuals,
        },
        fit._design.index,
    )
    if wider := _interactions_with(fit, term):
        table._notes = (
            f"{term} is also in {listing(wider)}, so its component is only a part of "
            "its effect, and depends on how the other variables are coded.",
        )
    warn(table._notes)
    return table


def added_variable(fit: Fit, column: str) -> pd.DataFrame:
    """The points of a column's added-variable plot.

    The least-squares line through the origin has the column's coefficient as its slope.

    - `column`: the name of a coefficient, as in `fit.coef`.

    - [x]: what the other columns leave of this one, times the root of the row's weight.
    - [y]: what they leave of the response, times the same root.

    >>> from linreg_teach import lm, load
    >>> fit = lm("prestige ~ income + education", load("duncan"))
    >>> points = added_variable(fit, "income")
    >>> print(f"{points.x @ points.y / (points.x @ points.x):.4f}")
    0.5987
    """
    require_residuals(fit, "added_variable", whitened=True)
    column = column_name(fit, column)
    unit = (fit._names == column).astype(float)
    row = fit._solution.coordinates(unit[None])[0]
    u = graphical.unexplained_column(orthonormal_basis(fit), row)
    adjusted = scaled_residuals(fit) + fit.coef[column] * u
    return Table({"x": u, "y": adjusted}, fit._design.index)


def column_name(fit: Fit, name: str) -> str:
    """The estimated column that a name stands for. A term may name its only column."""
    name = _find(name, "column", list(dict.fromkeys([*fit._names, *fit.terms])))
    columns = fit.terms.get(name, (name,))
    if len(columns) > 1:
        raise RegressionError(
            f"An added-variable plot shows one column, but {name} has {len(columns)}. "
            f"Name one of them: {listing(columns)}."
        )
    if columns[0] in fit.aliased:
        raise _aliased(name)
    return columns[0]


def term_values(fit: Fit, term: str) -> np.ndarray | pd.Categorical | None:
    """A factor's levels, or a term's only column. Other terms have no one value."""
    codings = fit._design.recipe.codings[list(fit.terms).index(term)]
    columns, first = _columns(fit, term), codings[0]
    if len(codings) == 1 and first.levels is not None:
        codes = columns @ np.arange(first.baseline, len(first.levels))
        names = np.array([level_name(level) for level in first.levels])
        return pd.Categorical(names[codes.astype(int)], pd.unique(names))
    return columns[:, 0] if columns.shape[1] == 1 else None


def _columns(fit: Fit, term: str) -> Matrix:
    return fit._design.X[:, fit._names.isin(fit.terms[term])]


def _find(name: str, kind: str, known: list[str]) -> str:
    if not isinstance(name, str) or name not in known:
        raise unknown(kind, name, known or ["none, as the model has no predictor"])
    return name


def _interactions_with(fit: Fit, term: str) -> list[str]:
    variables = dict(zip(fit.terms, fit._design.recipe.formula.terms, strict=True))
    return [name for name in variables if set(variables[term]) < set(variables[name])]


def _aliased(name: str) -> RegressionError:
    return RegressionError(
        f"{name} is aliased: the columns before it leave nothing of it to plot. Take "
        "one of them out of the model."
    )
