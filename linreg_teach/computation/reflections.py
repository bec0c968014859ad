"""Chapter 25: Householder reflections, which make a column of zeros at a time."""

import numpy as np

from linreg_teach._arrays import working_copy
from linreg_teach._types import Matrix, Vector


def mirror(x: Vector) -> Vector:
    """The unit v for which x - 2v(v'x) lies on the first axis; zero if x is zero."""
    v = np.array(x, dtype=float)
    v[0] += np.copysign(np.linalg.norm(v), v[0])  # like signs, so nothing cancels
    return v / (np.linalg.norm(v) or 1.0)


def reflect(A: Matrix, j: int) -> Vector:
    """Clear column j of A below the diagonal, in place, and return the mirror."""
    v = mirror(A[j:, j])
    A[j:, j:] -= np.outer(v, 2 * (v @ A[j:, j:]))
    A[j + 1 :, j] = 0
    return v


def householder(X: Matrix) -> tuple[list[Vector], Matrix]:
    """The mirrors that make X triangular, and the triangle R."""
    A = working_copy(X)
    mirrors = [reflect(A, j) for j in range(min(A.shape))]
    return mirrors, A[: len(mirrors)].copy()


def orthonormal_factor(mirrors: list[Vector]) -> Matrix:
    """Q of X = QR: the first columns of the identity, reflected in reverse order."""
    Q = np.eye(len(mirrors[0]), len(mirrors))
    for j, v in reversed(list(enumerate(mirrors))):
        Q[j:, j:] -= np.outer(v, 2 * (v @ Q[j:, j:]))
    return Q
