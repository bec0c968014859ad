"""Chapter 19: standard errors that allow each row a variance of its own."""

import numpy as np

from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.blocks import row_blocks, triangular_factor


def sandwich_covariance(X: Matrix, variances: Vector) -> Matrix:
    """Var b when the errors are uncorrelated and have these variances."""
    A = np.linalg.pinv(X)  # (p, n): (X'X)⁻¹X', so that b = Ay
    return (A * variances) @ A.T


def row_variances(e: Vector, leverage: Vector, p: int, kind: str) -> Vector:
    """What stands in for each row's variance, in the estimators "HC0" to "HC3".

    >>> row_variances(np.array([1.0, -1.0]), np.array([0.5, 0.5]), 1, "HC3")
    array([4., 4.])
    """
    n = len(leverage)
    shrinkage: dict[str, float | Vector] = {
        "HC0": 1.0,
        "HC1": 1 - p / n,
        "HC2": 1 - leverage,
        "HC3": (1 - leverage) ** 2,
    }
    return e**2 / shrinkage[kind]


def sandwich_factor(Q: Matrix, variances: Vector) -> Matrix:
    """M with MM' = Q' diag(variances) Q, the filling of the sandwich, where X = QR."""
    sd = np.sqrt(variances)
    blocks = (sd[rows, None] * Q[rows] for rows in row_blocks(len(Q)))
    return triangular_factor(blocks, Q.shape[1]).T


def sandwich_se(Z: Matrix, M: Matrix) -> Vector:
    """The sandwich standard error of each c'b, given c'R⁻¹ as a row of Z."""
    return np.linalg.norm(Z @ M, axis=1)
