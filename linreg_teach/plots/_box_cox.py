"""The profile likelihood from which a power of the response is chosen."""

import numpy as np
from matplotlib.axes import Axes

from linreg_teach._calls.remedies.box_cox import BoxCox
from linreg_teach._display.numbers import percent
from linreg_teach._errors import RegressionError
from linreg_teach.plots._axes import axes_or_new
from linreg_teach.plots._style import BLUE, GREY, ORANGE


def box_cox(result: BoxCox, *, ax: Axes | None = None) -> Axes:
    """The profile log-likelihood between the bounds of the search.

    The estimate is a dot, the interval is shaded and its cut-off is dashed.

    - `result`: what `lt.box_cox` returned.

    Taught in Chapter 18. Mathematics: `profile_loglik` in remedies/powers.py.
    """
    if not isinstance(result, BoxCox):
        raise RegressionError(
            "This plot needs the result of box_cox, as in "
            f"lt.plots.box_cox(lt.box_cox(fit)), but got {type(result).__name__}."
        )
    ax = axes_or_new(ax)
    profile = result.profile
    # A sharp peak can fall between the evenly spaced powers.
    powers = np.append(profile.index, result.power)
    heights, order = np.append(profile, result.loglik), np.argsort(powers)
    ax.plot(powers[order], heights[order], color=BLUE)
    ax.plot(result.power, result.loglik, "o", color=BLUE)
    ax.axhline(result.cutoff, color=GREY, linestyle="--", linewidth=1)
    label = f"{percent(result.level)} interval"
    ax.axvspan(*result.interval, color=ORANGE, alpha=0.25, linewidth=0, label=label)
    ax.set(xlabel="Power of the response, λ", ylabel="Profile log-likelihood")
    return ax
