"""`linear_hypothesis`: the F test of Cβ = d."""

from dataclasses import replace
from typing import Any

from linreg_teach._calls.inference._covariance import chosen_sandwich
from linreg_teach._calls.inference._restrictions import (
    interaction_notes,
    read_restrictions,
)
from linreg_teach._model.access import (
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest, f_result
from linreg_teach._model.require import require_estimates
from linreg_teach._model.working import FWorking
from linreg_teach.inference.hypotheses import f_statistic, hypothesis_ss


def linear_hypothesis(
    fit: Fit, hypothesis: Any, rhs: Any = 0, cov: str = "classical"
) -> HypothesisTest:
    """The F test of Cβ = d.

    - `hypothesis`: text such as "a = b, c = 0", in which a factor's name stands for all
      of its coefficients. Or it is the matrix C. A dict or a table gives the columns of
      C by name, so {"a": 1, "b": -1} means a - b.
    - `rhs`: d, as one number or one for each restriction, unless the text gives it.
      A dict or a Series is matched by name.

    Taught in Chapter 6. Mathematics: `hypothesis_ss` and `f_statistic` in
    inference/hypotheses.py.

    >>> from linreg_teach import lm, load
    >>> fit = lm("prestige ~ income + education", load("duncan"))
    >>> linear_hypothesis(fit, "income = education")
    F test of a linear hypothesis
    <BLANKLINE>
    Null hypothesis: income - education = 0
    SSE falls from 7519 under the null to 7507, by 12.20
    F = 0.06823 on 1 and 42 df, p = 0.7952
    """
    require_estimates(fit, "linear_hypothesis", whitened=True)
    null = read_restrictions(fit, hypothesis, rhs)
    if sandwich := chosen_sandwich(fit, cov, "linear_hypothesis"):
        test = sandwich.f_test(str(null), null.C, null.d)
    else:
        miss = solution_of(fit).estimate(null.C) - null.d
        ss = hypothesis_ss(miss, solution_of(fit).coordinates(null.C))
        test = f_test("F test of a linear hypothesis", str(null), ss, len(miss), fit)
    return replace(test, notes=interaction_notes(fit, null.C) + test.notes)


def f_test(name: str, null: str, extra_ss: float, q: int, full: Fit) -> HypothesisTest:
    """The test of q restrictions that would raise the full model's SSE by extra_ss."""
    f = f_statistic(extra_ss, q, full.sse, full.df_resid)
    return f_result(
        name,
        null,
        f,
        (q, full.df_resid),
        working=FWorking(full.sse + extra_ss, full.sse, extra_ss),
    )
