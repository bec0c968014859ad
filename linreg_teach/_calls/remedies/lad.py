"""`lad`: least absolute deviations."""

from typing import Any

from linreg_teach._calls.remedies.lp import NormFit, lp


def lad(
    formula: Any, data: Any = None, *, weights: Any = None, intercept: bool = True
) -> NormFit:
    """Least absolute deviations: minimise Σ |e|, by linear programming.

    If other coefficients attain the least sum too, a warning says so. `weights` are
    inverse variances, so each |e| is multiplied by its weight's root; R's
    `quantreg::rq` must be given those roots. If the rows are independent,
    `bootstrap(fit, "case").confint("percentile")` gives intervals. Prefer them to its
    standard errors, which a few wild draws can inflate.

    Taught in Chapter 22. Mathematics: `least_absolute` in remedies/norms.py.

    >>> from linreg_teach import load
    >>> lad("stack.loss ~ .", load("stackloss")).coef.round(3).tolist()
    [-39.69, 0.832, 0.574, -0.061]
    """
    return lp(formula, data, 1, weights=weights, intercept=intercept)
