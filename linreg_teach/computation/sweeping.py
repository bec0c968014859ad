"""The sweep operator, and all subsets at one sweep each (Chapter 27)."""

from collections.abc import Iterator

import numpy as np

from linreg_teach._errors import RegressionError
from linreg_teach._types import Mask, Matrix

# A pivot that has shrunk to this share of its first value is mostly rounding.
_LOST = 1e-12


def sweep(A: Matrix, j: int) -> Matrix:
    """A swept on its diagonal entry j. Sweeping there again gives A back.

    In [X y]'[X y] the last column then holds the coefficients of the swept columns,
    and its last entry is their SSE. The caller must judge whether a tiny pivot is only
    rounding, since A no longer shows how large it once was.

    Read A as equations v' = u'A, solve equation j for uⱼ, and substitute in the others.
    Now vⱼ is an input and uⱼ an output. The new equations have 1/aⱼⱼ at the pivot, the
    rest of its row over aⱼⱼ, the rest of its column over -aⱼⱼ, and aᵢₗ - aᵢⱼaⱼₗ/aⱼⱼ
    elsewhere. Exchanging a set of columns in this way solves their normal equations.

    Proved in Chapter 27, "Sweeping fits a regression". No call runs it: `lt.step` runs
    `Candidates.moves`, which prices each move by QR, since sweeps have only the
    accuracy of X'X.

    >>> sweep(np.array([[4.0, 6.0], [6.0, 14.0]]), 0).tolist()
    [[0.25, 1.5], [-1.5, 5.0]]
    """
    pivot = A[j, j]
    if pivot == 0:
        raise RegressionError(
            f"Cannot sweep on column {j}, whose pivot is zero. It is a combination of "
            "the columns already swept: leave it out."
        )
    swept = A - np.outer(A[:, j], A[j] / pivot)
    swept[j] = A[j] / pivot
    swept[:, j] = -A[:, j] / pivot
    swept[j, j] = 1 / pivot
    return swept


def every_subset(A: Matrix) -> Iterator[tuple[Mask, float]]:
    """Each subset of the predictors with its SSE, at one sweep a subset.

    A holds the sums of squares and products of k independent predictors, then y.

    A sweep moves one predictor in or out, and leaves the new SSE in the last entry. So
    we need an order in which each subset differs from the last by one predictor. The
    Gray code goes through all subsets of the first j, moves the next, and goes through
    them again, so by induction it meets each once. It moves predictor j, counted from
    0, at the steps that are odd multiples of 2ʲ.

    Proved in Chapter 27, "Sweeping fits a regression". No call runs it:
    `lt.best_subsets` runs `search_tree`, which skips the subsets that cannot win and
    never forms X'X.
    """
    inside = np.zeros(len(A) - 1, dtype=bool)
    first_pivots = np.diag(A)
    yield inside.copy(), float(A[-1, -1])
    for step in range(1, 2 ** len(inside)):
        j = (step & -step).bit_length() - 1  # how many times 2 divides the step
        if not inside[j] and A[j, j] <= _LOST * first_pivots[j]:
            raise RegressionError(
                f"Column {j} is a combination of the others, or too nearly so for "
                "sweeps. Centre the columns, or leave it out."
            )
        A = sweep(A, j)
        inside[j] = not inside[j]
        yield inside.copy(), float(A[-1, -1])
