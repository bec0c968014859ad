"""`power`: the chance that a t or F test rejects."""

from typing import Any

import numpy as np

from linreg_teach._calls.inference._restrictions import (
    one_for_each,
)
from linreg_teach._calls.inference.t_test import (
    read_quantities,
)
from linreg_teach._errors import (
    RegressionError,
    require_choice,
    require_number,
    require_probability,
)
from linreg_teach._model.access import (
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import ALTERNATIVES
from linreg_teach._model.require import require_estimates, require_fit
from linreg_teach.inference.coefficients import (
    t_power,
)
from linreg_teach.inference.hypotheses import f_power, hypothesis_ss

# The power is 1 long before this, and scipy's noncentral t and F are NaN soon after.
_MOST_NONCENTRALITY = 1e18


def power(
    fit: Fit,
    hypothesis: Any,
    effect: Any,
    sigma: float | None = None,
    alpha: float = 0.05,
    alternative: str = "two-sided",
) -> float:
    """The chance that a new study with this design would reject the hypothesis.

    - `hypothesis`: written as for `t_test` or `linear_hypothesis`.
    - `effect`: how far the truth lies above the hypothesised value: one number, or one
      for each restriction. A dict or a Series is matched by name.
    - `sigma`: the true σ, which is s unless given. When it is given the response plays
      no part, so a planned design may be fitted to any.
    - `alpha`: the size of the test: its chance of rejecting a true hypothesis.

    Taught in Chapter 5. Mathematics: `t_power` in inference/coefficients.py; `f_power`
    in inference/hypotheses.py.

    >>> from linreg_teach import lm, load
    >>> round(power(lm("dist ~ speed", load("cars")), "speed", effect=1, sigma=15), 3)
    0.677
    """
    require_fit(fit, "power", rows=False, whitened=True)
    if sigma is None:
        require_estimates(fit, "power", whitened=True)
    require_probability("alpha", alpha)
    require_choice("alternative", alternative, list(ALTERNATIVES))
    sigma = fit.sigma if sigma is None else sigma
    require_number("sigma", sigma, positive=True)
    tested = read_quantities(fit, hypothesis, 0)
    C, miss = (
        tested.C,
        one_for_each(effect, "effect", tested.quantities, hypothesis) / sigma,
    )
    noncentrality = hypothesis_ss(miss, solution_of(fit).coordinates(C))
    noncentrality = min(noncentrality, _MOST_NONCENTRALITY)
    if len(C) == 1:
        shift = np.sign(miss[0]) * np.sqrt(noncentrality)
        with np.errstate(divide="ignore"):  # scipy 1.13 warns on 1 df, but is right
            return t_power(shift, fit.df_resid, alpha, alternative)
    if alternative != "two-sided":
        raise RegressionError("An F test of several restrictions cannot be one-sided.")
    return f_power(noncentrality, len(C), fit.df_resid, alpha)
