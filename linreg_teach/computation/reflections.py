"""QR factorisation by Householder reflections (Chapter 25)."""

import numpy as np

from linreg_teach._arrays import working_copy
from linreg_teach._types import Matrix, Vector


def mirror(x: Vector) -> Vector:
    """The unit v for which x - 2v(v'x) lies on the first axis; zero if x is zero.

    If w is as long as x, then ‖x - w‖² = 2(x - w)'x. So for the unit v along x - w,
    2v(v'x) is x - w itself, and the reflection sends x to w. On the first axis there
    are two such w, with first entry ±‖x‖. Taking the sign opposite to that of x₁ makes
    the first entry of x - w a sum, which loses no digits.

    Proved in Chapter 25, "Householder reflections". No call runs it: `lt.lm` runs
    `triangular_factor`, where LAPACK finds the same mirrors faster.
    """
    v = np.array(x, dtype=float)
    v[0] += np.copysign(np.linalg.norm(v), v[0])  # like signs, so nothing cancels
    return v / (np.linalg.norm(v) or 1.0)


def reflect(A: Matrix, j: int) -> Vector:
    """Clear column j of A below the diagonal, in place, and return the mirror.

    The reflection I - 2vv' turns a column a into a - 2v(v'a), so the matrix need never
    be formed. Its mirror lays column j, from the diagonal down, on the first axis. It
    acts only on the rows from j on, where the columns already cleared are zero, so they
    stay as they are.

    Proved in Chapter 25, "Householder reflections". No call runs it: `lt.lm` runs
    `triangular_factor`, where LAPACK applies several reflections at once, which is
    faster.
    """
    v = mirror(A[j:, j])
    A[j:, j:] -= np.outer(v, 2 * (v @ A[j:, j:]))
    A[j + 1 :, j] = 0
    return v


def householder(X: Matrix) -> tuple[list[Vector], Matrix]:
    """The mirrors that make X triangular, and the triangle R.

    Reflection j clears column j below the diagonal and spoils no earlier zero, so after
    one for each column X has become R on top of rows of zeros. Reflections are
    orthogonal, so they keep the products of the columns, and R'R = X'X. They keep
    lengths too, and so cannot magnify an error already made.

    Proved in Chapter 25, "Householder reflections". No call runs it: `lt.lm` runs
    `triangular_factor`, which has LAPACK do the same, faster and a block of rows at a
    time.
    """
    A = working_copy(X)
    mirrors = [reflect(A, j) for j in range(min(A.shape))]
    return mirrors, A[: len(mirrors)].copy()


def orthonormal_factor(mirrors: list[Vector]) -> Matrix:
    """Q of X = QR: the first columns of the identity, reflected in reverse order.

    The reflections give Fₚ...F₁X = R on top of zeros. Each is its own inverse, so X is
    F₁...Fₚ times that stack, and only the first p columns of the product meet R. To
    find them, apply Fₚ first and F₁ last to the first p columns of I. When Fⱼ has its
    turn, the columns before j are still zero in the rows that it touches.

    Proved in Chapter 25, "Householder reflections". No call runs it, since a fit keeps
    no mirrors: `lt.influence` runs `Solution.coordinates`, which finds Q as XR⁻¹.
    """
    Q = np.eye(len(mirrors[0]), len(mirrors))
    for j, v in reversed(list(enumerate(mirrors))):
        Q[j:, j:] -= np.outer(v, 2 * (v @ Q[j:, j:]))
    return Q
