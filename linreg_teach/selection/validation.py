"""Judging a model by rows that it has not seen (Chapter 10)."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from linreg_teach._types import Mask, Matrix, Positions, Vector
from linreg_teach.diagnostics.residuals import deleted

_Found = TypeVar("_Found")


def press(e: Vector, h: Vector) -> float:
    """The sum of the squared leave-one-out errors, from residuals and leverages."""
    return float(np.sum(deleted(e, h) ** 2))


def each_fold(
    procedure: Callable[[Mask, Mask], _Found], folds: Positions
) -> list[_Found]:
    """What `procedure(train, test)` finds when each fold in turn is held out."""
    return [procedure(folds != fold, folds == fold) for fold in np.unique(folds)]


def held_out_predictions(
    procedure: Callable[[Mask, Mask], Vector], folds: Positions
) -> Vector:
    """Predict each fold from the others.

    `procedure(train, test)` learns all it needs from the rows `train`, and returns
    its predictions for the rows `test`.
    """
    predictions = np.empty(len(folds))
    for fold, found in zip(np.unique(folds), each_fold(procedure, folds), strict=True):
        predictions[folds == fold] = found
    return predictions


def pool_folds(errors: Matrix, sizes: Vector | Positions) -> tuple[Vector, Vector]:
    """The mean of each column and its standard error. `errors` has a row a fold."""
    shares = sizes / sizes.sum()
    mean = shares @ errors
    # hypot is the root of a sum of squares, and these fourth powers could overflow.
    spread = np.hypot.reduce(np.sqrt(shares)[:, None] * (errors - mean))
    return mean, spread / np.sqrt(len(sizes) - 1)


def mean_and_se(squared_errors: Vector, folds: Positions) -> tuple[float, float]:
    """The mean squared error, and a standard error from how the folds' means vary."""
    _, fold, sizes = np.unique(folds, return_inverse=True, return_counts=True)
    fold_means = np.bincount(fold, squared_errors) / sizes
    _, se = pool_folds(fold_means[:, None], sizes)
    return float(squared_errors.mean()), float(se[0])
