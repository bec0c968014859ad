"""Chapter 16: what leaving out a row would change, from the one fit to all rows."""

import numpy as np

from linreg_teach._types import Matrix, Vector


def coefficient_changes(Q: Matrix, R_inverse: Matrix, deleted: Vector) -> Matrix:
    """Row i is b less the estimate without row i: (X'X)⁻¹ x_i e_i / (1 - h_ii)."""
    return (Q @ R_inverse.T) * deleted[:, None]  # X = QR, so X (X'X)⁻¹ = Q R⁻¹'


def scaled_changes(changes: Matrix, R_inverse: Matrix, s_deleted: Vector) -> Matrix:
    """DFBETAS: each change in standard errors of its coefficient."""
    return changes / np.linalg.norm(R_inverse, axis=1) / s_deleted[:, None]


def dffits(rstudent: Vector, leverage: Vector) -> Vector:
    """How far a row moves its own fitted value, in standard errors of that value."""
    return rstudent * np.sqrt(leverage / (1 - leverage))


def cooks_distance(studentized: Vector, leverage: Vector, p: int) -> Vector:
    """How far all fitted values move when one row is left out, in units of p s².

    Deleting row i moves b by (X'X)⁻¹xᵢ eᵢ/(1 - hᵢ), so the fitted values move a squared
    distance hᵢ eᵢ²/(1 - hᵢ)². Divide by p s², and write rᵢ² for eᵢ²/(s²(1 - hᵢ)).

    Proved in Chapter 16, "Influence is residual times leverage". Run by `lt.influence`.
    """
    return studentized**2 / p * leverage / (1 - leverage)


def covratio(s_deleted: Vector, s: float, leverage: Vector, p: int) -> Vector:
    """The determinant of the estimated covariance of b: without the row, over with."""
    return (s_deleted / s) ** (2 * p) / (1 - leverage)
