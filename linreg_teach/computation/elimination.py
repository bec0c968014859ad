"""Chapter 25: Gaussian elimination, and its symmetric form, Cholesky's."""

import numpy as np

from linreg_teach._arrays import (
    dependent_column,
    response,
    symmetric_copy,
    working_copy,
)
from linreg_teach._errors import RegressionError
from linreg_teach._types import Matrix, Positions, Vector
from linreg_teach.computation.triangular import forward_substitution


def lu(A: Matrix, exchange: bool = True) -> tuple[Matrix, Matrix, Positions]:
    """L, U and an order of the rows, with A[order] = LU."""
    A = working_copy(A, square=True)
    p, order = len(A), np.arange(len(A))
    for j in range(p):
        i = j + int(np.argmax(np.abs(A[j:, j])))
        if exchange:
            A[[j, i]], order[[j, i]] = A[[i, j]], order[[i, j]]
        if A[j, j] == 0:
            raise _zero_pivot(j, curable=bool(A[j:, j].any()))
        A[j + 1 :, j] /= A[j, j]  # the multipliers, kept where the zeros would go
        A[j + 1 :, j + 1 :] -= np.outer(A[j + 1 :, j], A[j, j + 1 :])
    return np.tril(A, -1) + np.eye(p), np.triu(A), order


def cholesky(A: Matrix) -> Matrix:
    """The upper triangular R with a positive diagonal and R'R = A."""
    A = symmetric_copy(A)
    R = np.zeros_like(A)
    for j in range(len(A)):
        row = A[j, j:] - R[:j, j] @ R[:j, j:]  # what the earlier rows leave of row j
        if row[0] <= 0:
            raise _not_positive_definite(j)
        R[j, j:] = row / np.sqrt(row[0])
    return R


def augmented_cholesky(X: Matrix, y: Vector) -> Matrix:
    """The Cholesky factor of [X y]'[X y], with a last entry that may be zero."""
    X, y = working_copy(X), response(y, len(X))
    R = cholesky(X.T @ X)
    z = forward_substitution(R.T, X.T @ y)
    sse = np.maximum(y @ y - z @ z, 0)  # rounding may take a perfect fit below zero
    return np.block([[R, z[:, None]], [np.zeros(len(R)), np.sqrt(sse)]])


def _zero_pivot(j: int, curable: bool) -> RegressionError:
    if curable:
        return RegressionError(f"Pivot {j} is zero. Use exchange=True.")
    return dependent_column(j)


def _not_positive_definite(j: int) -> RegressionError:
    return RegressionError(
        f"Pivot {j} is not positive, so to within rounding the matrix is not positive "
        "definite. If it is X'X, factor X itself with pivoted_qr or jacobi_svd."
    )
