"""Chapter 26: counting correct digits, and an answer to count them against."""

from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from linreg_teach._arrays import response, working_copy
from linreg_teach._errors import RegressionError
from linreg_teach._types import Matrix, Vector


def correct_digits(computed: ArrayLike, truth: ArrayLike) -> Vector:
    """-log10 of each relative error, held between 0 and 15.

    Where the truth is zero the error is absolute. A missing value has no digits right.

    >>> correct_digits([3.1416, 0.001, np.nan], [np.pi, 0, 1]).round(1)
    array([5.6, 3. , 0. ])
    """
    ours, right = np.asarray(computed, dtype=float), np.asarray(truth, dtype=float)
    error = abs(ours - right) / np.where(right == 0, 1, abs(right))
    return np.log10(1 / np.clip(np.nan_to_num(error, nan=1), 1e-15, 1))


def exact_least_squares(X: Matrix, y: Vector) -> Vector:
    """b from the normal equations in fractions, rounded only at the end. It is slow.

    A float is taken at its stored value. Entries may also be Fractions.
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
