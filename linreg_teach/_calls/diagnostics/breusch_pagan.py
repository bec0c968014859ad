"""`breusch_pagan`: the score test of equal variances, or of adequate weights."""

from typing import Any

import numpy as np
from scipy import stats

from linreg_teach._calls.diagnostics._assumption_tests import (
    NEGLIGIBLE,
    fitted_pattern,
    free_residuals,
    noted,
    require_testable,
    term_columns,
)
from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, listing
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.columns import as_numbers
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest
from linreg_teach._model.inputs import has_labels, predictor_table
from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.solve import least_squares
from linreg_teach.diagnostics import spread


def breusch_pagan(
    fit: Fit, studentize: bool = False, *, predictors: Any = None
) -> HypothesisTest:
    """The score test of whether the variance depends on some predictors.

    - `studentize`: True gives Koenker's form, the default of R's bptest. Unlike the
      plain test, it does not rely on normal errors.
    - `predictors`: what the variance may depend on. They are the model's own, unless
      this is "fitted" (Cook and Weisberg's choice), the name of a term, a list of such
      names, or one or more columns of numbers.

    Taught in Chapter 15. Mathematics: `variance_score` in diagnostics/spread.py.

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
    columns, what = variance_predictors(fit, predictors)
    name = "Studentized Breusch-Pagan test" if studentize else "Breusch-Pagan test"
    Z = np.column_stack([np.ones(fit.n), columns])
    return score_test(fit, Z, bool(studentize), name, what)


def score_test(
    fit: Fit, Z: Matrix, studentize: bool, name: str, what: str
) -> HypothesisTest:
    e, free, notes = free_residuals(fit)
    e = e / np.abs(e).max()  # fourth powers must neither overflow nor vanish
    with progress("Regressing the squares"):
        solution = least_squares(
            Z if free.all() else Z[free], e**2, np.ones(len(e)), True
        )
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


def variance_predictors(fit: Fit, predictors: Any) -> tuple[Matrix, str]:
    if predictors is None:
        return design_of(fit).X[:, int(fit.has_intercept) :], "the predictors"
    names = [predictors] if isinstance(predictors, str) else predictors
    if isinstance(names, list | tuple) and all(isinstance(n, str) for n in names):
        blocks = [np.empty((fit.n, 0)), *(_named_columns(fit, n) for n in names)]
        shown = ("the fitted values" if n == "fitted" else n for n in names)
        return np.column_stack(blocks), listing(shown)
    table, index = predictor_table(predictors), design_of(fit).index
    labelled = has_labels(predictors)
    Z = np.empty((fit.n, table.shape[1]))
    for j, (name, column) in enumerate(table.items()):
        values = design_of(fit).per_row(
            column if labelled else column.to_numpy(), "predictors"
        )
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
