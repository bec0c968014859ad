"""`normality`: tests of normality."""

import numbers
from functools import lru_cache

import numpy as np
from scipy import stats

from linreg_teach._calls.diagnostics._assumption_tests import (
    NEGLIGIBLE,
    free_residuals,
    noted,
    require_testable,
)
from linreg_teach._errors import RegressionError, require_choice
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest
from linreg_teach._types import Vector
from linreg_teach.diagnostics import shape

_TITLES = {
    "shapiro": ("Shapiro-Wilk test", "W"),
    "correlation": ("Correlation test of normality", "r"),
    "kolmogorov-smirnov": ("Kolmogorov-Smirnov test, corrected for estimation", "D"),
    "chi-squared": ("Pearson's chi-squared test of normality", "χ²"),
    "jarque-bera": ("Jarque-Bera test", "χ²"),
}
_FEWEST_ROWS, _MOST_CALIBRATED = 5, 5000
_DRAWS, _LONGEST_DRAW = 9999, 200


def normality(fit: Fit, method: str = "shapiro", *, seed: int = 0) -> HypothesisTest:
    """Test whether the errors are normal, from the residuals times √weight.

    - `method`: "shapiro", "correlation", "kolmogorov-smirnov", "chi-squared" or
      "jarque-bera". The p-values of the first two are known only up to 5,000 rows, so
      beyond that they give way, with a warning, to the last, which needs a large
      sample.
    - `seed`: fixes the 9,999 simulated samples that give the Kolmogorov-Smirnov
      p-value.

    Taught in Chapter 15. Mathematics: `quantile_correlation`, `largest_gaps`,
    `pearson_statistic` and `jarque_bera_statistic` in diagnostics/shape.py.

    >>> from linreg_teach import lm, load
    >>> normality(lm("dist ~ speed", load("cars")))
    Shapiro-Wilk test
    <BLANKLINE>
    Null hypothesis: the errors are normal
    W = 0.9451, p = 0.02152
    """
    require_testable(fit, "normality", whitened=True)
    require_choice("method", method, list(_TITLES))
    if not isinstance(seed, numbers.Integral) or isinstance(seed, bool) or seed < 0:
        raise RegressionError(f"seed must be a whole number from 0, but is {seed!r}.")
    e, _, notes = free_residuals(fit)
    if len(e) < _FEWEST_ROWS:
        raise RegressionError(
            f"normality needs at least {_FEWEST_ROWS} residuals, but has {len(e)}."
        )
    if e.std() <= NEGLIGIBLE * abs(e.mean()):
        raise RegressionError("The residuals are all equal. Add an intercept.")
    if len(e) > _MOST_CALIBRATED and method in ("shapiro", "correlation"):
        notes.append(
            f"The p-value of method={method!r} is not known beyond "
            f"{_MOST_CALIBRATED:,} rows, so this is method='jarque-bera'. So many rows "
            "reveal even a harmless departure: judge its size from a Q-Q plot."
        )
        method = "jarque-bera"
    statistic, df, p_value = _compute(e / e.std(), method, seed)
    name, symbol = _TITLES[method]
    test = HypothesisTest(
        name=name,
        null="the errors are normal",
        symbol=symbol,
        statistic=float(statistic),
        df=df,
        p_value=float(p_value),
    )
    return noted(test, notes)


def _compute(e: Vector, method: str, seed: int) -> tuple[float, int | None, float]:
    n = len(e)
    if method == "shapiro":
        w, p_value = stats.shapiro(e)
        return w, None, p_value
    if method == "correlation":
        r = shape.quantile_correlation(e)
        return r, None, shape.correlation_p_value(r, n)
    if method == "kolmogorov-smirnov":
        gap = shape.largest_gaps(e[None])
        null = _null_gaps(min(n, _LONGEST_DRAW), seed)
        return gap[0], None, shape.simulated_p_value(_steadied(gap, n)[0], null)
    if method == "chi-squared":
        classes = shape.class_count(n)
        statistic, df = shape.pearson_statistic(e, classes), classes - 3
    else:
        statistic, df = shape.jarque_bera_statistic(e), 2
    return statistic, df, stats.chi2.sf(statistic, df)


def _steadied(gaps: Vector, n: int) -> Vector:
    """D on a scale where its distribution hardly changes with a large n."""
    return np.sqrt(n) * gaps + 1 / (6 * np.sqrt(n))


@lru_cache(maxsize=8)
def _null_gaps(n: int, seed: int) -> Vector:
    samples = np.random.default_rng(seed).standard_normal((_DRAWS, n))
    return _steadied(shape.largest_gaps(samples), n)
