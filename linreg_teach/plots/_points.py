"""The parts that scatter plots of rows share: points, a smoother, names and panels."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from linreg_teach._calls.remedies.lowess import trend
from linreg_teach._errors import RegressionError, require_count
from linreg_teach._types import Vector
from linreg_teach.plots._axes import label_points, plain
from linreg_teach.plots._style import BLUE, GREY, RED


def draw_points(
    ax: Axes,
    x: Vector,
    y: Vector,
    size: float = 4.5,
    colour: str = BLUE,
    marker: str = "o",
) -> None:
    """Every row: smaller and fainter when there are many, so that density shows."""
    crowding = max(1, len(x) / 150)
    ax.plot(
        x,
        y,
        marker,
        color=colour,
        markersize=max(1.5, size * crowding**-0.25),
        markeredgewidth=0,
        alpha=max(0.25, 0.8 * crowding**-0.2),
        rasterized=len(x) > 5000,  # or a PDF would store each point
        label="_rows",
    )


def draw_smoother(ax: Axes, x: Vector, y: Vector) -> None:
    ax.plot(*trend(x, y), color=RED, linewidth=1.6, label="_smoother")


def draw_zero(ax: Axes) -> None:
    ax.axhline(0, color=GREY, linewidth=0.8, linestyle=":", zorder=1)


def name_largest(
    ax: Axes, x: Vector, y: Vector, index: pd.Index, size: Vector, labels: int
) -> None:
    """Name the rows of greatest `size`."""
    require_count("labels", labels, least=0)
    rows = np.argsort(-size, kind="stable")[:labels]
    if len(x) > 1000:  # the points are now too faint to be picked out
        ax.plot(x[rows], y[rows], "o", color=BLUE, markersize=3.5)
    label_points(ax, x[rows], y[rows], index[rows])


def positions(levels: pd.Categorical, seed: int = 0) -> Vector:
    """A place for each row near its level's number, the same every time.

    Two factors in one panel need different seeds, or their points lie on diagonals.
    """
    places = levels.codes + np.random.default_rng(seed).uniform(-0.2, 0.2, len(levels))
    return np.where(levels.codes < 0, np.nan, places)


def name_levels(axis: Any, levels: pd.Categorical, room: int = 16) -> None:
    """Write a factor's levels along an axis, thinning them if there are many.

    They are turned on end if they have more letters than there is `room` for.
    """
    names = [plain(level) for level in levels.categories]
    step = -(-len(names) // 15)
    axis.set_ticks(range(0, len(names), step), names[::step])
    if axis.axis_name == "x" and sum(map(len, names[::step])) > room:
        axis.set_tick_params(labelrotation=90)


def panels_or_new(
    ax: Any, count: int, across: int, size: tuple[float, float]
) -> tuple[Figure, list[Axes]]:
    """The caller's Axes, or those of a new figure, in reading order."""
    if ax is None:
        figure = plt.figure(figsize=size, layout="constrained")
        down = -(-count // across)
        return figure, [figure.add_subplot(down, across, i + 1) for i in range(count)]
    axes = list(np.ravel(ax))
    if len(axes) != count or not all(isinstance(each, Axes) for each in axes):
        raise RegressionError(
            f"This figure has {count} panels, so ax must hold {count} matplotlib Axes."
        )
    return axes[0].figure.figure, axes
