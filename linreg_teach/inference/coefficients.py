"""Chapter 5: tests and intervals for one coefficient, and for σ.

Infinite degrees of freedom turn the t distribution into the normal.
"""

from typing import Any

import numpy as np
from scipy import stats

from linreg_teach._types import Matrix, Vector


def variance_distribution(sigma: float, df: int) -> Any:
    """The distribution of s² under normal errors: σ²/df times a χ² variable."""
    return stats.chi2(df, scale=sigma**2 / df)


def combination_se(c: Vector, vcov: Matrix) -> float:
    """The standard error of c'b, where `vcov` is s²(X'X)⁻¹."""
    return float(np.sqrt(c @ vcov @ c))


def factored_se(Z: Matrix, s: float) -> Vector:
    """The standard error of each c'b, given c'R⁻¹ as a row of Z, where X = QR."""
    return s * np.linalg.norm(Z, axis=1)


def t_statistic(estimate: Vector, se: Vector, null: float = 0.0) -> Vector:
    """How many standard errors the estimate lies above its hypothesised value."""
    return (estimate - null) / se


def t_p_value(t: Vector, df: float, alternative: str = "two-sided") -> Vector:
    """The chance under the null of a t at least this far towards the alternative."""
    if alternative == "greater":
        return stats.t.sf(t, df)
    if alternative == "less":
        return stats.t.cdf(t, df)
    return 2 * stats.t.sf(np.abs(t), df)


def t_multiplier(level: float, df: float) -> float:
    """How many standard errors a two-sided interval reaches on each side."""
    return float(stats.t.isf((1 - level) / 2, df))


def interval(estimate: Vector, se: Vector, multiplier: float) -> tuple[Vector, Vector]:
    """The lower and upper limits."""
    return estimate - multiplier * se, estimate + multiplier * se


def sigma_limits(sse: float, df: int, level: float) -> tuple[float, float]:
    """The interval for σ. The upper quantile of χ² gives the lower limit."""
    tail = (1 - level) / 2
    high, low = stats.chi2.isf(tail, df), stats.chi2.ppf(tail, df)
    return float(np.sqrt(sse / high)), float(np.sqrt(sse / low))


def t_power(
    shift: float, df: int, alpha: float = 0.05, alternative: str = "two-sided"
) -> float:
    """The chance of rejecting, if the truth is `shift` true standard errors above."""
    shifts = {"greater": [shift], "less": [-shift], "two-sided": [shift, -shift]}
    tails = shifts[alternative]  # by symmetry each is an upper tail
    critical = stats.t.isf(alpha / len(tails), df)
    return float(stats.nct.sf(critical, df, tails).sum())
