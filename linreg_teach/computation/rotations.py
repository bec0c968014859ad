"""QR factorisation by Givens rotations, one zero at a time (Chapter 25)."""

import math

import numpy as np

from linreg_teach._arrays import working_copy
from linreg_teach._types import Matrix


def rotation(a: float, b: float) -> tuple[float, float]:
    """The cosine and sine that turn the point (a, b) to (r, 0), with r ≥ 0.

    A rotation sends (a, b) to (ca + sb, cb - sa), where c² + s² = 1. The second entry
    is zero when (c, s) points along (a, b), so c = a/r and s = b/r, with
    r = √(a² + b²). The first entry is then (a² + b²)/r = r.

    Proved in Chapter 25, "Givens rotations". No call runs it: `lt.lm` runs
    `triangular_factor`, whose reflections clear a whole column at once, for fewer
    operations.

    >>> rotation(3, 4)
    (0.6, 0.8)
    """
    r = math.hypot(a, b)  # the root of a² + b², without overflow
    return (a / r, b / r) if r else (1.0, 0.0)


def rotate(A: Matrix, j: int, i: int, c: float, s: float) -> None:
    """Turn rows j and i of A, in place. A must hold floating-point numbers.

    The matrix G = [[c, s], [-s, c]] has G'G = I, because c² + s² = 1. Multiplying two
    rows by it therefore leaves A'A as it was. A column that is zero in both rows stays
    zero there, which is how earlier work survives.

    Proved in Chapter 25, "Givens rotations". No call runs it: `lt.lm` runs
    `triangular_factor`, whose reflections clear a whole column at once, for fewer
    operations.
    """
    A[[j, i]] = np.array([[c, s], [-s, c]]) @ A[[j, i]]


def givens_triangle(X: Matrix) -> Matrix:
    """R of X = QR, made by rotating each row in turn into the rows above it.

    Suppose that the rows above row i are triangular. Rotating row i with row j makes
    its entry j zero. Going from left to right, both rows are zero before column j, so
    no zero is spoilt, and row i ends up as part of the triangle or as zeros. Rotations
    keep the products of the columns, so R'R = X'X.

    Proved in Chapter 25, "Givens rotations". No call runs it: `lt.lm` runs
    `triangular_factor`, since on a full matrix reflections take two thirds as many
    operations.
    """
    A = working_copy(X)
    n, p = A.shape
    for i in range(1, n):
        for j in range(min(i, p)):
            if A[i, j] != 0:
                rotate(A[:, j:], j, i, *rotation(A[j, j], A[i, j]))
    return np.triu(A[:p])
