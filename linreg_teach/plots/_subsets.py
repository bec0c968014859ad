"""The Cp plot."""

from itertools import cycle, islice
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.ticker import FixedLocator, MaxNLocator, StrMethodFormatter

from linreg_teach._errors import RegressionError, require_count
from linreg_teach.plots._axes import axes_or_new, label_points, plain
from linreg_teach.plots._style import BLUE, GREY, RED

_SHORT = 24  # letters: a longer name would run across other points
_KEY_WIDTH = 64
_SHAPES = "Ds^vo<>ph*"


def cp(subsets: pd.DataFrame, *, labels: int = 3, ax: Axes | None = None) -> Axes:
    """Cp against p for each subset, with the line Cp = p.

    If some Cp are far above the line, the scale is logarithmic above twice the largest
    p. Short names stand beside their points, and long ones in a key.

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
    ax, own = axes_or_new(ax), ax is None
    ends = [subsets["p"].min() - 0.3, subsets["p"].max() + 0.3]
    (line,) = ax.plot(ends, ends, "--", color=GREY, linewidth=1, label="$C_p = p$")
    ax.scatter(subsets["p"], subsets["cp"], color=BLUE)
    best = subsets.nsmallest(labels, "cp")
    marked = ax.scatter(best["p"], best["cp"], color=RED, marker="D")
    ax.set(xlabel="Number of coefficients, $p$", ylabel="$C_p$")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    if subsets["cp"].max() > 5 * subsets["p"].max():
        _compress_above(ax, 2 * subsets["p"].max(), subsets["cp"].max())
    place: dict[str, Any] = {
        "loc": "lower left",
        "bbox_to_anchor": (0, 1),
        "borderaxespad": 0.2,
    }
    names = [" + ".join(terms) for terms in best["terms"]]
    if max(map(len, names), default=0) <= _SHORT:
        ax.legend(**place)
        label_points(ax, best["p"], best["cp"], names)
        return ax
    handles = [line, *_shapes(marked, len(names))]
    texts = [str(line.get_label()), *map(_wrapped, best["terms"])]
    key = ax.legend(handles, texts, fontsize="small", **place)
    if own:  # the key must not take its room from the points
        figure = ax.figure.figure
        tall = key.get_window_extent().height / figure.dpi
        figure.set_figheight(figure.get_figheight() + tall)
    return ax


def _shapes(points: PathCollection, count: int) -> list[Line2D]:
    """Give each point its own outline, which shows even over another's."""
    styles = [MarkerStyle(shape) for shape in islice(cycle(_SHAPES), count)]
    points.set_paths([s.get_path().transformed(s.get_transform()) for s in styles])
    points.set(facecolor="none", sizes=[130])
    return [Line2D([], [], ls="", marker=s, color=RED, mfc="none") for s in styles]


def _wrapped(terms: tuple[str, ...]) -> str:
    """The terms on lines that break only between them."""
    lines = [terms[0]]
    for term in terms[1:]:
        if len(lines[-1]) + len(term) < _KEY_WIDTH:
            lines[-1] += f" + {term}"
        else:
            lines.append(f"+ {term}")
    return plain("\n".join(lines))


def _compress_above(ax: Axes, bend: float, top: float) -> None:
    """Give half the height to the values below the bend, where the good models are."""
    decades = np.log10(top / bend)
    ax.set_yscale("symlog", linthresh=bend, linscale=max(decades, 0.5))
    even = MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]).tick_values(0, bend)
    steps = [1, 2, 5] if decades < 1.3 else [1]
    far = np.outer(10.0 ** np.arange(np.log10(top) + 1), steps).ravel()
    ticks = [*(y for y in even if y <= bend), *far[far > 1.3 * bend]]
    ax.yaxis.set_major_locator(FixedLocator(ticks))
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    ax.set_ylabel(f"$C_p$ (logarithmic above {bend:g})")
    ax.autoscale_view()
