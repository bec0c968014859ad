"""The residuals against a predictor, an omitted variable or the order of the rows."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from linreg_teach._errors import RegressionError, listing, unknown, warn
from linreg_teach._model.access import design_of
from linreg_teach._model.design import Design
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import require_residuals, scaled_residuals
from linreg_teach.plots import _held
from linreg_teach.plots._axes import axes_or_new, plain
from linreg_teach.plots._held import Predictor
from linreg_teach.plots._points import (
    draw_points,
    draw_smoother,
    draw_zero,
    name_largest,
    name_levels,
    positions,
)
from linreg_teach.plots._residuals import residual_label
from linreg_teach.plots._style import RED


def residuals_vs(
    fit: Fit, x: Any = None, *, labels: int = 0, ax: Axes | None = None
) -> Axes:
    """The residuals against a variable. Any pattern is something that the model missed.

    The red line is a smoother, or for a factor each level's mean. After a weighted fit,
    each residual is multiplied by the root of its weight.

    - `x`: the name of a column that the model uses; or the values of any variable, as
      in data["age"], to see whether it should; or None for the order of the rows.
    - `labels`: how many rows to name, of those whose residuals are furthest from zero.

    Taught in Chapter 1. Mathematics: `lowess_curve` in remedies/local.py.
    """
    require_residuals(fit, "residuals_vs", whitened=True)
    design = design_of(fit)
    shown, present = _variable(design, x)
    ax, e = axes_or_new(ax), scaled_residuals(fit)[present]
    if shown.is_factor:
        codes, places = shown.values.codes, positions(shown.values)
        means = np.bincount(codes, e) / np.bincount(codes)
        centres = np.arange(len(means))
        ax.hlines(means, centres - 0.3, centres + 0.3, color=RED, linewidth=1.6)
        name_levels(ax.xaxis, shown.values, room=45)
    else:
        given = _held.along_axis(shown.values)
        ax.xaxis.update_units(given)  # so that dates are written as dates
        places = np.asarray(ax.convert_xunits(given), dtype=float)
        draw_smoother(ax, places, e)
    draw_points(ax, places, e)
    draw_zero(ax)
    ax.set(xlabel=plain(_held.axis_label(shown)), ylabel=residual_label(fit))
    name_largest(ax, places, e, design.index[present], abs(e), labels)
    return ax


def _variable(design: Design, x: Any) -> tuple[Predictor, Any]:
    """The variable, and which of the fitted rows have it."""
    every = slice(None)
    if x is None:
        return Predictor("Order of the rows", np.arange(1.0, len(design.y) + 1)), every
    if isinstance(x, str):
        if x not in (known := _held.predictors(design)):
            raise RegressionError(
                f"{unknown('predictor', x, known)} For a variable that is not in the "
                f"model, pass its values, as in data[{x!r}]."
            )
        return known[x], every
    column: pd.Series = design.per_row(x, "x")
    present = column.notna().to_numpy() & ~column.isin([np.inf, -np.inf]).to_numpy()
    if not present.any():
        raise RegressionError("x has no value in any of the fitted rows.")
    if not present.all():
        rows = listing(design.index[~present])
        warn([f"x is missing or infinite in these rows, which are not drawn: {rows}."])
    name = "x" if column.name is None else str(column.name)
    return _held.predictor(column[present].rename(name)), present
