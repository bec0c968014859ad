"""`avas`: additivity and variance stabilisation."""

from collections.abc import Mapping
from typing import Any

from linreg_teach._calls.remedies._ace_and_avas import (
    TransformedAdditive,
    fit_transformed,
)
from linreg_teach._errors import (
    require_count,
)
from linreg_teach._model.design import unweighted_design
from linreg_teach._model.fitted_model import announced
from linreg_teach._released import limit_formerly


@limit_formerly("steps")
def avas(
    formula: Any,
    data: Any = None,
    df: float | Mapping[str, float] = 4,
    *,
    max_iterations: int = 1000,
) -> TransformedAdditive:
    """Additivity and variance stabilisation: a rising curve in y that evens the spread.

    The terms are those of `additive`.

    - `df`, `max_iterations`, `steps`: as in `ace`.

    Taught in Chapter 23. Mathematics: `stabilise` and `stabilised` in
    remedies/alternating.py; `backfit` in remedies/backfitting.py.

    >>> from linreg_teach import load
    >>> round(avas("dist ~ speed", load("cars")).r2, 2)
    0.72
    """
    require_count("max_iterations", max_iterations)
    result = fit_transformed(
        unweighted_design(formula, data, True, "avas")[0], df, None, max_iterations
    )
    return announced(result)
