"""Fitting with a given covariance matrix, or with AR(1) errors."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize
from scipy.linalg import lapack, solve_triangular

from linreg_teach._errors import RegressionError, require_number, warn
from linreg_teach._types import Mask, Matrix, Positions
from linreg_teach.computation.whitened import basis_and_residuals
from linreg_teach.estimation._design import design_of_rows, formula_and_table
from linreg_teach.estimation._fit import Fit
from linreg_teach.estimation._lm import fit_design, whitened_fit
from linreg_teach.estimation._whitening import Whitening
from linreg_teach.remedies.generalised import (
    ar1_log_det,
    ar1_whiten,
    profile_log_likelihood,
)

_SINGULAR = 1e-12  # the share of a row's variance that the rows before it leave
_ASYMMETRY = 1e-8  # on the scale of a correlation
_GRID = np.linspace(-8, 8, 33)  # of artanh ρ, which reaches within 3e-7 of ±1
_FEW_EFFECTIVE_ROWS = 5


def gls(formula: Any, data: Any = None, *, cov: Any, intercept: bool = True) -> Fit:
    """Generalised least squares, for errors whose covariance is σ² times `cov`.

    The result is a `Fit`. Its `X`, `y`, `fitted` and `residuals` are on the scale of
    the data. Its sums of squares and R² are those of the whitened rows, and so are the
    diagnostics: whitened row i is the part of row i that earlier rows do not predict.
    Functions that need uncorrelated rows refuse it. A diagonal `cov` has no
    correlations, and gives the fit of `lm` with the weights 1 / variances.

    - `cov`: a matrix with a row and a column for each row of the data. A DataFrame is
      matched by its labels. A row with a missing value is dropped from both.

    >>> V = 0.5 ** abs(np.subtract.outer(range(6), range(6)))
    >>> fit = gls("y ~ x", {"x": [1, 2, 3, 4, 5, 6], "y": [2, 1, 4, 3, 7, 5]}, cov=V)
    >>> fit.coef.round(4).to_dict()
    {'Intercept': 1.0437, 'x': 0.7375}
    """
    model, table = formula_and_table(formula, data, intercept)
    design, used = design_of_rows(model, table, None, not isinstance(formula, str))
    V = _read_covariance(cov, table.index, used)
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
    warn(fit._cautions)
    return fit


def ar1(
    formula: Any, data: Any = None, *, rho: float | None = None, intercept: bool = True
) -> Fit:
    """Regression in which errors k rows apart have correlation ρ to the power k.

    The rows must be in order and equally spaced. One with a missing value is dropped
    but keeps its place, so give a skipped time a row of NaN.

    The result is a `Fit` as from `gls`, with `.rho`. Its `sigma` is the standard
    deviation of an error, not of an innovation, and has the divisor n - p. `predict`
    gives the regression's mean, and does not carry the last residual forward.

    - `rho`: the correlation ρ of neighbouring errors. It is estimated by exact maximum
      likelihood unless it is given.

    >>> from linreg_teach import load
    >>> fit = ar1("level ~ year", load("lakehuron"))
    >>> round(fit.rho, 3), round(float(fit.coef["year"]), 4)
    (0.783, -0.0204)
    """
    if rho is not None:
        require_number("rho", rho)
        if not -1 < rho < 1:
            raise RegressionError(
                f"rho must lie strictly between -1 and 1, but is {float(rho):g}. For "
                "errors that are a random walk, fit lm to the differences of the rows."
            )
    model, table = formula_and_table(formula, data, intercept)
    design, used = design_of_rows(model, table, None, not isinstance(formula, str))
    ordinary, steps = fit_design(design), np.diff(np.flatnonzero(used))
    value, cautions = _estimate(ordinary, steps) if rho is None else (float(rho), [])
    whitening = Whitening(
        method="Regression with AR(1) errors",
        apply=partial(ar1_whiten, rho=value**steps),
        log_det=ar1_log_det(ordinary.n, value**steps),
        rho=value,
        estimated=rho is None,
        cautions=tuple(cautions),
    )
    fit = whitened_fit(ordinary, whitening)
    warn(fit._cautions)
    return fit


def _estimate(ordinary: Fit, steps: Positions) -> tuple[float, list[str]]:
    """The most likely ρ, and any cautions about it."""
    if not ordinary.sse or ordinary.df_resid < 2:
        cause = "only one degree of freedom" if ordinary.sse else "no error at all"
        raise RegressionError(
            f"ar1 estimates ρ from the residuals, but this fit leaves {cause}. Use "
            "fewer terms or more data, or give rho=."
        )
    A = basis_and_residuals(ordinary._solution, ordinary._design.X)
    A[:, -1] /= ordinary.sigma  # so that the search is the same in any units
    lags = steps if steps.max() > 1 else 1

    def loss(z: float) -> float:
        r = np.tanh(z) ** lags
        return -profile_log_likelihood(ar1_whiten(A, r), ar1_log_det(len(A), r))

    # The likelihood can have two peaks, so a grid chooses which one to climb.
    best = int(np.argmin([loss(z) for z in _GRID]))
    if best in (0, len(_GRID) - 1):
        raise RegressionError(
            f"The estimate of ρ did not converge: the likelihood keeps rising towards "
            f"{np.sign(_GRID[best]):g}, so the errors do not settle about a fixed "
            "level. Look for a missing term, or fit the differences of the rows."
        )
    ends = _GRID[best - 1], _GRID[best + 1]
    found = optimize.minimize_scalar(loss, bounds=ends, options={"xatol": 1e-9})
    rho, cautions = float(np.tanh(found.x)), []
    if not (steps % 2).any():
        rho = abs(rho)
        cautions.append(
            "The rows used are all an even number of steps apart, so the sign of ρ "
            "cannot be told. It is given as positive."
        )
    if rho > 0.5 and (steps.sum() + 1) * (1 - rho) / (1 + rho) < _FEW_EFFECTIVE_ROWS:
        cautions.append(
            f"With ρ = {rho:.3f} the series is worth fewer than {_FEW_EFFECTIVE_ROWS} "
            "independent rows, and the standard errors may be far too small. Consider "
            "fitting the differences of the rows."
        )
    return rho, cautions


def _read_covariance(cov: Any, index: pd.Index, used: Mask) -> Matrix:
    if isinstance(cov, pd.DataFrame) and not all(a.equals(index) for a in cov.axes):
        if not all(a.is_unique and index.isin(a).all() for a in cov.axes):
            raise RegressionError(
                "The labels of cov do not match the labels of the rows. To match "
                "them by position, pass it with .to_numpy()."
            )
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
