"""Tests of uncorrelated errors. All take the rows in the order of the data."""

import numbers
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import stats

from linreg_teach._display import Report, Table, number
from linreg_teach._errors import RegressionError, listing, require_choice
from linreg_teach._types import Matrix
from linreg_teach.diagnostics import serial
from linreg_teach.diagnostics._rows import orthonormal_basis, scaled_residuals
from linreg_teach.diagnostics._tested import (
    NEGLIGIBLE,
    free_residuals,
    noted,
    require_testable,
)
from linreg_teach.estimation._fit import Fit
from linreg_teach.inference._result import ALTERNATIVES, HypothesisTest

_MOST_EXACT_DF = 500
_CORRELATION = {"greater": "positively ", "less": "negatively ", "two-sided": ""}
_RUNS = {"greater": "more", "less": "fewer", "two-sided": "more or fewer"}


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


def durbin_watson(fit: Fit, alternative: str = "greater") -> HypothesisTest:
    """Test whether neighbouring errors are correlated.

    Under normal errors the p-value is exact, up to 500 residual degrees of freedom.
    Beyond that it is from the normal distribution with the exact mean and variance of
    d.

    - `alternative`: "greater", "less" or "two-sided". It is about the errors'
      correlation, so "greater" goes with a small d.

    >>> from linreg_teach import lm, load
    >>> durbin_watson(lm("level ~ year", load("lakehuron")))
    Durbin-Watson test, exact
    <BLANKLINE>
    Null hypothesis: the errors are uncorrelated
    Alternative: neighbouring errors are positively correlated
    d = 0.4395, p < 0.0001
    """
    require_testable(fit, "durbin_watson", whitened=True)
    require_choice("alternative", alternative, list(ALTERNATIVES))
    d = serial.durbin_watson_statistic(scaled_residuals(fit))
    exact = fit.df_resid <= _MOST_EXACT_DF
    below, above = (_exact_tails if exact else _normal_tails)(d, orthonormal_basis(fit))
    kind = "exact" if exact else "normal approximation"
    test = HypothesisTest(
        name=f"Durbin-Watson test, {'ρ taken as known' if _fitted_rho(fit) else kind}",
        null="the errors are uncorrelated",
        alternative=f"neighbouring errors are {_CORRELATION[alternative]}correlated",
        symbol="d",
        statistic=d,
        df=None,
        p_value=_p_value(alternative, greater=below, less=above),
    )
    return noted(test, _fitted_rho(fit) + gap_notes(fit))


def runs_test(fit: Fit, alternative: str = "two-sided") -> HypothesisTest:
    """Test whether the signs of the residuals are in random order.

    The `estimate` is the number of runs. Residuals of zero have no sign and are
    skipped. The p-value is from the normal approximation.

    - `alternative`: "two-sided", "greater" or "less". It is about the number of runs,
      so positive correlation is "less".

    >>> from linreg_teach import lm, load
    >>> runs_test(lm("level ~ year", load("lakehuron"))).statistic < -5
    True
    """
    require_testable(fit, "runs_test", whitened=True)
    require_choice("alternative", alternative, list(ALTERNATIVES))
    e, free, notes = free_residuals(fit)
    signed = np.abs(e) > NEGLIGIBLE * np.median(np.abs(e)) + 1e-14 * np.abs(e).max()
    if not signed.all():
        zeros = listing(fit._design.index[free][~signed])
        notes.append(f"These rows have a residual of zero and are left out: {zeros}.")
    positive = e[signed] > 0
    plus, minus = int(positive.sum()), int((~positive).sum())
    if plus * minus < 2:
        raise RegressionError(
            f"With {plus} positive and {minus} negative residuals, the number of runs "
            "is the same in any order, so there is nothing to test."
        )
    runs, (mean, variance) = (
        serial.count_runs(positive),
        serial.runs_moments(plus, minus),
    )
    z = (runs - mean) / variance**0.5
    test = HypothesisTest(
        name="Runs test",
        null=f"the signs are in random order, with {number(mean)} runs on average",
        alternative=f"there are {_RUNS[alternative]} runs",
        symbol="z",
        statistic=z,
        df=None,
        p_value=_p_value(alternative, stats.norm.sf(z), stats.norm.cdf(z)),
        estimate=runs,
        se=variance**0.5,
    )
    return noted(test, notes + _fitted_rho(fit) + gap_notes(fit))


def autocorrelations(fit: Fit, lags: int | None = None) -> Autocorrelations:
    """The residuals' autocorrelations, with Ljung and Box's test that all are zero.

    After `gls` or `ar1` the residuals are the whitened ones, and an estimated ρ costs a
    degree of freedom.

    - `lags`: the greatest distance between the rows compared: by default 10, or n/5 if
      that is less.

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
    df = max(1, lags - 1) if _fitted_rho(fit) else lags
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
    return noted(test, (_fitted_rho(fit) if lags == 1 else []) + gap_notes(fit))


def require_lag(name: str, lag: int, fit: Fit) -> None:
    """Refuse a lag at which there is no pair of rows."""
    whole = isinstance(lag, numbers.Integral) and not isinstance(lag, bool)
    if not whole or not 0 < lag < fit.n:
        raise RegressionError(
            f"{name} must be a whole number from 1 to {fit.n - 1}, but is {lag!r}."
        )


def _fitted_rho(fit: Fit) -> list[str]:
    """The caution that is due if the fit has already used the first lag."""
    note = (
        "ρ was chosen to remove the correlation of neighbours, so this p-value is too "
        "large. Use autocorrelations with several lags."
    )
    return [note] if fit._whitening and fit._whitening.estimated else []


def _exact_tails(d: float, Q: Matrix) -> tuple[float, float]:
    c = serial.durbin_watson_eigenvalues(Q) - d
    if np.ptp(c) <= NEGLIGIBLE:
        return 1.0, 1.0  # this design gives the same d whatever the response
    # One integral serves for both tails. Take the far one, whose digits matter.
    if c.sum() >= 0:
        below = serial.chance_negative(c)
        return below, 1 - below
    above = serial.chance_negative(-c)
    return 1 - above, above


def _normal_tails(d: float, Q: Matrix) -> tuple[float, float]:
    mean, variance = serial.durbin_watson_moments(Q)
    z = (d - mean) / variance**0.5
    return stats.norm.cdf(z), stats.norm.sf(z)


def _p_value(alternative: str, greater: float, less: float) -> float:
    both = min(1, 2 * greater, 2 * less)
    return float({"greater": greater, "less": less, "two-sided": both}[alternative])


def gap_notes(fit: Fit) -> list[str]:
    """The caution that is due if rows are missing from the sequence."""
    note = (
        f"The fit dropped these rows: {listing(fit.dropped)}. The rows on either side "
        "of a gap are taken as neighbours."
    )
    return [note] if len(fit.dropped) else []
