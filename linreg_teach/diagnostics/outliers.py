"""Outliers and high leverage: Mahalanobis distance, Bonferroni test (Chapter 16)."""

import numpy as np
from scipy import stats

from linreg_teach._types import Vector


def squared_mahalanobis(leverage: Vector) -> Vector:
    """Each row's squared distance from the centre, in a model with an intercept.

    Centring the predictors leaves H as it was, and makes them orthogonal to the ones.
    So hᵢ is 1/n, from the ones, plus d'(Z'Z)⁻¹d, where Z holds the centred predictors
    and d' is its row i. Their sample covariance matrix is S = Z'Z/(n - 1), so the
    squared distance d'S⁻¹d is n - 1 times hᵢ - 1/n.

    Proved in Chapter 16, "Leverage and Mahalanobis distance". No call runs it:
    `lt.influence` runs `leverages`, which put the rows in the same order and need no
    intercept.
    """
    n = len(leverage)
    return (n - 1) * (leverage - 1 / n)


def leverage_cutoff(n: int, p: int) -> float:
    """Twice the average leverage.

    The leverages add up to the trace of H = X(X'X)⁻¹X'. Cycling the factors makes that
    the trace of the p by p identity, so their average is p/n. To call twice the average
    high is a custom, and no test.

    Explained in Chapter 16, "Leverage is a distance". Run by `lt.plots.bubble`.
    """
    return 2 * p / n


def rstudent_cutoff(df: int, tested: int = 1, alpha: float = 0.05) -> float:
    """The R-student that any of `tested` sound rows passes with chance at most alpha.

    In the normal linear model each R-student has the t distribution on df = n - p - 1.
    The chance that any of m rows passes a limit is at most the sum of their m chances,
    however they depend on each other. So allow each row α/m, with half of that in each
    tail.

    Proved in Chapter 16, "Bonferroni outlier test". Run by `lt.plots.bubble`.
    """
    return float(stats.t.isf(alpha / (2 * tested), df))


def bonferroni_p_value(rstudent: Vector, df: int) -> float:
    """The p-value of the most extreme row, allowing for the search that found it.

    A row named beforehand has a two-sided p-value from t on df = n - p - 1. The largest
    of n rows is as extreme as ours only if at least one row is, and the chance of that
    is at most the sum of the n separate chances. So multiply the p-value by n, and stop
    at 1.

    Proved in Chapter 16, "Bonferroni outlier test". Run by `lt.outlier_test`.
    """
    one_row = 2 * stats.t.sf(np.abs(rstudent).max(), df)
    return float(min(1, len(rstudent) * one_row))
