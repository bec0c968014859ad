"""Standard errors, t tests, confidence intervals and power (Chapter 5).

Infinite degrees of freedom turn the t distribution into the normal.
"""

from typing import Any

import numpy as np
from scipy import stats

from linreg_teach._types import Matrix, Vector


def variance_distribution(sigma: float, df: int) -> Any:
    """The distribution of s² under normal errors: σ²/df times a χ² variable.

    SSE is the squared length of (I - H)ε, the part of the errors in the df = n - p
    dimensions orthogonal to the columns. Along orthonormal axes of that space normal
    errors have independent N(0, σ²) coordinates. So SSE/σ² is a sum of df squared
    standard normal variables, and s² is SSE/df.

    Proved in Chapter 5, "Distributions of the estimates". No call runs it, since it
    needs the true σ: `lt.sigma_interval` runs `sigma_limits`, which solves the same
    result for σ.
    """
    return stats.chi2(df, scale=sigma**2 / df)


def combination_se(c: Vector, vcov: Matrix) -> float:
    """The standard error of c'b, where `vcov` is s²(X'X)⁻¹.

    The estimates have covariance matrix σ²(X'X)⁻¹, and a fixed combination of a random
    vector has variance c'(Var b)c. So c'b has variance σ²c'(X'X)⁻¹c. Put s² in the
    place of σ², and take the root.

    Proved in Chapter 5, "The t statistic". No call runs it: `lt.t_test` runs
    `factored_se`, since the terms of c'(X'X)⁻¹c can be huge and cancel, and those of a
    squared length cannot.
    """
    return float(np.sqrt(c @ vcov @ c))


def factored_se(Z: Matrix, s: float) -> Vector:
    """The standard error of each c'b, given c'R⁻¹ as a row of Z, where X = QR.

    The variance of c'b is σ²c'(X'X)⁻¹c. Since Q'Q = I we have X'X = R'R, so
    c'(X'X)⁻¹c = (c'R⁻¹)(c'R⁻¹)', the squared length of that row of Z. Put s in the
    place of σ, and take the root.

    Proved in Chapter 5, "The t statistic". Run by `lt.t_test`.
    """
    return s * np.linalg.norm(Z, axis=1)


def t_statistic(estimate: Vector, se: Vector, null: float = 0.0) -> Vector:
    """How many standard errors the estimate lies above its hypothesised value.

    Under the null hypothesis and normal errors, the miss over its true standard
    deviation is standard normal. The standard error is that deviation times s/σ, which
    is independent of b and is the root of a χ² variable over its n - p degrees of
    freedom. So σ cancels, and the ratio is by definition t on n - p.

    Proved in Chapter 5, "The t statistic". Run by `lt.t_test` and `lt.summary`.
    """
    return (estimate - null) / se


def t_p_value(t: Vector, df: float, alternative: str = "two-sided") -> Vector:
    """The chance under the null of a t at least this far towards the alternative.

    Under the null hypothesis the statistic is a draw from the t distribution. The area
    beyond it is below α just when it passes the quantile that cuts off α, which has
    probability α. So rejecting when the p-value is below α has size α. A two-sided test
    counts both tails, and by symmetry they are equal.

    Proved in Chapter 5, "Size of the t test". Run by `lt.t_test`, `lt.summary` and
    `lt.correlation`.
    """
    if alternative == "greater":
        return stats.t.sf(t, df)
    if alternative == "less":
        return stats.t.cdf(t, df)
    return 2 * stats.t.sf(np.abs(t), df)


def t_multiplier(level: float, df: float) -> float:
    """How many standard errors a two-sided interval reaches on each side.

    The estimate's miss, counted in standard errors, has the t distribution, which is
    symmetric about zero. For the miss to lie between -m and m with probability `level`,
    each tail must hold half of 1 - level. So m is the point with that much above it.

    Proved in Chapter 5, "Interval for a combination". Run by `lt.confint`, `lt.t_test`
    and `lt.predict`.
    """
    return float(stats.t.isf((1 - level) / 2, df))


def interval(estimate: Vector, se: Vector, multiplier: float) -> tuple[Vector, Vector]:
    """The lower and upper limits of a confidence or prediction interval.

    The multiplier m is chosen so that |estimate - target|/se is at most m with the
    stated probability. Solved for the target, that same event says that the target lies
    within m standard errors of the estimate.

    Proved in Chapter 5, "Interval for a combination". Run by `lt.confint`, `lt.t_test`
    and `lt.predict`.
    """
    return estimate - multiplier * se, estimate + multiplier * se


def sigma_limits(sse: float, df: int, level: float) -> tuple[float, float]:
    """The interval for σ. The upper quantile of χ² gives the lower limit.

    Under normal errors SSE/σ² is χ² on df degrees of freedom, so it lies between the
    quantiles `low` and `high` with probability `level`. Taking reciprocals reverses
    both inequalities, and gives SSE/high ≤ σ² ≤ SSE/low. Now take roots.

    Proved in Chapter 5, "Interval for σ". Run by `lt.sigma_interval`.
    """
    tail = (1 - level) / 2
    high, low = stats.chi2.isf(tail, df), stats.chi2.ppf(tail, df)
    return float(np.sqrt(sse / high)), float(np.sqrt(sse / low))


def t_power(
    shift: float, df: int, alpha: float = 0.05, alternative: str = "two-sided"
) -> float:
    """The chance of rejecting, if the truth is `shift` true standard errors above.

    If the truth is δ = shift standard deviations above the null value, the statistic is
    (z + δ)/(s/σ) with z standard normal, which is a noncentral t. The power is its
    chance of passing the critical value. Since -z is distributed as z is, the lower
    tail at δ equals the upper tail at -δ. A two-sided test adds the two tails, and
    spends α/2 on each.

    Proved in Chapter 5, "Power of the t test". Run by `lt.power` for one restriction.
    """
    shifts = {"greater": [shift], "less": [-shift], "two-sided": [shift, -shift]}
    tails = shifts[alternative]  # by symmetry each is an upper tail
    critical = stats.t.isf(alpha / len(tails), df)
    return float(stats.nct.sf(critical, df, tails).sum())
