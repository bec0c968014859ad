"""Indicator (dummy) columns for a factor, and interactions (Chapter 4)."""

import numpy as np

from linreg_teach._types import Matrix, Positions


def indicators(codes: Positions, levels: int, baseline: bool = True) -> Matrix:
    """A column of 0s and 1s for each level; as a baseline, level 0 gets none.

    A combination of the indicators takes any value that we like in each level, so they
    let each level have its own mean. All of them add up to the column of ones, so
    beside an intercept one is redundant. With level 0 left out, the intercept is its
    mean, and each coefficient is another level's difference from it.

    Proved in Chapter 4, "Indicators fit group means". Run by `lt.lm` and every other
    fit whose formula has a factor.

    >>> indicators(np.array([0, 2, 1]), levels=3)
    array([[0., 0.],
           [0., 1.],
           [1., 0.]])
    """
    first = 1 if baseline else 0
    return (codes[:, None] == np.arange(first, levels)).astype(float)


def interaction(A: Matrix, B: Matrix) -> Matrix:
    """Every column of A times every column of B, row by row; A varies fastest.

    To let the slope on a column a depend on a column b, write it as β₁ + β₂b. The term
    (β₁ + β₂b)a is β₁a + β₂ab, so the model needs one more column, the product. If b is
    a level's indicator, β₂ is the extra slope in that level. Terms with several columns
    need a product for each pair.

    Proved in Chapter 4, "One fit holds the separate lines". Run by `lt.lm` and every
    other fit whose formula has a term such as a:b.
    """
    return np.column_stack([a * b for b in B.T for a in A.T])
