"""Cross-validating least squares over many small folds, from one fit to all rows."""

from collections.abc import Callable

import numpy as np

from linreg_teach._model.access import design_of
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import orthonormal_basis, scaled_residuals
from linreg_teach._types import Mask, Positions, Vector
from linreg_teach.selection.validation import fold_misses, held_out_predictions

_FEW_FOLDS = 50  # so few are as quickly refitted
_LARGEST_FOLD = 100  # the formula's cost for each row grows as the square of this


def refitting_seldom(
    fit: Fit, procedure: Callable[[Mask, Mask], Vector], folds: Positions
) -> Vector:
    """`held_out_predictions`, which here refits only where the formula will not do."""
    sizes = np.bincount(folds)
    if len(sizes) <= _FEW_FOLDS and sizes.max() > 1:
        return held_out_predictions(procedure, folds)
    design, Q, e = design_of(fit), orthonormal_basis(fit), scaled_residuals(fit)
    misses, order = np.full(fit.n, np.nan), np.argsort(folds, kind="stable")
    for size in np.unique(sizes[sizes <= _LARGEST_FOLD]):
        rows = order[sizes[folds[order]] == size].reshape(-1, size)
        misses[rows] = fold_misses(Q[rows], e[rows])
    predictions = design.y - misses / np.sqrt(design.weights)
    # A fold that has nearly all of SSE is wild, and y less its miss would lose digits.
    falls = np.bincount(folds, e * misses)
    for fold in np.flatnonzero(np.isnan(falls) | (falls > 0.999 * fit.sse)):
        predictions[folds == fold] = procedure(folds != fold, folds == fold)
    return predictions
