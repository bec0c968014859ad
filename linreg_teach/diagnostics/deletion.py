"""Influence of one row: Cook's distance, DFBETAS, DFFITS, COVRATIO (Chapter 16)."""

import numpy as np

from linreg_teach._types import Matrix, Vector


def coefficient_changes(Q: Matrix, R_inverse: Matrix, deleted: Vector) -> Matrix:
    """Row i is b less the estimate without row i: (X'X)⁻¹ x_i e_i / (1 - h_ii).

    The estimate c without row i solves the normal equations of the other rows, and
    misses row i by the deleted residual dᵢ = eᵢ/(1 - hᵢ). So over all the rows
    X'(y - Xc) = xᵢdᵢ. Replace X'y by X'Xb, which leaves X'X(b - c) = xᵢdᵢ, and multiply
    by the inverse.

    Proved in Chapter 16, "Deleting a row". Run by `lt.dfbetas`.
    """
    return (Q @ R_inverse.T) * deleted[:, None]  # X = QR, so X (X'X)⁻¹ = Q R⁻¹'


def scaled_changes(changes: Matrix, R_inverse: Matrix, s_deleted: Vector) -> Matrix:
    """DFBETAS: each change in standard errors of its coefficient.

    The standard deviation of bⱼ is σ times the root of entry j on the diagonal of
    (X'X)⁻¹ = R⁻¹R⁻¹', and that root is the length of row j of R⁻¹. For σ we take the s
    of the fit without row i, so that a wild row cannot lengthen its own yardstick.

    Explained in Chapter 16, "Three yardsticks". Run by `lt.dfbetas`.
    """
    return changes / np.linalg.norm(R_inverse, axis=1) / s_deleted[:, None]


def dffits(rstudent: Vector, leverage: Vector) -> Vector:
    """How far a row moves its own fitted value, in standard errors of that value.

    Deleting row i moves b by (X'X)⁻¹xᵢ eᵢ/(1 - hᵢ), and so moves xᵢ'b by
    hᵢ eᵢ/(1 - hᵢ). The standard error of xᵢ'b is s√hᵢ, with s taken from the other
    rows. Divide by that, and write tᵢ for R-student, which is eᵢ/(s√(1 - hᵢ)) with the
    same s.

    Proved in Chapter 16, "Influence is residual times leverage". Run by `lt.influence`.
    """
    return rstudent * np.sqrt(leverage / (1 - leverage))


def cooks_distance(studentized: Vector, leverage: Vector, p: int) -> Vector:
    """How far all fitted values move when one row is left out, in units of p s².

    Deleting row i moves b by (X'X)⁻¹xᵢ eᵢ/(1 - hᵢ), so the fitted values move a squared
    distance hᵢ eᵢ²/(1 - hᵢ)². Divide by p s², and write rᵢ² for eᵢ²/(s²(1 - hᵢ)).

    Proved in Chapter 16, "Influence is residual times leverage". Run by `lt.influence`.
    """
    return studentized**2 / p * leverage / (1 - leverage)


def covratio(s_deleted: Vector, s: float, leverage: Vector, p: int) -> Vector:
    """The determinant of the estimated covariance of b: without the row, over with.

    The covariance is s²(X'X)⁻¹, and s² comes out of a p by p determinant to the power
    p. If X = QR and q' is row i of Q, deleting that row turns X'X = R'R into
    R'(I - qq')R. The middle matrix multiplies q by 1 - hᵢ and leaves alone all that is
    orthogonal to q. So det X'X is multiplied by 1 - hᵢ, and the determinant of the
    inverse is divided by it.

    Proved in Chapter 16, "COVRATIO". Run by `lt.influence`.
    """
    return (s_deleted / s) ** (2 * p) / (1 - leverage)
