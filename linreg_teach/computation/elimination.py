"""Gaussian elimination, and the LU and Cholesky factorisations (Chapter 25)."""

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
    """L, U and an order of the rows, with A[order] = LU.

    Subtracting aᵢⱼ/aⱼⱼ times row j from each later row i clears column j below the
    diagonal, and doing so for each j leaves U. Adding the same multiples back restores
    A, so A = LU, where L holds the multipliers below a diagonal of ones. Bringing the
    largest entry up to be the pivot keeps every multiplier at most 1 in size.

    Proved in Chapter 25, "LU factorisation". No call runs it: `lt.lm` runs
    `least_squares`, since forming X'X in order to eliminate would square the condition
    number.
    """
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
    """The upper triangular R with a positive diagonal and R'R = A.

    R is zero below its diagonal, so row j of R'R = A says that rⱼⱼ times row j of R is
    row j of A less the sum of rᵢⱼ times row i of R, over the earlier rows i. On the
    diagonal this remainder is rⱼⱼ², so dividing by the root of that entry gives row j.
    The entry is positive at every step exactly when A is positive definite.

    Proved in Chapter 25, "Cholesky factorisation". No call runs it: `lt.gls` factors
    the errors' covariance with LAPACK's faster version, and `lt.lm` never forms X'X.
    """
    A = symmetric_copy(A)
    R = np.zeros_like(A)
    for j in range(len(A)):
        row = A[j, j:] - R[:j, j] @ R[:j, j:]  # what the earlier rows leave of row j
        if row[0] <= 0:
            raise _not_positive_definite(j)
        R[j, j:] = row / np.sqrt(row[0])
    return R


def augmented_cholesky(X: Matrix, y: Vector) -> Matrix:
    """The Cholesky factor of [X y]'[X y], with a last entry that may be zero.

    Write the factor as T = [[R, z], [0, t]] and compare the blocks of T'T with those of
    [X y]'[X y]. They say that R'R = X'X, R'z = X'y and z'z + t² = y'y, which give R, z
    and t in turn. The last is found apart because t² is SSE, which may be zero.

    Proved in Chapter 25, "The augmented triangle". No call runs it: `lt.lm` runs
    `centred_factor`, which finds a triangle by reflections, since forming X'X squares
    the condition number.
    """
    X, y = working_copy(X), response(y, len(X))
    R = cholesky(X.T @ X)
    z = forward_substitution(R.T, X.T @ y)
    sse = np.maximum(y @ y - z @ z, 0)  # rounding may take a perfect fit below zero
    return np.block([[R, z[:, None]], [np.zeros(len(R)), np.sqrt(sse)]])


def _zero_pivot(j: int, curable: bool) -> RegressionError:
    """The error for a zero pivot, which says whether an exchange of rows would help."""
    if curable:
        return RegressionError(f"Pivot {j} is zero. Use exchange=True.")
    return dependent_column(j)


def _not_positive_definite(j: int) -> RegressionError:
    """The error for a pivot of Cholesky's method that has no positive root."""
    return RegressionError(
        f"Pivot {j} is not positive, so to within rounding the matrix is not positive "
        "definite. If it is X'X, factor X itself with pivoted_qr or jacobi_svd."
    )
