"""Componentwise least-squares (L2) boosting, and its degrees of freedom (Chapter 13).

Z's columns have mean square 1. With an intercept, they and y have mean 0.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from linreg_teach._types import Matrix, Positions, Vector


def boosting_steps(
    Z: Matrix, y: Vector, rate: float
) -> Iterator[tuple[int, float, float]]:
    """For ever: the column chosen, what is added to its slope, and the new SSE.

    The slope of the residuals e on column j alone is its pull gⱼ = Zⱼ'e/n. Taking the
    share ν of that fit lowers SSE by nν(2 - ν)gⱼ², so the best column has the largest
    |gⱼ|. The step takes νgⱼZⱼ from e, and hence νgⱼZ'Zⱼ/n from the pulls, which
    therefore need never be computed afresh.

    Proved in Chapter 13, "Boosting creeps to least squares". Run by `lt.boost`.

    >>> next(boosting_steps(np.array([[-1.0], [1.0]]), np.array([-4.0, 4.0]), 0.25))
    (0, 1.0, 18.0)
    """
    n, residuals = len(y), y.copy()
    pulls = Z.T @ y / n  # the slope of the residuals on each column alone
    correlations_with = cache(lambda j: Z.T @ Z[:, j] / n)
    while True:
        j = int(np.abs(pulls).argmax())
        move = float(rate * pulls[j])
        residuals -= move * Z[:, j]
        pulls -= move * correlations_with(j)
        yield j, move, float(residuals @ residuals)


def operator_traces(Z: Matrix, chosen: Positions, rate: float) -> Vector:
    """After each step, the trace of the matrix that turns y into the fitted values.

    Column l of M holds the slopes that these steps would give to the response Z_l.

    Once the columns are chosen, the slopes are Cy for some matrix C, and the fit is
    ZCy. A step on column j adds νZⱼ'(I - ZC)/n to row j of C. The n by n matrix ZC has
    the same trace as the small M = CZ, and multiplying that change by Z shows that row
    j of M gains ν(Gⱼ - GⱼM), where G = Z'Z/n.

    Proved in Chapter 13, "The boosting operator". Run by `lt.boost`.
    """
    used, places = np.unique(chosen, return_inverse=True)
    G = Z[:, used].T @ Z[:, used] / len(Z)
    M, traces = np.zeros_like(G), np.empty(len(chosen))
    for step, j in enumerate(places):
        M[j] += rate * (G[j] - G[j] @ M)
        traces[step] = M.trace()
    return traces
