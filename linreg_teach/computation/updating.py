"""Updating a fit: Woodbury's formula, recursive least squares and QR (Chapter 27)."""

import numpy as np
from scipy.linalg import solve_triangular

from linreg_teach._errors import RegressionError
from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.rotations import rotate, rotation

# A difference that is this small beside its terms is nothing but their rounding.
_ROUNDING = 1e-14
_CANNOT_DELETE = (
    "This row cannot be deleted. Either it was never added, or the other rows have "
    "dependent columns, or rounding has lost them: fit them afresh."
)


def woodbury(A_inv: Matrix, U: Matrix, D: Matrix, V: Matrix) -> Matrix:
    """The inverse of A + UDV from that of A. Only matrices of D's size are inverted.

    Put K = D⁻¹ + VA⁻¹U, so that (A + UDV)A⁻¹U = UDK. Now multiply A⁻¹ - A⁻¹UK⁻¹VA⁻¹ on
    the left by A + UDV. The first term gives I + UDVA⁻¹ and the second gives
    -UDKK⁻¹VA⁻¹, so the product is I.

    Proved in Chapter 27, "Sherman–Morrison–Woodbury". No call runs it:
    `lt.group_influence` runs `group_move`, which applies the formula to deleted rows
    without forming (X'X)⁻¹.
    """
    try:
        K = np.linalg.inv(D) + V @ A_inv @ U
        return A_inv - (A_inv @ U) @ np.linalg.solve(K, V @ A_inv)
    except np.linalg.LinAlgError:
        raise RegressionError("D and A + UDV must both be invertible.") from None


def recursive_step(
    C: Matrix, b: Vector, sse: float, x: Vector, y: float, sign: int = 1
) -> tuple[Matrix, Vector, float]:
    """C = (X'X)⁻¹, b and SSE with the row (x, y) added, or deleted if `sign` is -1.

    With g the sign, X'X gains gxx'. Put h = x'Cx, and Woodbury's formula takes
    Cxx'C/(g + h) from C. If d = y - x'b is the miss, the old b fails the new normal
    equations by gxd, and the new C turns that into the move Cxd/(g + h). The move adds
    hd²/(g + h)² to the old rows' sum of squares, and the row itself brings
    gd²/(g + h)², which together make d²/(g + h).

    Proved in Chapter 27, "Recursive least squares". No call runs it: `lt.lm_chunks`
    runs `merge` on triangles, since carrying (X'X)⁻¹ squares the condition number.
    """
    direction = C @ x
    miss = y - x @ b
    h = x @ direction
    if sign < 0 and 1 - h <= _ROUNDING:
        raise RegressionError(_CANNOT_DELETE)
    share = 1 / (sign + h)
    return (
        C - share * np.outer(direction, direction),
        b + share * miss * direction,
        float(sse + share * miss**2),
    )


def add_row(R: Matrix, z: Vector) -> Matrix:
    """The triangular factor of R'R + zz'.

    R with z' beneath it has the products R'R + zz', and rotations do not change them.
    Rotating row j with the bottom row clears entry j of the bottom row. Going from left
    to right, both are zero before column j, so no zero is spoilt. The bottom row ends
    empty, and what is above it is the new triangle.

    Proved in Chapter 27, "Rows of a triangle". No call runs it: `lt.lm_chunks` runs
    `triangular_factor`, which adds many rows at once by reflections, and is faster.
    """
    A = np.vstack([R, z], dtype=float)
    for j in range(len(R)):
        rotate(A[:, j:], j, -1, *rotation(A[j, j], A[-1, j]))
    return A[:-1]


def delete_row(R: Matrix, z: Vector) -> Matrix:
    """The triangular factor of R'R - zz'. R must be invertible.

    Solve R'a = z. Then R'R - zz' = R'(I - aa')R, which is positive definite just when
    ‖a‖ < 1. Extend a to length 1 by a last entry, and rotate all of it into that entry.
    The rotations multiply to a matrix whose last row is the extended a, so they turn
    zeros beneath R into a'R = z'. They keep the products, so the rows above have
    R'R - zz', and working from the last row up keeps those rows triangular.

    Proved in Chapter 27, "Rows of a triangle". No call runs it: `lt.influence` needs no
    new triangle, since a row's residual and leverage say what deleting it would do.
    """
    if not np.diag(R).all():
        raise RegressionError(_CANNOT_DELETE)
    a = solve_triangular(R, z, trans="T")
    if 1 - a @ a <= _ROUNDING:
        raise RegressionError(_CANNOT_DELETE)
    A = np.vstack([R, np.zeros(len(R))])
    last = np.sqrt(1 - a @ a)
    for j in reversed(range(len(R))):
        rotate(A[:, j:], -1, j, *rotation(last, a[j]))
        last = np.hypot(last, a[j])
    return A[:-1]


def delete_column(R: Matrix, j: int) -> Matrix:
    """The triangular factor of the same rows without column j.

    Each entry of R'R involves just two columns, so R without column j has the right
    products. But each later column has moved one place left, and reaches one row below
    the diagonal. Rotating rows i and i + 1 clears that entry of column i, keeps the
    products and spoils no earlier zero. The last row ends empty.

    Proved in Chapter 27, "Columns of a triangle". No call runs it: `lt.lm` runs
    `independent_columns`, which mends the triangle with one call of LAPACK's QR in
    place of a loop of rotations.
    """
    A = np.delete(R, j, axis=1).astype(float)
    for i in range(len(R))[j:-1]:
        rotate(A[:, i:], i, i + 1, *rotation(A[i, i], A[i + 1, i]))
    return np.triu(A[:-1])


def add_column(Q: Matrix, R: Matrix, v: Vector) -> tuple[Matrix, Matrix]:
    """The QR decomposition of [QR v].

    Put r = Q'v and u = v - Qr, which is one step of Gram–Schmidt. Then Q'u = 0, so
    u/‖u‖ can join Q as a new orthonormal column. And v = Qr + ‖u‖(u/‖u‖), so the new
    column of R is r on top of ‖u‖.

    Proved in Chapter 27, "Columns of a triangle". No call runs it: `lt.step` runs
    `Candidates.moves`, which needs the remainder u of each column that might enter, but
    not the new factors.
    """
    r, u = np.zeros(len(R)), v
    for _ in range(2):  # the second pass removes what rounding left of the old columns
        along = Q.T @ u
        r, u = r + along, u - Q @ along
    length = np.linalg.norm(u)
    if length <= _ROUNDING * np.linalg.norm(v):
        raise RegressionError(
            "The new column is a combination of the others, and adds nothing to them."
        )
    bordered = np.block([[R, r[:, None]], [np.zeros(len(R)), length]])
    return np.column_stack([Q, u / length]), bordered
