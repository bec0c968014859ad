"""`added_variable`: the points of a column's added-variable plot."""

import pandas as pd

from linreg_teach._calls.diagnostics.partial_residuals import (
    known_name,
    nothing_to_plot,
)
from linreg_teach._display import Table
from linreg_teach._errors import RegressionError, listing
from linreg_teach._model.access import (
    column_names,
    design_of,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import (
    orthonormal_basis,
    require_residuals,
    scaled_residuals,
)
from linreg_teach.diagnostics import graphical


def added_variable(fit: Fit, column: str) -> pd.DataFrame:
    """The points of a column's added-variable plot.

    The least-squares line through the origin has the column's coefficient as its slope.

    - `column`: the name of a coefficient, as in `fit.coef`.

    - [x]: what the other columns leave of this one, times the root of the row's weight.
    - [y]: what they leave of the response, times the same root.

    Taught in Chapter 14. Mathematics: `unexplained_column` in diagnostics/graphical.py.

    >>> from linreg_teach import lm, load
    >>> fit = lm("prestige ~ income + education", load("duncan"))
    >>> points = added_variable(fit, "income")
    >>> print(f"{points.x @ points.y / (points.x @ points.x):.4f}")
    0.5987
    """
    require_residuals(fit, "added_variable", whitened=True)
    column = column_name(fit, column)
    unit = (column_names(fit) == column).astype(float)
    row = solution_of(fit).coordinates(unit[None])[0]
    u = graphical.unexplained_column(orthonormal_basis(fit), row)
    adjusted = scaled_residuals(fit) + fit.coef[column] * u
    return Table({"x": u, "y": adjusted}, design_of(fit).index)


def column_name(fit: Fit, name: str) -> str:
    """The estimated column that a name stands for. A term may name its only column."""
    name = known_name(
        name, "column", list(dict.fromkeys([*column_names(fit), *fit.terms]))
    )
    columns = fit.terms.get(name, (name,))
    if len(columns) > 1:
        raise RegressionError(
            f"An added-variable plot shows one column, but {name} has {len(columns)}. "
            f"Name one of them: {listing(columns)}."
        )
    if columns[0] in fit.aliased:
        raise nothing_to_plot(name)
    return columns[0]
