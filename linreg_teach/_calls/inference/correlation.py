"""`correlation`: the test and interval for a correlation."""

from typing import Any

import numpy as np

from linreg_teach._calls.inference._pairs import read_pairs
from linreg_teach._errors import (
    RegressionError,
    counted,
    require_choice,
    require_number,
    require_probability,
    warn,
)
from linreg_teach._model.hypothesis_test import ALTERNATIVES, HypothesisTest
from linreg_teach._types import Vector
from linreg_teach.inference.association import (
    correlation_t,
    fisher_interval,
    fisher_se,
    fisher_statistic,
    pearson,
    spearman,
    spearman_fisher_se,
)
from linreg_teach.inference.coefficients import t_p_value


def correlation(
    x: Any,
    y: Any,
    method: str = "pearson",
    null: float = 0,
    alternative: str = "two-sided",
    level: float = 0.95,
) -> HypothesisTest:
    """The correlation of x and y, with its interval and the test that it is `null`.

    A null of zero is tested by t, as in R's cor.test (for Spearman, with exact =
    FALSE). Any other null, and the interval, use Fisher's z; for Spearman its standard
    error is Bonett and Wright's.

    - `x`, `y`: the paired values. Two Series are matched by their labels, and a pair
      with a missing value is dropped with a warning.
    - `method`: "pearson", or "spearman" for the correlation of the ranks, which also
      takes ordered categories.
    - `null`: the correlation under the null hypothesis.

    Taught in Chapter 8. Mathematics: `pearson`, `spearman`, `correlation_t` and
    `fisher_interval` in inference/association.py.

    >>> from linreg_teach import load
    >>> cars = load("cars")
    >>> correlation(cars["speed"], cars["dist"], null=0.7)
    Pearson correlation of speed and dist, 50 pairs
    <BLANKLINE>
    Null hypothesis: correlation = 0.7
    Alternative: correlation ≠ 0.7
    Estimate 0.8069
    95% interval from 0.6816 to 0.8862
    z = 1.719, p = 0.08559
    """
    require_choice("method", method, ["pearson", "spearman"])
    require_choice("alternative", alternative, list(ALTERNATIVES))
    require_probability("level", level)
    require_number("null", null)
    if abs(null) >= 1:
        raise RegressionError(
            f"null must lie strictly between -1 and 1, but is {null:g}."
        )
    ranked = method == "spearman"
    pairs = read_pairs(x, y, ranked, fewest=4 if null else 3)
    n, cautions = len(pairs.x), list(pairs.cautions)

    r = spearman(pairs.x, pairs.y) if ranked else _safe_pearson(pairs.x, pairs.y)
    if perfect := 1 - abs(r) < 1e-15:
        r = np.sign(r)
        cautions.append(
            "The correlation is perfect to within rounding, so there is no interval "
            "and the p-value is not to be taken literally."
        )
    elif n == 3:
        cautions.append("There is no interval, because that needs at least 4 pairs.")

    limits = None
    with np.errstate(divide="ignore"):  # a perfect correlation has an infinite t or z
        statistic = correlation_t(r, n - 2)
        if n > 3:
            se = spearman_fisher_se(r, n) if ranked else fisher_se(n)
            statistic = fisher_statistic(r, se, null) if null else statistic
            limits = None if perfect else _limits(r, se, level, alternative)

    warn(cautions)
    return HypothesisTest(
        name=f"{method.title()} correlation of {pairs.names}, {counted(n, 'pair')}",
        null=f"correlation = {null:zg}",
        alternative=f"correlation {ALTERNATIVES[alternative]} {null:zg}",
        symbol="z" if null else "t",
        statistic=float(statistic),
        df=None if null else n - 2,
        p_value=float(t_p_value(statistic, np.inf if null else n - 2, alternative)),
        estimate=float(r),
        interval=limits,
        level=level,
        notes=(*cautions, *([_RANK_TEST] if ranked and not null else [])),
    )


_RANK_TEST = (
    "The p-value is the t approximation (exact = FALSE in R), which is rough with "
    "fewer than about 10 pairs."
)


def _safe_pearson(x: Vector, y: Vector) -> Vector:
    # Dividing by a power of two is exact, and keeps the squares from overflowing.
    x, y = (np.ldexp(v, -np.frexp(abs(v).max())[1]) for v in (x, y))
    return pearson(x - x.mean(), y - y.mean())


def _limits(
    r: Vector, se: Vector | float, level: float, alternative: str
) -> tuple[float, float]:
    both_ends = level if alternative == "two-sided" else 2 * level - 1
    lower, upper = fisher_interval(r, se, both_ends)
    return (
        -1.0 if alternative == "less" else float(lower),
        1.0 if alternative == "greater" else float(upper),
    )
