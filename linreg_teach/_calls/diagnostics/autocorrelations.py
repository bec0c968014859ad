"""`autocorrelations`: the residuals' autocorrelations, and the Ljung-Box test."""

import numbers
from dataclasses import dataclass, field

import pandas as pd
from scipy import stats

from linreg_teach._calls.diagnostics._assumption_tests import (
    noted,
    require_testable,
)
from linreg_teach._calls.diagnostics._serial_tests import (
    fitted_rho_notes,
    order_notes,
)
from linreg_teach._display import Report, Table, number
from linreg_teach._errors import RegressionError
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest
from linreg_teach._model.rows import scaled_residuals
from linreg_teach.diagnostics import serial


@dataclass(frozen=True, repr=False, kw_only=True)
class Autocorrelations(HypothesisTest):
    """A `HypothesisTest`, with all of its fields, that also holds the correlations.

    - `.correlations`: by lag k, the sum of the products of residuals k rows apart, over
      the sum of their squares.
    - `.bound`: 1.96/√n. If the errors are uncorrelated, about 95% of the correlations
      lie no further from zero.
    """

    correlations: pd.Series = field(compare=False)
    bound: float

    def _report(self) -> Report:
        table = Table({"autocorrelation": self.correlations})
        lines = [
            f"About 95% lie within ±{number(self.bound, 3)} by chance.",
            f"Null hypothesis: {self.null}",
            self._line(),
        ]
        return Report(self.name, [table, "\n".join(lines)], self.notes)


def autocorrelations(fit: Fit, lags: int | None = None) -> Autocorrelations:
    """The residuals' autocorrelations, with Ljung and Box's test that all are zero.

    After `gls` or `ar1` the residuals are the whitened ones, and an estimated ρ costs a
    degree of freedom.

    - `lags`: the greatest distance between the rows compared: by default 10, or n/5 if
      that is less.

    Taught in Chapter 15. Mathematics: `lagged_correlations` and `ljung_box_statistic`
    in diagnostics/serial.py.

    >>> from linreg_teach import lm, load
    >>> result = autocorrelations(lm("level ~ year", load("lakehuron")), lags=2)
    >>> result.correlations.round(2).to_dict()
    {1: 0.76, 2: 0.46}
    """
    require_testable(fit, "autocorrelations", whitened=True)
    lags = max(1, min(10, fit.n // 5)) if lags is None else lags
    require_lag("lags", lags, fit)
    lags = int(lags)
    r = serial.lagged_correlations(scaled_residuals(fit), lags)
    statistic = serial.ljung_box_statistic(r, fit.n)
    df = max(1, lags - 1) if fitted_rho_notes(fit) else lags
    index = pd.RangeIndex(1, lags + 1, name="lag")
    test = Autocorrelations(
        name="Autocorrelations and the Ljung-Box test",
        null=f"the errors are uncorrelated up to lag {lags}",
        symbol="χ²",
        statistic=statistic,
        df=df,
        p_value=float(stats.chi2.sf(statistic, df)),
        correlations=pd.Series(r, index, name="autocorrelation"),
        bound=float(stats.norm.isf(0.025) / fit.n**0.5),
    )
    return noted(test, (fitted_rho_notes(fit) if lags == 1 else []) + order_notes(fit))


def require_lag(name: str, lag: int, fit: Fit) -> None:
    """Refuse a lag at which there is no pair of rows."""
    whole = isinstance(lag, numbers.Integral) and not isinstance(lag, bool)
    if not whole or not 0 < lag < fit.n:
        raise RegressionError(
            f"{name} must be a whole number from 1 to {fit.n - 1}, but is {lag!r}."
        )
