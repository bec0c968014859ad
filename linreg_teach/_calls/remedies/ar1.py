"""`ar1`: regression with AR(1) errors."""

from functools import partial
from typing import Any

import numpy as np
from scipy import optimize

from linreg_teach._errors import RegressionError, require_number, warn
from linreg_teach._model.access import (
    design_of,
    solution_of,
)
from linreg_teach._model.describing import cautions_of
from linreg_teach._model.design import design_of_rows, formula_and_table
from linreg_teach._model.fit import Fit
from linreg_teach._model.fitting import fit_design, whitened_fit
from linreg_teach._model.inputs import has_labels
from linreg_teach._model.whitening import Whitening
from linreg_teach._types import Positions
from linreg_teach.computation.whitened import basis_and_residuals
from linreg_teach.remedies.generalised import (
    ar1_log_det,
    ar1_whiten,
    profile_log_likelihood,
)

_GRID = np.linspace(-8, 8, 33)  # of artanh ρ, which reaches within 3e-7 of ±1
_FEW_EFFECTIVE_ROWS = 5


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

    Taught in Chapter 20. Mathematics: `ar1_whiten` and `profile_log_likelihood` in
    remedies/generalised.py; `whitened_solution` in computation/whitened.py.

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
    arrays, labelled = not isinstance(formula, str), has_labels(formula, data)
    design, used = design_of_rows(model, table, None, arrays, labelled=labelled)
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
    warn(cautions_of(fit))
    return fit


def _estimate(ordinary: Fit, steps: Positions) -> tuple[float, list[str]]:
    """The most likely ρ, and any cautions about it."""
    if not ordinary.sse or ordinary.df_resid < 2:
        cause = "only one degree of freedom" if ordinary.sse else "no error at all"
        raise RegressionError(
            f"ar1 estimates ρ from the residuals, but this fit leaves {cause}. Use "
            "fewer terms or more data, or give rho=."
        )
    A = basis_and_residuals(solution_of(ordinary), design_of(ordinary).X)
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
