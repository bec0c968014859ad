"""Mallows' Cp, AIC, AICc, BIC and GCV, for choosing among models (Chapter 10).

Each charges a model for its coefficients, and smaller is better. Each takes numbers or
arrays, and p need not be a whole number.
"""

import numpy as np
from numpy.typing import ArrayLike

from linreg_teach._types import Vector


def mallows_cp(sse: ArrayLike, n: int, p: ArrayLike, s2_full: float) -> Vector:
    """Mallows' Cp: an estimate of the fitted values' total squared error, over σ².

    If the model has the total squared bias B, its fitted values have the expected total
    squared error B + pσ², while SSE has the mean B + (n - p)σ². So SSE/σ² - n + 2p is
    unbiased for that error over σ², whatever B may be. The full model, which is the
    least likely to be biased, supplies the estimate of σ².

    Proved in Chapter 10, "What Cp estimates". Run by `lt.criteria`, `lt.best_subsets`
    and `lt.step`.
    """
    return np.divide(sse, s2_full) - n + 2 * np.asarray(p)


def aic(sse: ArrayLike, n: int, p: ArrayLike) -> Vector:
    """Minus twice the log-likelihood, less a constant, plus 2 for each coefficient.

    At its maximum, minus twice the log-likelihood is n log(SSE/n) plus a constant. On
    fresh responses the same fit would score worse, by about 2 for each thing estimated
    if the model is true and n is large. Adding 2p corrects for that. The 2 for σ² is
    common to all models, and is dropped.

    Proved in Chapter 10, "The optimism of the likelihood". Run by `lt.criteria`,
    `lt.step` and `lt.best_subsets`.
    """
    return n * np.log(np.divide(sse, n)) + 2 * np.asarray(p)


def aicc(sse: ArrayLike, n: int, p: ArrayLike) -> Vector:
    """AIC with the exact charge for a small sample: infinite once p reaches n - 2.

    On fresh responses y*, minus twice the log-likelihood rises by n‖y* - ŷ‖²/SSE - n.
    In a true normal model the squared length has the mean (n + p)σ², and is independent
    of 1/SSE, whose mean is 1/((n - p - 2)σ²). So the mean rise is
    2n(p + 1)/(n - p - 2), which is AIC's 2(p + 1) plus the extra term.

    Proved in Chapter 10, "The optimism of the likelihood". Run by `lt.criteria` and
    `lt.boost`.
    """
    p = np.asarray(p)
    with np.errstate(divide="ignore"):
        extra = 2 * (p + 1) * (p + 2) / np.maximum(n - p - 2, 0)
    return aic(sse, n, p) + extra


def bic(sse: ArrayLike, n: int, p: ArrayLike) -> Vector:
    """The Bayesian information criterion: as AIC, but each coefficient costs log n.

    A model's posterior probability depends on its likelihood averaged over a prior. The
    data confine each coefficient to a width proportional to 1/√n, so each multiplies
    that average by about 1/√n, and adds log n to minus twice its logarithm. This charge
    outgrows the gain from a useless column, which does not grow with n, but not that
    from a useful one, which grows like n.

    Proved in Chapter 10, "BIC is consistent and AIC is not". Run by `lt.criteria`,
    `lt.step` and `lt.best_subsets`.
    """
    return n * np.log(np.divide(sse, n)) + np.log(n) * np.asarray(p)


def gcv(sse: ArrayLike, n: int, p: ArrayLike) -> Vector:
    """The mean squared leave-one-out error, were every leverage the average, p/n.

    Leaving out row i gives the miss eᵢ/(1 - hᵢ). The leverages add up to p, so put p/n
    for each, and the mean of the squared misses becomes (SSE/n)/(1 - p/n)². Only the
    trace of the hat matrix is needed, which suits a penalised fit.

    Explained in Chapter 10, "Leaving one out". Run by `lt.criteria`, and by `lt.ridge`
    and `lt.lasso` with penalty="gcv".
    """
    with np.errstate(divide="ignore"):
        return np.divide(sse, n) / np.maximum(1 - np.divide(p, n), 0) ** 2
