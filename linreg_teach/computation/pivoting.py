"""QR factorisation with column pivoting, and the numerical rank (Chapter 25)."""

import numpy as np

from linreg_teach._arrays import working_copy
from linreg_teach._errors import require_probability
from linreg_teach._types import Matrix, Positions
from linreg_teach.computation.reflections import reflect


def pivoted_qr(X: Matrix) -> tuple[Matrix, Positions]:
    """R and an order of the columns, with X[:, order] = QR.

    After j reflections, the part of a column below the first j rows is as long as its
    residual on the j columns already chosen. The next reflection puts that length on
    the diagonal. Residuals only shrink as columns are chosen, so taking the longest
    each time makes the diagonal fall in size, and leaves any zeros to the end.

    Proved in Chapter 25, "QR with column pivoting". No call runs it: `lt.lm` runs
    `independent_columns`, since the order of the terms should decide which column is
    dropped, and their units should not.
    """
    A = working_copy(X)
    order = np.arange(A.shape[1])
    for j in range(min(A.shape)):
        longest = j + int(np.argmax(np.linalg.norm(A[j:, j:], axis=0)))
        A[:, [j, longest]] = A[:, [longest, j]]
        order[[j, longest]] = order[[longest, j]]
        reflect(A, j)
    return A[: min(A.shape)].copy(), order


def numerical_rank(R: Matrix, tolerance: float = 1e-12) -> int:
    """How many diagonal entries of a pivoted R exceed `tolerance` times the first.

    Each diagonal entry of a pivoted R is, in size, the longest residual that any column
    has on those already chosen. It is zero just when they span all the columns, so the
    rank is the number of entries that are not zero. Rounding leaves specks in place of
    zeros, so each is compared with the first and largest. The count can be too high:
    columns may be dependent to within rounding though no diagonal entry is small, as in
    Kahan's matrix. The singular values show that.

    Proved in Chapter 25, "QR with column pivoting". No call runs it: `lt.lm` runs
    `independent_columns`, since one tolerance for all the columns makes the rank depend
    on their units.
    """
    require_probability("tolerance", tolerance)
    lengths = np.abs(np.diag(working_copy(R)))
    return int(np.sum(lengths > tolerance * lengths[0]))
