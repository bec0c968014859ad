"""Least median of squares: the thinnest band that covers h of the rows."""

import numpy as np
from scipy.special import ndtri

from linreg_teach._types import Matrix, Positions, Vector
from linreg_teach.remedies.norms import minimax


def covering_residual(e: Vector, h: int) -> float:
    """The hth smallest |e|. Its square is what least median of squares minimises."""
    return float(np.partition(abs(e), h - 1)[h - 1])


def lms_scale(e: Vector, h: int, p: int) -> float:
    """Sigma from the band's half-width, enlarged because the search minimised it."""
    n = len(e)
    expected = ndtri((1 + h / (n + 1)) / 2)
    return float(covering_residual(e, h) / expected * (1 + 5 / (n - p)))


def shortest_cover(values: Matrix, h: int) -> tuple[Vector, Vector]:
    """For each row, the middle and half-length of the shortest span of h values.

    >>> middle, half = shortest_cover(np.array([[1.0, 6, 7, 9, 50]]), 3)
    >>> middle.tolist(), half.tolist()
    ([7.5], [1.5])
    """
    ordered = np.sort(values, axis=1)
    low, high = ordered[:, : values.shape[1] - h + 1], ordered[:, h - 1 :]
    best = np.arange(len(values)), np.argmin(high - low, axis=1)
    return (high[best] + low[best]) / 2, (high[best] - low[best]) / 2


def best_elemental_fit(
    X: Matrix, y: Vector, subsets: Positions, h: int, intercept: bool = True
) -> Vector:
    """Of the exact fits to subsets of p independent rows, the one with the best band.

    If `intercept`, the first column of X is ones, and each fit is first moved up or
    down to its best height.
    """
    fits = np.linalg.solve(X[subsets], y[subsets, None])[..., 0]
    residuals = y - fits @ X.T
    if intercept:
        shift, half_width = shortest_cover(residuals, h)
        fits[:, 0] += shift
    else:
        half_width = np.partition(abs(residuals), h - 1, axis=1)[:, h - 1]
    return fits[np.argmin(half_width)]


def narrowed_band(X: Matrix, y: Vector, b: Vector, h: int, negligible: float) -> Vector:
    """Refit the covered rows by minimax for as long as that narrows the band."""
    while (width := covering_residual(e := y - X @ b, h)) > negligible:
        rows = np.argpartition(abs(e), h - 1)[:h]
        if np.linalg.matrix_rank(X[rows]) < X.shape[1]:
            break
        try:
            rival = b + width * minimax(X[rows], e[rows] / width)
        except np.linalg.LinAlgError:  # b is still the best that the search found
            break
        if covering_residual(y - X @ rival, h) >= (1 - 1e-6) * width:
            break
        b = rival
    return b
