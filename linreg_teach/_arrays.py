"""Checked copies of the arrays that a reader hands straight to the mathematics."""

import numpy as np

from linreg_teach._errors import RegressionError
from linreg_teach._types import Matrix, Vector

# Beyond this size, or its reciprocal, a sum of squares may overflow or vanish.
_SQUARABLE = 1e140


def working_copy(A: Matrix, square: bool = False) -> Matrix:
    """A in floating point, safe to overwrite."""
    copy = _numbers(A, "The matrix")
    if copy.ndim != 2 or copy.size == 0:
        raise RegressionError(
            f"A matrix needs rows and columns, but this has shape {copy.shape}."
        )
    if square and copy.shape[0] != copy.shape[1]:
        raise RegressionError(f"The matrix must be square, not of shape {copy.shape}.")
    for j, size in enumerate(np.abs(copy).max(axis=0)):
        _require_squarable(f"Column {j}", size)
    return copy


def symmetric_copy(A: Matrix) -> Matrix:
    """A working copy of a matrix that must equal its transpose."""
    copy = working_copy(A, square=True)
    scale = np.sqrt(np.abs(np.diag(copy)))
    if (np.abs(copy - copy.T) > 1e-10 * np.outer(scale, scale)).any():
        raise RegressionError("The matrix must be symmetric, as X'X is.")
    return copy


def right_side(z: Matrix, rows: int) -> Matrix:
    """A copy of a vector, or of several as columns, with an entry for each row."""
    copy = _numbers(z, "The right side")
    if copy.ndim not in (1, 2) or len(copy) != rows:
        raise RegressionError(
            f"The right side must have {rows} rows, but has shape {copy.shape}."
        )
    return copy


def response(y: Vector, rows: int) -> Vector:
    """A copy of one response, with an entry for each row, that is safe to square."""
    copy = right_side(y, rows)
    if copy.ndim != 1:
        raise RegressionError(f"y must be a vector, but has shape {copy.shape}.")
    _require_squarable("y", np.abs(copy).max())
    return copy


def upper_triangle(R: Matrix) -> Matrix:
    """A working copy of a matrix that must be upper triangular and invertible."""
    copy = working_copy(R, square=True)
    if np.tril(copy, -1).any():
        raise RegressionError(
            "The matrix is not triangular in the right way: back substitution needs "
            "zeros below the diagonal, and forward substitution zeros above it."
        )
    if not np.diag(copy).all():
        raise dependent_column(int(np.argmin(np.abs(np.diag(copy)))))
    return copy


def augmented_triangle(T: Matrix) -> Matrix:
    """A working copy of the triangle of [X y], whose corner may be zero or absent."""
    copy = working_copy(T)
    if copy.shape[1] < 2 or np.tril(copy, -1).any():
        raise RegressionError(
            "The matrix must be an augmented triangle: the columns of R and then one "
            "for y, with zeros below the diagonal. Factor [X y] first."
        )
    return copy


def dependent_column(j: int) -> RegressionError:
    """The error for a factorisation that has nothing left to divide by."""
    return RegressionError(
        f"Nothing is left of column {j} on the diagonal, so the columns are "
        "dependent. Leave one out, or use pivoted_qr or jacobi_svd."
    )


def _require_squarable(name: str, size: float) -> None:
    if size > _SQUARABLE or 0 < size < 1 / _SQUARABLE:
        raise RegressionError(
            f"{name} has entries of size {size:.0e}, which cannot safely be squared. "
            "Change its units."
        )


def _numbers(A: Matrix, name: str) -> Matrix:
    try:
        copy = np.asarray(A)
        if np.iscomplexobj(copy):
            raise TypeError
        copy = copy.astype(float)
    except (TypeError, ValueError):
        raise RegressionError(f"{name} must be an array of real numbers.") from None
    if not np.isfinite(copy).all():
        raise RegressionError(f"{name} has a missing or infinite entry.")
    return copy


def paired(x: Vector, y: Vector) -> tuple[Vector, Vector]:
    """Two equally long vectors of finite numbers."""
    x, y = _as_numbers("x", x), _as_numbers("y", y)
    if x.ndim != 1 or x.shape != y.shape or not x.size:
        raise RegressionError(
            "x and y must be one-dimensional, equally long and not empty, but their "
            f"shapes are {x.shape} and {y.shape}."
        )
    for name, values in (("x", x), ("y", y)):
        if not np.isfinite(values).all():
            raise RegressionError(
                f"{name} has a missing or infinite value. Remove that row first."
            )
    return x, y


def _as_numbers(name: str, values: Vector) -> Vector:
    # numpy would turn dates and durations into counts of a unit that nobody chose.
    if np.asarray(values).dtype.kind in "mM":
        raise RegressionError(
            f"{name} holds dates or durations. Convert them to numbers, such as days."
        )
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise RegressionError(
            f"{name} holds something other than numbers. Convert or remove it first."
        ) from error


def require_sums(n: int, *raw_sums: float) -> None:
    """Refuse a count of rows, or a sum over them, that is no usable number."""
    if not (n >= 2 and float(n).is_integer()):
        raise RegressionError(f"n must be a whole number of at least 2, but is {n}.")
    if not np.isfinite(np.array(raw_sums, dtype=float)).all():
        raise RegressionError("One of the five sums is missing or infinite.")


def require_symmetric(A: Matrix, name: str) -> None:
    """Refuse anything but a finite matrix that equals its transpose."""
    A = np.asarray(A)
    if A.ndim != 2 or A.shape[0] != A.shape[1] or A.size == 0:
        raise RegressionError(
            f"{name} must be a square matrix, not of shape {A.shape}."
        )
    if not np.isfinite(A).all():
        raise RegressionError(f"{name} has a missing or infinite entry.")
    if np.abs(A - A.T).max() > 1e-10 * np.abs(A).max():
        raise RegressionError(f"{name} must be symmetric, but differs from {name}'.")


def require_blocks(A: Matrix, B: Matrix, D: Matrix) -> None:
    """Refuse blocks that do not make a symmetric [[A, B], [B', D]]."""
    require_symmetric(A, "A")
    require_symmetric(D, "D")
    if B.shape != (len(A), len(D)):
        raise RegressionError(
            f"To fit beside A and above D, B must have shape {(len(A), len(D))}, "
            f"not {B.shape}."
        )
