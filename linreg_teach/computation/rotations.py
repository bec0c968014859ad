"""Chapter 25: Givens rotations, which make one zero at a time."""

import math

import numpy as np

from linreg_teach._arrays import working_copy
from linreg_teach._types import Matrix


def rotation(a: float, b: float) -> tuple[float, float]:
    """The cosine and sine that turn the point (a, b) to (r, 0), with r ≥ 0.

    >>> rotation(3, 4)
    (0.6, 0.8)
    """
    r = math.hypot(a, b)  # the root of a² + b², without overflow
    return (a / r, b / r) if r else (1.0, 0.0)


def rotate(A: Matrix, j: int, i: int, c: float, s: float) -> None:
    """Turn rows j and i of A, in place. A must hold floating-point numbers."""
    A[[j, i]] = np.array([[c, s], [-s, c]]) @ A[[j, i]]


def givens_triangle(X: Matrix) -> Matrix:
    """R of X = QR, made by rotating each row in turn into the rows above it."""
    A = working_copy(X)
    n, p = A.shape
    for i in range(1, n):
        for j in range(min(i, p)):
            if A[i, j] != 0:
                rotate(A[:, j:], j, i, *rotation(A[j, j], A[i, j]))
    return np.triu(A[:p])
