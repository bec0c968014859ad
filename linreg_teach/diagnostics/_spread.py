"""Tests of equal variances. In a weighted fit they test whether the weights suffice."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from linreg_teach._errors import RegressionError, counted, listing
from linreg_teach._types import Mask, Matrix, Positions, Vector
from linreg_teach.computation.solve import least_squares
from linreg_teach.diagnostics import spread
from linreg_teach.diagnostics._tested import (
    NEGLIGIBLE,
    equal_rows,
    fitted_pattern,
    free_residuals,
    noted,
    require_testable,
    term_columns,
)
from linreg_teach.estimation._columns import as_numbers
from linreg_teach.estimation._fit import Fit
from linreg_teach.estimation._inputs import per_row, predictor_table
from linreg_teach.inference._result import HypothesisTest, f_result
from linreg_teach.inference.hypotheses import f_statistic

_SMALLEST_GROUP = 3  # two rows are always equally far from their median
_MOST_COLUMNS, _MOST_ENTRIES = 1000, 10**8


def brown_forsythe(fit: Fit, groups: Any = None) -> HypothesisTest:
    """Test whether groups of residuals lie equally far from their medians.

    With two groups, F is the square of the t statistic that some books use.

    - `groups`: a label for each row, or the name of a factor in the model. By default
      there are two: fitted values up to their median, and above it.

    >>> from linreg_teach import lm, load
    >>> brown_forsythe(lm("dist ~ speed", load("cars"))).df
    (1, 48)
    """
    require_testable(fit, "brown_forsythe", whitened=True)
    e, free, notes = free_residuals(fit)
    group = _groups(fit, groups, free)
    sizes = np.bincount(group)
    if len(sizes) < 2 or sizes.min() < _SMALLEST_GROUP:
        raise RegressionError(
            f"brown_forsythe needs two or more groups of at least {_SMALLEST_GROUP} "
            f"rows, but has {counted(len(sizes), 'group')}, the smallest with "
            f"{counted(int(sizes.min()), 'row')}. Pass other groups, such as "
            "groups=x > x.median(), or use breusch_pagan."
        )
    parts = np.split(e[np.argsort(group, kind="stable")], np.cumsum(sizes)[:-1])
    between, within = spread.distance_sums(parts)
    if within <= NEGLIGIBLE**2 * fit.sse:
        raise RegressionError(
            "Within each group the residuals are all equally far from their median, "
            "so there is no variation to test against."
        )
    q, df = len(sizes) - 1, len(e) - len(sizes)
    f = f_statistic(between, q, within, df)
    where = "at low and high fitted values" if groups is None else "in every group"
    test = f_result(
        "Brown-Forsythe test", f"the variance is the same {where}", f, (q, df)
    )
    return noted(test, notes)


def breusch_pagan(
    fit: Fit, studentize: bool = False, *, predictors: Any = None
) -> HypothesisTest:
    """The score test of whether the variance depends on some predictors.

    - `studentize`: True gives Koenker's form, the default of R's bptest. Unlike the
      plain test, it does not rely on normal errors.
    - `predictors`: what the variance may depend on. They are the model's own, unless
      this is "fitted" (Cook and Weisberg's choice), the name of a term, a list of such
      names, or one or more columns of numbers.

    >>> from linreg_teach import lm, load
    >>> breusch_pagan(lm("dist ~ speed", load("cars")), predictors="fitted")
    Breusch-Pagan test
    <BLANKLINE>
    Null hypothesis: the variance does not depend on the fitted values
    χ² = 4.650 on 1 df, p = 0.03105
    """
    require_testable(fit, "breusch_pagan", whitened=True)
    if not isinstance(studentize, bool | np.bool_):
        raise RegressionError(
            "studentize must be True or False. To choose what the variance may depend "
            "on, write predictors=."
        )
    columns, what = _variance_predictors(fit, predictors)
    name = "Studentized Breusch-Pagan test" if studentize else "Breusch-Pagan test"
    Z = np.column_stack([np.ones(fit.n), columns])
    return _score_test(fit, Z, bool(studentize), name, what)


def white_test(fit: Fit) -> HypothesisTest:
    """The studentized Breusch-Pagan test on the columns, squares and products.

    Those that repeat others, as the square of an indicator does, are not counted.

    >>> from linreg_teach import lm, load
    >>> white_test(lm("dist ~ speed", load("cars"))).df
    2
    """
    require_testable(fit, "white_test", whitened=True)
    kept = fit._solution.kept[int(fit.has_intercept) :]
    width = (len(kept) + 1) * (len(kept) + 2) // 2
    if width > _MOST_COLUMNS or width * fit.n > _MOST_ENTRIES:
        raise RegressionError(
            f"white_test would need {width:,} columns of {fit.n:,} rows, and its "
            f"limits are {_MOST_COLUMNS:,} columns and {_MOST_ENTRIES:,} entries. Use "
            "breusch_pagan(fit, studentize=True)."
        )
    X = fit._design.X[:, kept]
    # Dividing by a power of two is exact, and keeps fourth powers within range.
    Z = spread.second_order_columns(np.ldexp(X, -np.frexp(abs(X).max(axis=0))[1]))
    what = "the predictors, their squares or products"
    return _score_test(fit, Z, True, "White's test", what)


def _score_test(
    fit: Fit, Z: Matrix, studentize: bool, name: str, what: str
) -> HypothesisTest:
    e, free, notes = free_residuals(fit)
    e = e / np.abs(e).max()  # fourth powers must neither overflow nor vanish
    solution = least_squares(Z if free.all() else Z[free], e**2, np.ones(len(e)), True)
    df = len(solution.kept) - 1
    if df == 0:
        raise RegressionError(
            f"{name} needs a predictor that varies, for the variance to depend on. "
            "Give one to breusch_pagan with predictors=."
        )
    if df >= len(e) - 1:
        raise RegressionError(
            f"{name} has too many columns for {len(e)} rows: they would fit any "
            "squared residuals exactly. Use breusch_pagan with predictors='fitted'."
        )
    if studentize and np.std(e**2) <= NEGLIGIBLE:
        raise RegressionError(
            f"{name} divides by the variance of the squared residuals, but they are "
            "all equal."
        )
    statistic = spread.variance_score(e, e**2 - solution.residuals, studentize)
    test = HypothesisTest(
        name=name,
        null=f"the variance does not depend on {what}",
        symbol="χ²",
        statistic=statistic,
        df=df,
        p_value=float(stats.chi2.sf(statistic, df)),
    )
    return noted(test, notes)


def _groups(fit: Fit, groups: Any, free: Mask) -> Positions:
    if isinstance(groups, str):
        return equal_rows(term_columns(fit, groups)[free])
    if groups is None:
        fitted = fitted_pattern(fit, "brown_forsythe")[free]
        above, tie = fitted - np.median(fitted), NEGLIGIBLE * np.ptp(fitted)
        # If the median is also the maximum, its rows must be the upper group.
        return pd.factorize(above > (tie if above.max() > tie else -tie))[0]
    labels = per_row(groups, fit._design.index, "groups")[free]
    if labels.isna().any():
        gaps = listing(labels.index[labels.isna()])
        raise RegressionError(f"groups has no label for these rows: {gaps}.")
    return pd.factorize(labels)[0]


def _variance_predictors(fit: Fit, predictors: Any) -> tuple[Matrix, str]:
    if predictors is None:
        return fit._design.X[:, int(fit.has_intercept) :], "the predictors"
    names = [predictors] if isinstance(predictors, str) else predictors
    if isinstance(names, list | tuple) and all(isinstance(n, str) for n in names):
        blocks = [np.empty((fit.n, 0)), *(_named_columns(fit, n) for n in names)]
        shown = ("the fitted values" if n == "fitted" else n for n in names)
        return np.column_stack(blocks), listing(shown)
    table, index = predictor_table(predictors), fit._design.index
    given = predictors.values() if isinstance(predictors, Mapping) else [predictors]
    labelled = any(isinstance(each, pd.Series | pd.DataFrame) for each in given)
    Z = np.empty((fit.n, table.shape[1]))
    for j, (name, column) in enumerate(table.items()):
        values = per_row(column if labelled else column.to_numpy(), index, "predictors")
        Z[:, j] = as_numbers(values.rename(str(name)))
    if len(odd := np.flatnonzero(~np.isfinite(Z).all(axis=1))):
        raise RegressionError(
            f"predictors is missing or infinite in these rows: {listing(index[odd])}."
        )
    return Z, listing(table.columns) if labelled else "the columns given"


def _named_columns(fit: Fit, name: str) -> Matrix | Vector:
    if name != "fitted":
        return term_columns(fit, name)
    if name in fit.terms:
        raise RegressionError(
            "'fitted' is also a term of this model. Pass the values that you mean."
        )
    return fitted_pattern(fit, "breusch_pagan")
