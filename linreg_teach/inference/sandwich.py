"""Robust (sandwich) standard errors, HC0 to HC3, for unequal variances (Chapter 19)."""

import numpy as np

from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.blocks import row_blocks, triangular_factor


def sandwich_covariance(X: Matrix, variances: Vector) -> Matrix:
    """Var b when the errors are uncorrelated and have these variances.

    With A = (X'X)⁻¹X' we have b = β + Aε, so Var b = AΩA', where Ω is the covariance
    matrix of the errors. As they are uncorrelated, Ω is diagonal, and AΩ is just A with
    each column multiplied by the variance of its row of the data.

    Proved in Chapter 19, "Least squares with unequal variances". No call runs it:
    `lt.summary` with cov="HC3" runs `sandwich_factor` and `sandwich_se`, which reuse
    the fit's R and give each standard error as a length, with no terms to cancel.
    """
    A = np.linalg.pinv(X)  # (p, n): (X'X)⁻¹X', so that b = Ay
    return (A * variances) @ A.T


def row_variances(e: Vector, leverage: Vector, p: int, kind: str) -> Vector:
    """What stands in for each row's variance, in the estimators "HC0" to "HC3".

    An estimate Σaᵢyᵢ has variance Σaᵢ²σᵢ². Each eᵢ² is a poor estimate of σᵢ², but
    chance averages out in the sum, which is HC0. With equal variances eᵢ² has mean
    (1 - hᵢ)σ², so HC2 divides by 1 - hᵢ, and HC1 by its average, 1 - p/n. Whatever the
    variances, that mean is at least (1 - hᵢ)²σᵢ², so HC3 is never too small on average.

    Proved in Chapter 19, "The sandwich estimator". Proved in Chapter 19, "Correcting
    for leverage". Run by `lt.summary`, `lt.confint` and `lt.t_test` with cov="HC0" to
    "HC3".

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
    """M with MM' = Q' diag(variances) Q, the filling of the sandwich, where X = QR.

    Let Ω = diag(variances). Since b = R⁻¹Q'y, its covariance matrix is R⁻¹(Q'ΩQ)R⁻¹'.
    Multiply each row of Q by its standard deviation to get B, so that the filling Q'ΩQ
    is B'B. If T is the triangle of B's own QR factorisation then B'B = T'T, so M = T'
    will do. T can be built up a block of rows at a time.

    Proved in Chapter 19, "Least squares with unequal variances". Proved in Chapter 27,
    "QR by blocks". Run by `lt.summary`, `lt.confint` and `lt.t_test` with cov="HC0" to
    "HC3".
    """
    sd = np.sqrt(variances)
    blocks = (sd[rows, None] * Q[rows] for rows in row_blocks(len(Q)))
    return triangular_factor(blocks, Q.shape[1]).T


def sandwich_se(Z: Matrix, M: Matrix) -> Vector:
    """The sandwich standard error of each c'b, given c'R⁻¹ as a row of Z.

    The sandwich is R⁻¹MM'R⁻¹', so it gives c'b the variance (c'R⁻¹M)(c'R⁻¹M)'. That is
    the squared length of a row of ZM. If every row's variance is s², then MM' = s²I and
    this is the classical standard error.

    Proved in Chapter 19, "Least squares with unequal variances". Proved in Chapter 19,
    "The sandwich estimator". Run by `lt.summary`, `lt.confint` and `lt.t_test` with
    cov="HC0" to "HC3".
    """
    return np.linalg.norm(Z @ M, axis=1)
