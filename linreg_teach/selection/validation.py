"""Cross-validation and PRESS: judging a model by rows it has not seen (Chapter 10)."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from linreg_teach._types import Mask, Matrix, Positions, Vector
from linreg_teach.diagnostics.residuals import deleted

_Found = TypeVar("_Found")


def press(e: Vector, h: Vector) -> float:
    """The sum of the squared leave-one-out errors, from residuals and leverages.

    Let the fit without row i miss yᵢ by d. Replacing yᵢ by that prediction makes the
    fit to all rows the same fit, and lowers the ith fitted value by hᵢd. So
    yᵢ - d = ŷᵢ - hᵢd, which gives d = eᵢ/(1 - hᵢ), and one fit does for all n.

    Proved in Chapter 14, "Deleted residuals". Explained in Chapter 10, "Leaving one
    out". Run by `lt.criteria`.
    """
    return float(np.sum(deleted(e, h) ** 2))


def each_fold(
    procedure: Callable[[Mask, Mask], _Found], folds: Positions
) -> list[_Found]:
    """What `procedure(train, test)` finds when each fold in turn is held out.

    If the rows are independent and are dealt without regard to their values, a held-out
    row is to the training rows just what a new row would be. So its error is a fair
    sample of the error on new rows, provided that the procedure learns nothing from it.
    Giving each fold a turn tests every row once.

    Proved in Chapter 10, "What cross-validation estimates". Run by `lt.cross_validate`,
    and by every call that tunes by cross-validation.
    """
    return [procedure(folds != fold, folds == fold) for fold in np.unique(folds)]


def held_out_predictions(
    procedure: Callable[[Mask, Mask], Vector], folds: Positions
) -> Vector:
    """Predict each fold from the others.

    `procedure(train, test)` learns all it needs from the rows `train`, and returns
    its predictions for the rows `test`.

    Each row is in exactly one fold, so it gets one prediction, from rows that are
    independent of it. With K equal folds its squared error is distributed like that for
    a new row after training on n - n/K, and the average over the rows has that mean
    too.

    Proved in Chapter 10, "What cross-validation estimates". Run by `lt.cross_validate`.
    """
    predictions = np.empty(len(folds))
    for fold, found in zip(np.unique(folds), each_fold(procedure, folds), strict=True):
        predictions[folds == fold] = found
    return predictions


def pool_folds(errors: Matrix, sizes: Vector | Positions) -> tuple[Vector, Vector]:
    """The mean of each column and its standard error. `errors` has a row a fold.

    Weighting each fold's mean mⱼ by its share nⱼ/n of the rows gives the mean m over
    all rows. If the rows' errors were independent with variance τ², then m would have
    the variance τ²/n, and Σnⱼ(mⱼ - m)²/(K - 1) over the K folds would be unbiased for
    τ². The folds share training rows, so the standard error is only a rough guide.

    Explained in Chapter 10, "Cross-validation". Run by `lt.cross_validate`, and by
    every call that tunes by cross-validation.
    """
    shares = sizes / sizes.sum()
    mean = shares @ errors
    # hypot is the root of a sum of squares, and these fourth powers could overflow.
    spread = np.hypot.reduce(np.sqrt(shares)[:, None] * (errors - mean))
    return mean, spread / np.sqrt(len(sizes) - 1)


def mean_and_se(squared_errors: Vector, folds: Positions) -> tuple[float, float]:
    """The mean squared error, and a standard error from how the folds' means vary.

    The rows of a fold share one fit, and may be related, so it is the folds that are
    treated as the independent units. With K of equal size, the score is the average of
    their K means, and its standard error is their standard deviation over √K.

    Explained in Chapter 10, "Cross-validation". Run by `lt.cross_validate` and
    `lt.validate`.
    """
    _, fold, sizes = np.unique(folds, return_inverse=True, return_counts=True)
    fold_means = np.bincount(fold, squared_errors) / sizes
    _, se = pool_folds(fold_means[:, None], sizes)
    return float(squared_errors.mean()), float(se[0])


def fold_misses(Q: Matrix, e: Matrix) -> Matrix:
    """By how much least squares on the other rows misses each fold, with no refit.

    There are m folds of s rows. Q holds their rows of an orthonormal basis for X, as
    (m, s, p), and e their residuals, as (m, s).

    Let the fit without a fold miss it by d. Replacing the fold's responses by those
    predictions makes the fit to all rows the same fit, and lowers the fold's fitted
    values by Hd, where H = QQ' is its block of the hat matrix. So (I - H)d = e, which
    for one row is d = e/(1 - h). If I - H is nearly singular, the other rows barely
    settle the prediction and the formula loses digits, so that fold gets NaN.

    Proved in Chapter 16, "Deleting a group". Explained in Chapter 10, "Leaving one
    out". Run by `lt.cross_validate`.
    """
    left = np.eye(e.shape[1]) - Q @ Q.transpose(0, 2, 1)
    safe, d = np.linalg.eigvalsh(left)[:, 0] > 1e-3, np.full(e.shape, np.nan)
    d[safe] = np.linalg.solve(left[safe], e[safe, :, None])[..., 0]
    return d
