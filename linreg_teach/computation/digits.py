"""Counting correct digits, and exact least squares in fractions (Chapter 26)."""

from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from linreg_teach._arrays import response, working_copy
from linreg_teach._errors import RegressionError
from linreg_teach._types import Matrix, Vector


def correct_digits(computed: ArrayLike, truth: ArrayLike) -> Vector:
    """-log10 of each relative error, held between 0 and 15.

    Where the truth is zero the error is absolute. A missing value has no digits right.

    Two numbers that share their first m digits differ by about 10⁻ᵐ of their size, so
    minus the logarithm of the relative error counts the digits shared. The count stops
    at 15 because a stored number has only about 16, and certified values have 15.

    Explained in Chapter 26, "Counting digits". No call runs it, since it needs the true
    answer: it serves to test a solver.

    >>> correct_digits([3.1416, 0.001, np.nan], [np.pi, 0, 1]).round(1)
    array([5.6, 3. , 0. ])
    """
    ours, right = np.asarray(computed, dtype=float), np.asarray(truth, dtype=float)
    error = abs(ours - right) / np.where(right == 0, 1, abs(right))
    return np.log10(1 / np.clip(np.nan_to_num(error, nan=1), 1e-15, 1))


def exact_least_squares(X: Matrix, y: Vector) -> Vector:
    """b from the normal equations in fractions, rounded only at the end. It is slow.

    A float is taken at its stored value. Entries may also be Fractions.

    Start from the equations [X'X X'y]. Dividing row j by its pivot and clearing column
    j from the other rows keeps their solution, and ends at [I b]. This uses only the
    four operations of arithmetic, which are exact in fractions. Pivot j is the SSE of
    column j on the earlier ones, so it is zero only if it depends on them.

    Proved in Chapter 2, "Normal equations". Explained in Chapter 26, "Counting digits".
    No call runs it, since the fractions grow very long: `lt.lm` runs `least_squares`,
    and with refine=True wins back the lost digits by `refine`.
    """
    response(y, len(working_copy(X)))  # only to check them: a copy would be rounded
    A = np.vectorize(Fraction, otypes=[object])(np.column_stack([X, y]))
    M = A[:, :-1].T @ A
    for j in range(len(M)):
        if M[j, j] == 0:
            raise RegressionError(f"Column {j} depends on earlier ones. Leave it out.")
        M[j] /= M[j, j]
        others = np.arange(len(M)) != j
        M[others] -= np.outer(M[others, j], M[j])
    return M[:, -1].astype(float)
