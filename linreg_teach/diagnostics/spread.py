"""Tests of equal variances: Brown–Forsythe, Breusch–Pagan and White (Chapter 15).

e holds the residuals.
"""

from collections.abc import Sequence
from itertools import combinations_with_replacement

import numpy as np

from linreg_teach._types import Matrix, Vector


def distance_sums(groups: Sequence[Vector]) -> tuple[float, float]:
    """Sums of squares, between and within groups, of distances from group medians.

    A group with a larger variance lies further from its median on average, so equal
    variances become equal mean distances, which an F test can judge. Its reduced model
    gives all the distances one mean, and its full model gives each group its own. The
    full model's SSE is `within`, and the squared distance between the two fits is
    `between`.

    Explained in Chapter 15, "Are the variances equal?". Run by `lt.brown_forsythe`.
    """
    distances = [np.abs(e - np.median(e)) for e in groups]
    overall = np.concatenate(distances).mean()
    between = sum(len(d) * (d.mean() - overall) ** 2 for d in distances)
    within = sum(len(d) * d.var() for d in distances)
    return float(between), float(within)


def variance_score(e: Vector, explained: Vector, studentize: bool) -> float:
    """The Breusch-Pagan statistic. `explained` is e² as its regression fits it.

    Let log σᵢ² be linear in some columns Z. At equal variances the normal
    log-likelihood has the gradient U = Z'(v - 1)/2, where vᵢ = eᵢ²/σ² and σ² = SSE/n,
    and U has covariance matrix J = Z'Z/2. The score statistic U'J⁻¹U comes to the SSR
    of e² on Z, over 2σ⁴. That divisor is the variance of a squared normal error, and
    Koenker's studentized form puts the observed variance of e² in its place.

    Proved in Chapter 15, "The Breusch–Pagan statistic". Run by `lt.breusch_pagan` and
    `lt.white_test`.
    """
    sigma2 = e @ e / len(e)
    ssr = np.sum((explained - sigma2) ** 2)
    variance_of_a_square = np.var(e**2) if studentize else 2 * sigma2**2
    return float(ssr / variance_of_a_square)


def second_order_columns(X: Matrix) -> Matrix:
    """A constant, the columns of X, and all their squares and products.

    The true covariance of b has Σσᵢ²xᵢxᵢ' where the classical one has the average
    variance times Σxᵢxᵢ'. They agree if the variances are uncorrelated with every entry
    of xᵢxᵢ', so White's test regresses e² on those entries. With a constant among the
    columns, their products in pairs include the columns themselves. Centring leaves the
    span as it was, and keeps a square from imitating its column.

    Explained in Chapter 15, "Are the variances equal?". Run by `lt.white_test`.
    """
    columns = [np.ones(len(X)), *(X - X.mean(axis=0)).T]
    pairs = list(combinations_with_replacement(columns, 2))
    Z = np.empty((len(X), len(pairs)), order="F")
    for j, (first, second) in enumerate(pairs):
        Z[:, j] = first * second
    return Z
