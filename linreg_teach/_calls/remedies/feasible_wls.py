"""`feasible_wls`: weighted least squares with weights estimated from the residuals."""

from dataclasses import replace
from typing import Any

import numpy as np

from linreg_teach._calls.diagnostics._assumption_tests import (
    NEGLIGIBLE,
    equal_rows,
    fitted_pattern,
    require_testable,
)
from linreg_teach._calls.diagnostics.breusch_pagan import variance_predictors
from linreg_teach._calls.diagnostics.brown_forsythe import row_groups
from linreg_teach._display.progress import progress
from linreg_teach._errors import (
    RegressionError,
    listing,
    require_choice,
    require_flag,
    warn,
)
from linreg_teach._model.access import (
    design_of,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.fitting import fit_design
from linreg_teach._model.rows import row_facts
from linreg_teach._types import Mask, Matrix, Positions, Vector
from linreg_teach.computation.solve import least_squares
from linreg_teach.remedies.weighting import modelled_variances, replicate_variances

_SOURCES = {
    "sd": "a regression of |e|",
    "variance": "a regression of e²",
    "log": "a regression of log e²",
    "replicates": "the variances within groups",
}
_MOST_ROUNDS, _TOLERANCE = 100, 1e-8
_FEW_REPLICATES = 10
_DOMINANT = 100  # times the median weight


def feasible_wls(
    fit: Fit,
    method: str = "sd",
    *,
    predictors: Any = None,
    groups: Any = None,
    iterate: bool = False,
) -> Fit:
    """Estimate each row's variance from an unweighted fit, and refit with weights.

    Each weight is 1 over the estimated variance, not rescaled, so the same regression
    gives the `weights` that `predict` needs for new cases.

    - `method`: "sd" regresses |e| on the fitted values, "variance" regresses e², and
      "log" regresses log e², which cannot give a negative variance. "replicates" takes
      the sample variance of the residuals among rows with equal predictors.
    - `predictors`: what to regress them on in place of the fitted values: a term, a
      list of terms, or columns of numbers.
    - `groups`: for "replicates", other sets of rows that share a variance: a term, or a
      label for each row.
    - `iterate`: whether to repeat the estimate with the new residuals until the weights
      settle.

    Taught in Chapter 19. Mathematics: `modelled_variances` and `replicate_variances` in
    remedies/weighting.py.

    >>> from linreg_teach import lm, load
    >>> feasible_wls(lm("dist ~ speed", load("cars"))).coef.round(2).to_dict()
    {'Intercept': -12.4, 'speed': 3.58}
    """
    require_testable(fit, "feasible_wls")
    _check_options(fit, method, predictors, groups, iterate)
    group = _replicates(fit, groups) if method == "replicates" else None
    free = row_facts(fit).leverage < 1

    current, settled = fit, not iterate
    with progress("Reweighting"):
        for _ in range(_MOST_ROUNDS if iterate else 1):
            if group is None:
                weights = 1 / _from_function(current, method, predictors, free)
            else:
                weights = 1 / _from_groups(current, group)
            weights.flags.writeable = False
            change = np.abs(weights / design_of(current).weights - 1).max()
            current = fit_design(
                replace(design_of(fit), weights=weights, weighted=True)
            )
            if change < _TOLERANCE:
                settled = True
                break

    cautions = _cautions(current, group, free, settled)
    warn(cautions)
    origin = (
        f"The weights come from {_SOURCES[method]}. Tests, intervals and "
        "cross-validation treat them as known."
    )
    notes = (*design_of(fit).cautions, origin, *cautions)
    return replace(current, _design=replace(design_of(current), cautions=notes))


def _check_options(
    fit: Fit, method: str, predictors: Any, groups: Any, iterate: bool
) -> None:
    if not isinstance(method, str):
        raise RegressionError(
            f"method must be one of {listing(list(_SOURCES))}, but got "
            f"{type(method).__name__}. Give columns as predictors= or groups=."
        )
    require_choice("method", method, list(_SOURCES))
    if design_of(fit).weighted:
        raise RegressionError(
            "This fit already has weights. Give feasible_wls the unweighted fit, with "
            "iterate=True if the weights are to be estimated again."
        )
    require_flag("iterate", iterate)
    if method == "replicates" and predictors is not None:
        raise RegressionError('method="replicates" takes groups=, not predictors=.')
    if method != "replicates" and groups is not None:
        raise RegressionError('groups= needs method="replicates".')


def _from_function(fit: Fit, method: str, predictors: Any, free: Mask) -> Vector:
    e, index = solution_of(fit).residuals, design_of(fit).index
    zero = free & (np.abs(e) <= NEGLIGIBLE * np.median(np.abs(e[free])))
    if method == "log" and zero.any():
        raise RegressionError(
            f"These rows have a residual of zero, which has no logarithm: "
            f'{listing(index[zero])}. Use method="sd".'
        )
    Z = _variance_basis(fit, predictors, free)
    variances = modelled_variances(Z[free], e[free], method, Z)
    # Where the exact answer is zero, rounding leaves a variance of either sign.
    if (odd := variances <= 1e-14 * np.median(np.abs(variances))).any():
        advice = "other predictors" if method == "log" else 'method="log"'
        raise RegressionError(
            f"The fitted spread is zero or negative in these rows: "
            f"{listing(index[odd])}. They can have no weight. Use {advice}, or keep "
            'the unweighted fit and use summary(fit, cov="HC3").'
        )
    return variances


def _variance_basis(fit: Fit, predictors: Any, free: Mask) -> Matrix:
    """A constant and the variance's predictors, made orthonormal in the free rows."""
    columns: Matrix | Vector
    if predictors is None:
        columns = fitted_pattern(fit, "feasible_wls")
    else:
        columns, _ = variance_predictors(fit, predictors)
    Z, m = np.column_stack([np.ones(fit.n), columns]), int(free.sum())
    solution = least_squares(Z[free], np.zeros(m), np.ones(m), True)
    if not 1 < len(solution.kept) < m:
        raise RegressionError(
            "The variance needs at least one predictor that varies, and fewer "
            "coefficients than there are rows. Choose other predictors=."
        )
    return solution.coordinates(Z)


def _replicates(fit: Fit, groups: Any) -> Positions:
    if groups is None:
        group = equal_rows(design_of(fit).X)
    else:
        group = row_groups(fit, groups, np.ones(fit.n, dtype=bool))
    if (alone := np.bincount(group)[group] == 1).any():
        raise RegressionError(
            f"These rows have no replicate, and so no sample variance: "
            f"{listing(design_of(fit).index[alone])}. Put near neighbours together "
            'with groups=, or use method="sd" without it.'
        )
    return group


def _from_groups(fit: Fit, group: Positions) -> Vector:
    e = solution_of(fit).residuals
    variances = replicate_variances(e, group)
    if (flat := variances <= NEGLIGIBLE**2 * np.mean(e**2)).any():
        raise RegressionError(
            f"These rows agree exactly with the rest of their group, so their weight "
            f"would be infinite: {listing(design_of(fit).index[flat])}. Use "
            'larger groups=, or method="sd" without it.'
        )
    return variances


def _cautions(
    fit: Fit, group: Positions | None, free: Mask, settled: bool
) -> list[str]:
    index, weights, cautions = design_of(fit).index, design_of(fit).weights, []
    if not settled:
        cautions.append(
            f"The weights did not converge in {_MOST_ROUNDS} rounds, and these are the "
            "last. Use iterate=False, or another method."
        )
    if group is not None and (fewest := np.bincount(group).min()) < _FEW_REPLICATES:
        cautions.append(
            f"The smallest group has {fewest} rows. Variances from fewer than "
            f"{_FEW_REPLICATES} are so noisy that the intervals are too short. Use "
            "larger groups, or a variance function."
        )
    if group is None and not free.all():
        cautions.append(
            f"These rows have leverage 1, so their zero residuals were not used to "
            f"estimate the variances: {listing(index[~free])}."
        )
    if group is None and (heavy := weights > _DOMINANT * np.median(weights)).any():
        cautions.append(
            f"These rows have over {_DOMINANT} times the median weight: "
            f"{listing(index[heavy])}. Check that they are really so precise, and "
            "that the fitted spread has not merely come close to zero."
        )
    return cautions
