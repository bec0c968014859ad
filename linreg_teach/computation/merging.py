"""Least squares in chunks: merging the triangles of sets of rows (Chapter 27)."""

from typing import NamedTuple

from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.blocks import triangular_factor
from linreg_teach.computation.solve import centred_factor, column_centres


class Digest(NamedTuple):
    """All that least squares needs of some rows. Its size does not grow with n."""

    R: Matrix  # the triangular factor of √W ([X y] - centre)
    centre: Vector  # all zero without an intercept
    n: int
    total_weight: float


def digest(X: Matrix, y: Vector, weights: Vector, intercept: bool) -> Digest:
    """Reduce rows, however few. If `intercept`, the first column of X is all ones.

    With Z = √W ([X y] - centre), the sum of squares of any candidate fit is ‖Zv‖² for
    some v. A triangle with R'R = Z'Z has ‖Rv‖ = ‖Zv‖ for every v, so it can stand in
    for the rows. The centre and the total weight are kept so that it can later be moved
    to the mean of all the rows.

    Proved in Chapter 27, "QR by blocks". Run by `lt.lm_chunks`.
    """
    centre = column_centres(X, y, weights, intercept)
    return Digest(centred_factor(X, y, weights, centre), centre, len(y), weights.sum())


def recentred(part: Digest, centre: Vector) -> Matrix:
    """The factor that the same rows would have had about another centre.

    Moving the centre by δ takes δⱼ times the first column, the weighted ones, from
    column j of Z. In Z = QR the same step on the columns of R has that effect. The
    first column of R is r₁₁ on top of zeros, so only the first row changes, by -r₁₁δ',
    and R is still triangular.

    Proved in Chapter 27, "QR by blocks". Run by `lt.lm_chunks`.
    """
    R = part.R.copy()
    R[0] -= R[0, 0] * (centre - part.centre)
    return R


def merge(first: Digest, second: Digest) -> Digest:
    """The digest of two sets of rows together, about their common mean.

    The common mean is the average of the two centres, weighted by their total weights.
    Once both triangles are about that mean, the products of all the rows are
    R₁'R₁ + R₂'R₂. These are also the products of R₁ stacked on R₂, so a triangle of
    that small stack is a triangle of all the rows.

    Proved in Chapter 27, "QR by blocks". Run by `lt.lm_chunks`.
    """
    total = first.total_weight + second.total_weight
    centre = first.centre + second.total_weight / total * (second.centre - first.centre)
    triangles = recentred(first, centre), recentred(second, centre)
    R = triangular_factor(triangles, len(centre))
    return Digest(R, centre, first.n + second.n, total)
