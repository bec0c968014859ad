"""Plots of the predictors: alone, in pairs, and for their part in a fit."""

from itertools import count
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from linreg_teach._calls.diagnostics.added_variable import (
    added_variable as added_variable_points,
)
from linreg_teach._calls.diagnostics.added_variable import column_name
from linreg_teach._calls.diagnostics.partial_residuals import (
    partial_residuals,
    term_values,
)
from linreg_teach._display import number
from linreg_teach._errors import RegressionError, listing, warn
from linreg_teach._model.access import (
    design_of,
    whitening_of,
)
from linreg_teach._model.columns import as_factor, as_numbers, kind_of, read
from linreg_teach._model.fit import Fit
from linreg_teach._model.inputs import as_table, select
from linreg_teach._types import Vector
from linreg_teach.plots._axes import axes_or_new, plain
from linreg_teach.plots._points import (
    draw_points,
    draw_smoother,
    name_largest,
    name_levels,
    panels_or_new,
    positions,
)
from linreg_teach.plots._style import BLUE, GREEN

_MOST_VARIABLES = 10


def partial_residual(
    fit: Fit, term: str, *, against: Any = None, labels: int = 0, ax: Axes | None = None
) -> Axes:
    """A term's partial residuals, with its fitted component dashed and a smoother.

    Where the two part, the term has the wrong shape. A factor is drawn by level.
    Weights affect the fit, but not the points or the smoother.

    - `term`: one of the names in `fit.terms`.
    - `against`: other numbers for the horizontal axis: for `poly(x, 3)` or `log(x)`
      pass `data["x"]`.
    - `labels`: how many rows to name, of those furthest from the component.

    Taught in Chapter 14. Mathematics: `component` in diagnostics/graphical.py.
    """
    table = partial_residuals(fit, term)
    part, y = table["component"].to_numpy(), table["partial"].to_numpy()
    values, name = table["x"].array, term
    if against is not None:
        given = design_of(fit).per_row(against, "against")
        values, name = as_numbers(given), "" if given.name is None else str(given.name)
        if len(gaps := table.index[~np.isfinite(values)]):
            warn([f"against has no value to draw for these rows: {listing(gaps)}."])
    elif term_values(fit, term) is None:
        name = f"Component of {term}"
    ax = axes_or_new(ax)
    if isinstance(values, pd.Categorical):
        x = positions(values)
        codes, first = np.unique(values.codes, return_index=True)
        ax.hlines(part[first], codes - 0.35, codes + 0.35, GREEN, "--", zorder=3)
        name_levels(ax.xaxis, values)
        draw_points(ax, x, y)
    else:
        x = np.asarray(values)
        _, first = np.unique(x, return_index=True)
        draw_points(ax, x, y)
        ax.plot(x[first], part[first], "--", color=GREEN, label="_component")
        draw_smoother(ax, x, y)
    ax.set(xlabel=plain(name), ylabel=f"Partial residual of {plain(fit.y.name)}")
    name_largest(ax, x, y, table.index, abs(y - part), labels)
    return ax


def added_variable(
    fit: Fit, column: str, *, labels: int = 3, ax: Axes | None = None
) -> Axes:
    """The response against a column, both adjusted for the other columns.

    The line's slope is the column's coefficient.

    - `column`: the name of a coefficient, as in `fit.coef`.
    - `labels`: how many rows to name, of those that pull on the line hardest: they have
      the largest products of position and residual.

    Taught in Chapter 14. Mathematics: `unexplained_column` in diagnostics/graphical.py.
    """
    table = added_variable_points(fit, column)
    column = column_name(fit, column)
    (x, y), slope = table.to_numpy().T, fit.coef[column]
    ax, ends = axes_or_new(ax), np.array([x.min(), x.max()])
    draw_points(ax, x, y)
    ax.plot(ends, slope * ends, "--", color=GREEN, label="_slope")
    given = "| others, × √weight" if design_of(fit).weighted else "| others"
    given += ", whitened" if whitening_of(fit) else ""
    ax.set(xlabel=plain(f"{column} {given}"), ylabel=plain(f"{fit.y.name} {given}"))
    ax.set_title(f"Slope {number(slope)}".replace(" -", " −"))
    name_largest(ax, x, y, table.index, abs(x * (y - slope * x)), labels)
    return ax


