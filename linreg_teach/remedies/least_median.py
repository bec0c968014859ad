"""Least median of squares (LMS): the thinnest band that covers h rows (Chapter 22)."""

import numpy as np
from scipy.special import ndtri

from linreg_teach._types import Matrix, Positions, Vector
from linreg_teach.remedies.norms import minimax

_TIE = 1e-9  # widths this close, in proportion, differ by rounding alone


def covering_residual(e: Vector, h: int) -> float:
    """The hth smallest |e|. Its square is what least median of squares minimises.

    A band about the fit covers h rows just when its half-width is at least the hth
    smallest |e|. The other n - h rows can be moved as far away as we like without
    changing that number, which is why so many of them may be bad.

    Proved in Chapter 22, "Breakdown of least median of squares". Run by `lt.lms`, and
    by `lt.robust` with start="lms".
    """
    return float(np.partition(abs(e), h - 1)[h - 1])


def lms_scale(e: Vector, h: int, p: int) -> float:
    """Sigma from the band's half-width, enlarged because the search minimised it.

    The hth smallest of n values lies near their quantile u = h/(n + 1). For the sizes
    of normal errors that quantile is σΦ⁻¹((1 + u)/2), so dividing by the multiplier
    estimates σ. The factor 1 + 5/(n - p) is not derived: it is a rule of thumb for how
    much too thin the best band is in a small sample.

    Explained in Chapter 22, "The scale". Explained in Chapter 22, "Least median of
    squares". Run by `lt.lms`, and by `lt.robust` with start="lms".
    """
    n = len(e)
    expected = ndtri((1 + h / (n + 1)) / 2)
    return float(covering_residual(e, h) / expected * (1 + 5 / (n - p)))


def shortest_cover(
    values: Matrix, h: int, negligible: float = 0.0
) -> tuple[Vector, Vector]:
    """For each row, the middle and half-length of the shortest span of h values.

    The values inside an interval are neighbours in sorted order. So the shortest
    interval that holds h of them runs from some sorted value to the one h - 1 places
    later, and there are only n - h + 1 to compare. Subtracting its middle from the
    values makes the hth smallest size as small as any shift can.

    Explained in Chapter 22, "Least median of squares". Run by `lt.lms`, and by
    `lt.robust` with start="lms".

    >>> middle, half = shortest_cover(np.array([[1.0, 6, 7, 9, 50]]), 3)
    >>> middle.tolist(), half.tolist()
    ([7.5], [1.5])
    """
    ordered = np.sort(values, axis=1)
    low, high = ordered[:, : values.shape[1] - h + 1], ordered[:, h - 1 :]
    best = np.arange(len(values)), _first_least(high - low, negligible)
    return (high[best] + low[best]) / 2, (high[best] - low[best]) / 2


def best_elemental_fit(
    X: Matrix,
    y: Vector,
    subsets: Positions,
    h: int,
    intercept: bool = True,
    negligible: float = 0.0,
) -> Vector:
    """Of the exact fits to subsets of p independent rows, the one with the best band.

    If `intercept`, the first column of X is ones, and each fit is first moved up or
    down to its best height. Of bands whose widths differ by a `negligible` amount, the
    first is taken.

    The criterion has many local minima, so we search instead of descending. Any p
    independent rows determine a fit, and if all of them are good it is roughly right,
    whatever the others hold. Changing its intercept shifts all the residuals alike, so
    the best height is at the middle of the shortest span of h of them.

    Explained in Chapter 22, "Least median of squares". Run by `lt.lms`, and by
    `lt.robust` with start="lms".
    """
    fits = np.linalg.solve(X[subsets], y[subsets, None])[..., 0]
    residuals = y - fits @ X.T
    if intercept:
        shift, half_width = shortest_cover(residuals, h, negligible)
        fits[:, 0] += shift
    else:
        half_width = np.partition(abs(residuals), h - 1, axis=1)[:, h - 1]
    return fits[_first_least(half_width, negligible)]


def narrowed_band(X: Matrix, y: Vector, b: Vector, h: int, negligible: float) -> Vector:
    """Refit the covered rows by minimax for as long as that narrows the band.

    The band's half-width is the largest residual among the h rows that it covers. The
    minimax fit to those rows makes their largest residual as small as it can be, so it
    covers h rows with a band that is no wider. Its h nearest rows may be other ones,
    and then the step is worth repeating.

    Explained in Chapter 22, "Least median of squares". Run by `lt.lms`, and by
    `lt.robust` with start="lms".
    """
    while (width := covering_residual(e := y - X @ b, h)) > negligible:
        on_edge = np.isclose(abs(e), width, _TIE, negligible)
        rows = np.argsort(np.where(on_edge, width, abs(e)), kind="stable")[:h]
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


def _first_least(widths: Matrix, negligible: float) -> Positions:
    """Along the last axis. If rounding broke the ties, so would a change of units."""
    limit = widths.min(axis=-1, keepdims=True) * (1 + _TIE) + negligible
    return np.argmax(widths <= limit, axis=-1)
