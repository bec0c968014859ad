"""The inclusion probabilities of a stochastic search."""

import numpy as np
from matplotlib.axes import Axes

from linreg_teach._calls.selection.ssvs import ModelAverage
from linreg_teach._errors import RegressionError, require_count
from linreg_teach._model.estimate import Estimate
from linreg_teach.plots._axes import axes_or_new, plain
from linreg_teach.plots._style import GREY, RED, SKY


def inclusion(result: Estimate, *, most: int = 15, ax: Axes | None = None) -> Axes:
    """A bar for each of the likeliest columns, with a mark for each chain.

    Marks that lie far apart show that the chains have not converged.

    - `result`: what `ssvs` returned.
    - `most`: the greatest number of columns to show.

    Taught in Chapter 13.
    """
    if not isinstance(result, ModelAverage):
        raise RegressionError("inclusion needs the result of ssvs.")
    require_count("most", most)
    ax, every = axes_or_new(ax), result.inclusion
    shown = every.sort_values(ascending=False, kind="stable").iloc[:most]
    chains, rows = result.by_chain.loc[shown.index].to_numpy(), np.arange(len(shown))
    ax.barh(rows, shown, height=0.7, color=SKY, label="all chains")
    heights = np.repeat(rows, chains.shape[1])
    ax.plot(chains.ravel(), heights, "|", color=RED, mew=1.5, label="each chain")
    ax.axvline(result.prior, color=GREY, linestyle=":", label="prior")
    ax.set_yticks(rows, [plain(name) for name in shown.index])
    ax.set(xlim=(-0.01, 1.01), ylim=(len(shown) - 0.4, -0.6))
    ax.set_xlabel("Probability of inclusion")
    if len(shown) < len(every):
        ax.set_ylabel(f"The likeliest {len(shown)} of {len(every):,} columns")
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0.2)
    return ax
