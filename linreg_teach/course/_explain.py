"""The working behind a result, as a student would write it in an exam."""

from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.inference.summary import Summary
from linreg_teach._display import Table
from linreg_teach._errors import RegressionError
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest
from linreg_teach._model.working import (
    AnovaWorking,
    FWorking,
    IntervalWorking,
    TWorking,
)
from linreg_teach.course._steps import Explanation
from linreg_teach.course._worked_fits import anova_steps, fit_steps
from linreg_teach.course._worked_inference import f_steps, interval_steps, t_steps


def explain(result: Any) -> Explanation:
    """Show the formula, the numbers put into it, the result and the conclusion.

    The numbers are the result's own, rounded only as they are printed.

    - `result`: a fit, a t or F test, or the table from `confint`, `predict` or `anova`.

    Taught in Chapter 5.

    >>> from linreg_teach import confint, lm, load
    >>> explain(confint(lm("dist ~ speed", load("cars")), coefficients="speed"))
    The multiplier for 95% confidence is a quantile of t.
        c = t[48](0.975) = 2.0106
    For speed:
        b ± c se(b) = 3.9324 ± 2.0106 × 0.41551 = 3.9324 ± 0.83544
    The interval for this coefficient runs from 3.097 to 4.768.
    """
    if isinstance(result, Summary):
        result = result.fit
    working = result._working if isinstance(result, HypothesisTest | Table) else None
    if isinstance(result, Fit):
        steps = fit_steps(result)
    elif isinstance(working, TWorking):
        steps = t_steps(result, working)
    elif isinstance(working, FWorking):
        steps = f_steps(result, working)
    elif isinstance(working, IntervalWorking):
        steps = interval_steps(_unedited(result, working.original), working)
    elif isinstance(working, AnovaWorking):
        steps = anova_steps(_unedited(result, working.original), working)
    elif isinstance(getattr(result, "fit", None), Fit):
        raise RegressionError(
            f"There is no working to show for this {type(result).__name__}, but there "
            "is for the fit that it holds: pass its .fit instead."
        )
    else:
        what = result.name if isinstance(result, HypothesisTest) else None
        raise RegressionError(
            f"There is no working to show for this {what or type(result).__name__}. "
            "explain takes a least-squares fit, a t or F test of its coefficients, or "
            "the whole table from confint, anova, or predict with an interval."
        )
    return Explanation(tuple(steps))


def _unedited(table: pd.DataFrame, original: pd.DataFrame) -> pd.DataFrame:
    """The columns that the working is of. New columns and row labels do no harm."""
    own = table.filter(items=list(original.columns))
    if own.dtypes.equals(original.dtypes) and np.array_equal(
        own, original, equal_nan=True
    ):
        return own
    raise RegressionError(
        "This table has been changed since it was computed, so the working no longer "
        "leads to its numbers. Explain it before changing it."
    )
