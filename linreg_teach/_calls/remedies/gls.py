"""`gls`: generalised least squares, with a given covariance matrix."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import lapack, solve_triangular

from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, warn
from linreg_teach._model.describing import cautions_of
from linreg_teach._model.design import (
    unweighted_design,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.fitting import fit_design, whitened_fit
from linreg_teach._model.inputs import unmatched_labels
from linreg_teach._model.whitening import Whitening
from linreg_teach._types import Mask, Matrix

_SINGULAR = 1e-12  # the share of a row's variance that the rows before it leave
_ASYMMETRY = 1e-8  # on the scale of a correlation


def gls(formula: Any, data: Any = None, *, cov: Any, intercept: bool = True) -> Fit:
    """Generalised least squares, for errors whose covariance is σ² times `cov`.

    The result is a `Fit`. Its `X`, `y`, `fitted` and `residuals` are on the scale of
    the data. Its sums of squares and R² are those of the whitened rows, and so are the
    diagnostics: whitened row i is the part of row i that earlier rows do not predict.
    Functions that need uncorrelated rows refuse it. A diagonal `cov` has no
    correlations, and gives the fit of `lm` with the weights 1 / variances.

    - `cov`: a matrix with a row and a column for each row of the data. A DataFrame is
      matched by its labels. A row with a missing value is dropped from both.

    Taught in Chapter 20. Mathematics: `whitened_solution` in computation/whitened.py.

    >>> V = 0.5 ** abs(np.subtract.outer(range(6), range(6)))
    >>> fit = gls("y ~ x", {"x": [1, 2, 3, 4, 5, 6], "y": [2, 1, 4, 3, 7, 5]}, cov=V)
    >>> fit.coef.round(4).to_dict()
    {'Intercept': 1.0437, 'x': 0.7375}
    """
    design, labels, used = unweighted_design(formula, data, intercept, "gls")
    V = _read_covariance(cov, labels, used, design.labelled)
    L = _cholesky(V, design.index)
    if np.count_nonzero(V) == len(V):
        weights = 1 / np.diag(V)
        weights.flags.writeable = False
        fit = fit_design(replace(design, weights=weights, weighted=True))
    else:
        whitening = Whitening(
            method="Generalised least squares",
            apply=partial(solve_triangular, L, lower=True, check_finite=False),
            log_det=2 * float(np.log(np.diag(L)).sum()),
        )
        fit = whitened_fit(fit_design(design), whitening)
    warn(cautions_of(fit))
    return fit


def _read_covariance(cov: Any, index: pd.Index, used: Mask, labelled: bool) -> Matrix:
    if isinstance(cov, pd.DataFrame) and not all(a.equals(index) for a in cov.axes):
        for axis in cov.axes:
            if not (labelled and axis.is_unique and index.isin(axis).all()):
                raise unmatched_labels("cov", axis, index, labelled)
        cov = cov.reindex(index=index, columns=index)
    try:
        V = np.asarray(cov, dtype=float)
    except (TypeError, ValueError) as error:
        raise RegressionError("cov must be a full matrix of numbers.") from error
    n = len(index)
    if V.shape != (n, n):
        advice = " For variances alone, use lm with weights=1 / variances."
        raise RegressionError(
            f"cov must be {n} by {n}, with a row and a column for each row of the "
            f"data, but has shape {V.shape}.{advice if V.ndim == 1 else ''}"
        )
    return V[np.ix_(used, used)]


@progress("Factoring the covariance")
def _cholesky(V: Matrix, index: pd.Index) -> Matrix:
    """L with LL' = V, or an error that names the row at which there is none."""
    for i, j in np.argwhere(~np.isfinite(V))[:1]:
        raise RegressionError(
            f"cov is missing or infinite for rows {index[i]} and {index[j]}."
        )
    for i in np.flatnonzero(np.diag(V) <= 0)[:1]:
        raise RegressionError(
            f"cov is not positive definite: it gives row {index[i]} the variance "
            f"{V[i, i]:g}. Every entry of the diagonal must be above zero."
        )
    sd = np.sqrt(np.diag(V))
    C = V / sd / sd[:, None]
    for i, j in np.argwhere(abs(C - C.T) > _ASYMMETRY)[:1]:
        raise RegressionError(
            f"cov must be symmetric, but for rows {index[i]} and {index[j]} it has "
            f"both {V[i, j]:.10g} and {V[j, i]:.10g}."
        )
    L, failed = lapack.dpotrf(C, lower=True)
    tiny = np.flatnonzero(np.diag(L)[: failed - 1 if failed else None] ** 2 < _SINGULAR)
    if failed or tiny.size:
        raise RegressionError(
            "cov is not positive definite: given the rows before it, the error of row "
            f"{index[tiny[0] if tiny.size else failed - 1]} would have a variance "
            "that is negative or, to within rounding, zero. Look for a repeated row, "
            "or for correlations that cannot all hold at once. A matrix estimated "
            "from one set of residuals is always singular: use ar1 or mixed instead."
        )
    return sd[:, None] * L
