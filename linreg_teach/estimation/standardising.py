"""Standardised coefficients, and the correlation transformation (Chapter 4)."""

import numpy as np

from linreg_teach._types import Matrix, Vector


def correlation_transform(X: Matrix) -> Matrix:
    """Each column, or a lone vector, centred and scaled to length 1. None is flat.

    Centring removes a variable's origin, and dividing by its length removes its units.
    The inner product of two such columns is by definition their correlation. So after
    this change X'X holds the correlations among the predictors, X'y holds their
    correlations with y, and the normal equations involve nothing else.

    Proved in Chapter 4, "The standardised model". No call runs it: `lt.ridge` and
    `lt.lasso` scale their own columns, since they must also allow for weights and for a
    constant column.
    """
    centred = X - X.mean(axis=0)
    return centred / np.linalg.norm(centred, axis=0)


def original_coefficients(standardised: Vector, X: Matrix, y: Vector) -> Vector:
    """The intercept, then the slopes, in the data's units. X has no column of ones.

    The standardised fit says that (ŷ - ȳ)/sd(y) = Σ bⱼ*(xⱼ - x̄ⱼ)/sd(xⱼ), since the
    factor that turns a standard deviation into a length is the same on both sides.
    Multiply by sd(y) and collect terms. The slope on xⱼ is bⱼ = bⱼ* sd(y)/sd(xⱼ), and
    the constant is ȳ - Σ bⱼx̄ⱼ.

    Proved in Chapter 4, "The standardised model". No call runs it: `lt.ridge` and
    `lt.lasso` undo their own scaling, which allows for weights and leaves y in its
    units.
    """
    slopes = standardised * np.std(y) / np.std(X, axis=0)
    return np.append(y.mean() - X.mean(axis=0) @ slopes, slopes)
