"""`ace`: alternating conditional expectations."""

from collections.abc import Mapping
from typing import Any

from linreg_teach._calls.remedies._ace_and_avas import (
    TransformedAdditive,
    fit_transformed,
)
from linreg_teach._calls.remedies.additive import require_df
from linreg_teach._errors import (
    require_count,
)
from linreg_teach._model.design import unweighted_design
from linreg_teach._model.fitted_model import announced
from linreg_teach._released import limit_formerly


@limit_formerly("steps")
def ace(
    formula: Any,
    data: Any = None,
    df: float | Mapping[str, float] = 4,
    *,
    response_df: float = 4,
    max_iterations: int = 1000,
) -> TransformedAdditive:
    """Alternating conditional expectations: the curve in y that is easiest to predict.

    The response's curve is a smoothing spline. It need not be monotone, and has the
    sign that correlates positively with y. The terms are those of `additive`.

    - `df`: as in `additive`.
    - `response_df`: the degrees of freedom of the response's curve.
    - `max_iterations`: the most rounds of the alternation, with a warning if they have
      not settled.
    - `steps`: an older name for `max_iterations`.

    Taught in Chapter 23. Mathematics: `alternate` in remedies/alternating.py; `backfit`
    and `bend_smoother` in remedies/backfitting.py.

    >>> from linreg_teach import load
    >>> round(ace("dist ~ speed", load("cars")).r2, 2)
    0.75
    """
    require_df("response_df", response_df)
    require_count("max_iterations", max_iterations)
    result = fit_transformed(
        unweighted_design(formula, data, True, "ace")[0],
        df,
        response_df,
        max_iterations,
    )
    return announced(result)