def pairs(data: Any, *, ax: Any = None) -> Figure:
    """Each variable against each earlier one, with histograms on the diagonal.

    A factor is drawn by level, and a panel uses the rows that have both its values.

    - `data`: a table of 2 to 10 variables, or a fit, whose response comes last.
    - `ax`: a square of Axes to draw on, in place of a new figure.

    Taught in Chapter 14.
    """
    table = _variables_of(data) if isinstance(data, Fit) else as_table(data)
    names, k = list(table.columns), table.shape[1]
    if not 2 <= k <= _MOST_VARIABLES:
        raise RegressionError(
            f"pairs draws from 2 to {_MOST_VARIABLES} variables, but got {k}. Choose "
            "columns, as in pairs(data[['x', 'z', 'y']])."
        )
    values = [_drawable(select(table, names)[name]) for name in names]
    seeds = count()
    places = [
        positions(v, next(seeds)) if isinstance(v, pd.Categorical) else v
        for v in values
    ]
    side = max(6.0, 1.3 * k)
    figure, axes = panels_or_new(ax, k * k, k, (side, 0.92 * side))
    for (i, j), panel in zip(np.ndindex(k, k), axes, strict=True):
        if j > i:
            panel.set_axis_off()
            continue
        if i == j:
            _histogram(panel, values[j])
        else:
            draw_points(panel, places[j], places[i], size=3.2)
            _scale(panel.yaxis, values[i], places[i])
            panel.set_ylabel(plain(names[i]) if j == 0 else "")
        _scale(panel.xaxis, values[j], places[j])
        panel.set_xlabel(plain(names[j]) if i == k - 1 else "")
        panel.tick_params(labelbottom=i == k - 1, labelleft=j == 0, labelsize=9)
    return figure


def _variables_of(fit: Fit) -> pd.DataFrame:
    single = zip(fit.terms, design_of(fit).recipe.formula.terms, strict=True)
    found = {t: term_values(fit, t) for t, parts in single if len(parts) == 1}
    if several := [term for term, values in found.items() if values is None]:
        warn(
            [
                f"These terms have several columns and are not drawn: "
                f"{listing(several)}. To see their variables, give pairs the table."
            ]
        )
    drawn = {term: values for term, values in found.items() if values is not None}
    return pd.DataFrame({**drawn, str(fit.y.name): design_of(fit).y})


def _drawable(column: pd.Series) -> Vector | pd.Categorical:
    present = column.notna().to_numpy()
    if not present.any():
        raise RegressionError(f"Column {column.name!r} has no values to draw.")
    kind = kind_of(column[present])
    if kind in ("factor", "logical"):
        factor, codes = as_factor(column[present]), np.full(len(column), -1)
        codes[present] = factor.codes
        return pd.Categorical.from_codes(codes, factor.categories)
    numbers = np.full(len(column), np.nan)
    numbers[present] = read(column[present], kind)
    if np.isinf(numbers).any():
        row = column.index[np.isinf(numbers)][0]
        raise RegressionError(f"Column {column.name!r} is infinite in row {row}.")
    return numbers


def _histogram(ax: Axes, values: Vector | pd.Categorical) -> None:
    if isinstance(values, pd.Categorical):
        counts = values.value_counts()
        ax.bar(range(len(counts)), counts, color=BLUE, alpha=0.45)
    else:
        ax.hist(values[~np.isnan(values)], "sturges", color=BLUE, alpha=0.45)
    ax.set_yticks([])
    ax.spines["left"].set_visible(False)


def _scale(axis: Any, values: Vector | pd.Categorical, places: Vector) -> None:
    """Give a variable the same limits and ticks in every panel."""
    if isinstance(values, pd.Categorical):
        name_levels(axis, values)
        limits = (-0.6, len(values.categories) - 0.4)
    else:
        low, high = float(np.nanmin(places)), float(np.nanmax(places))
        margin = 0.07 * (high - low) or 0.6
        limits = (low - margin, high + margin)
        axis.get_major_locator().set_params(nbins=3)
    axis.axes.set(**{f"{axis.axis_name}lim": limits})
