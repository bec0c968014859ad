"""Coefficient paths, and the curve from which a penalty is chosen."""

import numpy as np
from matplotlib.axes import Axes

from linreg_teach._calls.remedies.ridge import RidgeFit
from linreg_teach._calls.selection._paths import PenaltyPath
from linreg_teach._calls.selection._tuning import SparseFit
from linreg_teach._errors import RegressionError, require_count
from linreg_teach._model.access import design_of
from linreg_teach._model.estimate import Estimate
from linreg_teach.plots._axes import axes_or_new, plain
from linreg_teach.plots._style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY

_COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY)
_SCORES = {
    "cv": "Cross-validated mean squared error",
    "1se": "Cross-validated mean squared error",
    "bic": "BIC",
    "gcv": "GCV",
    "press": "PRESS",
    "cp": "$C_k$",
}
_LABEL_GAP = 0.055  # of the height of the Axes


def coefficient_path(
    result: Estimate, *, labels: int = 10, ax: Axes | None = None
) -> Axes:
    """Each standardised slope as the penalty falls, with a fit's own penalty dotted.

    The penalty's scale is logarithmic unless it reaches 0.

    - `result`: a path, as from `lasso_path`, or a penalised fit, as from `ridge`.
    - `labels`: how many slopes to colour and name, of those that get furthest from
      zero.

    Taught in Chapter 12.
    """
    path = getattr(result, "path", result)
    if not isinstance(path, PenaltyPath):
        raise RegressionError(
            "coefficient_path needs the result of lasso_path, lars, lasso, scad, "
            "group_lasso, gamma_lasso, ridge or ridge_path."
        )
    require_count("labels", labels, least=0)
    ax = axes_or_new(ax)
    penalties = path.penalties.sort_values(ascending=False)
    slopes = path.standardised.loc[penalties.index]
    reach = slopes.abs().max().sort_values(ascending=False, kind="stable")
    moving = reach.index[reach > 0]
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.plot(penalties, slopes[moving[labels:]], color=GREY, linewidth=0.7, alpha=0.5)
    colours = {name: _COLOURS[i % 6] for i, name in enumerate(moving[:labels])}
    for i, (name, colour) in enumerate(colours.items()):
        style = "-" if i < len(_COLOURS) else "--"
        marker = "o" if len(penalties) == 1 else ""
        ax.plot(penalties, slopes[name], style, color=colour, marker=marker, lw=1.5)
    if isinstance(result, SparseFit | RidgeFit):
        ax.axvline(result.penalty, color=GREY, linestyle=":")
    _penalty_axis(ax, logarithmic=penalties.min() > 0)
    ax.set_ylabel("Slope per standard deviation")

    # Names go in the right margin, spread out where the paths end close together.
    bottom, top = ax.get_ylim()
    ends = (slopes[list(colours)].iloc[-1].sort_values() - bottom) / (top - bottom)
    gaps = _LABEL_GAP * np.arange(len(ends))
    packed = ends.to_numpy() - gaps
    raised = np.maximum.accumulate(packed)
    lowered = np.minimum.accumulate(packed[::-1])[::-1]
    for name, height in zip(ends.index, (raised + lowered) / 2 + gaps, strict=True):
        label = ax.text(1.01, height, plain(name), transform=ax.transAxes)
        label.set(color=colours[name], va="center", fontsize=9)
    return ax


def tuning_curve(result: Estimate, *, ax: Axes | None = None) -> Axes:
    """The score of each penalty tried, with the chosen one marked.

    Cross-validation adds a band of one standard error, and the penalty of that rule.

    - `result`: what `lasso`, one of its relatives or `ridge` returned, with a penalty
      that was chosen by a score.

    Taught in Chapter 12.
    """
    if not isinstance(result, SparseFit | RidgeFit):
        raise RegressionError(
            "tuning_curve needs the result of lasso, scad, group_lasso, gamma_lasso "
            "or ridge."
        )
    if (table := result.tuning) is None or result.criterion is None:
        raise RegressionError(
            "No penalties were compared in this fit. Fit it with penalty='cv', 'bic' "
            "or 'gcv'."
        )
    ax = axes_or_new(ax)
    penalties, score = table["penalty"], table["score"]
    ax.plot(penalties, score, color=BLUE)
    least = (
        penalties.iloc[int(score.argmin())]
        if result.criterion == "1se"
        else result.penalty
    )
    ax.axvline(least, color=RED, linestyle=":", label="least score")
    if result.penalty_1se is not None:
        low, high = score - table["se"], score + table["se"]
        ax.fill_between(penalties, low, high, color=BLUE, alpha=0.15, linewidth=0)
        rule = "within one standard error"
        ax.axvline(result.penalty_1se, color=GREEN, linestyle="--", label=rule)
    _penalty_axis(ax, logarithmic=True)
    scale = "rescaled to mean 1" if isinstance(result, SparseFit) else "as given"
    weights = f"\n(weights {scale})" * design_of(result).weighted
    ax.set_ylabel(_SCORES[result.criterion] + weights)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0.2)
    return ax


def _penalty_axis(ax: Axes, logarithmic: bool) -> None:
    ax.set_xscale("log" if logarithmic else "linear")
    ax.margins(x=0.01)
    ax.xaxis.set_inverted(True)
    ax.set_xlabel("Penalty (falling)")
