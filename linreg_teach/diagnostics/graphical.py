"""Q-Q plots, line-ups, partial-residual and added-variable plots (Chapter 14)."""

import numpy as np
from scipy import stats

from linreg_teach._types import Matrix, Vector


def normal_scores(n: int) -> Vector:
    """About where the n ordered values of a standard normal sample should fall.

    The ith smallest of n values has a share of about i/n of the distribution below it,
    so it should lie near the normal quantile of i/n. That would put the largest at
    infinity. The share (i - a)/(n + 1 - 2a) stays below 1, and makes the scores
    symmetric, since those of i and n + 1 - i add up to 1. The choice of a is R's.

    Explained in Chapter 14, "The shape of the errors". Run by `lt.qq_envelope` and
    `lt.plots.qq`.
    """
    a = 3 / 8 if n <= 10 else 1 / 2
    return stats.norm.ppf((np.arange(1, n + 1) - a) / (n + 1 - 2 * a))


def null_residuals(Q: Matrix, sse: float, z: Matrix) -> Matrix:
    """Residuals that a correct model might have left, one set for each row of z.

    Q is an orthonormal basis of the column space, and z is standard normal noise.

    In a correct model e = (I - H)ε, where H = QQ', so β plays no part. Normal errors
    favour no direction, so that of e is uniform in the space orthogonal to the columns,
    whatever σ and the length of e may be. The residuals of z therefore point as e might
    have, and it remains to give them its length, √SSE.

    Proved in Chapter 14, "The direction of the residuals". Run by `lt.lineup` and
    `lt.qq_envelope`.
    """
    e = z - (z @ Q) @ Q.T
    return e * np.sqrt(sse) / np.linalg.norm(e, axis=1, keepdims=True)


def simulated_envelope(samples: Matrix, level: float) -> Matrix:
    """Lower and upper limits for the smallest value, the next, and so on.

    Sorting each sample puts B draws of the smallest value in the first column, and so
    on. If the model is right the real value is one more such draw, equally likely to
    take any of B + 1 places among them. So it falls below the kth with probability
    k/(B + 1), which is the share that the "weibull" quantile gives to the kth draw.

    Explained in Chapter 14, "The shape of the errors". Run by `lt.qq_envelope` and
    `lt.plots.qq`.
    """
    tails = [(1 - level) / 2, (1 + level) / 2]
    return np.quantile(np.sort(samples, axis=1), tails, axis=0, method="weibull")


def large_sample_envelope(ranks: Vector, n: int, level: float, fixed: float) -> Matrix:
    """The limits of a Q-Q envelope for many studentized residuals, without simulation.

    An ordered value of an independent sample has beta quantiles. Fitting the mean and
    s takes away a known part of its variance. `fixed` is the share of a constant's
    squared length that lies in the column space: 1 if there is an intercept.

    Φ turns a normal sample into a uniform one, whose ith smallest is
    Beta(i, n + 1 - i). With z its normal score, u = Φ(z) and φ the density, the ordered
    normal value has variance near u(1 - u)/(nφ(z)²). It moves with the sample's mean,
    and z times as far with s, which make up 1/n and z²/(2n) of that variance. Fitting
    removes those parts, so the limits shrink by the root of the share that is left.

    Explained in Chapter 14, "The shape of the errors". Run by `lt.qq_envelope` above
    5,000 rows.
    """
    tails = np.array([[(1 - level) / 2], [0.5], [(1 + level) / 2]])
    lower, z, upper = stats.norm.ppf(stats.beta.ppf(tails, ranks, n + 1 - ranks))
    u = stats.norm.cdf(z)
    removed = (fixed + z**2 / 2) * stats.norm.pdf(z) ** 2 / (u * (1 - u))
    return z + (np.array([lower, upper]) - z) * np.sqrt(1 - removed)


def component(columns: Matrix, coef: Vector, centred: bool = True) -> Vector:
    """What one term adds to the fitted values. Plus e, it is the partial residual.

    The fitted values are a sum of one part for each term, its columns times their
    coefficients. So this part plus e is y less the parts of all the other terms. As e
    is orthogonal to the term's columns, regressing that sum on them gives back the same
    coefficients and the same e. Centring only moves a constant into the intercept.

    Proved in Chapter 14, "What a partial-residual plot shows". Run by
    `lt.partial_residuals` and `lt.plots.partial_residual`.
    """
    return (columns - centred * columns.mean(axis=0)) @ coef


def unexplained_column(Q: Matrix, row_of_R_inverse: Vector) -> Vector:
    """u, what the other columns leave of column j, from row j of R⁻¹ in X = QR.

    Let r' be row j of R⁻¹. Since b = R⁻¹Q'y, we have bⱼ = (Qr)'y. But also
    bⱼ = u'y/u'u, and both hold for every y, so Qr = u/u'u. Taking squared lengths gives
    r'r = 1/u'u, and therefore u = Qr/r'r.

    Proved in Chapter 2, "One column at a time". Explained in Chapter 14, "One predictor
    at a time". Run by `lt.added_variable` and `lt.plots.added_variable`.
    """
    return Q @ row_of_R_inverse / (row_of_R_inverse @ row_of_R_inverse)


def cooks_contour(distance: float, leverage: Vector, p: int) -> Vector:
    """The size of studentized residual that gives this Cook's distance.

    A row with studentized residual r and leverage h has Cook's distance
    D = (r²/p) h/(1 - h). Hold D fixed and solve for r², which is D p(1 - h)/h. The
    greater the leverage, the smaller the residual that reaches the contour.

    Proved in Chapter 16, "Influence is residual times leverage". Run by
    `lt.plots.residuals_vs_leverage` and `lt.plots.diagnostics`.
    """
    return np.sqrt(distance * p * (1 - leverage) / leverage)
