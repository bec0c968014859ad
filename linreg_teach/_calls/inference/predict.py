"""`predict`: predictions with their standard errors and intervals."""

from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.inference._covariance import chosen_sandwich
from linreg_teach._calls.inference.confint import intervals_title, multiplier
from linreg_teach._display import Table
from linreg_teach._errors import (
    RegressionError,
    require_choice,
    require_number,
    require_probability,
    warn,
)
from linreg_teach._model.access import (
    design_of,
    estimable_rows,
    solution_of,
    whitening_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.inputs import has_labels, read_new_weights
from linreg_teach._model.require import require_estimates
from linreg_teach._model.working import IntervalWorking
from linreg_teach._types import Vector
from linreg_teach.inference import coefficients
from linreg_teach.inference.prediction import mean_se, new_leverage, prediction_se

_ADJUSTMENTS = [None, "bonferroni", "scheffe", "working-hotelling"]


def predict(
    fit: Fit,
    new: Any = None,
    interval: str | None = None,
    level: float = 0.95,
    adjust: str | None = None,
    mean_of: int = 1,
    weights: Any = None,
    cov: str = "classical",
) -> pd.DataFrame:
    """Predictions for new rows, with standard errors and, if asked, intervals.

    - `interval`: "confidence" is for the mean response, and "prediction" for a new
      case. After `gls` or `ar1` new cases are taken as uncorrelated with all others,
      with a warning.
    - `adjust`: makes the intervals hold all at once. "bonferroni" covers the rows of
      `new`, and so does "scheffe" for new cases. For means, "scheffe" and
      "working-hotelling" are the same band, which covers every possible row.
    - `mean_of`: makes a prediction interval one for the average of this many new cases.
    - `weights`: those of the new cases, which a prediction interval needs after a
      weighted fit: one number, one for each row, or the name of a column of `new`.
    - `cov`: "HC0" to "HC3" gives the mean a sandwich standard error, which allows
      unequal variances. It cannot give a prediction interval.

    - [fit]: the estimated mean response, x'b.
    - [se]: the standard error of that mean, even beside a prediction interval.
    - [lower, upper]: the limits of the `interval`, if one was asked for.

    Taught in Chapter 7. Mathematics: `new_leverage`, `mean_se` and `prediction_se` in
    inference/prediction.py.

    >>> from linreg_teach import lm, load
    >>> predict(lm("dist ~ speed", load("cars")), {"speed": [10, 20]}, "prediction")
    95% prediction intervals for a new case
    <BLANKLINE>
          fit     se   lower   upper
    0  21.745  3.125  -9.810  53.300
    1  61.069  2.896  29.603  92.535
    """
    require_estimates(fit, "predict", whitened=True)
    _check_options(interval, level, adjust, mean_of, weights)
    sandwich = chosen_sandwich(fit, cov, "predict")
    if sandwich and interval == "prediction":
        raise RegressionError(
            "A prediction interval needs the variance of the new case, which a "
            'sandwich does not estimate. Use interval="confidence", or model the '
            "variance with feasible_wls and give the new cases' weights= in place of "
            "cov=."
        )
    X, index = estimable_rows(fit, new)
    estimate = solution_of(fit).estimate(X)
    if sandwich:
        se = sandwich.mean_errors(X, index)
    else:
        se = mean_se(new_leverage(solution_of(fit).coordinates(X)), fit.sigma)
    notes = sandwich.notes if sandwich else ()
    if interval is None:
        table = Table({"fit": estimate, "se": se}, index)
        table._notes = notes
        return table

    spread, w = se, None
    if interval == "prediction":
        w = new_weights(fit, new, weights)
        spread = prediction_se(se, fit.sigma, mean_of, 1 if w is None else w)
    whole_surface = interval == "confidence" and adjust in _ADJUSTMENTS[2:]
    family = fit.rank if whole_surface else int(np.isfinite(spread).sum())
    c = multiplier(level, fit.df_resid, adjust, family)
    lower, upper = coefficients.interval(estimate, spread, c)
    table = Table({"fit": estimate, "se": se, "lower": lower, "upper": upper}, index)
    table._title = intervals_title(_covered(interval, int(mean_of)), level, adjust)
    table._notes = notes
    if interval == "prediction" and whitening_of(fit):
        table._notes = (
            "These intervals are for new cases whose errors are uncorrelated with the "
            "fitted rows' and with each other. They are not short-term forecasts.",
        )
        warn(table._notes)
    table._working = IntervalWorking(
        kind=interval,
        level=level,
        adjust=adjust,
        family=family,
        df=fit.df_resid,
        multiplier=c,
        estimate=estimate,
        spread=spread,
        sigma=fit.sigma,
        original=table.copy(),
        mean_of=int(mean_of),
        weights=w,
    )
    return table


def _covered(interval: str, mean_of: int) -> str:
    if interval == "confidence":
        return "confidence intervals for the mean response"
    cases = "a new case" if mean_of == 1 else f"the mean of {mean_of} new cases"
    return f"prediction intervals for {cases}"


def _check_options(
    interval: str | None, level: float, adjust: str | None, mean_of: int, weights: Any
) -> None:
    require_choice("interval", interval, [None, "confidence", "prediction"])
    require_choice("adjustment", adjust, _ADJUSTMENTS)
    require_probability("level", level)
    require_number("mean_of", mean_of, positive=True)
    if mean_of != int(mean_of):
        raise RegressionError(f"mean_of counts new cases, so it cannot be {mean_of}.")
    if interval is None and adjust is not None:
        other = "" if adjust == "working-hotelling" else ' or "prediction"'
        raise RegressionError(f'adjust needs interval="confidence"{other}.')
    if interval != "prediction" and (mean_of != 1 or weights is not None):
        raise RegressionError(
            'mean_of and weights describe new cases, and need interval="prediction".'
        )
    if interval == "prediction" and adjust == "working-hotelling":
        raise RegressionError(
            "The Working-Hotelling band is for the mean response. For new cases use "
            'adjust="bonferroni" or "scheffe".'
        )


def new_weights(fit: Fit, new: Any, weights: Any) -> Vector | None:
    if weights is None:
        if whitening_of(fit) and fit.rho is None:
            raise RegressionError(
                "A prediction interval needs each new case's variance, on the scale of "
                "cov: give its inverse as weights=."
            )
        if not design_of(fit).weighted:
            return None
        if new is None:
            return design_of(fit).weights
        raise RegressionError(
            "The fit is weighted, so a prediction interval needs each new case's "
            "weight, on the same scale: give weights=."
        )
    design = design_of(fit)
    table = pd.DataFrame(index=design.index) if new is None else design.new_table(new)
    if new is None and isinstance(weights, str):
        raise RegressionError(
            "A fit does not keep the other columns of its data. Give the table as new, "
            f"or pass weights=data[{weights!r}]."
        )
    if new is None and np.ndim(weights):
        weights = design.per_row(weights, "weights")
    values = read_new_weights(weights, table, has_labels(new))
    if (values == 0).any():
        raise RegressionError(
            f"Row {table.index[values == 0][0]} has weight zero, which means infinite "
            "variance, so no interval can hold it."
        )
    return values
