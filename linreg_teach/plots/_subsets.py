"""The Cp plot."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from linreg_teach._errors import RegressionError, require_count
from linreg_teach.plots._axes import axes_or_new, label_points
from linreg_teach.plots._style import BLUE, GREY, RED


def cp(subsets: pd.DataFrame, *, labels: int = 3, ax: Axes | None = None) -> Axes:
    """Cp against p for each subset, with the line Cp = p.

    - `subsets`: a table from `best_subsets`. To look closely at the good models, pass
      only their rows, as in `cp(table[table["cp"] < 10])`.
    - `labels`: how many subsets to name, of those with the least Cp.

    Taught in Chapter 11.
    """
    needed = {"terms", "cp", "p"}
    if not isinstance(subsets, pd.DataFrame) or not needed <= set(subsets.columns):
        raise RegressionError(
            "cp needs the table that best_subsets returns: try cp(best_subsets(fit))."
        )
    if subsets.empty:
        raise RegressionError("The table of subsets has no rows to plot.")
    require_count("labels", labels, least=0)
    ax = axes_or_new(ax)
    ends = [subsets["p"].min() - 0.3, subsets["p"].max() + 0.3]
    ax.plot(ends, ends, "--", color=GREY, linewidth=1, label="$C_p = p$")
    ax.scatter(subsets["p"], subsets["cp"], color=BLUE)
    best = subsets.nsmallest(labels, "cp")
    ax.scatter(best["p"], best["cp"], color=RED, marker="D")
    ax.set(xlabel="Number of coefficients, $p$", ylabel="$C_p$")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0.2)
    label_points(ax, best["p"], best["cp"], map(" + ".join, best["terms"]))
    return ax
