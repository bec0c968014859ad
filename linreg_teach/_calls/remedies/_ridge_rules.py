"""The scores of ridge penalties, and the search for the one that a rule picks."""

from collections.abc import Callable

import numpy as np
from scipy import optimize

from linreg_teach._calls.remedies._ridge_and_pcr import Spectrum
from linreg_teach._errors import (
    RegressionError,
)
from linreg_teach._types import Vector
from linreg_teach.remedies.filtering import (
    filtered_inflation,
    ridge_press,
    ridge_shares,
)
from linreg_teach.selection import scores

_REACH = 1e6  # how far beyond the eigenvalues the search for a penalty goes


def path_score(parts: Spectrum, name: str, penalties: Vector) -> Vector:
    """One column of a path's scores."""
    eigenvalues, n, w = parts.axes.eigenvalues, parts.n, parts.design.weights
    f = ridge_shares(eigenvalues, penalties)
    if name == "df":
        return f.sum(axis=1)
    if name == "max_vif":
        return filtered_inflation(parts.axes, f).max(axis=1)
    if name == "cp":
        return parts.cp(f)
    if name == "sse":
        return parts.sse(f)
    # With no penalty, a row that is fitted exactly gives 0/0, and its score is NaN.
    with np.errstate(divide="ignore", invalid="ignore"):
        if name == "press":
            h_mean = parts.data.intercept * w / w.sum()
            return w.mean() * ridge_press(parts.axes, parts.data.y, penalties, h_mean)
        p = parts.data.intercept + f.sum(axis=1)
        if name == "bic":
            return np.where(
                np.isnan(parts.cp(f)), np.nan, scores.bic(parts.sse(f), n, p)
            )
        return np.where(p < n, scores.gcv(parts.sse(f), n, p), np.nan)


def least_score(
    parts: Spectrum, score: Callable[[Vector], Vector], name: str
) -> tuple[float, tuple[str, ...]]:
    """The penalty of least score, and a caution if the score never turns upward."""
    eigenvalues = parts.axes.eigenvalues
    # A score may have several dips, so a fine grid finds the deepest first.
    logs = np.arange(
        np.log(eigenvalues[-1] / _REACH), np.log(eigenvalues[0] * _REACH), 0.2
    )
    values = score(np.exp(logs))
    best = int(np.nanargmin(values))
    # At the far ends a score is flat, and rounding decides where it is least.
    level = np.isclose(values[[0, -1]], values[best], rtol=1e-8, atol=0)
    if level[1]:
        return float(np.exp(logs[-1])), (
            f"By {name} the largest penalty tried is the best, so the slopes are all "
            "but zero.",
        )
    if level[0]:
        return float(np.exp(logs[0])), (
            f"By {name} the smallest penalty tried is the best, so this is all but "
            "least squares"
            + ("." if parts.df_resid else ", and fits every row exactly."),
        )
    found = optimize.minimize_scalar(
        lambda step: score(np.exp([logs[best] + step]))[0],
        bounds=(-0.2, 0.2),
        method="bounded",
        options={"xatol": 1e-8},
    )
    return float(np.exp(logs[best] + found.x)), ()


def meeting_target(parts: Spectrum, rule: str, target: float) -> float:
    """The least penalty that brings the df or the largest VIF down to the target."""
    if rule == "df" and target > parts.rank:
        raise RegressionError(
            f"target is {target:g}, but these slopes have only {parts.rank} degrees of "
            "freedom with no penalty at all. Ask for fewer."
        )

    def excess(log_k: float) -> float:
        name = "df" if rule == "df" else "max_vif"
        return float(path_score(parts, name, np.exp([log_k]))[0] - target)

    # Both fall as k rises, and both are below the sum of the eigenvalues over k.
    eigenvalues = parts.axes.eigenvalues
    low = np.log(eigenvalues[-1] * 1e-12)
    high = np.log(2 * eigenvalues.sum()) - min(np.log(target), 0)
    if excess(low) <= 0:
        return 0.0
    return float(np.exp(optimize.brentq(excess, low, high, xtol=1e-13)))
