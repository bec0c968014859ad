"""`summary`: the table that is usually the first thing read about a fit."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from linreg_teach._calls.inference._covariance import Sandwich, chosen_sandwich
from linreg_teach._calls.inference.linear_hypothesis import f_test
from linreg_teach._display import Printed, Report, Table, number
from linreg_teach._display.numbers import fixed
from linreg_teach._model.access import (
    kept_rows,
)
from linreg_teach._model.describing import title_of
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest
from linreg_teach._model.require import require_fit
from linreg_teach.inference.coefficients import t_p_value, t_statistic


@dataclass(frozen=True, eq=False, repr=False)
class Summary(Printed):
    """What `summary` returns.

    - `.fit`: the fit that is summarised.
    - `.coefficients`: a table with a row for each coefficient.
      - [estimate, se]: the coefficient, and its standard error under `cov`.
      - [t]: the estimate over its standard error.
      - [p_value]: the chance of a t so far from zero, on n - p degrees of freedom, if
        the true coefficient is zero.
    - `.f_test`: the test that all the slopes are zero. It is None if the model has no
      slopes, the fit is perfect, or a sandwich covariance of the slopes is singular.
    - `.cov`: the name of the covariance used.
    """

    fit: Fit
    coefficients: pd.DataFrame
    f_test: HypothesisTest | None
    cov: str = "classical"
    _notes: tuple[str, ...] = ()

    def _report(self) -> Report:
        fit = self.fit
        r2, adj_r2 = fixed([fit.r2, fit.adj_r2], 4)
        lines = [
            f"s = {number(fit.sigma)} on {fit.df_resid} df, n = {fit.n}",
            f"{'' if fit.has_intercept else 'uncentred '}R² = {r2}, "
            f"adjusted R² = {adj_r2}",
            *([self.f_test._line()] if self.f_test else []),
        ]
        parts: list[Table | str] = [Table(self.coefficients), "\n".join(lines)]
        return Report(title_of(fit), parts, (*fit.notes, *self._notes))


def summary(fit: Fit, cov: str = "classical") -> Summary:
    """Each coefficient with its t test against zero, and the F test of all slopes.

    `cov` "HC0" to "HC3" bases them on a sandwich covariance, which allows unequal
    variances. "HC3" is the safest in a small sample.

    Taught in Chapter 5. Mathematics: `coefficient_covariance` in
    estimation/sampling.py; `t_statistic` and `t_p_value` in inference/coefficients.py;
    `f_statistic` in inference/hypotheses.py.

    >>> from linreg_teach import lm
    >>> summary(lm("y ~ x", {"x": [1, 2, 3, 4, 5, 6], "y": [2, 1, 4, 3, 7, 5]}))
    Least squares: y ~ x
    <BLANKLINE>
              estimate      se      t p_value
    Intercept   0.4667  1.3733  0.340  0.7511
    x           0.9143  0.3526  2.593  0.0605
    <BLANKLINE>
    s = 1.475 on 4 df, n = 6
    R² = 0.6269, adjusted R² = 0.5337
    F = 6.722 on 1 and 4 df, p = 0.06051
    """
    require_fit(fit, "summary", rows=False, whitened=True)
    sandwich = chosen_sandwich(fit, cov, "summary")
    estimate, se = fit.coef, sandwich.se if sandwich else fit.se
    t = t_statistic(estimate.to_numpy(), np.where(se > 0, se, np.nan))
    columns = {"estimate": estimate, "se": se, "t": t}
    table = Table(columns | {"p_value": t_p_value(t, fit.df_resid)})
    notes = sandwich.notes if sandwich else ()
    return Summary(fit, table, overall_f_test(fit, sandwich), cov, notes)


def overall_f_test(fit: Fit, sandwich: Sandwich | None = None) -> HypothesisTest | None:
    """The test that every coefficient but the intercept is zero."""
    slopes = fit.rank - fit.has_intercept
    if not slopes or not fit.sse:
        return None
    null = f"every {'slope' if fit.has_intercept else 'coefficient'} is zero"
    if sandwich:
        C = kept_rows(fit)[int(fit.has_intercept) :]
        testable = sandwich.can_test(C)
        return sandwich.f_test(null, C, np.zeros(slopes)) if testable else None
    return f_test("Overall F test", null, fit.ssr, slopes, fit)
