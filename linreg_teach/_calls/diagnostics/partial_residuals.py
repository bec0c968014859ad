"""`partial_residuals`: the points of a term's partial-residual plot."""

import numpy as np
import pandas as pd

from linreg_teach._display import Table
from linreg_teach._errors import RegressionError, listing, unknown, warn
from linreg_teach._model.access import (
    column_names,
    design_of,
    solution_of,
)
from linreg_teach._model.columns import level_name
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import (
    require_residuals,
)
from linreg_teach._model.spelling import as_fitted
from linreg_teach._types import Matrix
from linreg_teach.diagnostics import graphical


def partial_residuals(fit: Fit, term: str) -> pd.DataFrame:
    """The points of a term's partial-residual plot.

    - `term`: one of the names in `fit.terms`.

    - [x]: the term's column or its level. For a term of several columns, such as a
      spline, it is the component again.
    - [component]: what the term adds to the fitted values, centred if there is an
      intercept.
    - [partial]: the component plus the residual, as in R's partial residuals.

    Taught in Chapter 14. Mathematics: `component` in diagnostics/graphical.py.

    >>> from linreg_teach import lm, load
    >>> fit = lm("prestige ~ income + education", load("duncan"))
    >>> partial_residuals(fit, "income").loc["minister"].round(2).to_dict()
    {'x': 21.0, 'component': -12.49, 'partial': 22.15}
    """
    require_residuals(fit, "partial_residuals", whitened=True)
    term = known_name(term, "term", list(fit.terms))
    coef = fit.coef[list(fit.terms[term])]
    if coef.isna().all():
        raise nothing_to_plot(term)
    part = graphical.component(
        _columns(fit, term), coef.fillna(0).to_numpy(), fit.has_intercept
    )
    x = term_values(fit, term)
    table = Table(
        {
            "x": part if x is None else x,
            "component": part,
            "partial": part + solution_of(fit).residuals,
        },
        design_of(fit).index,
    )
    if wider := _interactions_with(fit, term):
        table._notes = (
            f"{term} is also in {listing(wider)}, so its component is only a part of "
            "its effect, and depends on how the other variables are coded.",
        )
    warn(table._notes)
    return table


def term_values(fit: Fit, term: str) -> np.ndarray | pd.Categorical | None:
    """A factor's levels, or a term's only column. Other terms have no one value."""
    codings = design_of(fit).recipe.codings[list(fit.terms).index(term)]
    columns, first = _columns(fit, term), codings[0]
    if len(codings) == 1 and first.levels is not None:
        codes = columns @ np.arange(first.baseline, len(first.levels))
        names = np.array([level_name(level) for level in first.levels])
        return pd.Categorical(names[codes.astype(int)], pd.unique(names))
    return columns[:, 0] if columns.shape[1] == 1 else None


def _columns(fit: Fit, term: str) -> Matrix:
    return design_of(fit).X[:, column_names(fit).isin(fit.terms[term])]


def known_name(name: str, kind: str, known: list[str]) -> str:
    name = as_fitted(name, known)
    if not isinstance(name, str) or name not in known:
        raise unknown(kind, name, known or ["none, as the model has no predictor"])
    return name


def _interactions_with(fit: Fit, term: str) -> list[str]:
    variables = dict(zip(fit.terms, design_of(fit).recipe.formula.terms, strict=True))
    return [name for name in variables if set(variables[term]) < set(variables[name])]


def nothing_to_plot(name: str) -> RegressionError:
    return RegressionError(
        f"{name} is aliased: the columns before it leave nothing of it to plot. Take "
        "one of them out of the model."
    )
