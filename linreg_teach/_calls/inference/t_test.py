"""`t_test`: the test of one coefficient or one combination."""

from typing import Any

import numpy as np

from linreg_teach._calls.inference._covariance import chosen_sandwich
from linreg_teach._calls.inference._restrictions import (
    Restrictions,
    interaction_notes,
    read_restrictions,
)
from linreg_teach._errors import (
    RegressionError,
    listing,
    require_choice,
    require_flag,
    require_number,
    require_probability,
)
from linreg_teach._model.access import (
    column_names,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import ALTERNATIVES, HypothesisTest
from linreg_teach._model.require import require_estimates
from linreg_teach._model.spelling import as_fitted
from linreg_teach._model.working import TWorking
from linreg_teach.inference.coefficients import (
    factored_se,
    interval,
    t_multiplier,
    t_p_value,
    t_statistic,
)


def t_test(
    fit: Fit,
    coefficient: Any,
    null: float = 0,
    alternative: str = "two-sided",
    level: float = 0.95,
    large_sample: bool = False,
    cov: str = "classical",
) -> HypothesisTest:
    """Test that a coefficient, or a combination such as "a - b", equals `null`.

    - `coefficient`: its name in `fit.coef`, or a combination written as for
      `linear_hypothesis`.
    - `null`: its value under the null hypothesis.
    - `large_sample`: if True the normal distribution replaces t, which makes it the
      Wald test.

    Taught in Chapter 5. Mathematics: `factored_se`, `t_statistic` and `t_p_value` in
    inference/coefficients.py.

    >>> from linreg_teach import lm, load
    >>> t_test(lm("dist ~ speed", load("cars")), "speed", null=3)
    t test
    <BLANKLINE>
    Null hypothesis: speed = 3
    Alternative: speed ≠ 3
    Estimate 3.932, standard error 0.4155
    95% interval from 3.097 to 4.768
    t = 2.244 on 48 df, p = 0.02948
    """
    require_estimates(fit, "t_test", whitened=True)
    require_number("null", null)
    require_flag("large_sample", large_sample)
    require_choice("alternative", alternative, list(ALTERNATIVES))
    require_probability("level", level)
    tested = read_quantities(fit, coefficient, null)
    if len(tested.C) > 1:
        raise RegressionError(
            f"A t test is of one quantity, but this is {len(tested.C)}: {tested}. "
            "Test them together with linear_hypothesis."
        )

    estimate = solution_of(fit).estimate(tested.C)
    se = factored_se(solution_of(fit).coordinates(tested.C), fit.sigma)
    if sandwich := chosen_sandwich(fit, cov, "t_test"):
        sandwich.require_testable(tested.C)
        se = sandwich.standard_errors(tested.C)
    df = np.inf if large_sample else fit.df_resid
    t = t_statistic(estimate, se, tested.d[0])
    # A one-sided limit is one end of the interval that leaves as much in each tail.
    both_ends = level if alternative == "two-sided" else 2 * level - 1
    lower, upper = interval(estimate, se, t_multiplier(both_ends, df))
    notes = _aliasing_notes(fit, tested) + interaction_notes(fit, tested.C)
    quantity, value = tested.quantities[0], float(tested.d[0])
    return HypothesisTest(
        name="Wald test" if large_sample else "t test",
        null=str(tested),
        alternative=f"{quantity} {ALTERNATIVES[alternative]} {value:zg}",
        symbol="z" if large_sample else "t",
        statistic=t.item(),
        df=None if large_sample else fit.df_resid,
        p_value=t_p_value(t, df, alternative).item(),
        estimate=estimate.item(),
        se=se.item(),
        interval=(
            -np.inf if alternative == "less" else lower.item(),
            np.inf if alternative == "greater" else upper.item(),
        ),
        level=level,
        notes=(*notes, *(sandwich.notes if sandwich else ())),
        _working=TWorking(quantity, value, alternative, approximate=bool(sandwich)),
    )


def _aliasing_notes(fit: Fit, tested: Restrictions) -> tuple[str, ...]:
    if solution_of(fit).estimable(tested.C).all():
        return ()
    return (
        f"This is the coefficient of {tested.quantities[0]} in the model without "
        f"{listing(fit.aliased)}. In the model as written it is not estimable.",
    )


def read_quantities(fit: Fit, hypothesis: Any, value: float) -> Restrictions:
    # A coefficient named alone means what it does in `summary`: its value in the model
    # without the aliased columns.
    names = column_names(fit)
    hypothesis = as_fitted(hypothesis, names)
    if isinstance(hypothesis, str) and hypothesis in names[solution_of(fit).kept]:
        row = np.array([names == hypothesis], dtype=float)
        return Restrictions(row, np.array([float(value)]), (hypothesis,))
    return read_restrictions(fit, hypothesis, value)
