"""Back and forward substitution, and reading a fit from a triangle (Chapter 25)."""

import numpy as np

from linreg_teach._arrays import augmented_triangle, right_side, upper_triangle
from linreg_teach._types import Matrix, Vector


def back_substitution(R: Matrix, z: Vector) -> Vector:
    """Solve Rb = z for an upper triangular R. z may have several columns.

    R is zero below its diagonal, so equation j is rⱼⱼbⱼ + Σ rⱼₗbₗ = zⱼ, with the sum
    over l > j. The last equation has one unknown. Going upwards, the later entries of b
    are known by the time equation j is reached, and it gives bⱼ.

    Proved in Chapter 25, "Substitution". No call runs it: `lt.lm` runs `solve_factor`,
    which has LAPACK do the same substitution faster.
    """
    R, b = upper_triangle(R), right_side(z, len(R))
    for j in reversed(range(len(R))):
        b[j] = (b[j] - R[j, j + 1 :] @ b[j + 1 :]) / R[j, j]
    return b


def forward_substitution(L: Matrix, c: Vector) -> Vector:
    """Solve Lz = c for a lower triangular L. c may have several columns.

    L is zero above its diagonal, so equation j involves only the first j unknowns. The
    first equation has one. Going downwards, subtract from cⱼ the terms that are already
    known, and divide by the diagonal entry to get zⱼ.

    Proved in Chapter 25, "Substitution". No call runs it: `lt.predict` runs
    `Solution.coordinates`, which has LAPACK do the same substitution faster.
    """
    L, z = upper_triangle(np.transpose(L)).T, right_side(c, len(L))
    for j in range(len(L)):
        z[j] = (z[j] - L[j, :j] @ z[:j]) / L[j, j]
    return z


def read_triangle(T: Matrix) -> tuple[Vector, float, Matrix]:
    """b, SSE and (X'X)⁻¹, from an upper triangular T with T'T = [X y]'[X y].

    T and [X y] have the same products, so they give any vector the same length. Write
    T = [[R, z], [0, t]] and take the vector (-c, 1): then ‖y - Xc‖² = ‖z - Rc‖² + t².
    This is least when Rc = z, which gives b, and what remains is SSE = t². Lastly
    X'X = R'R, so its inverse is R⁻¹(R⁻¹)'.

    Proved in Chapter 25, "The augmented triangle". No call runs it: `lt.lm` runs
    `solve_factor`, which reads the triangle in the same way but also allows for aliased
    columns.
    """
    T = augmented_triangle(T)
    p = T.shape[1] - 1
    R, z, t = T[:p, :p], T[:p, p], T[p:, p]
    R_inverse = back_substitution(R, np.eye(p))
    return back_substitution(R, z), float(t @ t), R_inverse @ R_inverse.T
