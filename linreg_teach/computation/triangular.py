"""Chapter 25: solving triangular equations, and reading a fit from a triangle."""

import numpy as np

from linreg_teach._arrays import augmented_triangle, right_side, upper_triangle
from linreg_teach._types import Matrix, Vector


def back_substitution(R: Matrix, z: Vector) -> Vector:
    """Solve Rb = z for an upper triangular R. z may have several columns."""
    R, b = upper_triangle(R), right_side(z, len(R))
    for j in reversed(range(len(R))):
        b[j] = (b[j] - R[j, j + 1 :] @ b[j + 1 :]) / R[j, j]
    return b


def forward_substitution(L: Matrix, c: Vector) -> Vector:
    """Solve Lz = c for a lower triangular L. c may have several columns."""
    L, z = upper_triangle(np.transpose(L)).T, right_side(c, len(L))
    for j in range(len(L)):
        z[j] = (z[j] - L[j, :j] @ z[:j]) / L[j, j]
    return z


def read_triangle(T: Matrix) -> tuple[Vector, float, Matrix]:
    """b, SSE and (X'X)⁻¹, from an upper triangular T with T'T = [X y]'[X y]."""
    T = augmented_triangle(T)
    p = T.shape[1] - 1
    R, z, t = T[:p, :p], T[:p, p], T[p:, p]
    R_inverse = back_substitution(R, np.eye(p))
    return back_substitution(R, z), float(t @ t), R_inverse @ R_inverse.T
