"""Appendix A: square roots, partitioned matrices and quadratic forms."""

import numpy as np

from linreg_teach._arrays import require_blocks, require_symmetric
from linreg_teach._errors import RegressionError
from linreg_teach._types import Matrix, Vector

# Relative to the largest eigenvalue, a discrepancy this small is rounding.
_ROUNDING = 1e-10
# An inverse that magnifies rounding by this much has hardly a digit left.
_LOST_TO_ROUNDING = 1e14


def symmetric_root(A: Matrix) -> Matrix:
    """The positive semidefinite matrix whose square is A."""
    require_symmetric(A, "A")
    eigenvalues, V = np.linalg.eigh(A)  # smallest first
    if eigenvalues[0] < -_ROUNDING * eigenvalues[-1]:
        raise RegressionError(
            f"A has the negative eigenvalue {eigenvalues[0]:.3g}, "
            "so it has no symmetric square root."
        )
    roots = np.sqrt(np.maximum(eigenvalues, 0))  # a zero may have been rounded below 0
    return V @ np.diag(roots) @ V.T


def partitioned_inverse(A: Matrix, B: Matrix, D: Matrix) -> Matrix:
    """The inverse of the symmetric matrix [[A, B], [B', D]], from two smaller ones."""
    require_blocks(A, B, D)
    A_inv = _inverse(A, "The block A", source=A)
    G = A_inv @ B
    S_inv = _inverse(D - B.T @ G, "The Schur complement of A", source=D)
    return np.block(
        [
            [A_inv + G @ S_inv @ G.T, -G @ S_inv],
            [-S_inv @ G.T, S_inv],
        ]
    )


def quadratic_form_mean(A: Matrix, mean: Vector, cov: Matrix) -> float:
    """The mean of y'Ay, for any random vector y with this mean and covariance."""
    return float(np.trace(A @ cov) + mean @ A @ mean)


def _inverse(A: Matrix, name: str, source: Matrix) -> Matrix:
    """The inverse of A, unless rounding in `source` could account for all of it."""
    singular = RegressionError(f"{name} is singular, so it has no inverse.")
    try:
        inverse = np.linalg.inv(A)
    except np.linalg.LinAlgError:
        raise singular from None
    if np.sum(np.abs(inverse * source)) > _LOST_TO_ROUNDING:  # the units cancel
        raise singular
    return inverse
