"""Chapter 25: QR by clearing each column of the columns before it."""

import numpy as np

from linreg_teach._arrays import dependent_column, working_copy
from linreg_teach._types import Matrix, Vector

# A remainder this much shorter than its column is rounding, and has no direction.
_NEGLIGIBLE = 1e-14


def classical_gram_schmidt(X: Matrix) -> tuple[Matrix, Matrix]:
    """Q and R with X = QR. Each column is cleared of all the earlier ones at once."""
    Q = working_copy(X)
    R = np.zeros((Q.shape[1], Q.shape[1]))
    for j in range(len(R)):
        R[:j, j] = Q[:, :j].T @ Q[:, j]
        Q[:, j] -= Q[:, :j] @ R[:j, j]
        R[j, j] = _length_left(Q[:, j], R[:j, j])
        Q[:, j] /= R[j, j]
    return Q, R


def modified_gram_schmidt(X: Matrix) -> tuple[Matrix, Matrix]:
    """Q and R with X = QR. Each finished column is taken out of all the later ones."""
    Q = working_copy(X)
    R = np.zeros((Q.shape[1], Q.shape[1]))
    for j in range(len(R)):
        R[j, j] = _length_left(Q[:, j], R[:j, j])
        Q[:, j] /= R[j, j]
        R[j, j + 1 :] = Q[:, j] @ Q[:, j + 1 :]
        Q[:, j + 1 :] -= np.outer(Q[:, j], R[j, j + 1 :])
    return Q, R


def _length_left(remainder: Vector, removed: Vector) -> float:
    length, j = float(np.linalg.norm(remainder)), len(removed)
    if j >= len(remainder) or length <= _NEGLIGIBLE * np.linalg.norm(removed):
        raise dependent_column(j)
    return length
