"""The active columns of the lasso's path, and their Cholesky factor (Chapter 12)."""

import numpy as np
from scipy.linalg import blas

from linreg_teach._types import Matrix, Positions, Vector

# A column with less of its mean square outside the span of the active ones is in it.
DEPENDENT = 1e-12


class ActiveSet:
    """Keeps the active rows of G = Z'Z/n, and the Cholesky factor of their block.

    The factor is packed by columns, so that a new column is written on its end.
    """

    def __init__(self, Z: Matrix) -> None:
        n, k = Z.shape
        room = min(n, k)
        self._Z, self._size = Z, 0
        self._gram = Z.T @ Z / n if k <= n else None  # else too large, and little used
        self._columns, self._signs = np.empty(room, np.intp), np.empty(room)
        self._rows = np.empty((room, k))
        self._half = np.empty(room)  # R'⁻¹signs, to which a new column adds one entry
        self._factor = np.empty(room * (room + 1) // 2)
        self.closed = np.zeros(k, bool)  # active, or in the span of those that are

    @property
    def columns(self) -> Positions:
        return self._columns[: self._size]

    @property
    def signs(self) -> Vector:
        return self._signs[: self._size]

    def direction(self) -> tuple[Vector, Vector]:
        """The d with G d = signs on the active columns, and G d on all columns.

        Moving the active slopes by d lowers the pulls Z'(y - Zb)/n by G d. Each active
        pull is λ times its sign, so to stay a solution as λ falls by 1 it must fall by
        that sign. With the active block of G held as R'R, two triangular solves give d.

        Proved in Chapter 12, "The path is made of straight pieces". Run by `lt.lasso`,
        `lt.lasso_path` and `lt.lars`.
        """
        size = self._size
        if not size:
            return np.zeros(0), np.zeros(len(self.closed))
        d = blas.dtpsv(size, self._factor, self._half[:size])
        return d, d.dot(self._rows[:size])

    def add(self, j: int, sign: float) -> None:
        """Admit column j, unless the active columns can reproduce it.

        The active block R'R gains a column c and a corner Gⱼⱼ. Give R a column a and a
        corner t, and multiply out: R'a = c and t² = Gⱼⱼ - a'a, while the rest of R
        stands. This t² is the mean square of what the active columns leave unexplained
        of column j, so it is zero just when they can reproduce it.

        Proved in Chapter 25, "Cholesky factorisation". Explained in Chapter 12, "The
        whole path". Run by `lt.lasso`, `lt.lasso_path` and `lt.lars`.
        """
        Z, size = self._Z, self._size
        self.closed[j] = True
        if size == len(self._columns):
            return
        row = Z[:, j] @ Z / len(Z) if self._gram is None else self._gram[j]
        above = self._forward(row[self._columns[:size]])
        left = row[j] - above.dot(above)
        if left > DEPENDENT:
            start, corner = size * (size + 1) // 2, left**0.5
            self._factor[start : start + size] = above
            self._factor[start + size] = corner
            self._half[size] = (sign - above.dot(self._half[:size])) / corner
            self._rows[size], self._columns[size], self._signs[size] = row, j, sign
            self._size += 1

    def remove(self, j: int) -> None:
        """Let column j go, which may free others from the span.

        The active block of G loses a row and a column. Cutting that column out of R
        would leave no triangle, and columns seldom leave, so the smaller block is
        factored afresh. A column that was refused may have depended on j, so all are
        opened again.

        Explained in Chapter 12, "The whole path". Run by `lt.lasso`, and by `lt.lars`
        with lasso=True.
        """
        stay = self.columns != j
        self._size -= 1
        for array in self._rows, self._columns, self._signs:
            array[: self._size] = array[: self._size + 1][stay]
        lower = np.linalg.cholesky(self._rows[: self._size, self.columns])
        packed = lower[np.tri(self._size, dtype=bool)]
        self._factor[: len(packed)] = packed
        self._half[: self._size] = self._forward(self.signs)
        self.closed[:] = False
        self.closed[self.columns] = True

    def _forward(self, v: Vector) -> Vector:
        """R'⁻¹v."""
        return blas.dtpsv(len(v), self._factor, v, trans=1) if len(v) else v
