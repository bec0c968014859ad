"""`confint`: confidence intervals for the coefficients."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.inference._covariance import chosen_sandwich
from linreg_teach._display import Table
from linreg_teach._display.numbers import percent
from linreg_teach._errors import (
    require_choice,
    require_probability,
    unknown,
)
from linreg_teach._model.access import (
    column_names,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.require import require_estimates
from linreg_teach._model.spelling import as_fitted
from linreg_teach._model.working import IntervalWorking
from linreg_teach.inference.coefficients import interval, t_multiplier
from linreg_teach.inference.simultaneous import (
    bonferroni_multiplier,
    scheffe_multiplier,
)

_METHODS = {
    "bonferroni": "Bonferroni's method",
    "scheffe": "Scheffé's method",
    "working-hotelling": "the Working-Hotelling band",
}


def confint(
    fit: Fit,
    level: float = 0.95,
    adjust: str | None = None,
    coefficients: str | Sequence[str] | None = None,
    cov: str = "classical",
) -> pd.DataFrame:
    """Intervals for the coefficients, with NaN for an aliased one.

    - `adjust`: "bonferroni" or "scheffe" makes the intervals in the table hold all at
      once, with probability at least `level`.
    - `coefficients`: the names of some coefficients or terms. By default there is an
      interval for every coefficient, intercept included.

    - [lower, upper]: the estimate ∓ a multiple of its standard error. The multiple is
      from t on n - p degrees of freedom, and is larger with `adjust`.

    Taught in Chapter 5. Mathematics: `interval` and `t_multiplier` in
    inference/coefficients.py; `bonferroni_multiplier` and `scheffe_multiplier` in
    inference/simultaneous.py.

    >>> from linreg_teach import lm, load
    >>> confint(lm("dist ~ speed", load("cars")))
    95% confidence intervals
    <BLANKLINE>
                 lower   upper
    Intercept  -31.168  -3.990
    speed        3.097   4.768
    """
    require_estimates(fit, "confint", whitened=True)
    require_probability("level", level)
    require_choice("adjustment", adjust, [None, "bonferroni", "scheffe"])
    names = (
        list(column_names(fit))
        if coefficients is None
        else named_coefficients(fit, coefficients)
    )
    sandwich = chosen_sandwich(fit, cov, "confint")
    estimate = fit.coef[names].to_numpy()
    se = (sandwich.se if sandwich else fit.se)[names].to_numpy()
    family = int(np.isfinite(estimate).sum())
    c = multiplier(level, fit.df_resid, adjust, family)
    lower, upper = interval(estimate, se, c)
    table = Table({"lower": lower, "upper": upper}, names)
    table._title = intervals_title("confidence intervals", level, adjust)
    table._notes = sandwich.notes if sandwich else ()
    table._working = IntervalWorking(
        kind="coefficient",
        level=level,
        adjust=adjust,
        family=family,
        df=fit.df_resid,
        multiplier=c,
        estimate=estimate,
        spread=se,
        sigma=fit.sigma,
        original=table.copy(),
    )
    return table


def intervals_title(what: str, level: float, adjust: str | None = None) -> str:
    """As in "95% confidence intervals, all at once by Bonferroni's method"."""
    method = _METHODS[adjust] if adjust else ""
    return f"{percent(level)} {what}" + f", all at once by {method}" * bool(adjust)


def multiplier(level: float, df: int, adjust: str | None, family: int) -> float:
    """How many standard errors each interval of a family reaches on each side."""
    if adjust is None or not family:
        return t_multiplier(level, df)
    if adjust == "bonferroni":
        return bonferroni_multiplier(level, df, family)
    return scheffe_multiplier(level, df, family)


def named_coefficients(fit: Fit, wanted: str | Sequence[str]) -> list[str]:
    """The coefficients with these names, and those of the terms with these names."""
    meanings = fit.terms | {name: (name,) for name in column_names(fit)}
    several = isinstance(wanted, Iterable) and not isinstance(wanted, str)
    given: list[Any] = list(wanted) if several else [wanted]
    labels = [as_fitted(each, meanings) for each in given]
    for label in labels:
        if not isinstance(label, str) or label not in meanings:
            raise unknown("coefficient", label, meanings)
    return list(dict.fromkeys(name for each in labels for name in meanings[str(each)]))
