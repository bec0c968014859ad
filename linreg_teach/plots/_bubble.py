"""Leverage, R-student and Cook's distance in one picture."""

import numbers
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from linreg_teach._calls.diagnostics.influence import influence_table
from linreg_teach._display import number
from linreg_teach._errors import RegressionError, listing, warn
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import require_residuals
from linreg_teach.diagnostics.outliers import leverage_cutoff, rstudent_cutoff
from linreg_teach.plots._axes import axes_or_new, label_points
from linreg_teach.plots._style import BLUE, GREY

_LARGEST_AREA = 700  # square points
_MOST_BUBBLES = 5000  # beyond these, the smallest are hidden by their own dots


def bubble(fit: Fit, ax: Axes | None = None, labels: int = 3) -> Axes:
    """R-student against leverage, with areas in proportion to Cook's distance.

    Dashed lines mark the leverage 2p/n and the 2.5% and 97.5% points of t.

    - `labels`: how many rows to name, of those with the largest distances.

    Taught in Chapter 16. Mathematics: `cooks_distance` in diagnostics/deletion.py;
    `leverage_cutoff` and `rstudent_cutoff` in diagnostics/outliers.py.
    """
    require_residuals(fit, "bubble", whitened=True)
    whole = isinstance(labels, numbers.Integral) and not isinstance(labels, bool)
    if not whole or labels < 0:
        raise RegressionError(
            f"labels is how many rows to name, such as 0 or 3, but is {labels!r}."
        )
    if fit.df_resid < 2:
        raise RegressionError(
            "bubble plots R-student, which needs two residual degrees of freedom, but "
            "this fit has one. Fit a smaller model."
        )
    table = influence_table(fit)
    drawn = np.isfinite(table["rstudent"].to_numpy())
    ax = axes_or_new(ax)
    if not drawn.all():
        warn([*table._notes, f"Not drawn: {listing(table.index[~drawn])}."])
    rows = table[drawn].sort_values("cooks_d", ascending=False, kind="stable")
    h, t, d = rows[["leverage", "rstudent", "cooks_d"]].to_numpy().T

    big = slice(_MOST_BUBBLES)
    areas = _LARGEST_AREA * d[big] / (d[0] or 1)
    ax.scatter(h[big], t[big], areas, color=BLUE, alpha=0.3, linewidths=0)
    ax.plot(h, t, ".", color=BLUE, markersize=2.5, rasterized=len(h) > _MOST_BUBBLES)
    guide: dict[str, Any] = {"color": GREY, "linestyle": "--", "linewidth": 1}
    ax.axvline(min(1, leverage_cutoff(fit.n, fit.rank)), **guide)
    for sign in (-1, 1):
        ax.axhline(sign * rstudent_cutoff(fit.df_resid - 1), **guide)
    ax.margins(0.1)
    ax.set(xlabel="Leverage", ylabel="R-student")
    ax.set_title(f"Largest bubble: Cook's D = {number(d[0])}")
    label_points(ax, h[:labels], t[:labels], rows.index[:labels])
    return ax
