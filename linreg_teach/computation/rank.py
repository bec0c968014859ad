"""Aliased columns: finding those that depend on earlier ones (Chapter 25)."""

import numpy as np
from scipy.linalg import lapack

from linreg_teach._types import Matrix, Positions, Vector

# Each is a few times the error that arises: in the arithmetic of a long QR
# decomposition, and in storing a number with sixteen digits.
_ARITHMETIC_ERROR = 1e-13
_STORAGE_ERROR = 2e-15


def rounding_noise(centred_length: Vector, offset_length: Vector) -> Vector:
    """How far rounding alone may have moved each column.

    Rounding has two sources. Reflections disturb each column in proportion to the
    length that they work on, which is its length about its centre. Storing a number
    disturbs it in proportion to its whole size, and centring removes the offset but not
    the error made in storing it. The allowance is the sum of the two.

    Explained in Chapter 25, "What lm does". Run by `lt.lm` and every other
    least-squares fit, and by `lt.ridge` and `lt.pcr`.
    """
    return _ARITHMETIC_ERROR * centred_length + _STORAGE_ERROR * offset_length


def first_dependent(R: Matrix, noise: Vector) -> int:
    """The first column that the earlier ones reproduce to within rounding.

    With no such column the result is len(R).

    If w is column j of R⁻¹, then Xw = qⱼ, the residual of column j scaled to length 1.
    Moving each column i by its noise ηᵢ can move Xw by as much as Σ ηᵢ|wᵢ|, in any
    direction. If that reaches 1, noise could make Xw zero and the columns dependent.
    Since wⱼ = 1/rⱼⱼ, an |rⱼⱼ| ≤ ηⱼ settles it at once, so we look for one before
    inverting.

    Proved in Chapter 25, "Dependent to within rounding". Run by `lt.lm` and every other
    least-squares fit.
    """
    count = int(np.argmax(np.append(np.abs(np.diag(R)) <= noise, True)))
    if count == 0:
        return 0
    inverse = lapack.dtrtri(R[:count, :count])[0]
    return int(np.argmax(np.append(noise[:count] @ np.abs(inverse) >= 1, True)))


def independent_columns(R: Matrix, noise: Vector, n: int) -> Positions:
    """The columns to keep: of a dependent set, the one written last is dropped.

    The first dependent column adds nothing to those before it, so dropping it keeps the
    column space. Deleting it from R leaves the right products for the other columns,
    but each later one now reaches a row below the diagonal. A QR of that corner mends
    the triangle, and the search goes on. In n rows at most n can be independent.

    Proved in Chapter 25, "Dependent to within rounding". Proved in Chapter 27,
    "Columns of a triangle". Run by `lt.lm` and every other least-squares fit.
    """
    kept = np.arange(len(R))
    while (j := first_dependent(R, noise[kept])) < min(len(kept), n):
        kept = np.delete(kept, j)
        R = np.delete(R, j, axis=1)
        R[j:-1, j:] = np.linalg.qr(R[j:, j:], mode="r")
        R = R[:-1]
    return kept[:n]
