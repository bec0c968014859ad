"""QR factorisation by classical and modified Gram–Schmidt (Chapter 25)."""

import numpy as np

from linreg_teach._arrays import dependent_column, working_copy
from linreg_teach._types import Matrix, Vector

# A remainder this much shorter than its column is rounding, and has no direction.
_NEGLIGIBLE = 1e-14


def classical_gram_schmidt(X: Matrix) -> tuple[Matrix, Matrix]:
    """Q and R with X = QR. Each column is cleared of all the earlier ones at once.

    Column j of X = QR says that Xⱼ = r₁ⱼq₁ + ... + rⱼⱼqⱼ. The q's are orthonormal, so
    multiplying by an earlier qᵢ' gives rᵢⱼ = qᵢ'Xⱼ. Taking those parts from Xⱼ leaves
    rⱼⱼqⱼ, whose length is rⱼⱼ and whose direction is qⱼ.

    Proved in Chapter 25, "QR factorisation". No call runs it: `lt.lm` runs
    `triangular_factor`, which uses reflections, since rounding can leave this Q far
    from orthogonal.
    """
    Q = working_copy(X)
    R = np.zeros((Q.shape[1], Q.shape[1]))
    for j in range(len(R)):
        R[:j, j] = Q[:, :j].T @ Q[:, j]
        Q[:, j] -= Q[:, :j] @ R[:j, j]
        R[j, j] = _length_left(Q[:, j], R[:j, j])
        Q[:, j] /= R[j, j]
    return Q, R


def modified_gram_schmidt(X: Matrix) -> tuple[Matrix, Matrix]:
    """Q and R with X = QR. Each finished column is taken out of all the later ones.

    In X = QR the entry rᵢⱼ is qᵢ'Xⱼ. Taking multiples of earlier q's from Xⱼ does not
    change that product, since they are orthogonal to qᵢ, so it may be measured on what
    is left of Xⱼ. On paper nothing changes. In a computer each step then also removes
    what earlier rounding has put along qᵢ.

    Proved in Chapter 25, "QR factorisation". No call runs it: `lt.lm` runs
    `triangular_factor`, which uses LAPACK's reflections and need not keep the n rows of
    Q.
    """
    Q = working_copy(X)
    R = np.zeros((Q.shape[1], Q.shape[1]))
    for j in range(len(R)):
        R[j, j] = _length_left(Q[:, j], R[:j, j])
        Q[:, j] /= R[j, j]
        R[j, j + 1 :] = Q[:, j] @ Q[:, j + 1 :]
        Q[:, j + 1 :] -= np.outer(Q[:, j], R[j, j + 1 :])
    return Q, R


def _length_left(remainder: Vector, removed: Vector) -> float:
    """The length of what is left of a column, which must be more than rounding."""
    length, j = float(np.linalg.norm(remainder)), len(removed)
    if j >= len(remainder) or length <= _NEGLIGIBLE * np.linalg.norm(removed):
        raise dependent_column(j)
    return length
